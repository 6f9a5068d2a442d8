/* Weights are not 0 or 1, so these sums round. Each is moved by its largest error, to the safe
 * side. */
#include "bound/limit_prices.h"

/* The one assumption in any proof. A range with no end in sight leaves no bound unless its reduced
 * cost has the right sign, and that of a basic set is 0 only to rounding. So one that is this small
 * beside its terms, or beside the largest multiplier, is taken for 0. */
#define NOISE_IN_TERMS 1e-11
#define NOISE_IN_MULTIPLIERS 1e-13
/* A divisible set gets no end that is further off than this from its reduced cost. Such an end says
 * little, and multiplies the rounding in every later bound. */
#define LONGEST_DIVISIBLE_REACH 1e5
#define SETS_PER_BATCH 1024

double sp_clean_limit_multipliers(const model *of, double *multipliers) {
    double largest = 0;
    for (int32_t row = 0; row < of->limits.count; row++) {
        const limit_row *ends = &of->limits.list[row];
        double size = fabs(multipliers[row]);
        if (!isfinite(multipliers[row] > 0 ? ends->lower : ends->upper) || !(size < 1e150) ||
            size < 1e-150)
            multipliers[row] = 0;
        largest = MAX(largest, fabs(multipliers[row]));
    }
    return largest;
}

typedef struct weighed {
    double reduced, error, magnitude;
} weighed;

static inline weighed weigh(const limit_block *limits, const double *multipliers, int32_t set,
                            double cost) {
    int32_t first = limits->of_set.starts[set], end = limits->of_set.starts[set + 1];
    double magnitude = 0, reduced = cost;
    for (int32_t at = first; at < end; at++) {
        double term = multipliers[limits->of_set.entries[at]] * limits->weights[at];
        reduced -= term;
        magnitude += fabs(term);
    }
    magnitude += magnitude > 0 ? fabs(cost) : 0;
    return (weighed){reduced, (end - first + 3) * DBL_EPSILON * magnitude, magnitude};
}

void sp_reduce_by_limits(run *owner, const domain *within, prices *self) {
    const model *of = within->model;
    const double *multipliers = self->multipliers + of->num_items;
    int64_t work_per_set = 2 + sp_num_weights(of) / MAX(of->num_sets, 1);
    for (int32_t first = 0; first < within->num_live; first += SETS_PER_BATCH) {
        int32_t end = MIN(first + SETS_PER_BATCH, within->num_live);
        for (int32_t place = first; place < end; place++) {
            int32_t set = within->live[place];
            weighed found = weigh(&of->limits, multipliers, set, self->reduced[set]);
            self->reduced[set] = found.reduced - found.error;
        }
        sp_spend(owner, work_per_set * (end - first));
    }
}

/* The least of a product, where 0 times an infinite end is 0. */
static double least_product(double reduced, span uses) {
    return reduced == 0 ? 0 : reduced * (reduced > 0 ? uses.least : uses.most);
}

static bool is_noise(const model *of, int32_t set, weighed found, double largest) {
    double total_weight = 0;
    for (int32_t place = 0; place < sp_weights_in(of, set); place++)
        total_weight += fabs(of->limits.weights[of->limits.of_set.starts[set] + place]);
    return fabs(found.reduced) <=
           NOISE_IN_TERMS * found.magnitude + NOISE_IN_MULTIPLIERS * largest * total_weight;
}

static void add_ranges(const domain *within, const double *costs, double largest, prices *self,
                       bound_sum *total) {
    const model *of = within->model;
    for (int32_t range = 0; range < of->ranges.count; range++) {
        int32_t set = of->ranges.sets[range];
        if (within->state[set] == SET_OUT)
            continue;
        span uses = sp_span(within, set);
        weighed found = {costs ? costs[set] : 0, 0, 0};
        if (largest > 0)
            found = weigh(&of->limits, self->multipliers + of->num_items, set, found.reduced);
        double low = found.reduced - found.error, high = found.reduced + found.error;
        bool runs_far = (low < 0 && uses.most > FAR_END) || (high > 0 && uses.least < -FAR_END);
        if (runs_far && uses.most - uses.least > FAR_END && is_noise(of, set, found, largest)) {
            total->assumes = true;
            low = high = 0;
        }
        self->reduced[set] = low > 0 ? low : MIN(high, 0);
        sp_add_term(total, MIN(least_product(low, uses), least_product(high, uses)));
    }
}

void sp_add_limit_terms(run *owner, const domain *within, const double *costs, double largest,
                        prices *self, bound_sum *total) {
    const model *of = within->model;
    double magnitude = 0;
    for (int32_t row = 0; row < of->limits.count; row++) {
        double term = least_product(self->multipliers[of->num_items + row],
                                    sp_row_ends(of, of->num_items + row));
        sp_add_term(total, term);
        magnitude += fabs(term);
    }
    add_ranges(within, costs, largest, self, total);
    if (total->assumes)
        sp_add_term(total, -NOISE_IN_TERMS * magnitude);
    sp_spend(owner, 4 * (int64_t)of->limits.count + 12 * (int64_t)of->ranges.count);
}

int32_t sp_narrow_by_cost(domain *within, const prices *self, double slack) {
    const range_block *ranges = &within->model->ranges;
    int32_t count = 0;
    for (int32_t range = 0; range < ranges->count; range++) {
        int32_t set = ranges->sets[range];
        if (within->state[set] != SET_FREE || self->reduced[set] == 0)
            continue;
        span uses = sp_span(within, set), to = uses;
        double reach = slack / fabs(self->reduced[set]) * (1 + 4 * DBL_EPSILON);
        if (self->reduced[set] > 0)
            to.most = uses.least + reach;
        else
            to.least = uses.most - reach;
        if (!(reach >= 0) || !isfinite(self->reduced[set] > 0 ? uses.least : uses.most) ||
            (ranges->is_divisible[range] && reach > LONGEST_DIVISIBLE_REACH))
            continue;
        sp_narrow_by_inference(within, set, to);
        count += within->state[set] != SET_FREE;
    }
    return count;
}
