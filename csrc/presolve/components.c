/* The largest component stays in the model, so that its solutions and bounds are reported as they
 * are found. That also keeps the recursion logarithmic. Each turn of another starts afresh but for
 * its best solution and its bound, so turns grow fast. */
#include "presolve/components.h"

#include "model/derive.h"
#include "presolve/parts.h"

/* Enough to solve a small component that needs no search, for each of its entries. */
#define WORK_PER_ENTRY 2000
#define MOST_ENTRIES_PAID_FOR 10000
#define TURN_GROWTH 8
/* Once the turns have cost this much, the one that stays gets turns too, so that there is a
 * solution. */
#define WORK_BEFORE_SOLUTION 50000000

typedef struct component {
    arena *memory; /* NULL unless it is begun and unfinished */
    const model *model;
    incumbent *best;
    double budget;
} component;

typedef struct turns {
    run *owner;
    domain *within;
    incumbent *whole;
    subsolver solve;
    int64_t deadline;
    parts all;
    component *list;
    double settled_value; /* a bound on the components that are finished */
} turns;

/* The one that stays may have limits, so it is what restricting leaves without the others. */
static const model *extract_kept(turns *self, arena *memory) {
    model alone = *self->all.model;
    int32_t *lower = NEW_ZEROS(memory, int32_t, alone.num_items);
    FOR_EACH (item, self->all.items, self->all.kept)
        lower[item] = alone.lower[item];
    alone.lower = lower;
    alone.witness = NULL;
    domain own = sp_domain_new(memory, NEW_COPY(memory, model, &alone, 1));
    memset(own.state, SET_OUT, (size_t)alone.num_sets);
    FOR_EACH (set, self->all.sets, self->all.kept)
        own.state[set] = SET_FREE;
    if (!sp_propagate(self->owner, &own))
        return NULL;
    return sp_restrict(self->owner, (model_memory){memory, memory}, &own, NULL).model;
}

static void settle(turns *self, int32_t label) {
    const incumbent *best = self->list[label].best;
    FOR_EACH (set, self->all.sets, label)
        self->within->state[set] = SET_OUT;
    for (int32_t place = 0; place < best->best->chosen.count; place++)
        self->within->state[sp_list(self->all.sets, label)[best->best->chosen.sets[place]]] =
            SET_IN;
    self->whole->leeway += best->model->is_partial ? 0 : best->best->value - sp_true_bound(best);
    self->settled_value += sp_true_bound(best) - 1e-13 * fabs(best->best->value);
    sp_arena_close(self->list[label].memory);
    self->list[label].memory = NULL;
}

/* Returns false if the component has no solution. */
static bool take_turn(turns *self, int32_t label) {
    component *own = &self->list[label];
    run *owner = self->owner;
    if (!own->memory) {
        own->memory = sp_arena_open(owner);
        model part = label == self->all.kept
                         ? (model){0}
                         : sp_extract_part(owner, own->memory, &self->all, label);
        own->model = label == self->all.kept ? extract_kept(self, own->memory)
                                             : NEW_COPY(own->memory, model, &part, 1);
        if (!own->model)
            return false;
        own->best = sp_part_incumbent(owner, own->memory, own->model, self->whole->scale);
    }
    int64_t deadline = MIN(sp_deadline(owner, (int64_t)MIN(own->budget, 1e18)), self->deadline);
    own->budget *= TURN_GROWTH;
    if (!sp_is_proved(own->best) && !self->solve(owner, own->model, own->best, deadline))
        return true;
    if (own->best->best && label != self->all.kept)
        settle(self, label);
    else if (!own->best->best)
        return own->best->doubt < (double)INFINITY;
    return true;
}

/* Puts together the best solutions, and the bounds, of all the components. */
static void report(turns *self) {
    const component *kept = &self->list[self->all.kept];
    basket chosen = {.memory = sp_arena_open(self->owner)};
    bool is_complete = kept->best->best != NULL;
    if (is_complete)
        sp_lift(kept->model, kept->model->parent, kept->best->best->chosen, &chosen);
    sp_list_in(self->within, &chosen);
    double bound = self->settled_value, magnitude = fabs(bound);
    for (int32_t label = 0; label < self->all.count; label++) {
        if (!self->list[label].memory)
            continue;
        const incumbent *best = self->list[label].best;
        bound += sp_true_bound(best);
        magnitude += fabs(sp_true_bound(best));
        is_complete &= best->best != NULL;
        for (int32_t place = 0;
             is_complete && label != self->all.kept && place < best->best->chosen.count; place++)
            sp_basket_add(&chosen, sp_list(self->all.sets, label)[best->best->chosen.sets[place]],
                          1);
    }
    if (is_complete)
        sp_offer_uses(self->whole, self->all.model, sp_basket_view(&chosen));
    if (isfinite(bound))
        sp_raise_bound(self->whole, self->all.model, bound - 1e-12 * magnitude);
    sp_arena_close(chosen.memory);
}

static void report_solution(void *listener, const solution *added) {
    if (added)
        report(listener);
}

/* The next turns are long, and a stop within one must not lose what it has found. */
static void listen_to_all(turns *self) {
    for (int32_t label = 0; label < self->all.count; label++)
        if (self->list[label].memory) {
            self->list[label].best->on_change = report_solution;
            self->list[label].best->listener = self;
        }
}

static bool take_turns(turns *self) {
    run *owner = self->owner;
    int64_t started = owner->work;
    int64_t patience = sp_forced(owner, USE_COMPONENTS) ? 0 : WORK_BEFORE_SOLUTION;
    for (int32_t round = 0;; round++) {
        int32_t num_open = 0;
        for (int32_t label = 0; label < self->all.count; label++) {
            if (label == self->all.kept || (round > 0 && !self->list[label].memory))
                continue;
            if (!take_turn(self, label))
                return false;
            num_open += self->list[label].memory != NULL;
        }
        if (num_open == 0 || owner->work >= self->deadline)
            return true;
        if (owner->work - started < patience)
            continue;
        self->list[self->all.kept].budget = MAX(self->list[self->all.kept].budget,
                                                (double)(owner->work - started) / (num_open + 1));
        if (!take_turn(self, self->all.kept))
            return false;
        report(self);
        listen_to_all(self);
    }
}

bool sp_settle_components(run *owner, domain *within, incumbent *whole, subsolver solve,
                          int64_t budget, int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    turns self = {owner, within,   whole,
                  solve, deadline, sp_find_parts(owner, memory, within->model, -1),
                  NULL,  0};
    bool is_feasible = true;
    if (self.all.count > 1) {
        self.list = NEW_ZEROS(memory, component, self.all.count);
        for (int32_t label = 0; label < self.all.count; label++)
            self.list[label].budget =
                sp_forced(owner, USE_COMPONENTS)
                    ? 1000
                    : (double)(budget / self.all.count +
                               WORK_PER_ENTRY *
                                   MIN(self.all.num_entries[label] + 50, MOST_ENTRIES_PAID_FOR));
        is_feasible = take_turns(&self);
        for (int32_t label = 0; label < self.all.count; label++)
            if (self.list[label].memory)
                sp_arena_close(self.list[label].memory);
    }
    sp_compact(within);
    sp_arena_close(memory);
    return is_feasible;
}
