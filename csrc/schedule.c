/* The order of a solve. Each step has a budget of counted work, and most problems end early:
 *
 *   1. With no costs, search at once. With many items, presolve.
 *   2. Solve the LP, for multipliers.
 *   3. Run the stack search under a widening ceiling.
 *   4. Find a good solution.
 *   5. Fix sets by their reduced costs, presolve, and add cuts.
 *   6. Search the LP tree, by turns with the heuristics and with the searches that need no LP. If
 *      that ends early, go back to 5. */
#include "schedule.h"

#include "presolve/reductions.h"
#include "root/attempts.h"
#include "root/counting.h"
#include "root/folded.h"
#include "root/puzzle.h"
#include "root/restated.h"
#include "root/simplify.h"
#include "root/strict.h"
#include "root/tighten.h"
#include "root/turns.h"
#include "root/uncounted.h"
#include "root/widening.h"
#include "search/loading.h"

/* With fewer items, the LP costs less than presolve would. */
#define LEAST_ITEMS_TO_PRESOLVE 150
/* A puzzle's first try may cost this many passes over the model. */
#define PUZZLE_PASSES 3000
/* An LP runs for about a quarter of a second, or this many passes, before it is interrupted. */
#define LP_STRETCH 150000000
#define LP_PASSES 200
#define LP_STRETCH_GROWTH 1.3
/* With no solution yet, it is also interrupted after this part of that, for a quick one. */
#define FIRST_STRETCH_PART 0.07

typedef struct schedule {
    root root;
    tree_plan plan;
} schedule;

/* A long LP is interrupted now and then, so that a time limit finds a good solution. Its duals are
 * of no use until it ends, so the heuristics go by those that it started from. */
static progress finish_long_lp(schedule *self, double stretch) {
    root *top = &self->root;
    arena *memory = sp_arena_open(top->owner);
    prices rough = sp_root_rough_prices(top, memory);
    progress result = STILL_OPEN;
    for (; !result && top->status == LP_UNFINISHED && !sp_root_is_late(top);
         stretch *= LP_STRETCH_GROWTH) {
        int64_t started = top->owner->work;
        if (sp_is_puzzle(top->model))
            result = sp_try_puzzle(top, (int64_t)stretch);
        else
            sp_improve_roughly(&self->plan.improver, top, &rough, (int64_t)stretch);
        result =
            result ? result : sp_give_rivals_a_turn(&self->plan.rivals, top, self->plan.started);
        self->plan.lp_work -= top->owner->work - started;
        result = result ? result : sp_root_relax(top, sp_root_deadline(top, stretch));
    }
    sp_arena_close(memory);
    return result;
}

/* The first stretch of an LP, with a pause for a first solution. */
static progress begin_lp(schedule *self, double stretch) {
    root *top = &self->root;
    int64_t deadline = sp_root_deadline(top, stretch);
    /* With short sets, pivots are so cheap that the LP's own solution is hardly later. */
    bool pays = !sp_is_pure(top->model) || !sp_has_short_sets(top->model);
    if (top->best->best || top->model->is_partial || !sp_use(top->owner, USE_FIRST_SOLUTION, pays))
        return sp_root_relax(top, deadline);
    int64_t pause = sp_root_deadline(top, FIRST_STRETCH_PART * stretch);
    /* A pause among the pivots costs some of them, so after a long start it comes before any. */
    sp_root_start_lp(top);
    if (top->owner->work < pause) {
        progress result = sp_root_relax(top, pause);
        if (result || top->status != LP_UNFINISHED)
            return result;
    }
    int64_t started = top->owner->work;
    arena *memory = sp_arena_open(top->owner);
    prices rough = sp_root_rough_prices(top, memory);
    sp_find_first(&self->plan.improver, top, &rough, self->plan.started);
    sp_arena_close(memory);
    self->plan.lp_work -= top->owner->work - started;
    return sp_root_relax(top, deadline);
}

static progress relax(schedule *self) {
    root *top = &self->root;
    int64_t started = top->owner->work, most_work = self->plan.lp_work;
    double stretch = MAX(LP_STRETCH, LP_PASSES * (double)sp_pass_work(top->model));
    stretch = top->owner->switches.lp_stretch > 0 ? top->owner->switches.lp_stretch : stretch;
    self->plan.lp_work = 0;
    if (begin_lp(self, stretch) ||
        (top->status == LP_UNFINISHED && !sp_root_is_late(top) && finish_long_lp(self, stretch)))
        return FINISHED;
    self->plan.lp_work = MAX(most_work, self->plan.lp_work + top->owner->work - started);
    return STILL_OPEN;
}

