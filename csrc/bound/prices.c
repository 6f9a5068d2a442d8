/* Pricing without rounding trouble. The multipliers are first snapped to a grid on which every
 * sum of them is exact. A reduced cost then has one rounding, relative to itself, and the right
 * sign, however large the costs are. */
#include "bound/prices.h"

#include "base/sort.h"
#include "bound/limit_prices.h"

/* The running sums for this many entries stay in the first-level cache. */
#define ENTRIES_PER_BATCH 1024
#define SETS_PER_BATCH 48
/* Few enough for a prompt stop, and enough to repay making the tables. */
#define BITSETS_PER_BATCH 65536

prices sp_prices_new(arena *memory, const model *of) {
    return (prices){NEW_ZEROS(memory, double, sp_num_rows(of)), NEW(memory, double, of->num_sets),
                    -INFINITY, NEW(memory, int64_t, of->num_items),
                    NEW(memory, int32_t, of->num_sets)};
}

/* Returns the step of the grid. */
static double snap_multipliers(const model *of, prices *self) {
    double total = 0;
    for (int32_t item = 0; item < of->num_items; item++) {
        double multiplier = self->multipliers[item];
        /* One that pushes against a limit that cannot bind only weakens the bound. */
        bool is_useless = multiplier > 0
                              ? of->lower[item] == 0
                              : of->upper[item] >= MAX(of->num_sets, of->lower[item] + 1);
        if (is_useless || !(fabs(multiplier) < 1e200))
            self->multipliers[item] = 0;
        total += fabs(self->multipliers[item]);
    }
    double step = ldexp(1, ilogb(MAX(total, 1e-250)) - 51), inverse = 1 / step;
    for (int32_t item = 0; item < of->num_items; item++) {
        self->units[item] = (int64_t)(self->multipliers[item] * inverse);
        self->multipliers[item] = (double)self->units[item] * step;
    }
    return step;
}

static inline double sum_over_set(lists items_of, int32_t set, const int64_t *units) {
    int64_t sum = 0;
    FOR_EACH (item, items_of, set)
        sum += units[item];
    return (double)sum;
}

/* A loop over each set would mispredict its end. One running sum over all their entries does not,
 * and each set's sum is the difference of two of its values. */
static void sum_over_batch(lists items_of, int32_t first, int32_t last, const int64_t *units,
                           double *restrict sums) {
    int32_t begin = items_of.starts[first], count = items_of.starts[last] - begin;
    if (count > ENTRIES_PER_BATCH) {
        for (int32_t set = first; set < last; set++)
            sums[set] = sum_over_set(items_of, set, units);
        return;
    }
    const int32_t *items = items_of.entries + begin;
    int64_t running[ENTRIES_PER_BATCH + 1], sum = running[0] = 0;
    int32_t entry = 0;
    for (; entry + 4 <= count; entry += 4)
        for (int32_t part = 0; part < 4; part++)
            running[entry + part + 1] = sum += units[items[entry + part]];
    for (; entry < count; entry++)
        running[entry + 1] = sum += units[items[entry]];
    int64_t previous = 0;
    for (int32_t set = first; set < last; set++) {
        int64_t next = running[items_of.starts[set + 1] - begin];
        sums[set] = (double)(next - previous);
        previous = next;
    }
}

static void reduce_all_costs(run *owner, const model *of, const double *costs, double step,
                             prices *self) {
    double *restrict reduced = self->reduced;
    for (int32_t first = 0; first < of->num_sets; first += SETS_PER_BATCH) {
        int32_t last = MIN(first + SETS_PER_BATCH, of->num_sets);
        sum_over_batch(of->items_of, first, last, self->units, reduced);
        for (int32_t set = first; set < last; set++)
            reduced[set] = (costs ? costs[set] : 0) - reduced[set] * step;
        sp_spend(owner,
                 2 * SETS_PER_BATCH + (of->items_of.starts[last] - of->items_of.starts[first]) / 2);
    }
}

static void reduce_by_bitsets(run *owner, const model *of, const double *costs, prices *self) {
    int32_t whole = of->num_sets / LANES * LANES;
    for (int32_t first = 0; first < whole; first += BITSETS_PER_BATCH) {
        int32_t end = MIN(first + BITSETS_PER_BATCH, whole);
        owner->kernels->sum_over_bitsets(&of->bits, first, end, self->multipliers, costs,
                                         self->reduced);
        sp_spend(owner, (int64_t)(end - first) * (of->num_items + 24) / 48);
    }
    for (int32_t set = whole; set < of->num_sets; set++) {
        double sum = 0;
        FOR_EACH (item, of->items_of, set)
            sum += self->multipliers[item];
        self->reduced[set] = costs[set] - sum;
    }
}

static void reduce_live_costs(run *owner, const domain *within, const double *costs, double step,
                              prices *self) {
    lists items_of = within->model->items_of;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        self->reduced[set] =
            (costs ? costs[set] : 0) - sum_over_set(items_of, set, self->units) * step;
        sp_spend(owner, 8 + sp_length(items_of, set) / 2);
    }
}

