/* The simplex meets a row only to its own tolerance, and rounding the whole sets moves it further.
 * If that is too far, the divisible sets are solved for once more, and more finely. */
#include "lp/offering.h"

#define FINE_TOLERANCE 1e-12
#define FINE_PIVOTS 1000
/* A level this near a whole number was probably meant to be one. Failing that, only noise is cut.
 */
#define WIDE_SNAP 1e-9
#define NARROW_SNAP 1e-14

static double settle(const domain *within, int32_t set, double level, double snap) {
    double whole = sp_nearest_integer(level);
    if (!sp_is_divisible(within->model, set) || fabs(level - whole) <= snap)
        level = whole;
    span uses = sp_span(within, set);
    return MAX(uses.least, MIN(level, uses.most));
}

static bool offer_vertex(const simplex *lp, const domain *within, incumbent *best, double snap,
                         basket *chosen) {
    sp_basket_clear(chosen);
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place, set = lp->columns.member[variable];
        sp_basket_add(chosen, set, settle(within, set, sp_simplex_value(lp, variable), snap));
    }
    return sp_offer_uses(best, within->model, sp_basket_view(chosen));
}

/* All in a trial, so that the relaxation stays as it is. */
static bool offer_polished(relaxation *self, const domain *within, incumbent *best,
                           basket *chosen) {
    simplex *lp = self->simplex;
    sp_simplex_rebuild(lp);
    sp_simplex_save(lp);
    lp->now.tolerance = FINE_TOLERANCE;
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place, set = lp->columns.member[variable];
        int32_t found = sp_find_index(self->support, self->num_support, set);
        double uses = settle(within, set, found < 0 ? 0 : self->levels[found], 0);
        if (!sp_is_divisible(self->model, set))
            sp_simplex_decide(lp, variable, (span){uses, uses});
    }
    sp_simplex_refresh(lp);
    sp_simplex_solve(lp, INFINITY, FINE_PIVOTS);
    sp_simplex_refine(lp);
    bool is_solution = offer_vertex(lp, within, best, WIDE_SNAP, chosen) ||
                       offer_vertex(lp, within, best, NARROW_SNAP, chosen);
    sp_simplex_restore(lp);
    sp_simplex_keep(lp);
    return is_solution;
}

bool sp_offer_levels(relaxation *self, const domain *within, incumbent *best) {
    basket chosen = {.memory = sp_arena_open(self->owner)};
    for (int32_t place = 0; place < self->num_support; place++)
        sp_basket_add(&chosen, self->support[place],
                      settle(within, self->support[place], self->levels[place], WIDE_SNAP));
    bool is_solution = sp_offer_uses(best, self->model, sp_basket_view(&chosen));
    if (!is_solution && self->model->ranges.num_divisible > 0)
        is_solution = offer_polished(self, within, best, &chosen);
    sp_arena_close(chosen.memory);
    return is_solution;
}

/* The tolerances follow a typical cost, and may hide all that the free sets still differ by. A
 * fixed set that is basic can also make the duals, and their rounding, needlessly large. */
static lp_status sharpen_finely(relaxation *self, const domain *within, double cutoff) {
    simplex *lp = self->simplex;
    double scale = lp->cost_scale;
    for (int32_t place = 0; place < within->num_live; place++) {
        double cost = fabs(self->model->costs[within->live[place]]);
        if (within->state[within->live[place]] == SET_FREE && cost > 1e-100 * scale)
            lp->cost_scale = MIN(lp->cost_scale, cost);
    }
    lp->ignores_fixed = true;
    lp_status status = sp_relaxation_sharpen(self, within, cutoff);
    lp = self->simplex;
    lp->ignores_fixed = false;
    lp->cost_scale = scale;
    sp_simplex_perturb(lp, lp->perturbation);
    return status;
}

lp_status sp_offer_relaxation(relaxation *self, const domain *within, incumbent *best) {
    if (self->num_fractional > 0)
        return LP_SOLVED;
    /* A perturbed optimum may be a little worse than the best for the same whole sets. */
    bool divides = self->model->ranges.num_divisible > 0;
    sp_offer_levels(self, within, best);
    if ((!sp_wants_only_best(best) && !divides) || sp_is_hopeless(best, self->prices.bound))
        return LP_SOLVED;
    lp_status status = sp_relaxation_sharpen(self, within, best->cutoff);
    if (status == LP_SOLVED && divides &&
        self->value - self->prices.bound > LOSS_TO_ROUNDING * fabs(self->value))
        status = sharpen_finely(self, within, best->cutoff);
    if (status == LP_SOLVED && self->num_fractional == 0)
        sp_offer_levels(self, within, best);
    return status;
}
