/* The calling thread's part in the tree. */
#include "root/tree.h"

/* Finding the bound looks at every node, so a plunge pays for looking at this many. */
#define NODES_SCANNED_PER_PLUNGE 200
/* With helpers, the calling thread takes in their solutions after at most this much work. */
#define WORK_BETWEEN_EXCHANGES 5000000

tree *sp_tree_open(run *owner, const domain *within, const warm_start *start, double bound,
                   incumbent *best) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    tree *self = NEW(memory, tree, 1);
    *self = (tree){.memory = memory, .pool = sp_pool_new(owner, of)};
    self->pool.multipliers = start->multipliers;
    self->leader =
        sp_explorer_new(owner, memory, &self->pool, sp_sets_of_items(owner, memory, of), best);
    tree_node *first = sp_node_new(&self->pool, memory);
    first->bound = first->estimate = bound;
    first->made_by.level = -1;
    sp_node_store(first, within);
    COPY(first->start.members, start->basis.members, sp_num_rows(of));
    COPY(first->start.weights, start->basis.weights, sp_num_rows(of));
    sp_pool_put(&self->pool, first);
    return self;
}

void sp_tree_add_threads(tree *self, int32_t num_helpers) {
    if (!self->leader.owner->switches.cluster)
        self->team = sp_team_start(&self->leader, num_helpers);
    else if (!self->remote)
        self->remote = sp_remote_open(&self->leader);
}

static void take_solutions(void *argument) {
    tree *self = argument;
    if (self->team)
        sp_team_exchange(self->team);
    if (self->remote)
        sp_remote_deliver(self->remote);
}

void sp_tree_use(tree *self, void (*task)(void *), void *argument) {
    run *owner = self->leader.owner;
    stop_reason reason = sp_protect(owner, task, argument);
    if (self->team)
        sp_team_join(self->team);
    if (self->remote)
        sp_remote_close(self->remote);
    /* Each stop uses up one solution, so this ends. */
    for (stop_reason last;
         reason != STOP_FAULT && (last = sp_protect(owner, take_solutions, self));)
        reason = reason == STOP_NONE || last == STOP_FAULT ? last : reason;
    if (self->team)
        sp_team_free(self->team);
    sp_arena_close(self->memory);
    if (reason != STOP_NONE)
        sp_stop(owner, reason);
}

/* Returns whether no node is left. */
static bool raise_bound(tree *self) {
    /* A helper posts a node's solutions before it closes the node, so the bound is read first. */
    double bound = sp_pool_bound(&self->pool);
    take_solutions(self);
    sp_note_doubt(self->leader.best, self->pool.model, sp_pool_doubt(&self->pool, INFINITY));
    sp_raise_bound(self->leader.best, self->pool.model, bound);
    self->plunges_to_bound = sp_pool_count(&self->pool) / NODES_SCANNED_PER_PLUNGE;
    return sp_is_hopeless(self->leader.best, bound) || sp_is_proved(self->leader.best);
}

bool sp_tree_search(tree *self, int64_t deadline) {
    run *owner = self->leader.owner;
    while (owner->work < deadline) {
        take_solutions(self);
        int64_t pause =
            self->team || self->remote ? sp_deadline(owner, WORK_BETWEEN_EXCHANGES) : deadline;
        bool is_remote = self->remote && sp_remote_takes_over(self->remote);
        bool was_idle =
            !(is_remote ? sp_remote_wait(self->remote) : sp_plunge(&self->leader, pause));
        if (was_idle && self->team) {
            sp_wait_for_node(&self->pool);
            sp_poll(owner);
        }
        if ((was_idle || self->plunges_to_bound-- <= 0) && raise_bound(self))
            return true;
    }
    return raise_bound(self);
}
