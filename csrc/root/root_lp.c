/* Solving in stretches. */
#include "root/root_lp.h"

#include "root/puzzle.h"

/* An LP runs for about a quarter of a second, or this many passes, before it is interrupted. */
#define LP_STRETCH 150000000
#define LP_PASSES 200
#define LP_STRETCH_GROWTH 1.3
/* With no solution yet, it is also interrupted after this part of that, for a quick one. */
#define FIRST_STRETCH_PART 0.07

/* A long LP is interrupted now and then, so that a time limit finds a good solution. Its duals are
 * of no use until it ends, so the heuristics go by those that it started from. */
static progress finish_long_lp(root *top, solve_plan *plan, double stretch) {
    arena *memory = sp_arena_open(top->owner);
    prices rough = sp_root_rough_prices(top, memory);
    progress result = STILL_OPEN;
    for (; !result && top->status == LP_UNFINISHED && !sp_root_is_late(top);
         stretch *= LP_STRETCH_GROWTH) {
        int64_t started = top->owner->work;
        if (sp_is_puzzle(top->model))
            result = sp_try_puzzle(top, (int64_t)stretch);
        else
            sp_improve_roughly(&plan->improver, top, &rough, (int64_t)stretch);
        result = result ? result : sp_give_rivals_a_turn(&plan->rivals, top, plan->started);
        plan->lp_work -= top->owner->work - started;
        result = result ? result : sp_root_relax(top, sp_root_deadline(top, stretch));
    }
    sp_arena_close(memory);
    return result;
}

/* The first stretch of an LP, with a pause for a first solution. */
static progress begin_lp(root *top, solve_plan *plan, double stretch) {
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
    sp_find_first(&plan->improver, top, &rough, plan->started);
    sp_arena_close(memory);
    plan->lp_work -= top->owner->work - started;
    return sp_root_relax(top, deadline);
}

progress sp_solve_root_lp(root *top, solve_plan *plan) {
    int64_t started = top->owner->work, most_work = plan->lp_work;
    double stretch = MAX(LP_STRETCH, LP_PASSES * (double)sp_pass_work(top->model));
    stretch = top->owner->switches.lp_stretch > 0 ? top->owner->switches.lp_stretch : stretch;
    plan->lp_work = 0;
    if (begin_lp(top, plan, stretch) || (top->status == LP_UNFINISHED && !sp_root_is_late(top) &&
                                         finish_long_lp(top, plan, stretch)))
        return FINISHED;
    plan->lp_work = MAX(most_work, plan->lp_work + top->owner->work - started);
    return STILL_OPEN;
}
