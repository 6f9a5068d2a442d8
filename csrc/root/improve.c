/* The heuristics' schedule. */
#include "root/improve.h"

#include "heuristics/diving.h"
#include "heuristics/greedy.h"
#include "heuristics/local_search.h"
#include "search/restarting.h"

/* The first dives may cost this many times the first LP. */
#define DIVE_WORK 4.0
/* The heuristics' share of the work doubles with a success, and shrinks without one. */
#define FIRST_SHARE 0.3
#define LEAST_SHARE 0.05
#define BRIEF_SHARE 0.05
#define MOST_SHARE 8.0
#define SHARE_DECAY 0.7
#define SHARE_WITH_NO_SOLUTION 1.0
/* After about half a second, the share stays this high unless the tree is getting somewhere. */
#define LONG_SOLVE 300000000
#define LONG_SOLVE_SHARE 3.0
#define ROUGH_SHARE 2.0
#define WALK_PART 0.6
#define GAP_CLOSED_AT_EQUAL_SHARE 0.02
/* While the bound is stuck at its first whole value, the tree is the worse way to find a solution.
 */
#define AIMING_SHARE 4.0
/* An LP is flat if this part of the sets have no reduced cost. A search without it is then so much
 * cheaper for each node that it gets a larger budget than a dive. */
#define FLAT_PART 0.9
#define FLAT_WORK 4.0
#define NEARLY_WHOLE_PART 0.1
#define FIRST_WALK_WORK 0.3
/* Local search sees this many of the cheapest sets for each item. */
#define WALK_SETS_PER_ITEM 8

improver sp_improver_new(subsolver solve) {
    return (improver){sp_neighbourhoods_new(solve), FIRST_SHARE};
}

static void dive(root *top, double ceiling, double budget) {
    if (sp_allowed(top->owner, USE_DIVING) && top->status == LP_SOLVED && !sp_is_proved(top->best))
        sp_dive(top->owner, &top->domain, &top->start, top->best, ceiling,
                sp_root_deadline(top, budget));
}

bool sp_has_coarse_costs(const root *top) {
    return top->best->scale.is_integral && top->lp->simplex->cost_scale <= 2 &&
           fabs(top->lp->prices.bound) < 1e15;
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

static bool search_locally(root *top, double budget) {
    if (!sp_allowed(top->owner, USE_LOCAL_SEARCH) || !sp_suits_local_search(top->model))
        return false;
    if (!sp_is_proved(top->best))
        solve_core(top, (int64_t)WALK_SETS_PER_ITEM * top->model->num_items, walk, budget);
    return true;
}

/* Whether the LP can hardly tell the sets apart, so that its levels are no guide. */
static bool is_flat(const root *top) {
    double least = 1e-4 * top->lp->simplex->cost_scale;
    int32_t num_even = sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, least);
    return num_even >= FLAT_PART * top->domain.num_live;
}

/* Looks only for solutions that meet the bound. If it proves that there is none, the bound rises.
 */
static void aim_at_bound(root *top, double budget) {
    incumbent *best = top->best;
    double ceiling = ceil(top->lp->prices.bound);
    if (!sp_suits_restarting(top->owner, top->model, best) ||
        !sp_use(top->owner, USE_RESTARTING_SEARCH, is_flat(top)))
        dive(top, ceiling, budget);
    else if (sp_restarting_search(top->owner, &top->domain, &top->lp->prices, best, ceiling,
                                  sp_root_deadline(top, FLAT_WORK * budget)))
        sp_raise_bound(best, top->model, ceiling + 1);
}

bool sp_is_nearly_whole(const root *top) {
    return top->status == LP_SOLVED &&
           top->lp->num_fractional < NEARLY_WHOLE_PART * top->lp->num_support;
}

