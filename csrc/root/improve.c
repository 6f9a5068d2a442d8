/* The heuristics' schedule. */
#include "root/improve.h"

#include "heuristics/diving.h"
#include "heuristics/greedy.h"
#include "heuristics/local_search.h"

/* The first dives may cost this many times the first LP. */
#define DIVE_WORK 4.0
/* The heuristics' share of the work doubles with a success, and shrinks without one. */
#define FIRST_SHARE 0.3
#define LEAST_SHARE 0.05
#define MOST_SHARE 8.0
#define SHARE_DECAY 0.7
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

/* With costs in few and coarse units, the bound rounded up is very often the optimum. */
static bool has_coarse_costs(const root *top) {
    return top->best->scale.is_integral && top->lp->simplex->cost_scale <= 2;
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

void sp_find_solutions(root *top, int64_t lp_work) {
    const prices *priced = &top->lp->prices;
    if (sp_allowed(top->owner, USE_GREEDY))
        sp_greedy(top->owner, &top->domain, priced->multipliers, top->best);
    if (has_coarse_costs(top))
        dive(top, ceil(priced->bound), DIVE_WORK * (double)lp_work);
    dive(top, INFINITY, DIVE_WORK * (double)lp_work);
}

void sp_improve(improver *self, root *top, int64_t tree_work) {
    incumbent *best = top->best;
    int64_t num_found = best->num_offered;
    double budget = self->share * (double)tree_work;
    if (top->model->is_partial)
        return;
    if (search_locally(top, budget / 2))
        budget /= 2;
    if (!best->best)
        dive(top, INFINITY, budget);
    else if (has_coarse_costs(top) && best->cutoff < best->bound + 1)
        dive(top, INFINITY, budget);
    else if (sp_allowed(top->owner, USE_NEIGHBOURHOODS) && best->model->num_items > 0)
        sp_search_neighbourhoods(top->owner, &self->around, &top->domain, &top->lp->prices, best,
                                 sp_root_deadline(top, budget));
    self->share *= best->num_offered > num_found ? 2 : SHARE_DECAY;
    self->share = MAX(LEAST_SHARE, MIN(self->share, MOST_SHARE));
}
