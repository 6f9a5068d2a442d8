/* Guessing the swap that exchanges two sets, and checking it. Both take time only for what the swap
 * moves. The sets, and then the rows, are the nodes of a graph. */
#ifndef SETPART_RESTATE_GUESSING_H
#define SETPART_RESTATE_GUESSING_H

#include "base/sort.h"
#include "restate/swaps.h"

#define MOST_MARKS 4

typedef struct guesser {
    run *owner;
    const domain *within;
    const uint64_t *hashes; /* by node: equal for any two that a symmetry exchanges */
    lists neighbours;
    double *weights;                         /* beside those */
    int32_t marks[MOST_MARKS][2], num_marks; /* the sets that are marked in each copy */
    /* By node. Between guesses the changes are 0, and each node is its own image. */
    uint64_t *changes[2];
    int32_t *image, *touched;
    bool *is_touched;
    double *spread;
    /* The sets that differ between the copies and then the rows, and their hashes in each. */
    int32_t *differing, num_sets, count;
    uint64_t *marked[2];
    ranked *order[2];
} guesser;

guesser sp_guesser_new(run *owner, arena *memory, const domain *within, const uint64_t *hashes);

/* A symmetry that exchanges the two sets, or one that moves nothing. */
swap sp_guess_swap(guesser *self, arena *memory, int32_t first, int32_t second);

static inline double sp_key_of_hash(uint64_t hash) {
    return (double)(int64_t)(hash >> 11);
}

#endif
