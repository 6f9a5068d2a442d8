/* Fitting each heuristic to the root. */
#include "root/attempts.h"

#include "heuristics/diving.h"
#include "heuristics/greedy.h"
#include "heuristics/lagrangian.h"
#include "heuristics/squeezing.h"
#include "search/restarting.h"

/* An LP is nearly whole if less than this part of its solution's sets are fractional. */
#define NEARLY_WHOLE_PART 0.1
/* An LP is flat if this part of the sets have no reduced cost. A search without it is then so much
 * cheaper for each node that it gets a larger budget than a dive. */
#define FLAT_PART 0.9
#define FLAT_WORK 4.0
/* Under limits a dive is long, and often the only way to a first solution. While it meets no dead
 * end, it may take this many times its budget. */
#define FIRST_DIVE_OVERRUN 4.0
/* With fewer items, neighbourhoods that are solved exactly reach as far as a dive does. */
#define LEAST_ITEMS_FOR_LAGRANGIAN_DIVE 200
/* Setting up a local search costs a few passes over the model, so it needs this many to pay. */
#define LEAST_WALK_PASSES 5
/* It starts afresh after this many passes' work without a success, and this much more each time. */
#define FIRST_PATIENCE 1000
#define PATIENCE_GROWTH 1.5
/* Where any solution will do, it is looked for in slices of this much work. */
#define SLICE_FOR_FIRST 200000.0
/* It also starts afresh when only this part of the sets is left. */
#define PART_LEFT_TO_RENEW 0.5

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
    const model *of = top->model;
    bool may_overrun = !top->best->best && !isfinite(ceiling) && !of->is_partial && !sp_is_pure(of);
    if (sp_allowed(top->owner, USE_DIVING) && top->status == LP_SOLVED && !sp_is_proved(top->best))
        sp_dive(top->owner, &top->domain, &top->start, top->best, ceiling, joins_pairs,
                sp_root_deadline(top, budget),
                sp_root_deadline(top, may_overrun ? FIRST_DIVE_OVERRUN * budget : budget));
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
        !sp_use(top->owner, USE_RESTARTING_SEARCH, is_flat(top) && !sp_suits_squeezing(top->model)))
        sp_attempt_dive(top, ceiling, budget);
    else if (sp_restarting_search(top->owner, &top->domain, &top->lp->prices, best, ceiling,
                                  sp_root_deadline(top, FLAT_WORK * budget)))
        sp_raise_bound(best, top->model, ceiling + 1);
}

bool sp_suits_lagrangian_dive(const root *top) {
    return sp_is_pure(top->best->model) &&
           sp_use(top->owner, USE_LAGRANGIAN_DIVE,
                  top->model->num_items - top->model->num_cuts >= LEAST_ITEMS_FOR_LAGRANGIAN_DIVE);
}

void sp_attempt_lagrangian_dive(root *top, const prices *priced) {
    if (!sp_suits_lagrangian_dive(top) || sp_is_proved(top->best))
        return;
    /* Once cuts have given the model limits, it dives in the incumbent's. */
    bool is_pure = sp_is_pure(top->model);
    arena *memory = sp_arena_open(top->owner);
    domain within = is_pure ? top->domain : sp_domain_new(memory, top->best->model);
    sp_lagrangian_dive(top->owner, &within, is_pure ? priced->multipliers : NULL, top->best,
                       top->solve, top->deadline);
    sp_arena_close(memory);
}

void sp_walker_close(walker *self) {
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = NULL;
    self->search = NULL;
}

static void renew_walker(root *top, walker *self, const prices *priced) {
    bool has_lp = top->lp && top->status == LP_SOLVED;
    bool is_stale = self->memory && (!self->search || self->idle_work > self->patience);
    if (self->memory && !is_stale && has_lp <= self->had_lp &&
        top->domain.num_live > PART_LEFT_TO_RENEW * self->num_live)
        return;
    sp_walker_close(self);
    self->num_attempts += is_stale;
    self->patience = is_stale ? PATIENCE_GROWTH * self->patience
                              : FIRST_PATIENCE * (1 + (double)sp_pass_work(top->model));
    self->idle_work = 0;
    self->had_lp = has_lp;
    self->num_live = top->domain.num_live;
    self->memory = sp_arena_open(top->owner);
    selection levels = {NULL, NULL, 0};
    if (has_lp)
        levels = (selection){top->lp->support, top->lp->levels, top->lp->num_support};
    self->search = sp_local_search_new(top->owner, self->memory, &top->domain, priced, levels,
                                       self->num_attempts);
}

void sp_attempt_local_search(root *top, walker *self, const prices *priced, double budget) {
    run *owner = top->owner;
    bool pays = self->search || budget > LEAST_WALK_PASSES * (double)sp_pass_work(top->model);
    if (!sp_use(owner, USE_LOCAL_SEARCH, pays))
        return;
    if (sp_forced(owner, USE_LOCAL_SEARCH))
        budget = MAX(budget, 100 * (double)sp_pass_work(top->model));
    for (int64_t deadline = sp_root_deadline(top, budget);
         owner->work < deadline && !sp_is_proved(top->best) &&
         !(self->ends_at_first && top->best->best);) {
        renew_walker(top, self, priced);
        int64_t started = owner->work, num_found = top->best->num_offered;
        double slice = self->ends_at_first ? SLICE_FOR_FIRST : self->patience / 4;
        int64_t end = MIN(deadline, sp_root_deadline(top, slice));
        if (self->search)
            sp_local_search(self->search, top->best, end);
        self->idle_work += (double)(owner->work - started);
        self->idle_work = top->best->num_offered > num_found ? 0 : self->idle_work;
        if (owner->work < end) {
            self->search = NULL; /* its core has nothing more to give */
            return;
        }
    }
}

void sp_attempt_anything(root *top, const prices *priced, double budget) {
    if (!top->best->best)
        sp_attempt_greed(top, priced);
    if (!top->best->best && sp_suits_restarting(top->owner, top->model, top->best))
        sp_restarting_search(top->owner, &top->domain, priced, top->best,
                             sp_highest_value(&top->domain), sp_root_deadline(top, budget));
}
