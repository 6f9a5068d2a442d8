/* Setting the totals up, and finishing them at a leaf. */
#include "search/stack_limits.h"

#include "model/totals.h"

static bool admit_lone_set(const model *of, int32_t set, stack_limits *made) {
    if (made->num_lone == MOST_STACK_LIMITS)
        return false;
    made->lone_sets[made->num_lone++] = set;
    FOR_EACH_WEIGHT (row, weight, of, set) {
        if (row >= made->count)
            continue;
        /* A whole set could not tell on which side of the tolerance its best uses lie. */
        if (made->has_lone_set[row] || !(of->limits.list[row].is_whole || sp_is_divisible(of, set)))
            return false;
        made->has_lone_set[row] = weight != 0;
    }
    return true;
}

bool sp_begin_stack_limits(run *owner, const domain *within, bool wants_only_best,
                           stack_limits *made) {
    const model *of = within->model;
    *made = (stack_limits){.count = of->limits.count - of->limits.num_cuts};
    if (sp_is_pure(of))
        return true;
    if (made->count > MOST_STACK_LIMITS || !sp_allowed(owner, USE_STACK_LIMITS))
        return false;
    sp_spend(owner, 2 * (int64_t)within->num_live);
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (sp_is_lone(of, set) && within->state[set] == SET_FREE &&
            (!wants_only_best || !admit_lone_set(of, set, made)))
            return false;
    }
    return true;
}

static void set_ends(const domain *within, const reach *searched, stack_limits *made) {
    const model *of = within->model;
    taken_part taken[MOST_STACK_LIMITS] = {0};
    reach lone[MOST_STACK_LIMITS] = {0};
    made->fixed_value = of->offset;
    made->fixed_magnitude = fabs(of->offset);
    FOR_EACH_IN (set, within) {
        made->fixed_value += of->costs[set] * sp_span(within, set).most;
        made->fixed_magnitude += fabs(of->costs[set] * sp_span(within, set).most);
        FOR_EACH_WEIGHT (row, weight, of, set)
            if (row < made->count)
                sp_take_part(&taken[row], weight, sp_span(within, set).most);
    }
    for (int32_t place = 0; place < made->num_lone; place++)
        FOR_EACH_WEIGHT (row, weight, of, made->lone_sets[place])
            if (row < made->count)
                sp_extend_reach(&lone[row], weight, sp_span(within, made->lone_sets[place]));
    for (int32_t row = 0; row < made->count; row++) {
        const limit_row *given = &of->limits.list[row];
        span ends = made->ends[row] = (span){given->lower - sp_total(taken[row].sum),
                                             given->upper - sp_total(taken[row].sum)};
        double magnitude = taken[row].magnitude + searched[row].widest * of->num_items +
                           lone[row].low.magnitude + lone[row].high.magnitude;
        double leeway = made->leeway[row] = sp_rounding_in(given, magnitude);
        bool may_rise = searched[row].high.sum > 0 || lone[row].high.num_infinite > 0;
        bool may_fall = searched[row].low.sum < 0 || lone[row].low.num_infinite > 0;
        made->hopeful[row] =
            (span){may_rise ? (double)-INFINITY : ends.least - lone[row].high.sum - leeway,
                   may_fall ? (double)INFINITY : ends.most - lone[row].low.sum + leeway};
    }
}

void sp_weigh_stack_sets(run *owner, arena *memory, const domain *within, const int32_t *sets,
                         int32_t count, stack_limits *made) {
    reach searched[MOST_STACK_LIMITS] = {0};
    made->weights = NEW_ZEROS(memory, double, (int64_t)count * made->count);
    for (int32_t number = 0; number < count && sets[number] >= 0; number++) {
        FOR_EACH_WEIGHT (row, weight, within->model, sets[number]) {
            if (row >= made->count)
                continue;
            made->weights[(int64_t)number * made->count + row] = weight;
            sp_extend_reach(&searched[row], weight, (span){0, 1});
        }
        sp_spend(owner, 5 + 6 * (int64_t)sp_weights_in(within->model, sets[number]));
    }
    set_ends(within, searched, made);
}

/* NaN if the set has no uses that meet its limits. */
static double best_uses(const stack_limits *self, const domain *within, const double *totals,
                        int32_t set) {
    const model *of = within->model;
    span uses = sp_span(within, set), own = uses;
    double leeway = 0;
    FOR_EACH_WEIGHT (row, weight, of, set) {
        if (row >= self->count)
            continue;
        span ends = self->ends[row];
        uses.least =
            MAX(uses.least, ((weight > 0 ? ends.least : ends.most) - totals[row]) / weight);
        uses.most = MIN(uses.most, ((weight > 0 ? ends.most : ends.least) - totals[row]) / weight);
        leeway = MAX(leeway, self->leeway[row] / fabs(weight));
    }
    if (!sp_is_divisible(of, set))
        uses = (span){ceil(uses.least), floor(uses.most)};
    if (uses.least > uses.most + (sp_is_divisible(of, set) ? leeway : 0))
        return NAN;
    double best = of->costs[set] > 0   ? uses.least
                  : of->costs[set] < 0 ? uses.most
                                       : MAX(uses.least, MIN(0, uses.most));
    return MAX(own.least, MIN(best, own.most));
}

double sp_complete_totals(const stack_limits *self, const domain *within, const double *totals,
                          double *uses) {
    double cost = 0;
    for (int32_t row = 0; row < self->count; row++)
        if (!self->has_lone_set[row] && (totals[row] < self->ends[row].least - self->leeway[row] ||
                                         totals[row] > self->ends[row].most + self->leeway[row]))
            return INFINITY;
    for (int32_t place = 0; place < self->num_lone; place++) {
        if (isnan(uses[place] = best_uses(self, within, totals, self->lone_sets[place])))
            return INFINITY;
        cost += uses[place] * within->model->costs[self->lone_sets[place]];
    }
    return cost;
}
