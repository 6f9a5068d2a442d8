/* From multipliers to a proved bound. This is the one place where numbers become proof.
 *
 * For any multipliers u, a solution costs the sum of u[i] times its coverage of item i, plus the
 * reduced costs of its sets. Each term has a least value, and their total is the network bound of
 * the reweighted costs, with no limit on the arcs to the sink. A limit's multiplier counts in the
 * same way, times its total, and a reduced cost counts once for each use. Poor multipliers weaken
 * the bound but cannot make it wrong, so nothing depends on the accuracy of the simplex. */
#ifndef SETPART_BOUND_PRICES_H
#define SETPART_BOUND_PRICES_H

#include "base/numbers.h"
#include "model/domain.h"

typedef struct prices {
    double *multipliers; /* for each row */
    double *reduced;     /* for each live set */
    double bound;        /* no solution in the domain is below it, rounding included */
    int64_t *units;      /* scratch: the multipliers as integers */
    int32_t *listed;     /* the answer of sp_list_cheap_sets */
} prices;

/* With multipliers of zero, not yet priced. */
prices sp_prices_new(arena *memory, const model *of);

/* Works out the reduced costs and the bound. The multipliers may be changed a little. */
void sp_price(run *owner, const domain *within, prices *self);

/* Whether the multipliers, taken as a ray, prove that the domain has no solution. `reduced` gets
 * minus the ray's sum over each set. */
bool sp_price_ray(run *owner, const domain *within, prices *self);

/* Lists the free sets whose reduced costs are at most `ceiling`, and says how many they are. */
int32_t sp_list_cheap_sets(run *owner, const domain *within, const prices *self, double ceiling);

/* A reduced cost that about `wanted` of the free sets do not exceed, judged from a sample. */
double sp_guess_ceiling(run *owner, const domain *within, const prices *self, int32_t wanted);

/* How far above the bound a solution within `cutoff` can be, rounded up. */
static inline double sp_slack(const prices *self, double cutoff) {
    return (cutoff - self->bound) * (1 + 8 * DBL_EPSILON);
}

/* Decides each free set whose reduced cost alone would use up the slack, and says how many. */
int32_t sp_fix_by_cost(run *owner, domain *within, const prices *self, double cutoff);

#endif
