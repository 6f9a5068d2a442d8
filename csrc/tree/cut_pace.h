/* When to cut at a node: for as long as a round gains enough beside what a branch gains. */
#ifndef SETPART_TREE_CUT_PACE_H
#define SETPART_TREE_CUT_PACE_H

#include "base/run.h"

/* A running mean of gains in the bound, and of their work. */
typedef struct yield {
    double gain, work;
    int32_t count;
} yield;

typedef struct cut_pace {
    yield rounds, branches;
    int64_t wait, num_skipped; /* in nodes, while rounds do not pay */
} cut_pace;

/* To be asked once for each node. */
bool sp_is_round_due(const run *owner, cut_pace *self);

void sp_note_yield(yield *self, double gain, int64_t work);

#endif
