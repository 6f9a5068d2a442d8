/* Taking turns. */
#include "root/turns.h"

#include "root/errands.h"
#include "root/puzzle.h"
#include "root/tree.h"

/* The tree's turns grow to about a quarter of a second. */
#define TURN_GROWTH 1.3
#define LONGEST_TURN 150000000
/* For a puzzle, the search without an LP gets this many times the tree's work. */
#define PUZZLE_SHARE 4.0
/* A restart throws the tree away. So it must leave no more than this part of the sets, and the tree
 * must not have cost more than this many times all that came before it. */
#define PART_LEFT_TO_RESTART 0.4
#define OLDEST_TREE_TO_RESTART 3
/* A tree is given up for more cuts this often. The second time, the gap must be at most this many
 * times what the first gained. */
#define MOST_INSISTENCE 2
#define GAP_PER_CUT_GAIN 3.0
/* In nodes. A smaller tree has nothing to gain from parts. */
#define FIRST_WAIT_TO_SPLIT 30
/* Threads start after about 20 ms, when they cost a hundredth of the work so far. */
#define WORK_BEFORE_THREADS 15000000
/* Where the stack search has proved strong, it gets this much for a node of the LP tree. */
#define LARGE_STACK_BUDGET 80000000

typedef struct turns {
    root *top;
    solve_plan *plan;
    tree *tree;
    double ceiling;
    int64_t started, deadline;
    bool is_finished;
    double first_cutoff, bound;
    int64_t last_rise; /* of the bound, in the run's work */
} turns;

static bool should_restart(const turns *self) {
    root *top = self->top;
    run *owner = top->owner;
    if (isfinite(self->ceiling) || !isfinite(top->best->cutoff) ||
        !sp_allowed(owner, USE_COST_FIXING))
        return false;
    double slack = sp_slack(&top->lp->prices, top->best->cutoff);
    int32_t num_left = sp_list_cheap_sets(owner, &top->domain, &top->lp->prices, slack);
    int32_t num_free = sp_list_cheap_sets(owner, &top->domain, &top->lp->prices, INFINITY);
    const range_block *ranges = &top->model->ranges;
    int32_t num_dear = 0;
    for (int32_t range = 0; range < ranges->count; range++) {
        int32_t set = ranges->sets[range];
        bool is_dear = top->domain.state[set] == SET_FREE && top->lp->prices.reduced[set] > slack;
        bool is_only_narrowed =
            ranges->is_divisible[range] || top->domain.spans[range].least < -FAR_END;
        num_left += is_dear && is_only_narrowed;
        num_dear += is_dear && !is_only_narrowed;
    }
    bool is_young = owner->work - self->started <
                    OLDEST_TREE_TO_RESTART * (self->started - self->plan->started);
    if (is_young && num_free > 0 && sp_allowed(owner, USE_RESTARTS) &&
        top->best->cutoff < self->first_cutoff &&
        sp_narrow_by_cutoff(owner, &top->domain, top->best->cutoff, true) > 0)
        return true;
    bool pays = (num_left < PART_LEFT_TO_RESTART * num_free && is_young) ||
                sp_has_shed_ranges(top, num_dear);
    return num_left < num_free && sp_use(owner, USE_RESTARTS, pays);
}

/* A tree whose bound has stopped may do worse than more cuts would, since a degenerate LP can take
 * many rounds to show a gain. With only the last unit of the gap left, that is tried at once. */
static bool should_cut_again(turns *self) {
    root *top = self->top;
    const incumbent *best = top->best;
    int64_t now = top->owner->work;
    self->last_rise = best->bound > self->bound ? now : self->last_rise;
    self->bound = best->bound;
    bool is_last_unit = best->scale.is_integral && best->cutoff <= ceil(top->lp->prices.bound);
    bool is_stuck =
        is_last_unit
            ? now - self->started > self->started - self->plan->started
            : now - self->last_rise > MAX(self->last_rise - self->plan->started, LONGEST_TURN) &&
                  (top->insistence == 0 ||
                   best->cutoff - best->bound <= GAP_PER_CUT_GAIN * top->cut_gain);
    if (!is_stuck || isfinite(self->ceiling) || top->model->is_partial || sp_is_pure(top->model) ||
        top->insistence == MOST_INSISTENCE || !sp_allowed(top->owner, USE_RESTARTS))
        return false;
    top->insistence++;
    return true;
}

