/* Sparse Gaussian elimination of a basis, with pivots chosen to keep the factors sparse. */
#ifndef SETPART_LP_FACTOR_MARKOWITZ_H
#define SETPART_LP_FACTOR_MARKOWITZ_H

#include "base/kernels.h"
#include "model/model.h"

typedef struct eliminations {
    elimination *steps;
    int32_t count;
} eliminations;

/* Rows and members are numbered by the order of their pivots. To solve: apply `lower` by rising
 * source, apply `upper` by falling source, then multiply by `scales`. Neither list is sorted. */
typedef struct decomposition {
    int32_t *item_at, *position_of; /* the row of each pivot, and the inverse of that */
    double *scales;                 /* one over each pivot */
    eliminations lower, upper;
} decomposition;

/* Puts `members` in the order of their pivots, with a slack for any that depends on others.
 * The arrays of `result` belong to `memory`, and are reused from call to call. */
void sp_decompose(run *owner, arena *memory, const model *of, int32_t *members,
                  decomposition *result);

#endif
