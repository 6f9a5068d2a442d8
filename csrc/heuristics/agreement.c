/* Each neighbourhood also loosens some sets with small reduced costs, by one use, and keeps the
 * best solution's uses for a random part of the others. One size steers both, by what can be
 * solved. */
#include "heuristics/agreement.h"

#define SIZE_STEP 1.25
/* Reduced costs are blurred by up to this factor, so that no two neighbourhoods are alike. */
#define COST_NOISE 4.0

static double uses_in(const incumbent *best, const model *of, int32_t set) {
    selection chosen = best->best->chosen;
    int32_t place = sp_find_index(chosen.sets, chosen.count, sp_ancestor_set(of, best->model, set));
    return place < 0 ? 0 : sp_uses_at(chosen, place);
}

/* Leaves `part` with the `size` sets that are most in doubt. */
static void choose_part(run *owner, const relaxation *lp, const double *levels,
                        const incumbent *best, int32_t size, domain *part) {
    const model *of = part->model;
    arena *memory = sp_arena_open(owner);
    ranked *by_doubt = NEW(memory, ranked, part->num_live);
    double *kept = NEW(memory, double, of->num_sets);
    int32_t count = 0;
    for (int32_t place = 0; place < part->num_live; place++) {
        int32_t set = part->live[place];
        span uses = sp_span(part, set);
        kept[set] = MAX(uses.least, MIN(uses_in(best, of, set), uses.most));
        double noise = sp_random_fraction(&owner->random);
        double cost = fabs(lp->prices.reduced[set]) + 1e-6 * lp->simplex->cost_scale;
        by_doubt[count] = (ranked){fabs(kept[set] - levels[set]) > WHOLE_TOLERANCE
                                       ? -noise * sqrt(fabs(kept[set] - levels[set]))
                                       : cost * (1 + COST_NOISE * noise),
                                   set};
        count += part->state[set] == SET_FREE && !sp_is_divisible(of, set);
        sp_spend(owner, 40);
    }
    size = sp_keep_smallest(owner, by_doubt, count, size);
    for (int32_t place = 0; place < count; place++) {
        int32_t set = by_doubt[place].index;
        span loose = {MIN(kept[set], floor(levels[set])) - 1,
                      MAX(kept[set], ceil(levels[set])) + 1};
        /* A set with no item is often a penalty, which has to follow the others. */
        if (place < size || sp_range_of(of, set) < 0 || sp_weights_in(of, set) > 1)
            sp_narrow(part, set, place < size ? loose : (span){kept[set], kept[set]});
    }
    sp_arena_close(memory);
}

void sp_search_agreement(run *owner, neighbourhoods *self, const domain *within,
                         const relaxation *lp, const double *tree_levels, incumbent *best,
                         int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    double *levels = NEW_ZEROS(memory, double, within->model->num_sets);
    for (int32_t place = 0; place < lp->num_support; place++)
        levels[lp->support[place]] = lp->levels[place];
    domain part = sp_domain_new(memory, within->model);
    while (owner->work < deadline && !sp_is_proved(best)) {
        int64_t num_found = best->num_offered;
        sp_domain_copy(&part, within);
        self->size = MAX(MIN(self->size, 0.8 * within->num_live), 1);
        choose_part(owner, lp, tree_levels ? tree_levels : levels, best, (int32_t)self->size,
                    &part);
        bool is_finished =
            sp_solve_part(owner, &part, best, self->solve, sp_deadline(owner, self->budget));
        self->size *= is_finished ? SIZE_STEP : 1 / SIZE_STEP;
        if (!is_finished && best->num_offered == num_found)
            self->budget = (int64_t)MIN((double)self->budget * SIZE_STEP, 1e10);
    }
    sp_arena_close(memory);
}
