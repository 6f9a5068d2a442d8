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
#include "root/root_lp.h"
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
static progress begin(root *top, solve_plan *plan) {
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
    if (sp_solve_root_lp(top, plan) || sp_round_count(top))
        return FINISHED;
    if (sp_try_rivals_early(&plan->rivals, top, plan->started))
        return FINISHED;
    return sp_has_coarse_costs(top) ||
                   (!sp_is_pure(top->model) && sp_suits_loading(top->owner, &top->domain))
               ? STILL_OPEN
               : sp_widen(top, plan);
}

static void solve_to_end(run *owner, const model *of, incumbent *best, int32_t threads);

static progress shrink(root *top, solve_plan *plan) {
    if (top->has_shed_penalties)
        return sp_finish_strictly(top, solve_to_end, plan->threads);
    if (sp_root_fix(top) || sp_simplify(top, top->owner->work - plan->started))
        return FINISHED;
    /* Penalties that a solution has ruled out leave their limits free to become items. */
    if (sp_has_shed_ranges(top, 0) &&
        sp_solve_restated(top->owner, top->model, top->best, solve_to_end, plan->threads))
        return FINISHED;
    if (sp_has_shed_ranges(top, 0))
        top->num_ranges = 0;
    return sp_solve_root_lp(top, plan);
}

static progress follow(root *top, solve_plan *plan) {
    if (begin(top, plan))
        return FINISHED;
    if (!sp_root_is_late(top))
        sp_find_solutions(&plan->improver, top, plan->lp_work);
    while (!sp_root_is_late(top))
        if (shrink(top, plan) || sp_try_specialists(&plan->rivals, top, plan->started) ||
            sp_try_rivals_early(&plan->rivals, top, plan->started) || sp_tighten(top) ||
            sp_try_rivals_early(&plan->rivals, top, plan->started) || sp_search_tree(top, plan))
            return FINISHED;
    return STILL_OPEN;
}

static bool solve_alone(run *owner, const model *of, incumbent *best, int64_t deadline);

static bool solve(run *owner, const model *of, incumbent *best, int64_t deadline, int32_t threads) {
    root top = sp_root_open(owner, of, best, solve_alone, deadline);
    solve_plan plan = {
        .threads = threads, .started = owner->work, .improver = sp_improver_new(solve_alone)};
    bool is_finished = follow(&top, &plan) == FINISHED;
    sp_improver_close(&plan.improver);
    sp_close_rivals(&plan.rivals);
    sp_root_close(&top);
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