/* Returns whether no node is left. */
static bool give_tree_its_turn(turns *self, double length) {
    root *top = self->top;
    run *owner = top->owner;
    sp_set_ceiling(top->best, self->ceiling);
    if (self->plan->threads > 1 && !self->tree->team &&
        sp_use(owner, USE_THREADS, owner->work - self->plan->started >= WORK_BEFORE_THREADS))
        sp_tree_add_threads(self->tree, self->plan->threads - 1);
    bool is_over = sp_tree_search(self->tree, MIN(sp_root_deadline(top, length), self->deadline));
    sp_set_ceiling(top->best, INFINITY);
    return is_over;
}

static void improve_beside_tree(turns *self, int64_t tree_work) {
    improver *heuristics = &self->plan->improver;
    double *levels = NEW(self->tree->memory, double, self->top->model->num_sets);
    heuristics->tree_levels = sp_take_mean_levels(&self->tree->leader, levels) ? levels : NULL;
    sp_improve(heuristics, self->top, tree_work);
    heuristics->tree_levels = NULL;
    sp_release(self->tree->memory, levels);
}

static void take_turns(void *argument) {
    turns *self = argument;
    root *top = self->top;
    double length = isfinite(self->ceiling) ? LONGEST_TURN : (double)self->plan->lp_work + 1;
    length = sp_forced(top->owner, USE_RESTARTS) ? 1000 : length;
    for (; top->owner->work < self->deadline; length *= TURN_GROWTH) {
        length = MIN(length, LONGEST_TURN);
        int64_t started = top->owner->work;
        if ((self->is_finished = give_tree_its_turn(self, length)))
            return;
        /* One node can outlast a turn. */
        int64_t work = MAX((int64_t)length, top->owner->work - started);
        if (sp_is_puzzle(top->model))
            self->is_finished = sp_try_puzzle(top, (int64_t)(PUZZLE_SHARE * (double)work));
        else if (isfinite(self->ceiling))
            sp_improve_briefly(&self->plan->improver, top, work);
        else
            improve_beside_tree(self, work);
        if (!self->is_finished && !isfinite(self->ceiling))
            self->is_finished =
                sp_give_rivals_a_turn(&self->plan->rivals, top, self->plan->started);
        if (self->is_finished || top->has_shed_penalties || should_restart(self) ||
            should_cut_again(self))
            return;
        if (!isfinite(self->ceiling) && !sp_is_puzzle(top->model))
            sp_send_errands(self->tree, top, &self->plan->improver);
        /* A round that has found a solution is the last, and is worth finishing. */
        if (top->best->cutoff <= self->ceiling)
            self->deadline = top->deadline;
    }
}

static turns open_tree(root *top, solve_plan *plan, double ceiling, int64_t deadline) {
    tree *opened =
        sp_tree_open(top->owner, &top->domain, &top->start, top->lp->prices.bound, top->best);
    return (turns){top,
                   plan,
                   opened,
                   ceiling,
                   top->owner->work,
                   deadline,
                   false,
                   top->best->cutoff,
                   top->best->bound,
                   top->owner->work};
}

progress sp_search_tree(root *top, solve_plan *plan) {
    turns self = open_tree(top, plan, INFINITY, top->deadline);
    if (!top->model->is_partial)
        self.tree->leader.to_parts = (splitter){top->solve, FIRST_WAIT_TO_SPLIT, 0};
    if (plan->stack_reach > 0) {
        self.tree->leader.to_stack.reach = plan->stack_reach;
        self.tree->leader.to_stack.least_budget = LARGE_STACK_BUDGET;
    }
    sp_tree_use(self.tree, take_turns, &self);
    return self.is_finished ? FINISHED : STILL_OPEN;
}

bool sp_search_stack_tree(root *top, solve_plan *plan, double ceiling, int64_t deadline) {
    turns self = open_tree(top, plan, ceiling, deadline);
    self.tree->pool.is_for_stack = true;
    sp_tree_use(self.tree, take_turns, &self);
    return self.is_finished;
}