static progress begin(schedule *self) {
    root *top = &self->root;
    if (sp_root_propagate(top))
        return FINISHED;
    const model *of = top->model;
    if (sp_allowed(top->owner, USE_PRESOLVE) && sp_sizes_forbid(of))
        return FINISHED;
    if (sp_is_puzzle(of) && sp_try_puzzle(top, PUZZLE_PASSES * sp_pass_work(of)))
        return FINISHED;
    if (sp_try_uncounted(top))
        return FINISHED;
    bool is_tall = of->num_items >= LEAST_ITEMS_TO_PRESOLVE;
    if ((is_tall || sp_forced(top->owner, USE_PRESOLVE)) && sp_simplify(top, 0))
        return FINISHED;
    if (relax(self) || sp_round_count(top))
        return FINISHED;
    if (sp_try_rivals_early(&self->plan.rivals, top, self->plan.started))
        return FINISHED;
    return sp_has_coarse_costs(top) ||
                   (!sp_is_pure(top->model) && sp_suits_loading(top->owner, &top->domain))
               ? STILL_OPEN
               : sp_widen(top, &self->plan);
}

static void solve_to_end(run *owner, const model *of, incumbent *best, int32_t threads);

static progress shrink(schedule *self) {
    root *top = &self->root;
    if (top->has_shed_penalties)
        return sp_finish_strictly(top, solve_to_end, self->plan.threads);
    if (sp_root_fix(top) || sp_simplify(top, top->owner->work - self->plan.started))
        return FINISHED;
    /* Penalties that a solution has ruled out leave their limits free to become items. */
    if (sp_has_shed_ranges(top, 0) &&
        sp_solve_restated(top->owner, top->model, top->best, solve_to_end, self->plan.threads))
        return FINISHED;
    if (sp_has_shed_ranges(top, 0))
        top->num_ranges = 0;
    return relax(self);
}

static progress follow(schedule *self) {
    root *top = &self->root;
    if (begin(self))
        return FINISHED;
    if (!sp_root_is_late(top))
        sp_find_solutions(&self->plan.improver, top, self->plan.lp_work);
    while (!sp_root_is_late(top))
        if (shrink(self) || sp_try_specialists(&self->plan.rivals, top, self->plan.started) ||
            sp_tighten(top) || sp_try_rivals_early(&self->plan.rivals, top, self->plan.started) ||
            sp_search_tree(top, &self->plan))
            return FINISHED;
    return STILL_OPEN;
}

static bool solve_alone(run *owner, const model *of, incumbent *best, int64_t deadline);

static bool solve(run *owner, const model *of, incumbent *best, int64_t deadline, int32_t threads) {
    schedule self = {.root = sp_root_open(owner, of, best, solve_alone, deadline),
                     .plan = {.threads = threads,
                              .started = owner->work,
                              .improver = sp_improver_new(solve_alone)}};
    bool is_finished = follow(&self) == FINISHED;
    sp_improver_close(&self.plan.improver);
    sp_close_rivals(&self.plan.rivals);
    sp_root_close(&self.root);
    if (is_finished)
        sp_raise_bound(best, of, INFINITY);
    return is_finished;
}

static bool solve_alone(run *owner, const model *of, incumbent *best, int64_t deadline) {
    return solve(owner, of, best, deadline, 1);
}

static void solve_to_end(run *owner, const model *of, incumbent *best, int32_t threads) {
    solve(owner, of, best, INT64_MAX, threads);
}

static void restate_and_solve(run *owner, const model *of, incumbent *best, int32_t threads) {
    if (!sp_solve_restated(owner, of, best, solve_to_end, threads))
        solve_to_end(owner, of, best, threads);
}

void sp_solve_model(run *owner, const model *of, incumbent *best, int32_t threads) {
    if (!sp_solve_folded(owner, best, restate_and_solve, threads))
        restate_and_solve(owner, of, best, threads);
}

void sp_find_any_solution(run *owner, incumbent *best, int32_t threads) {
    if (best->best)
        return;
    arena *memory = sp_arena_open(owner);
    model costless = *best->model;
    costless.costs = NEW_ZEROS(memory, double, costless.num_sets);
    costless.witness = NULL;
    incumbent *any =
        sp_incumbent_new(owner, memory, &costless, (cost_scale){.unit = 1, .is_integral = true}, 1);
    any->judge = best->judge;
    sp_solve_model(owner, &costless, any, threads);
    if (any->best) {
        sp_offer_uses(best, best->model, any->best->chosen);
    } else {
        best->doubt = any->doubt < (double)INFINITY ? (double)-INFINITY : any->doubt;
        sp_raise_bound(best, best->model, INFINITY);
    }
    sp_arena_close(memory);
}
