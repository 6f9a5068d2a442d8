/* Sorting without recursion. Ties go by index, so the order is the same on every platform. */
#ifndef SETPART_BASE_SORT_H
#define SETPART_BASE_SORT_H

#include "base/run.h"

typedef struct ranked {
    double key;
    int32_t index;
} ranked;

/* By rising key. */
void sp_sort(run *owner, ranked *entries, int32_t count);

/* Moves the `wanted` smallest entries to the front, in no order, and says how many that is. */
int32_t sp_keep_smallest(run *owner, ranked *entries, int32_t count, int32_t wanted);

/* For short lists, such as the items of a set or the sets of a solution. Never stops the run. */
void sp_sort_indices(int32_t *indices, int32_t count);

/* The place of `wanted` among rising indices, or -1. */
int32_t sp_find_index(const int32_t *indices, int32_t count, int32_t wanted);

/* The root of a union-find, whose paths are halved on the way. */
static inline int32_t sp_find_leader(int32_t *leader, int32_t member) {
    while (leader[member] != member)
        member = leader[member] = leader[leader[member]];
    return member;
}

/* Orders the entries as a heap, with the least key first. */
void sp_make_heap(ranked *entries, int32_t count);

/* Restores a heap whose entry at `place` may be too large. */
void sp_sift_down(ranked *heap, int32_t count, int32_t place);

#endif
