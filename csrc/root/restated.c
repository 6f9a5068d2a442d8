/* The inner model is what is left open of the restated one, with its costs in their own unit. */
#include "root/restated.h"

#include "model/derive.h"
#include "restate/restate.h"

/* Covers the rounding of a value on its way between the two units, unless both are whole. */
#define CONVERSION_ERROR 1e-14

typedef struct relay {
    incumbent *outer, *inner;
    const model *from; /* the outer model, or one derived from it */
    restatement restated;
    double unit, shift; /* the outer value is unit * the inner value + shift */
    bool is_exact;
} relay;

/* Rounded down. */
static double outer_value(const relay *self, double value) {
    double size = fabs(self->unit * value) + fabs(self->shift);
    bool is_exact =
        !isfinite(value) || (self->is_exact && sp_is_integer(value) && size < EXACT_INTEGERS);
    return self->unit * value + self->shift - (is_exact ? 0 : CONVERSION_ERROR * size);
}

static double *spread(arena *memory, selection chosen, int32_t num_sets) {
    double *uses = NEW_ZEROS(memory, double, num_sets);
    for (int32_t place = 0; place < chosen.count; place++)
        uses[chosen.sets[place]] = sp_uses_at(chosen, place);
    return uses;
}

static selection carry_back(const relay *self, run *owner, arena *memory, selection chosen) {
    int32_t num_sets = self->from->num_sets;
    basket made = {.memory = memory};
    sp_lift(self->inner->model, self->restated.model, chosen, &made);
    double *uses = spread(memory, sp_basket_view(&made), num_sets);
    sp_step_back(&self->restated.steps, uses);
    sp_basket_clear(&made);
    for (int32_t set = 0; set < num_sets; set++)
        if (uses[set] != 0)
            sp_basket_add(&made, set, uses[set]);
    owner->work += 2 * (int64_t)num_sets; /* no stop may come between the two incumbents */
    return sp_basket_view(&made);
}

static bool suits_outer(const void *context, run *owner, selection chosen) {
    const relay *self = context;
    const judge *last = &self->outer->judge;
    arena *memory = sp_arena_open(owner);
    basket lifted = {.memory = memory};
    sp_lift(self->from, self->outer->model, carry_back(self, owner, memory, chosen), &lifted);
    chosen = sp_basket_view(&lifted);
    validator checks = sp_validator_new(memory, self->outer->model);
    bool suits = sp_is_solution(&checks, chosen) &&
                 (!last->admits || last->admits(last->context, owner, chosen));
    sp_arena_close(memory);
    return suits;
}

static void pass_on(void *listener, const solution *added) {
    const relay *self = listener;
    incumbent *outer = self->outer;
    if (!added) {
        double bound = outer_value(self, sp_true_bound(self->inner));
        if (self->is_exact && isfinite(bound) && self->from == outer->model)
            outer->sure_bound = bound;
        if (!sp_is_proved(self->inner))
            sp_raise_bound(outer, self->from, bound);
        return;
    }
    arena *memory = sp_arena_open(outer->owner);
    if (!sp_offer_uses(outer, self->from, carry_back(self, outer->owner, memory, added->chosen)))
        sp_fault(outer->owner, "a solution of the restated model is none of the first");
    sp_arena_close(memory);
}

/* A start gives the heuristics something to improve, and the search a cutoff. */
static void take_start(const relay *self) {
    const incumbent *outer = self->outer;
    incumbent *inner = self->inner;
    arena *memory = sp_arena_open(outer->owner);
    const double *known = spread(memory, outer->best->chosen, outer->model->num_sets);
    double *uses = NEW(memory, double, self->from->num_sets);
    for (int32_t set = 0; set < self->from->num_sets; set++)
        uses[set] = known[sp_ancestor_set(self->from, outer->model, set)];
    sp_restate_uses(&self->restated, uses);
    basket chosen = {.memory = memory};
    for (int32_t set = 0; set < inner->model->num_sets; set++)
        sp_basket_add(&chosen, set, uses[sp_ancestor_set(inner->model, self->restated.model, set)]);
    sp_offer_uses(inner, inner->model, sp_basket_view(&chosen));
    sp_arena_close(memory);
}

