/* The order of a solve. Each step has a budget of counted work, and most problems end early:
 *
 *   1. Without costs, search at once. With many items, presolve.
 *   2. Solve the LP, for multipliers.
 *   3. Run the stack search under a widening ceiling.
 *   4. Find solutions, fix sets by their reduced costs, presolve, and add cuts.
 *   5. Search the LP tree, by turns with the heuristics. Go back to 4 once many sets can be fixed.
 */
#include "schedule.h"

#include "heuristics/greedy.h"
#include "root/improve.h"
#include "root/puzzle.h"
#include "root/simplify.h"
#include "root/tighten.h"
#include "search/widening.h"
#include "tree/tree.h"

/* With fewer items, the LP costs less than presolve would. */
#define LEAST_ITEMS_TO_PRESOLVE 150
/* A puzzle's first try may cost this many passes over the model. */
#define PUZZLE_PASSES 3000
/* An LP is left alone for at least this many passes over the model. */
#define LP_PASSES 200
/* The widening search may cost this many times the LP. Its bound fades as the items grow in
 * number, and so does its budget. */
#define WIDENING_WORK 30.0
#define ITEMS_AT_HALF_WIDENING 80.0
/* The tree's stretches start at the work so far, and grow to about a quarter of a second. */
#define STRETCH_GROWTH 1.3
#define LONGEST_STRETCH 150000000
/* A restart throws the tree away, so it must leave no more than this part of the sets. */
#define PART_LEFT_TO_RESTART 0.4
/* Threads start after about 20 ms, when they cost a hundredth of the work so far. */
#define WORK_BEFORE_THREADS 15000000

typedef struct schedule {
    root root;
    improver improver;
    tree *tree;
    int32_t threads;
    int64_t started, lp_work;
    progress progress;
} schedule;

static int64_t work_so_far(const schedule *self) {
    return self->root.owner->work - self->started;
}

/* A long LP is interrupted now and then, so that a time limit finds a solution and a bound. */
static progress relax(schedule *self) {
    root *top = &self->root;
    int64_t started = top->owner->work;
    double stretch = MAX(LONGEST_STRETCH, LP_PASSES * (double)sp_pass_work(top->model));
    for (;; stretch *= STRETCH_GROWTH) {
        if (sp_root_relax(top, sp_root_deadline(top, stretch)))
            return FINISHED;
        if (top->status != LP_UNFINISHED || sp_root_is_late(top))
            break;
        if (sp_allowed(top->owner, USE_GREEDY))
            sp_greedy(top->owner, &top->domain, top->lp->prices.multipliers, top->best);
        if (sp_is_puzzle(top->model) ? sp_try_puzzle(top, (int64_t)stretch) : STILL_OPEN)
            return FINISHED;
    }
    self->lp_work = MAX(self->lp_work, top->owner->work - started);
    return STILL_OPEN;
}

static progress widen(schedule *self) {
    root *top = &self->root;
    double crowding = top->model->num_items / ITEMS_AT_HALF_WIDENING;
    double budget =
        WIDENING_WORK * (double)(self->lp_work + 100000) / (1 + crowding * crowding * crowding);
    return sp_widening_search(top->owner, &top->domain, &top->lp->prices, top->best,
                              sp_root_deadline(top, budget))
               ? FINISHED
               : STILL_OPEN;
}

static bool should_restart(const schedule *self, int64_t tree_work) {
    const root *top = &self->root;
    if (!isfinite(top->best->cutoff) || !sp_allowed(top->owner, USE_COST_FIXING))
        return false;
    double slack = sp_slack(&top->lp->prices, top->best->cutoff);
    int32_t num_left = sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, slack);
    int32_t num_free = sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, INFINITY);
    return num_left < num_free && sp_use(top->owner, USE_RESTARTS,
                                         num_left < PART_LEFT_TO_RESTART * num_free &&
                                             tree_work < 10 * (work_so_far(self) - tree_work));
}

static void take_turns(void *argument) {
    schedule *self = argument;
    root *top = &self->root;
    run *owner = top->owner;
    int64_t started = owner->work;
    double stretch = sp_forced(owner, USE_RESTARTS) ? 1000 : (double)self->lp_work;
    for (bool is_alone = self->threads > 1; !sp_root_is_late(top); stretch *= STRETCH_GROWTH) {
        stretch = MIN(stretch, LONGEST_STRETCH);
        if (is_alone && sp_use(owner, USE_THREADS, work_so_far(self) >= WORK_BEFORE_THREADS)) {
            sp_tree_add_threads(self->tree, self->threads - 1);
            is_alone = false;
        }
        if (sp_tree_search(self->tree, sp_root_deadline(top, stretch))) {
            self->progress = FINISHED;
            return;
        }
        if (sp_is_puzzle(top->model))
            self->progress = sp_try_puzzle(top, (int64_t)(4 * stretch));
        else
            sp_improve(&self->improver, top, (int64_t)stretch);
        if (self->progress || should_restart(self, owner->work - started))
            return;
    }
}

static progress search_tree(schedule *self) {
    root *top = &self->root;
    self->tree =
        sp_tree_open(top->owner, &top->domain, &top->start, top->lp->prices.bound, top->best);
    sp_tree_use(self->tree, take_turns, self);
    return self->progress;
}

static progress shrink(schedule *self) {
    root *top = &self->root;
    if (sp_root_fix(top) || sp_simplify(top, work_so_far(self)))
        return FINISHED;
    return relax(self);
}

static progress begin(schedule *self) {
    root *top = &self->root;
    const model *of = top->model;
    if (sp_is_puzzle(of) && sp_try_puzzle(top, PUZZLE_PASSES * sp_pass_work(of)))
        return FINISHED;
    bool is_tall = of->num_items >= LEAST_ITEMS_TO_PRESOLVE;
    if ((is_tall || sp_forced(top->owner, USE_PRESOLVE)) && sp_simplify(top, 0))
        return FINISHED;
    if (relax(self))
        return FINISHED;
    return sp_has_coarse_costs(top) ? STILL_OPEN : widen(self);
}

static progress follow(schedule *self) {
    root *top = &self->root;
    if (begin(self))
        return FINISHED;
    if (sp_is_nearly_whole(top) && sp_tighten(top))
        return FINISHED;
    if (!sp_root_is_late(top))
        sp_find_solutions(top, self->lp_work);
    while (!sp_root_is_late(top))
        if (shrink(self) || sp_tighten(top) || search_tree(self))
            return FINISHED;
    return STILL_OPEN;
}

static bool solve_alone(run *owner, const model *of, incumbent *best, int64_t deadline);

static bool solve(run *owner, const model *of, incumbent *best, int64_t deadline, int32_t threads) {
    schedule self = {.root = sp_root_open(owner, of, best, solve_alone, deadline),
                     .improver = sp_improver_new(solve_alone),
                     .threads = threads,
                     .started = owner->work};
    bool is_finished = follow(&self) == FINISHED;
    sp_root_close(&self.root);
    if (is_finished)
        sp_raise_bound(best, of, INFINITY);
    return is_finished;
}

static bool solve_alone(run *owner, const model *of, incumbent *best, int64_t deadline) {
    return solve(owner, of, best, deadline, 1);
}

void sp_solve_model(run *owner, const model *of, incumbent *best, int32_t threads) {
    solve(owner, of, best, INT64_MAX, threads);
}
