/* The steps that all others at the root are made of. */
#include "root/root.h"

#include "lp/offering.h"
#include "model/witness.h"

root sp_root_open(run *owner, const model *of, incumbent *best, subsolver solve, int64_t deadline) {
    root self = {.owner = owner, .best = best, .solve = solve, .deadline = deadline, .model = of};
    self.num_ranges = of->ranges.count;
    self.memory.lasting = sp_arena_open(owner);
    self.memory.bulk = sp_arena_open(owner);
    self.domain = sp_domain_new(self.memory.bulk, of);
    return self;
}

void sp_root_close(root *self) {
    sp_arena_close(self->memory.bulk);
    sp_arena_close(self->memory.lasting);
}

void sp_root_move(root *self, derived to, arena *bulk) {
    if (self->start.multipliers)
        self->start = sp_carry_warm_start(bulk, self->start, sp_num_rows(self->model), to);
    domain next = sp_domain_new(bulk, to.model);
    if (!to.model->origin)
        sp_domain_copy(&next, &self->domain);
    sp_arena_close(self->memory.bulk);
    self->memory.bulk = bulk;
    self->model = to.model;
    self->domain = next;
    self->lp = NULL;
}

static bool propagate(root *self) {
    bool held_witness = sp_holds_witness(&self->domain);
    bool is_feasible = sp_propagate(self->owner, &self->domain);
    sp_check_witness(self->owner, self->model, self->best->cutoff, held_witness,
                     is_feasible && sp_holds_witness(&self->domain),
                     "propagation lost the witness");
    return is_feasible;
}

progress sp_root_restrict(root *self, const int32_t *implied_by) {
    if (!propagate(self))
        return FINISHED;
    model_memory memory = {self->memory.lasting, sp_arena_open(self->owner)};
    sp_root_move(self, sp_restrict(self->owner, memory, &self->domain, implied_by), memory.bulk);
    if (self->model->num_sets > 0)
        return STILL_OPEN;
    sp_offer(self->best, self->model, NULL, 0);
    return FINISHED;
}

progress sp_root_propagate(root *self) {
    if (sp_is_pure(self->model) && !self->model->given)
        return STILL_OPEN;
    if (!propagate(self))
        return FINISHED;
    return sp_is_untouched(&self->domain) ? STILL_OPEN : sp_root_restrict(self, NULL);
}

static void start_relaxation(root *self) {
    self->lp = sp_relaxation_new(self->owner, self->memory.bulk, self->model);
    if (self->start.multipliers) {
        sp_relaxation_start_warm(self->lp, &self->domain, &self->start);
        return;
    }
    self->start = sp_warm_start_new(self->memory.bulk, sp_num_rows(self->model));
    sp_relaxation_start(self->lp, &self->domain);
    COPY(self->start.multipliers, self->lp->prices.multipliers, sp_num_rows(self->model));
    sp_raise_bound(self->best, self->model, self->lp->prices.bound);
}

void sp_root_start_lp(root *self) {
    if (self->lp)
        return;
    start_relaxation(self);
    self->status = LP_UNFINISHED;
}

static progress judge_bound(root *self) {
    sp_raise_bound(self->best, self->model, self->lp->prices.bound);
    bool is_over = sp_is_hopeless(self->best, self->lp->prices.bound) || sp_is_proved(self->best);
    return is_over ? FINISHED : STILL_OPEN;
}

progress sp_root_relax(root *self, int64_t deadline) {
    sp_root_start_lp(self);
    relaxation *lp = self->lp;
    self->status = sp_relaxation_solve(lp, &self->domain, self->best->cutoff, deadline);
    if (self->status == LP_SOLVED)
        self->status = sp_offer_relaxation(lp, &self->domain, self->best);
    if (judge_bound(self))
        return FINISHED;
    sp_relaxation_save(lp, self->start.basis);
    if (self->status != LP_UNFINISHED)
        COPY(self->start.multipliers, lp->prices.multipliers, sp_num_rows(self->model));
    return STILL_OPEN;
}

prices sp_root_rough_prices(root *self, arena *memory) {
    prices rough = sp_prices_new(memory, self->model);
    COPY(rough.multipliers, self->start.multipliers, sp_num_rows(self->model));
    sp_price(self->owner, &self->domain, &rough);
    return rough;
}

progress sp_root_fix(root *self) {
    if (judge_bound(self))
        return FINISHED;
    bool held_witness = sp_holds_witness(&self->domain);
    sp_fix_by_cost(self->owner, &self->domain, &self->lp->prices, self->best->cutoff);
    sp_narrow_by_cutoff(self->owner, &self->domain, self->best->cutoff, false);
    sp_compact(&self->domain);
    sp_check_witness(self->owner, self->model, self->best->cutoff, held_witness,
                     sp_holds_witness(&self->domain), "fixing by cost lost the witness");
    return STILL_OPEN;
}
