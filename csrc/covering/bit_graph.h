/* A graph, as a row of bits for each vertex's neighbours. */
#ifndef SETPART_COVERING_BIT_GRAPH_H
#define SETPART_COVERING_BIT_GRAPH_H

#include "base/bit_rows.h"

typedef struct bit_graph {
    int32_t size, words;
    uint64_t *rows;
} bit_graph;

static inline uint64_t *sp_neighbours(const bit_graph *self, int32_t vertex) {
    return self->rows + (int64_t)vertex * self->words;
}

#endif
