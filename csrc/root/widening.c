/* Choosing the ceilings. Short rounds run directly. Long ones go through the tree, which shares
 * them among threads and gives the heuristics their turns. */
#include "root/widening.h"

#include "search/stack.h"
#include "search/stack_input.h"

#define SAMPLE_SIZE 256
/* The first round lets in about this many sets for each item. */
#define FIRST_SETS_PER_ITEM 1.5
/* Each round should take this many times the work of the last. The earlier rounds then cost little
 * beside the final one, and that does not overshoot by much. */
#define WANTED_RISE 8.0
/* Below this much work, a round's cost is mostly that of setting it up. */
#define TRIVIAL_WORK 30000
/* A round is short if the last one cost less than this. */
#define SHORT_ROUND 10000000
/* The rounds may cost this many times the LP, or about two seconds if that is more. The network
 * bound fades as the items grow in number, so past this many the budget falls steeply. */
#define WIDENING_LPS 300.0
#define LEAST_WIDENING_WORK 1500000000
#define ITEMS_AT_HALF_BUDGET 110.0
/* Without the tree there are no heuristics and no threads, so the budget is only this part. */
#define PART_WITHOUT_TREE 0.1
/* With short sets, a choice rules out few others, and cuts do far better. */
#define PART_FOR_SHORT_SETS 0.003
/* A round is not begun unless this many times the work of the last is left. */
#define LEAST_RISE 3.0
/* With limits, the LP tree gets this many times the work of each long round. */
#define TREE_SHARE 2.0
/* With limits and more sets than this in a solution, the tree is the better of the two. */
#define DEEPEST_LONG_ROUND 18

typedef struct widening {
    root *top;
    double slack, growth;
    double highest; /* no solution is above it; worked out only if the rounds go on for long */
    double last_work;
    int64_t deadline;
    bool may_split;
} widening;

/* About the slack that lets in a few sets for each item, beyond those that cost nothing. */
static double first_slack(run *owner, const domain *within, const prices *priced) {
    ranked sample[SAMPLE_SIZE];
    int32_t count = 0, spacing = within->num_live / SAMPLE_SIZE + 1;
    for (int32_t place = 0; place < within->num_live; place += spacing) {
        int32_t set = within->live[place];
        sample[count] = (ranked){priced->reduced[set], set};
        count += priced->reduced[set] > 1e-5 * fabs(within->model->costs[set]);
    }
    int32_t wanted = (int32_t)(FIRST_SETS_PER_ITEM * within->model->num_items / spacing) + 1;
    wanted = sp_keep_smallest(owner, sample, count, MIN(wanted, count / 8 + 1));
    double slack = 0;
    for (int32_t place = 0; place < wanted; place++)
        slack = MAX(slack, sample[place].key);
    return slack;
}

static widening begin_widening(root *top, int64_t lp_work) {
    const model *of = top->model;
    bool may_split = !of->is_partial;
    for (int32_t item = 0; item < of->num_items; item++)
        may_split &= of->upper[item] != 1 || of->lower[item] == 1;
    double crowding = of->num_items / ITEMS_AT_HALF_BUDGET;
    for (int32_t squarings = 0; squarings < 3; squarings++)
        crowding *= crowding;
    double budget = MAX(LEAST_WIDENING_WORK, WIDENING_LPS * (double)lp_work) / (1 + crowding);
    budget *= may_split ? 1 : PART_WITHOUT_TREE;
    budget *= sp_has_short_sets(of) ? PART_FOR_SHORT_SETS : 1;
    budget = MAX(budget, 0.2 * (double)lp_work);
    return (widening){.top = top,
                      .slack = first_slack(top->owner, &top->domain, &top->lp->prices),
                      .growth = 2,
                      .highest = INFINITY,
                      .deadline = sp_root_deadline(top, budget),
                      .may_split = may_split};
}

