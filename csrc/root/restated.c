/* The inner model is what is left open of the restated one, with its costs in their own unit. */
#include "root/restated.h"

#include "model/derive.h"
#include "restate/restate.h"
#include "root/relay.h"

/* One of the two is given. */
typedef struct solver {
    whole_solver to_end;
    int32_t threads;
    subsolver to_deadline;
    int64_t deadline;
} solver;

typedef struct restater {
    relay link;
    restatement restated;
} restater;

static double *spread(arena *memory, selection chosen, int32_t num_sets) {
    double *uses = NEW_ZEROS(memory, double, num_sets);
    for (int32_t place = 0; place < chosen.count; place++)
        uses[chosen.sets[place]] = sp_uses_at(chosen, place);
    return uses;
}

static selection carry_back(const void *context, run *owner, arena *memory, selection chosen) {
    const restater *self = context;
    int32_t num_sets = self->link.from->num_sets;
    basket made = {.memory = memory};
    sp_lift(self->link.inner->model, self->restated.model, chosen, &made);
    double *uses = spread(memory, sp_basket_view(&made), num_sets);
    sp_step_back(&self->restated.steps, uses);
    sp_basket_clear(&made);
    for (int32_t set = 0; set < num_sets; set++)
        if (uses[set] != 0)
            sp_basket_add(&made, set, uses[set]);
    owner->work += 2 * (int64_t)num_sets; /* no stop may come between the two incumbents */
    return sp_basket_view(&made);
}

/* A start gives the heuristics something to improve, and the search a cutoff. */
static void take_start(const restater *self) {
    const incumbent *outer = self->link.outer;
    const model *from = self->link.from;
    incumbent *inner = self->link.inner;
    arena *memory = sp_arena_open(outer->owner);
    const double *known = spread(memory, outer->best->chosen, outer->model->num_sets);
    double *uses = NEW(memory, double, from->num_sets);
    for (int32_t set = 0; set < from->num_sets; set++)
        uses[set] = known[sp_ancestor_set(from, outer->model, set)];
    sp_restate_uses(&self->restated, uses);
    basket chosen = {.memory = memory};
    for (int32_t set = 0; set < inner->model->num_sets; set++)
        sp_basket_add(&chosen, set, uses[sp_ancestor_set(inner->model, self->restated.model, set)]);
    sp_offer_uses(inner, inner->model, sp_basket_view(&chosen));
    sp_arena_close(memory);
}

/* Returns NULL if there is no solution. */
static model *leave_open(run *owner, arena *memory, const restatement *restated) {
    if (restated->is_infeasible)
        return NULL;
    domain all = sp_domain_new(memory, restated->model);
    if (!sp_propagate(owner, &all))
        return NULL;
    if (!sp_is_untouched(&all))
        return sp_restrict(owner, (model_memory){memory, memory}, &all, NULL).model;
    sp_add_bitsets(owner, memory, restated->model);
    return restated->model;
}

static bool solve_inner(const restater *self, solver with) {
    incumbent *inner = self->link.inner;
    run *owner = inner->owner;
    bool goes_again = self->restated.is_half_done;
    if (with.to_deadline)
        return goes_again
                   ? sp_search_restated(owner, inner->model, inner, with.to_deadline, with.deadline)
                   : with.to_deadline(owner, inner->model, inner, with.deadline);
    if (!goes_again || !sp_solve_restated(owner, inner->model, inner, with.to_end, with.threads))
        with.to_end(owner, inner->model, inner, with.threads);
    return true;
}

/* Returns whether the search came to its end. */
static bool search(arena *memory, const model *of, restatement restated, incumbent *best,
                   solver with) {
    model *open = leave_open(best->owner, memory, &restated);
    if (!open) {
        sp_raise_bound(best, of, INFINITY);
        return true;
    }
    restater self = {{.outer = best, .from = of, .carry_back = carry_back, .context = &self},
                     restated};
    sp_open_relay_in_own_unit(&self.link, memory, open);
    if (best->best)
        take_start(&self);
    sp_relay_cutoff(&self.link);
    if (!solve_inner(&self, with))
        return false;
    sp_finish_relay(&self.link);
    return true;
}

bool sp_solve_restated(run *owner, const model *of, incumbent *best, whole_solver solve,
                       int32_t threads) {
    arena *memory = sp_arena_open(owner);
    restatement restated = sp_restate(owner, memory, of, !sp_wants_only_best(best));
    bool is_restated = restated.model || restated.is_infeasible;
    if (is_restated)
        search(memory, of, restated, best, (solver){.to_end = solve, .threads = threads});
    sp_arena_close(memory);
    return is_restated;
}

bool sp_search_restated(run *owner, const model *of, incumbent *best, subsolver solve,
                        int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    restatement restated = sp_restate(owner, memory, of, !sp_wants_only_best(best));
    if (!restated.model)
        restated = (restatement){.model = NEW_COPY(memory, model, of, 1),
                                 .is_infeasible = restated.is_infeasible};
    bool is_over =
        search(memory, of, restated, best, (solver){.to_deadline = solve, .deadline = deadline});
    sp_arena_close(memory);
    return is_over;
}
