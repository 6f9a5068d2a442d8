/* Helpers. One that runs out of its share of nodes or memory gives its node back and leaves. */
#include "parallel/team.h"

/* A helper comes back for the cutoff after this much work, even within a plunge. */
#define WORK_PER_PLUNGE 50000000
/* An errand lasts this long, so that the helper soon hears of a better solution. */
#define WORK_PER_ERRAND 50000000

typedef struct posted {
    struct posted *next;
    selection chosen; /* stored after this */
} posted;

/* A copy of the best solution, with room for any. */
typedef struct notice {
    void *storage;
    selection chosen;
    int64_t serial; /* of the solution, from 1 */
} notice;

typedef struct helper {
    run run; /* its owner is the helper */
    team *team;
    thread *thread;
    arena *memory;
    incumbent *best;
    explorer explorer;
    int64_t nodes_told;
    notice heard;
    void *errand_state;
    double errand_credit;
} helper;

struct team {
    explorer *leader;
    pseudocosts history; /* the leader's, as it was at the start */
    handoff to_stack;
    helper *helpers;
    int32_t num_helpers;
    int64_t lent_nodes, lent_bytes; /* to each helper */
    int64_t repaid_nodes;

    /* Under the pool's lock. */
    double cutoff;
    posted *mail;
    errand task;
    notice latest;
    int64_t new_nodes;
    bool must_end;
    const char *fault;
};

static void keep_in_touch(run *polled, double seconds) {
    helper *self = polled->owner;
    team *all = self->team;
    (void)seconds;
    sp_lock(all->leader->pool->lock);
    bool must_end = all->must_end;
    if (self->best)
        self->best->cutoff = MIN(self->best->cutoff, all->cutoff);
    all->new_nodes += polled->nodes - self->nodes_told;
    self->nodes_told = polled->nodes;
    sp_unlock(all->leader->pool->lock);
    if (must_end)
        sp_stop(polled, STOP_CANCELLED);
}

static void post_solution(void *listener, const solution *added) {
    helper *self = listener;
    if (!added)
        return;
    posted *letter =
        sp_allocate(self->memory, 1, sizeof(posted) + sp_selection_bytes(added->chosen));
    letter->chosen = sp_store_selection(added->chosen, letter + 1);
    sp_lock(self->team->leader->pool->lock);
    letter->next = self->team->mail;
    self->team->mail = letter;
    self->team->cutoff = MIN(self->team->cutoff, self->best->cutoff);
    sp_unlock(self->team->leader->pool->lock);
}

void sp_wait_for_node(node_pool *pool) {
    sp_lock(pool->lock);
    if (pool->num_waiting == 0 && pool->num_open > 0)
        sp_wait_briefly(pool->lock);
    sp_unlock(pool->lock);
}

static notice new_notice(arena *memory, const model *of) {
    return (notice){.storage = sp_allocate(memory, of->num_sets, sizeof(double) + sizeof(int32_t))};
}

/* Runs the errand if it is owed that much after `tree_work`, or if there was no node to take.
 * Returns whether it ran. */
static bool run_errand(helper *self, int64_t tree_work, bool was_idle) {
    team *all = self->team;
    if ((self - all->helpers) % 2 != 0)
        return false;
    if (!self->heard.storage)
        self->heard = new_notice(self->memory, self->best->model);
    sp_lock(all->leader->pool->lock);
    errand task = all->task;
    bool has_news = task.share > 0 && all->latest.serial > self->heard.serial;
    if (has_news) {
        self->heard.chosen = sp_store_selection(all->latest.chosen, self->heard.storage);
        self->heard.serial = all->latest.serial;
    }
    sp_unlock(all->leader->pool->lock);
    if (has_news)
        sp_offer_uses(self->best, self->best->model, self->heard.chosen);
    /* Twice the share, as only half of the helpers do it. */
    self->errand_credit =
        task.share > 0 ? self->errand_credit + 2 * task.share * (double)tree_work : 0;
    if (task.share == 0 || (self->errand_credit <= 0 && !was_idle))
        return false;
    int64_t started = self->run.work;
    task.run(task.context, &self->errand_state, self->best, WORK_PER_ERRAND);
    self->errand_credit -= was_idle ? 0 : (double)MAX(self->run.work - started, WORK_PER_ERRAND);
    return self->run.work > started;
}

static void explore(void *argument) {
    helper *self = argument;
    const explorer *leader = self->team->leader;
    const incumbent *real = leader->best;
    self->memory = sp_arena_open(&self->run);
    self->best = sp_incumbent_new(&self->run, self->memory, real->model, real->scale, real->wanted);
    self->best->tolerance = real->tolerance;
    self->best->judge = real->judge;
    self->best->on_change = post_solution;
    self->best->listener = self;
    self->explorer = sp_explorer_new(&self->run, self->memory, leader->pool,
                                     leader->brancher.sets_of, self->best);
    self->explorer.to_stack = self->team->to_stack;
    sp_pseudocosts_copy(&self->explorer.brancher.history, &self->team->history);
    do {
        keep_in_touch(&self->run, 0);
        int64_t started = self->run.work;
        bool was_idle = self->errand_credit <= 0 &&
                        !sp_plunge(&self->explorer, sp_deadline(&self->run, WORK_PER_PLUNGE));
        if (!run_errand(self, self->run.work - started, was_idle) && was_idle)
            sp_wait_for_node(leader->pool);
    } while (sp_pool_count(leader->pool) > 0);
}