static double next_ceiling(widening *self, int32_t round) {
    enum { ROUNDS_BEFORE_DOUBT = 6 };
    const root *top = self->top;
    if (round == ROUNDS_BEFORE_DOUBT || self->slack == 0)
        self->highest = sp_highest_value(&top->domain);
    double ceiling =
        self->slack == 0 ? self->highest : MIN(top->lp->prices.bound + self->slack, self->highest);
    /* If the cutoff is only a little higher, one round will do for both. */
    if (top->best->cutoff - ceiling < 0.2 * self->slack)
        ceiling = top->best->cutoff;
    return top->best->scale.is_integral ? ceil(ceiling) : ceiling;
}

static void widen_slack(widening *self, int32_t round, double ceiling, double work) {
    enum { ROUNDS_BEFORE_LEAPS = 40 };
    if (work > TRIVIAL_WORK && self->last_work > 0) {
        double rise = work / self->last_work / WANTED_RISE;
        self->growth = 1 + (self->growth - 1) * (rise > 2     ? 0.6
                                                 : rise > 1   ? 0.8
                                                 : rise > 0.5 ? 1
                                                              : 1.25);
        self->growth = MIN(self->growth, 2);
    }
    self->last_work = work;
    self->slack = MAX(self->slack, ceiling - self->top->lp->prices.bound) *
                  (round > ROUNDS_BEFORE_LEAPS ? 1e3 : self->growth);
}

/* Returns whether every solution up to the ceiling was offered. */
static bool take_round(widening *self, solve_plan *plan, double ceiling) {
    root *top = self->top;
    if (self->may_split && sp_use(top->owner, USE_STACK_SPLITTING, self->last_work >= SHORT_ROUND))
        return sp_search_stack_tree(top, plan, ceiling, self->deadline);
    return sp_stack_search(top->owner, &top->domain, &top->lp->prices, top->best, ceiling,
                           self->deadline);
}

/* The search sees little of a limit until it reaches a leaf, so it may be far the weaker of the
 * two. */
static progress race_tree(widening *self, solve_plan *plan) {
    root *top = self->top;
    int64_t deadline = top->deadline;
    double reach = plan->stack_reach;
    plan->stack_reach = 0;
    top->deadline = sp_root_deadline(top, TREE_SHARE * self->last_work);
    progress result = sp_search_tree(top, plan);
    top->deadline = deadline;
    plan->stack_reach = reach;
    return result;
}

static bool is_deep(const relaxation *lp) {
    double num_chosen = 0;
    for (int32_t place = 0; place < lp->num_support; place++)
        num_chosen +=
            sp_length(lp->model->items_of, lp->support[place]) > 0 ? lp->levels[place] : 0;
    return num_chosen > DEEPEST_LONG_ROUND;
}

progress sp_widen(root *top, solve_plan *plan) {
    run *owner = top->owner;
    incumbent *best = top->best;
    if (!sp_suits_stack(owner, &top->domain, best))
        return STILL_OPEN;
    widening self = begin_widening(top, plan->lp_work);
    for (int32_t round = 0;
         (double)owner->work + LEAST_RISE * self.last_work < (double)self.deadline; round++) {
        sp_find_first(&plan->improver, top, &top->lp->prices, plan->started);
        double ceiling = next_ceiling(&self, round);
        int64_t started = owner->work;
        if (!isfinite(ceiling) || !take_round(&self, plan, ceiling))
            break;
        if (ceiling >= MIN(self.highest, best->cutoff) || sp_is_proved(best))
            return FINISHED;
        sp_raise_bound(best, top->model, best->scale.is_integral ? ceiling + 1 : ceiling);
        widen_slack(&self, round, ceiling, (double)(owner->work - started));
        bool races = self.last_work >= SHORT_ROUND && !sp_is_pure(top->model);
        if (races && is_deep(top->lp))
            break;
        if (races && race_tree(&self, plan))
            return FINISHED;
        if (self.last_work >= SHORT_ROUND)
            plan->stack_reach = sp_list_cheap_sets(owner, &top->domain, &top->lp->prices,
                                                   ceiling - top->lp->prices.bound);
    }
    return STILL_OPEN;
}
