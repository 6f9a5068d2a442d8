/* What one LP hands on to the next, when the model changes in between. */
#ifndef SETPART_LP_WARM_START_H
#define SETPART_LP_WARM_START_H

#include "model/derive.h"

/* One member for each row, as in factor.h. It may be singular: a slack that is listed more than
 * once leaves places for the factor to fill. */
typedef struct basis {
    int32_t *members;
    float *weights; /* for steepest edge; may be NULL */
} basis;

typedef struct warm_start {
    basis basis;
    double *multipliers;
} warm_start;

warm_start sp_warm_start_new(arena *memory, int32_t num_rows);

/* Restates a start for the parent of `to`, which has `num_rows`, in the terms of `to`. */
warm_start sp_carry_warm_start(arena *memory, warm_start from, int32_t num_rows, derived to);

#endif
