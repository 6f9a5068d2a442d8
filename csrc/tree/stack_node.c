/* Turning an unfinished stack search into nodes. */
#include "tree/stack_node.h"

/* While other threads have nothing to take, a node is split after this much work. */
#define WORK_BEFORE_SHARING 4000000
/* Otherwise it runs for long enough to repay making its lists, and to fill its table. */
#define LEAST_STACK_WORK 60000000

static void leave_node(void *argument, stack_part part) {
    explorer *self = argument;
    const tree_node *whole = self->current;
    int32_t num_rows = sp_num_rows(self->place.model);
    sp_domain_copy(&self->sibling, &self->place);
    for (int32_t place = 0; place < part.num_in; place++)
        self->sibling.state[part.in[place]] = SET_IN;
    for (int32_t place = 0; place < part.num_out; place++)
        self->sibling.state[part.out[place]] = SET_OUT;
    tree_node *node = sp_node_new(self->pool, self->memory);
    node->bound = whole->bound;
    node->estimate = part.bound;
    node->made_by.level = -1;
    COPY(node->start.members, whole->start.members, num_rows);
    COPY(node->start.weights, whole->start.weights, num_rows);
    sp_node_store(node, &self->sibling);
    sp_pool_put(self->pool, node);
    sp_spend(self->owner, 3 * (int64_t)self->place.num_live);
}

bool sp_visit_with_stack(explorer *self, int64_t deadline) {
    run *owner = self->owner;
    prices *priced = &self->relaxed.lp->prices;
    double cutoff = self->best->cutoff;
    if (!isfinite(cutoff))
        return false;
    if (!sp_propagate(owner, &self->place))
        return true;
    COPY(priced->multipliers, self->pool->multipliers, sp_num_rows(self->place.model));
    sp_price(owner, &self->place, priced);
    if (sp_is_hopeless(self->best, priced->bound))
        return true;
    sp_fix_by_cost(owner, &self->place, priced, cutoff);
    if (!sp_propagate(owner, &self->place))
        return true;
    if (sp_forced(owner, USE_STACK_SPLITTING))
        deadline = owner->work;
    else if (sp_pool_is_starved(self->pool))
        deadline = sp_deadline(owner, WORK_BEFORE_SHARING);
    else
        deadline = MAX(deadline, sp_deadline(owner, LEAST_STACK_WORK));
    return sp_stack_search_in_parts(owner, &self->place, priced, self->best, deadline, leave_node,
                                    self);
}
