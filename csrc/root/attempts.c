/* Fitting each heuristic to the root. */
#include "root/attempts.h"

#include "heuristics/diving.h"
#include "heuristics/greedy.h"
#include "heuristics/local_search.h"
#include "heuristics/neighbourhoods.h"
#include "search/restarting.h"

/* An LP is nearly whole if less than this part of its solution's sets are fractional. */
#define NEARLY_WHOLE_PART 0.1
/* An LP is flat if this part of the sets have no reduced cost. A search without it is then so much
 * cheaper for each node that it gets a larger budget than a dive. */
#define FLAT_PART 0.9
#define FLAT_WORK 4.0
/* Local search sees this many of the cheapest sets for each item. */
#define WALK_SETS_PER_ITEM 8

bool sp_has_coarse_costs(const root *top) {
    return top->best->scale.is_integral && top->lp->simplex->cost_scale <= 2 &&
           fabs(top->lp->prices.bound) < 1e15;
}

bool sp_is_nearly_whole(const root *top) {
    return top->status == LP_SOLVED &&
           top->lp->num_fractional < NEARLY_WHOLE_PART * top->lp->num_support;
}

void sp_attempt_greed(root *top, const prices *priced) {
    if (sp_allowed(top->owner, USE_GREEDY) && sp_is_pure(top->model) && !sp_is_proved(top->best))
        sp_greedy(top->owner, &top->domain, priced->multipliers, top->best);
}

static void dive(root *top, double ceiling, bool joins_pairs, double budget) {
    if (sp_allowed(top->owner, USE_DIVING) && top->status == LP_SOLVED && !sp_is_proved(top->best))
        sp_dive(top->owner, &top->domain, &top->start, top->best, ceiling, joins_pairs,
                sp_root_deadline(top, budget));
}

void sp_attempt_dive(root *top, double ceiling, double budget) {
    dive(top, ceiling, false, budget);
}

void sp_attempt_dive_by_pairs(root *top, double budget) {
    dive(top, INFINITY, true, budget);
}

/* Whether the LP can hardly tell the sets apart, so that its levels are no guide. */
static bool is_flat(const root *top) {
    double least = 1e-4 * top->lp->simplex->cost_scale;
    int32_t num_even = sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, least);
    return num_even >= FLAT_PART * top->domain.num_live;
}

void sp_attempt_bound(root *top, double budget) {
    incumbent *best = top->best;
    double ceiling = ceil(top->lp->prices.bound);
    if (!sp_suits_restarting(top->owner, top->model, best) ||
        !sp_use(top->owner, USE_RESTARTING_SEARCH,
                is_flat(top) && !sp_suits_local_search(top->model)))
        sp_attempt_dive(top, ceiling, budget);
    else if (sp_restarting_search(top->owner, &top->domain, &top->lp->prices, best, ceiling,
                                  sp_root_deadline(top, FLAT_WORK * budget)))
        sp_raise_bound(best, top->model, ceiling + 1);
}

static bool walk(run *owner, const model *of, incumbent *best, int64_t deadline) {
    sp_local_search(owner, of, best, deadline);
    return false;
}

/* Runs `solve` on the sets with the least reduced costs. */
static void solve_core(root *top, int64_t num_sets, subsolver solve, double budget) {
    const prices *priced = &top->lp->prices;
    arena *memory = sp_arena_open(top->owner);
    domain core = sp_domain_new(memory, top->model);
    sp_domain_copy(&core, &top->domain);
    double ceiling = sp_guess_ceiling(top->owner, &core, priced, (int32_t)MIN(num_sets, INT32_MAX));
    for (int32_t place = 0; place < core.num_live; place++)
        if (core.state[core.live[place]] == SET_FREE && priced->reduced[core.live[place]] > ceiling)
            core.state[core.live[place]] = SET_OUT;
    for (int32_t place = 0; place < top->lp->num_support; place++)
        core.state[top->lp->support[place]] = top->domain.state[top->lp->support[place]];
    sp_solve_part(top->owner, &core, top->best, solve, sp_root_deadline(top, budget));
    sp_arena_close(memory);
}

bool sp_attempt_local_search(root *top, double budget) {
    if (!sp_allowed(top->owner, USE_LOCAL_SEARCH) || !sp_suits_local_search(top->model))
        return false;
    if (!sp_is_proved(top->best))
        solve_core(top, (int64_t)WALK_SETS_PER_ITEM * top->model->num_items, walk, budget);
    return true;
}

void sp_attempt_anything(root *top, const prices *priced, double budget) {
    if (!top->best->best)
        sp_attempt_greed(top, priced);
    if (!top->best->best && sp_suits_restarting(top->owner, top->model, top->best))
        sp_restarting_search(top->owner, &top->domain, priced, top->best,
                             sp_highest_value(&top->domain), sp_root_deadline(top, budget));
}