int32_t sp_list_cheap_sets(run *owner, const domain *within, const prices *self, double ceiling) {
    int32_t num_sets = within->model->num_sets;
    sp_spend(owner, num_sets / 4);
    return owner->kernels->list_below(self->reduced, within->state, num_sets, ceiling,
                                      self->listed);
}

double sp_guess_ceiling(run *owner, const domain *within, const prices *self, int32_t wanted) {
    enum { MOST_SAMPLED = 512, HITS = 12 }; /* so many hits put the count within about a third */
    ranked sample[MOST_SAMPLED];
    if (wanted >= within->num_live)
        return INFINITY;
    int32_t spacing = MAX(wanted / HITS, within->num_live / MOST_SAMPLED + 1), count = 0;
    for (int32_t place = spacing / 2; place < within->num_live; place += spacing) {
        int32_t set = within->live[place];
        sample[count] = (ranked){self->reduced[set], set};
        count += within->state[set] == SET_FREE;
    }
    int32_t hits = wanted / spacing + 1;
    if (hits > count)
        return INFINITY;
    sp_keep_smallest(owner, sample, count, hits);
    double ceiling = -INFINITY;
    for (int32_t place = 0; place < hits; place++)
        ceiling = MAX(ceiling, sample[place].key);
    return ceiling;
}

/* The terms of the items, and of the sets that are used 0 or 1 times. */
static bound_sum add_plain_terms(run *owner, const domain *within, const prices *self,
                                 double offset) {
    const model *of = within->model;
    bound_sum total = {.sum = {offset, 0}};
    for (int32_t item = 0; item < of->num_items; item++) {
        double multiplier = self->multipliers[item];
        int32_t times = multiplier > 0 ? of->lower[item] : of->upper[item];
        sp_add(&total.sum, multiplier * times);
        total.inexact += times > 2 ? fabs(multiplier * times) : 0;
    }
    FOR_EACH_IN (set, within)
        sp_add_term(&total, self->reduced[set]);
    /* These all have one sign, so a plain sum is off by at most its length in roundings. */
    int32_t num_negative = sp_list_cheap_sets(owner, within, self, -DBL_TRUE_MIN);
    double gains = 0;
    for (int32_t place = 0; place < num_negative; place++)
        gains += self->reduced[self->listed[place]];
    sp_add(&total.sum, gains);
    total.inexact -= gains * num_negative;
    sp_spend(owner, 2 * (int64_t)num_negative);
    return total;
}

static void price(run *owner, const domain *within, const double *costs, prices *self) {
    const model *of = within->model;
    double step = snap_multipliers(of, self);
    double largest = sp_clean_limit_multipliers(of, self->multipliers + of->num_items);
    if (costs && of->bits.planes && within->num_live > of->num_sets / 8)
        reduce_by_bitsets(owner, of, costs, self);
    else if (within->num_live > of->num_sets / 2)
        reduce_all_costs(owner, of, costs, step, self);
    else
        reduce_live_costs(owner, within, costs, step, self);
    if (largest > 0 && of->ranges.count < of->num_sets)
        sp_reduce_by_limits(owner, within, self);
    for (int32_t range = 0; range < of->ranges.count; range++)
        self->reduced[of->ranges.sets[range]] = 0; /* their turn comes last */
    bound_sum total = add_plain_terms(owner, within, self, costs ? of->offset : 0);
    if (!sp_is_pure(of))
        sp_add_limit_terms(owner, within, costs, largest, self, &total);
    double sum = sp_total(total.sum);
    self->bound =
        total.is_lost ? (double)-INFINITY : sum - 2 * DBL_EPSILON * (total.inexact + fabs(sum));
    sp_spend(owner, 100 + 10 * (int64_t)of->num_items);
}

void sp_price(run *owner, const domain *within, prices *self) {
    price(owner, within, within->model->costs, self);
}

bool sp_price_ray(run *owner, const domain *within, prices *self) {
    /* With no costs, every solution is worth 0; so a bound above 0 leaves none. */
    price(owner, within, NULL, self);
    return self->bound > 0;
}

int32_t sp_fix_by_cost(run *owner, domain *within, const prices *self, double cutoff) {
    double slack = sp_slack(self, cutoff);
    int32_t num_fixed = 0;
    if (!sp_allowed(owner, USE_COST_FIXING) || !isfinite(slack))
        return 0;
    const int32_t *range_of = within->model->ranges.place_of;
    if (range_of)
        num_fixed = sp_narrow_by_cost(within, self, slack);
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        double reduced = self->reduced[set];
        bool fixes = (within->state[set] == SET_FREE) & (fabs(reduced) > slack) &
                     (!range_of || range_of[set] < 0);
        within->state[set] |= (uint8_t)(fixes * (reduced > 0 ? SET_OUT : SET_IN));
        num_fixed += fixes;
    }
    sp_compact(within);
    sp_spend(owner, 3 * (int64_t)(within->num_live + num_fixed));
    return num_fixed;
}
