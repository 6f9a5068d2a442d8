/* Trying the stack search under a budget. */
#include "search/handoff.h"

#include "search/stack_limits.h"

/* A try may cost as much as this many LP nodes, since that is about what a success saves. */
#define NODES_PER_TRY 6.0
/* Past this many items the network bound is weak and its nodes dear, so a try gets less. */
#define MOST_ITEMS_FOR_FULL_TRY 50.0
#define FIRST_REACH_PER_ITEM 6.0
/* The reach grows with a success near it and shrinks with a failure. It also creeps up while
 * nothing is tried, because a better cutoff makes the same number of sets easier. */
#define REACH_ON_SUCCESS 1.15
#define REACH_ON_FAILURE 0.75
#define REACH_CREEP 1.005

handoff sp_handoff_new(const model *of) {
    return (handoff){FIRST_REACH_PER_ITEM * of->num_items, 0, 0};
}

void sp_note_node_work(handoff *self, int64_t work) {
    self->node_work += ((double)work - self->node_work) * (self->node_work > 0 ? 0.1 : 1);
}

bool sp_hand_off(run *owner, handoff *self, const domain *within, const prices *priced,
                 incumbent *best, double ceiling) {
    if (within->model->limits.count - within->model->limits.num_cuts > MOST_STACK_LIMITS)
        return false;
    if (!sp_use(owner, USE_STACK_SEARCH, within->num_live <= self->reach)) {
        self->reach = MIN(self->reach * REACH_CREEP, INT32_MAX);
        return false;
    }
    ceiling = isfinite(ceiling) ? ceiling : sp_highest_value(within);
    double nodes = NODES_PER_TRY * MIN(1, MOST_ITEMS_FOR_FULL_TRY / (within->model->num_items + 1));
    int64_t deadline =
        sp_deadline(owner, (int64_t)MAX(nodes * self->node_work, self->least_budget));
    bool is_finished = sp_stack_search(owner, within, priced, best, ceiling, deadline);
    if (is_finished)
        self->reach = MAX(self->reach, REACH_ON_SUCCESS * within->num_live);
    else
        self->reach = REACH_ON_FAILURE * MAX(within->num_live, self->reach * REACH_ON_FAILURE);
    return is_finished;
}
