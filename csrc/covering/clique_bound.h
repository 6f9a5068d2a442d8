/* A bound on the independent sets of a graph: each has at most one vertex of a clique, and must
 * leave some cliques of a group empty. */
#ifndef SETPART_COVERING_CLIQUE_BOUND_H
#define SETPART_COVERING_CLIQUE_BOUND_H

#include "base/arena.h"
#include "covering/bit_graph.h"

typedef struct clique_bound clique_bound;

clique_bound *sp_clique_bound_new(run *owner, arena *memory, int32_t most_vertices);

/* Lists vertices of which every independent set of more than `allowed` has one, and says how many.
 * They are few if the vertices are in order of rising degree. */
int32_t sp_list_excess(clique_bound *self, const bit_graph *graph, int32_t allowed,
                       int32_t *excess);

#endif
