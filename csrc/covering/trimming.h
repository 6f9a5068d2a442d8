/* The quick reductions of a graph at a node of the search for an independent set. */
#ifndef SETPART_COVERING_TRIMMING_H
#define SETPART_COVERING_TRIMMING_H

#include "covering/bit_graph.h"
#include "covering/way_back.h"

typedef struct named_graph {
    bit_graph graph;
    int32_t *names;   /* what each vertex is called on the way back */
    int64_t num_ends; /* twice its edges */
} named_graph;

typedef struct trimmer {
    run *owner;
    arena *memory;
    way_back back; /* here a chosen vertex is one in the independent set */
    bit_graph graph;
    uint64_t *alive;
    int32_t *names, *degrees, *place_of, *counts;
    int32_t gain;
} trimmer;

trimmer sp_trimmer_new(run *owner, arena *memory, int32_t most_vertices);

/* Makes `to`, which may be `from`, of what is left of the `alive` vertices, by rising degree.
 * Returns by how much its largest independent set is smaller than theirs. */
int32_t sp_trim_graph(trimmer *self, const named_graph *from, const uint64_t *alive,
                      named_graph *to);

#endif
