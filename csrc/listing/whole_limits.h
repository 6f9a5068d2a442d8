/* Limits in 64-bit integers, so that totals can be changed and changed back for ever with no drift.
 *
 * A limit that is not exact is rounded, and has two pairs of ends: no solution is outside the one,
 * and every total inside the other is sure to be allowed. Between them, the judge decides. */
#ifndef SETPART_LISTING_WHOLE_LIMITS_H
#define SETPART_LISTING_WHOLE_LIMITS_H

#include "model/domain.h"

/* Beyond every total, and yet far from overflow. */
#define NO_END ((int64_t)1 << 61)

typedef struct whole_span {
    int64_t least, most;
} whole_span;

/* A set that was free at the start, and the most by which it could then change the total. */
typedef struct term {
    int64_t weight, swing;
    int32_t set;
} term;

typedef struct limit_account {
    int64_t low, high; /* the reach of the total */
    int64_t lower, upper, sure_lower, sure_upper;
    int32_t first_free, end; /* among the terms; none before `first_free` is free */
    int32_t num_free;
    bool is_due;
} limit_account;

typedef struct whole_limits {
    int32_t count;
    limit_account *accounts;
    term *terms;      /* by limit, and within each by falling swing */
    int64_t *weights; /* beside the model's */
    int32_t *term_at; /* likewise, for the sets that were free */
    int32_t *inexact, num_inexact;
    double last_unit; /* of the last limit */
} whole_limits;

/* The last limit's total may be raised by up to `extra`, beside its terms. */
whole_limits sp_make_limits_whole(run *owner, arena *memory, const model *of,
                                  const whole_span *uses, double extra);

/* Whether some choice of the free sets might break it. A cut never binds, as others imply it. */
static inline bool sp_limit_binds(const limit_account *limit) {
    return limit->low < limit->sure_lower || limit->high > limit->sure_upper;
}

#endif
