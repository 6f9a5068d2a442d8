/* Scaling limits and divisible sets by powers of two, so that the simplex's tolerances mean the
 * same in every row. It changes no digit. */
#ifndef SETPART_MODEL_SCALING_H
#define SETPART_MODEL_SCALING_H

#include "model/model.h"

/* A limit block that is still being written. */
typedef struct limit_draft {
    int32_t count, num_sets;
    limit_row *list;
    lists of_set;
    double *weights;
} limit_draft;

/* The factor for a limit whose weights' magnitudes lie between these two. */
double sp_limit_factor(double smallest, double largest);

/* Multiplies each limit by a factor, and multiplies `factors` by it too. */
void sp_scale_limits(run *owner, limit_draft *self, double *factors);

/* Multiplies the weights of each divisible set that is far off by a unit, and multiplies `units`,
 * which is by set, by it too. Returns whether there was any. */
bool sp_scale_divisible_sets(run *owner, limit_draft *self, const range_block *ranges,
                             double *units);

#endif
