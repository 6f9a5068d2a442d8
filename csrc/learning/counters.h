/* Counting true literals in unary, by a tree that grows its outputs only as they are asked for. */
#ifndef SETPART_LEARNING_COUNTERS_H
#define SETPART_LEARNING_COUNTERS_H

#include "learning/formula.h"

typedef struct counter {
    struct counter *left, *right; /* NULL for one literal */
    int32_t size, num_outputs;
    literal *outputs;
} counter;

/* Of one literal or more. It adds nothing to the formula yet. */
counter *sp_counter_of(formula *within, const literal *literals, int32_t count);

/* A literal that must be true if at least `wanted` of the counter's are, from 1 to its size. */
literal sp_at_least(formula *within, counter *self, int32_t wanted);

#endif
