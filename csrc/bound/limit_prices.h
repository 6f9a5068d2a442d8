/* The part of pricing that only limits and ranges need. For prices.c alone. */
#ifndef SETPART_BOUND_LIMIT_PRICES_H
#define SETPART_BOUND_LIMIT_PRICES_H

#include "bound/prices.h"

typedef struct bound_sum {
    careful_sum sum;
    double inexact; /* the magnitude of the terms that were rounded */
    bool is_lost;   /* a term has no least value */
    bool assumes;   /* a reduced cost was taken for 0 */
} bound_sum;

static inline void sp_add_term(bound_sum *self, double term) {
    self->is_lost |= !isfinite(term);
    sp_add(&self->sum, isfinite(term) ? term : 0);
    self->inexact += fabs(term);
}

/* Zeroes those that push against no end, and returns the largest magnitude that is left. */
double sp_clean_limit_multipliers(const model *of, double *multipliers);

/* Takes the limits' multipliers out of the reduced costs of the live sets, and rounds those down.
 */
void sp_reduce_by_limits(run *owner, const domain *within, prices *self);

/* Adds the terms of the limits and of the sets with ranges, whose reduced costs it rounds towards
 * 0. `costs` is NULL for a ray. */
void sp_add_limit_terms(run *owner, const domain *within, const double *costs, double largest,
                        prices *self, bound_sum *total);

/* Narrows each range to what the slack can pay for. Returns how many sets that decides. */
int32_t sp_narrow_by_cost(domain *within, const prices *self, double slack);

#endif
