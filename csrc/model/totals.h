/* How low and how high the total of each limit can be in a domain, and what follows from that. */
#ifndef SETPART_MODEL_TOTALS_H
#define SETPART_MODEL_TOTALS_H

#include "model/domain.h"

/* One extreme of a total. */
typedef struct extreme {
    double sum, magnitude; /* of the finite terms */
    int32_t num_infinite;
} extreme;

typedef struct reach {
    extreme low, high;
    double widest; /* the most that one set can change the total by; 0 if none is free */
} reach;

/* Adds one set's part. */
static inline void sp_extend_reach(reach *self, double weight, span uses) {
    double ends[] = {weight * (weight > 0 ? uses.least : uses.most),
                     weight * (weight > 0 ? uses.most : uses.least)};
    extreme *extremes[] = {&self->low, &self->high};
    for (int side = 0; side < 2; side++) {
        double term = isfinite(ends[side]) ? ends[side] : 0;
        extremes[side]->sum += term;
        extremes[side]->magnitude += fabs(term);
        extremes[side]->num_infinite += !isfinite(ends[side]);
    }
    self->widest = MAX(self->widest, ends[1] - ends[0]);
}

void sp_measure_limits(run *owner, const domain *within, reach *reaches);

/* The most by which a sum of the limit's terms, of this magnitude in all, can be off. */
static inline double sp_rounding_in(const limit_row *row, double magnitude) {
    return row->is_whole && magnitude < EXACT_INTEGERS * row->grain ? 0 : 1e-9 * magnitude;
}

/* The limit, without an end that no total within reach can pass. */
limit_row sp_binding_part(limit_row row, const reach *within);

/* The uses of one set, now within `uses`, that the limit leaves possible. Not rounded. */
span sp_uses_allowed(const limit_row *row, const reach *within, double weight, span uses);

bool sp_is_out_of_reach(const limit_row *row, const reach *within);

/* Returns how many sets it has narrowed, or -1 if a limit cannot be met. Unless `may_narrow`, it
 * only looks for that. */
int32_t sp_narrow_by_limits(run *owner, domain *within, const reach *reaches, bool may_narrow);

/* What sets with fixed uses take up of a limit. */
typedef struct taken_part {
    careful_sum sum;
    double magnitude;
    bool is_rounded;
} taken_part;

static inline void sp_take_part(taken_part *self, double weight, double uses) {
    sp_add(&self->sum, weight * uses);
    self->magnitude += fabs(weight * uses);
    self->is_rounded |= !sp_is_integer(uses);
}

/* The limit on the other sets, which loses no solution to rounding. */
limit_row sp_limit_less(limit_row row, taken_part taken, bool has_divisible);

#endif
