/* A cover that is being reduced. Each change records its way back, and queues the vertices near it
 * for another look. No edge is ever left empty. */
#ifndef SETPART_COVERING_HYPERGRAPH_H
#define SETPART_COVERING_HYPERGRAPH_H

#include "covering/cover.h"
#include "covering/way_back.h"

/* In no order. A vertex or an edge that is gone has none. */
typedef struct members {
    int32_t *entries, count;
} members;

typedef struct hypergraph {
    run *owner;
    arena *memory;
    int32_t num_vertices, num_edges;
    members *edges_of, *vertices_of;
    int64_t *weights, offset;
    way_back back;

    int32_t *queue, queue_start, num_queued; /* a ring */
    bool *is_queued;
    bool *has_shrunk; /* by edge: whether it may have come to lie within another */
    int64_t num_changes;

    /* Scratch for the rules. A vertex is marked while its stamp is one that they have drawn. */
    int64_t *stamps, last_stamp;
    int32_t *listed;
} hypergraph;

hypergraph sp_hypergraph_new(run *owner, arena *memory, const cover *of);

void sp_queue_vertex(hypergraph *self, int32_t vertex);
int32_t sp_next_queued(hypergraph *self);

void sp_remove_edge(hypergraph *self, int32_t edge);

/* Removes the vertex with its edges. */
void sp_remove_with_edges(hypergraph *self, int32_t vertex);

/* The same, and it is chosen. */
void sp_take_vertex(hypergraph *self, int32_t vertex);

/* It is not chosen. Each of its edges must have another. */
void sp_drop_vertex(hypergraph *self, int32_t vertex);

/* From now on `kept` stands for both, with both their weights. */
void sp_merge_vertices(hypergraph *self, int32_t kept, int32_t merged);

/* The other vertex of an edge of two, or -1 for any other edge. */
static inline int32_t sp_partner(const hypergraph *self, int32_t edge, int32_t vertex) {
    members of = self->vertices_of[edge];
    return of.count == 2 ? of.entries[0] ^ of.entries[1] ^ vertex : -1;
}

#endif
