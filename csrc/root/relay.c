/* Bounds are rounded down on their way out, and cutoffs up on their way in. */
#include "root/relay.h"

/* Covers the rounding of a value on its way between the two units, unless both are whole. */
#define CONVERSION_ERROR 1e-14

static double conversion_error(const relay *self, double size, bool is_whole) {
    bool is_exact = self->is_exact && is_whole && size < EXACT_INTEGERS / 4;
    return self->has_same_values || is_exact || !isfinite(size) ? 0 : CONVERSION_ERROR * size;
}

static double outer_value(const relay *self, double value) {
    double size = fabs(self->unit * value) + fabs(self->shift);
    return self->unit * value + self->shift - conversion_error(self, size, sp_is_integer(value));
}

static selection lift_to_outer(const relay *self, run *owner, arena *memory, selection chosen) {
    basket lifted = {.memory = memory};
    if (self->carry_back)
        chosen = self->carry_back(self->context, owner, memory, chosen);
    sp_lift(self->carry_back ? self->from : self->inner->model, self->outer->model, chosen,
            &lifted);
    return sp_basket_view(&lifted);
}

static bool suits_outer(const void *context, run *owner, selection chosen) {
    const relay *self = context;
    const judge *last = &self->outer->judge;
    arena *memory = sp_arena_open(owner);
    chosen = lift_to_outer(self, owner, memory, chosen);
    validator checks = sp_validator_new(memory, self->outer->model);
    bool suits = sp_is_solution(&checks, chosen) &&
                 (!last->admits || last->admits(last->context, owner, chosen));
    sp_arena_close(memory);
    return suits;
}

static void pass_on_solution(const relay *self, selection chosen) {
    incumbent *outer = self->outer;
    arena *memory = sp_arena_open(outer->owner);
    chosen = lift_to_outer(self, outer->owner, memory, chosen);
    if (!sp_offer_uses(outer, outer->model, chosen) && !self->is_looser)
        sp_fault(outer->owner, "a solution of an inner model is none of the outer");
    sp_arena_close(memory);
}

static void pass_on(void *listener, const solution *added) {
    const relay *self = listener;
    if (added) {
        pass_on_solution(self, added->chosen);
        return;
    }
    double bound = outer_value(self, sp_true_bound(self->inner));
    if (self->is_exact && isfinite(bound) && self->from == self->outer->model)
        self->outer->sure_bound = MAX(self->outer->sure_bound, bound);
    /* The last bound waits for the doubts. */
    if (!sp_is_proved(self->inner))
        sp_raise_bound(self->outer, self->from, bound);
}

static void open_inner(relay *self, arena *memory, const model *of, cost_scale scale) {
    self->inner = sp_incumbent_new(self->outer->owner, memory, of, scale, self->outer->wanted);
    self->inner->on_change = pass_on;
    self->inner->listener = self;
    if (!self->is_looser && !sp_has_no_tolerance(self->outer))
        self->inner->judge = (judge){suits_outer, self};
}

void sp_open_relay(relay *self, arena *memory, const model *of) {
    self->unit = 1;
    self->has_same_values = true;
    open_inner(self, memory, of, self->outer->scale);
}

void sp_open_relay_in_own_unit(relay *self, arena *memory, model *of) {
    const cost_scale *outer = &self->outer->scale;
    cost_scale scale = sp_divide_costs(self->outer->owner, memory, of, 1);
    self->unit = scale.unit;
    self->shift = of->offset;
    self->is_exact = scale.is_integral && scale.error == 0 && sp_is_integer(scale.unit) &&
                     sp_is_integer(of->offset);
    of->offset = 0;
    scale.shift = outer->shift + outer->unit * self->shift;
    scale.unit *= outer->unit;
    open_inner(self, memory, of, scale);
}

void sp_relay_cutoff(const relay *self) {
    incumbent *inner = self->inner;
    double cutoff = self->outer->cutoff, size = fabs(cutoff) + fabs(self->shift);
    cutoff = (cutoff - self->shift + conversion_error(self, size, true)) / self->unit;
    inner->cutoff = inner->true_cutoff = MIN(inner->true_cutoff, cutoff);
}

/* How much better than the best solution another must be, to be sought. */
static double step_of(const incumbent *of) {
    return of->best && !of->best->is_exact ? of->best->value - of->best->cutoff : 0;
}

/* The outer proof is no sharper than the inner one. */
static void pass_on_doubts(const relay *self) {
    const incumbent *inner = self->inner;
    incumbent *outer = self->outer;
    double doubt = inner->scale.is_integral ? ceil(inner->doubt) : inner->doubt;
    outer->doubt = MIN(outer->doubt, outer_value(self, doubt));
    outer->blur = MAX(outer->blur, self->unit * inner->blur);
    outer->leeway +=
        self->unit * inner->leeway + 2 * MAX(self->unit * step_of(inner) - step_of(outer), 0);
}

void sp_finish_relay(const relay *self) {
    bool settles_outer =
        !self->is_looser || sp_is_hopeless(self->outer, outer_value(self, self->inner->bound));
    if (settles_outer)
        pass_on_doubts(self);
    sp_raise_bound(self->outer, self->from,
                   settles_outer ? (double)INFINITY
                                 : outer_value(self, sp_true_bound(self->inner)));
}