static void serve(void *argument) {
    helper *self = argument;
    node_pool *pool = self->team->leader->pool;
    stop_reason reason = sp_protect(&self->run, explore, self);
    /* The stored domain may be wider than what was left of it, which only repeats some work. */
    if (self->explorer.current)
        sp_pool_put(pool, self->explorer.current);
    sp_lock(pool->lock);
    self->team->new_nodes += self->run.nodes - self->nodes_told;
    self->team->fault = reason == STOP_FAULT ? self->run.fault : self->team->fault;
    sp_unlock(pool->lock);
}

static int64_t share_of(int64_t limit, int64_t used, int32_t num_threads) {
    return limit == INT64_MAX ? INT64_MAX / (2 * (int64_t)num_threads)
                              : (limit - used) / num_threads;
}

static bool start_helper(team *self, helper *member) {
    run *owner = self->leader->owner;
    sp_run_begin(&member->run);
    member->run.kernels = owner->kernels;
    member->run.switches = owner->switches;
    member->run.switches.stop_at_point = 0;
    member->run.node_limit = self->lent_nodes;
    member->run.byte_limit = self->lent_bytes;
    member->run.on_poll = keep_in_touch;
    member->run.owner = member;
    member->run.random = sp_hash((uint64_t)(member - self->helpers));
    member->team = self;
    bool is_refused = ++owner->allocations == owner->switches.fail_allocation;
    if (is_refused || !sp_thread_start(member->thread, serve, member))
        return false;
    owner->node_limit -= self->lent_nodes;
    owner->byte_limit -= self->lent_bytes;
    return true;
}

team *sp_team_start(explorer *leader, int32_t num_helpers) {
    run *owner = leader->owner;
    team *self = NEW(leader->memory, team, 1);
    *self = (team){.leader = leader,
                   .history = sp_pseudocosts_new(leader->memory, leader->pool->model),
                   .to_stack = leader->to_stack,
                   .helpers = NEW_ZEROS(leader->memory, helper, num_helpers),
                   .cutoff = leader->best->cutoff};
    sp_pseudocosts_copy(&self->history, &leader->brancher.history);
    for (int32_t next = 0; next < num_helpers; next++)
        self->helpers[next].thread = sp_thread_new(leader->memory);
    if (!(leader->pool->lock = sp_monitor_open(leader->memory)))
        return NULL;
    self->lent_nodes = share_of(owner->node_limit, owner->nodes, num_helpers + 1);
    self->lent_bytes = share_of(owner->byte_limit, owner->bytes, num_helpers + 1);
    /* Any one thread may come to hold all the nodes, within its share. */
    if (owner->byte_limit < INT64_MAX)
        leader->pool->most_in_heap /= num_helpers + 1;
    while (self->num_helpers < num_helpers && start_helper(self, &self->helpers[self->num_helpers]))
        self->num_helpers++;
    return self;
}

/* The caller holds the lock. */
static void give_notice(team *self) {
    const solution *best = self->leader->best->best;
    if (self->task.share == 0 || !best || best->serial < self->latest.serial)
        return;
    self->latest.chosen = sp_store_selection(best->chosen, self->latest.storage);
    self->latest.serial = best->serial + 1;
}

void sp_team_set_errand(team *self, errand task) {
    if (task.share > 0 && !self->latest.storage)
        self->latest.storage = new_notice(self->leader->memory, self->leader->best->model).storage;
    sp_lock(self->leader->pool->lock);
    self->task = task;
    give_notice(self);
    sp_unlock(self->leader->pool->lock);
}

static posted *next_letter(team *self) {
    sp_lock(self->leader->pool->lock);
    posted *letter = self->mail;
    self->mail = letter ? letter->next : NULL;
    sp_unlock(self->leader->pool->lock);
    return letter;
}

void sp_team_exchange(team *self) {
    run *owner = self->leader->owner;
    incumbent *best = self->leader->best;
    for (posted *letter; (letter = next_letter(self));)
        sp_offer_uses(best, best->model, letter->chosen);
    sp_lock(self->leader->pool->lock);
    self->cutoff = MIN(self->cutoff, best->cutoff);
    give_notice(self);
    /* The helpers' nodes come out of what was lent to them. */
    owner->nodes += self->new_nodes;
    owner->node_limit += self->new_nodes;
    self->repaid_nodes += self->new_nodes;
    self->new_nodes = 0;
    const char *fault = self->fault;
    sp_unlock(self->leader->pool->lock);
    if (fault)
        sp_fault(owner, fault);
}

void sp_team_join(team *self) {
    node_pool *pool = self->leader->pool;
    sp_lock(pool->lock);
    self->must_end = true;
    sp_wake_all(pool->lock);
    sp_unlock(pool->lock);
    for (int32_t next = 0; next < self->num_helpers; next++)
        sp_thread_join(self->helpers[next].thread);
    sp_monitor_close(pool->lock);
    pool->lock = NULL;
    self->leader->owner->byte_limit += self->num_helpers * self->lent_bytes;
}

void sp_team_free(team *self) {
    self->leader->owner->node_limit += self->num_helpers * self->lent_nodes - self->repaid_nodes;
    for (int32_t next = 0; next < self->num_helpers; next++)
        sp_run_end(&self->helpers[next].run);
}