void sp_find_solutions(root *top, int64_t lp_work) {
    double budget = DIVE_WORK * (double)lp_work;
    int64_t num_found = top->best->num_offered;
    if (sp_allowed(top->owner, USE_NEIGHBOURHOODS) && sp_is_nearly_whole(top) &&
        !top->model->is_partial)
        sp_mend_fractions(top->owner, top->lp, &top->domain, top->best, top->solve,
                          sp_root_deadline(top, budget));
    if (top->best->num_offered > num_found)
        return;
    if (sp_has_coarse_costs(top))
        aim_at_bound(top, budget);
    else
        dive(top, INFINITY, budget);
    if (sp_use(top->owner, USE_GREEDY, !top->best->best) && !sp_is_proved(top->best))
        sp_greedy(top->owner, &top->domain, top->lp->prices.multipliers, top->best);
    /* A cover's gap is wide, so a better solution fixes many more sets. */
    search_locally(top, FIRST_WALK_WORK * (double)lp_work);
}

/* Heuristics hardly shorten a proof that is under way, so their share is capped by how much of the
 * gap the tree has closed. */
static double largest_share(const root *top) {
    double first = top->lp->prices.bound, cutoff = top->best->cutoff;
    if (!isfinite(cutoff))
        return SHARE_WITH_NO_SOLUTION;
    first = top->best->scale.is_integral ? ceil(first) : first;
    double closed = (top->best->bound - first) / (cutoff - first);
    return closed > 0 ? MIN(GAP_CLOSED_AT_EQUAL_SHARE / closed, MOST_SHARE) : MOST_SHARE;
}

/* Where neither a dive nor greed finds any solution, this often does, though a poor one. */
static void find_any_solution(root *top, const prices *priced, double budget) {
    if (!top->best->best && sp_allowed(top->owner, USE_GREEDY))
        sp_greedy(top->owner, &top->domain, priced->multipliers, top->best);
    if (!top->best->best && sp_suits_restarting(top->owner, top->model, top->best))
        sp_restarting_search(top->owner, &top->domain, priced, top->best,
                             sp_highest_value(&top->domain), sp_root_deadline(top, budget));
}

static void search_neighbourhoods(improver *self, root *top, const prices *priced, double budget) {
    if (top->best->best && sp_allowed(top->owner, USE_NEIGHBOURHOODS) &&
        top->best->model->num_items > 0)
        sp_search_neighbourhoods(top->owner, &self->around, &top->domain, priced, top->best,
                                 sp_root_deadline(top, budget));
}

void sp_improve_roughly(improver *self, root *top, const prices *rough, int64_t lp_work) {
    if (top->model->is_partial)
        return;
    find_any_solution(top, rough, 0.1 * (double)lp_work);
    search_neighbourhoods(self, top, rough, ROUGH_SHARE * (double)lp_work);
}

void sp_improve(improver *self, root *top, int64_t tree_work) {
    incumbent *best = top->best;
    int64_t num_found = best->num_offered;
    double largest = largest_share(top);
    bool is_long = top->owner->work > LONG_SOLVE;
    self->share = MIN(MAX(self->share, is_long ? LONG_SOLVE_SHARE : 0), largest);
    self->share = MAX(self->share, LEAST_SHARE);
    double budget = self->share * (double)tree_work;
    if (top->model->is_partial)
        return;
    if (search_locally(top, WALK_PART * budget))
        budget *= 1 - WALK_PART;
    else if (sp_has_coarse_costs(top) && best->bound < top->lp->prices.bound + 1)
        aim_at_bound(top, AIMING_SHARE * (double)tree_work);
    if (!best->best) {
        dive(top, INFINITY, budget);
        find_any_solution(top, &top->lp->prices, budget);
    }
    search_neighbourhoods(self, top, &top->lp->prices, budget);
    self->share *= best->num_offered > num_found ? 2 : SHARE_DECAY;
}

void sp_improve_briefly(improver *self, root *top, int64_t search_work) {
    if (!top->best->best)
        sp_find_solutions(top, search_work / 10);
    search_neighbourhoods(self, top, &top->lp->prices, BRIEF_SHARE * (double)search_work);
}