/* Rounded up. It holds even where the start has no place in the inner model. */
static void take_cutoff(const relay *self) {
    incumbent *inner = self->inner;
    double cutoff = self->outer->cutoff, size = fabs(cutoff) + fabs(self->shift);
    if (!isfinite(cutoff))
        return;
    cutoff = (cutoff - self->shift +
              (self->is_exact && size < EXACT_INTEGERS / 4 ? 0 : CONVERSION_ERROR * size)) /
             self->unit;
    inner->cutoff = inner->true_cutoff = MIN(inner->true_cutoff, cutoff);
}

static void open_inner(relay *self, arena *memory, model *of) {
    const cost_scale *outer = &self->outer->scale;
    run *owner = self->outer->owner;
    cost_scale scale = sp_divide_costs(owner, memory, of, 1);
    self->unit = scale.unit;
    self->shift = of->offset;
    self->is_exact = scale.is_integral && scale.error == 0 && sp_is_integer(scale.unit) &&
                     sp_is_integer(of->offset);
    of->offset = 0;
    scale.shift = outer->shift + outer->unit * self->shift;
    scale.unit *= outer->unit;
    self->inner = sp_incumbent_new(owner, memory, of, scale, self->outer->wanted);
    self->inner->on_change = pass_on;
    self->inner->listener = self;
    if (!sp_has_no_tolerance(self->outer))
        self->inner->judge = (judge){suits_outer, self};
}

/* The outer proof is no sharper than the inner one. */
static void pass_on_doubts(const relay *self) {
    const incumbent *inner = self->inner;
    incumbent *outer = self->outer;
    outer->doubt = MIN(outer->doubt, outer_value(self, inner->scale.is_integral ? ceil(inner->doubt)
                                                                                : inner->doubt));
    outer->blur = MAX(outer->blur, self->unit * inner->blur);
    if (!inner->best || (inner->best->is_exact && inner->leeway == 0))
        return;
    double inner_step = inner->best->is_exact ? 0 : inner->best->value - inner->best->cutoff;
    double outer_step = outer->best->is_exact ? 0 : outer->best->value - outer->best->cutoff;
    outer->leeway += self->unit * inner->leeway + 2 * MAX(self->unit * inner_step - outer_step, 0);
}

static void solve_inner(relay *self, arena *memory, whole_solver solve, int32_t threads) {
    run *owner = self->outer->owner;
    domain all = sp_domain_new(memory, self->restated.model);
    if (!sp_propagate(owner, &all))
        return;
    model *open = self->restated.model;
    if (sp_is_untouched(&all))
        sp_add_bitsets(owner, memory, open);
    else
        open = sp_restrict(owner, (model_memory){memory, memory}, &all, NULL).model;
    open_inner(self, memory, open);
    if (self->outer->best)
        take_start(self);
    take_cutoff(self);
    if (!self->restated.is_half_done ||
        !sp_solve_restated(owner, open, self->inner, solve, threads))
        solve(owner, open, self->inner, threads);
    pass_on_doubts(self);
}

bool sp_solve_restated(run *owner, const model *of, incumbent *best, whole_solver solve,
                       int32_t threads) {
    arena *memory = sp_arena_open(owner);
    relay self = {.outer = best,
                  .from = of,
                  .restated = sp_restate(owner, memory, of, !sp_wants_only_best(best))};
    bool is_restated = self.restated.model || self.restated.is_infeasible;
    if (self.restated.model)
        solve_inner(&self, memory, solve, threads);
    sp_arena_close(memory);
    if (is_restated)
        sp_raise_bound(best, of, INFINITY);
    return is_restated;
}
