/* Sizing, sending and receiving tasks. */
#include "parallel/remote.h"

#include "parallel/messages.h"

/* A round trip takes some milliseconds. So a solve stays at home for about 0.15 s, and the tree
 * after each restart for a tenth of that. */
#define WORK_BEFORE_TASKS 100000000
#define TREE_WORK_BEFORE_TASKS 10000000
/* A task gets this part of the solve's work so far: a longer one spreads its fixed cost, and a
 * shorter one hears of a better cutoff sooner. It gets the least while others lack nodes. */
#define TASK_PART 0.4
#define LEAST_TASK_WORK 60000000
#define MOST_TASK_WORK 400000000
/* Tests force tasks of up to a few nodes' work. */
#define FORCED_TASK_WORK 100000
/* Each worker has one task in hand and one on its way. */
#define TASKS_PER_WORKER 2
/* Many subtrees are too small for a task of their own, and go together. */
#define MOST_NODES_PER_TASK 64
/* A task carries this many pseudocosts, the latest. They save it most of its trial pivots. */
#define MOST_RECORDS_SENT 8192
#define SECONDS_BETWEEN_EXCHANGES 0.005

typedef struct task {
    uint64_t checksum;
    tree_node *nodes; /* linked by `left` */
    int64_t work, lent_nodes;
} task;

typedef struct letter {
    struct letter *next;
    selection chosen; /* stored after this */
} letter;

struct remote {
    run *owner;
    explorer *leader;
    const sp_cluster *cluster;
    writer out;
    reader in;
    int64_t opened_at; /* in the run's work */
    bool has_taken_over;

    task *tasks;
    int32_t num_tasks, most_tasks;
    double nodes_per_task;
    int64_t uncounted_work;

    letter *mail;
    double cutoff; /* what the incumbent's will be once the mail is in, under the tree's ceiling */

    int64_t *learnt_at, num_learnt; /* for each slot of the pseudocosts: its turn, from 1 */
    int32_t *indices;               /* scratch, for slots */

    void (*on_poll)(run *polled, double seconds); /* the run's own, and its `owner` */
    void *poll_owner;
    double next_exchange;
    bool is_exchanging;
};

remote *sp_remote_open(explorer *leader) {
    run *owner = leader->owner;
    arena *memory = leader->memory;
    int32_t num_slots = leader->brancher.history.size;
    remote *self = NEW(memory, remote, 1);
    *self = (remote){.owner = owner,
                     .leader = leader,
                     .cluster = owner->switches.cluster,
                     .out = {.memory = memory},
                     .in = {.owner = owner},
                     .opened_at = owner->work,
                     .most_tasks = TASKS_PER_WORKER * owner->switches.cluster->num_workers,
                     .nodes_per_task = 1,
                     .cutoff = INFINITY,
                     .on_poll = owner->on_poll,
                     .poll_owner = owner->owner};
    self->tasks = NEW(memory, task, self->most_tasks);
    self->learnt_at = NEW_ZEROS(memory, int64_t, num_slots);
    self->indices = NEW(memory, int32_t, num_slots);
    return self;
}

static double present_cutoff(const remote *self) {
    return MIN(self->cutoff, self->leader->best->cutoff);
}

/* Spreads the waiting nodes over the tasks that may still go out. */
static tree_node *take_nodes(remote *self) {
    node_pool *pool = self->leader->pool;
    double share = (double)pool->num_waiting / (self->most_tasks - self->num_tasks);
    tree_node *nodes = NULL, **link = &nodes, *node;
    for (double left = MIN(self->nodes_per_task, share); left > 0 && (node = sp_pool_take(pool));) {
        if (node->bound > present_cutoff(self)) {
            sp_pool_close(pool, node);
            continue;
        }
        *link = node;
        link = &node->left;
        left--;
    }
    *link = NULL;
    return nodes;
}

static int64_t choose_work(remote *self) {
    if (sp_forced(self->owner, USE_THREADS))
        return sp_random_below(&self->owner->random, FORCED_TASK_WORK);
    bool lacks_nodes = self->num_tasks + self->leader->pool->num_waiting < self->most_tasks;
    double work = lacks_nodes ? 0 : TASK_PART * (double)self->owner->work;
    return (int64_t)MAX(LEAST_TASK_WORK, MIN(work, MOST_TASK_WORK));
}

static void write_latest_lessons(remote *self) {
    int64_t oldest = MAX(self->num_learnt - MOST_RECORDS_SENT, 0);
    int32_t count = 0;
    for (int32_t slot = 0; slot < self->leader->brancher.history.size; slot++)
        if (self->learnt_at[slot] > oldest)
            self->indices[count++] = slot;
    sp_write_lessons(&self->out, self->leader, self->indices, count);
}

static void send_task(remote *self, tree_node *nodes) {
    run *owner = self->owner;
    const incumbent *best = self->leader->best;
    node_pool *pool = self->leader->pool;
    pool->is_wanted = self->num_tasks + pool->num_waiting < self->cluster->num_workers;
    task_terms terms = {.work = choose_work(self),
                        .node_limit = (owner->node_limit - owner->nodes) / (self->most_tasks + 1),
                        .byte_limit = owner->byte_limit,
                        .off =
                            owner->switches.off | (pool->stack ? (uint64_t)1 << USE_BEST_FIRST : 0),
                        .forced = owner->switches.forced,
                        .wanted = best->wanted,
                        .scale = best->scale,
                        .tolerance = best->tolerance,
                        .cutoff = present_cutoff(self)};
    terms.node_limit = MAX(terms.node_limit, 1);
    sp_begin_message(&self->out, MESSAGE_TASK);
    sp_write_terms(&self->out, &terms);
    sp_write_model(&self->out, pool->model, nodes);
    sp_write_pool(&self->out, pool);
    write_latest_lessons(self);
    sp_write_nodes(&self->out, pool->model, nodes);
    uint64_t checksum = sp_end_message(&self->out);
    self->tasks[self->num_tasks++] = (task){checksum, nodes, terms.work, terms.node_limit};
    owner->node_limit -= terms.node_limit;
    if (!self->cluster->submit(self->cluster->user, (sp_bytes){self->out.bytes, self->out.size}))
        sp_stop(owner, STOP_CANCELLED);
}

static void send_tasks(remote *self) {
    run *owner = self->owner;
    for (tree_node *nodes; self->num_tasks < self->most_tasks && owner->nodes < owner->node_limit &&
                           (nodes = take_nodes(self));) {
        send_task(self, nodes);
        sp_poll(owner);
    }
}

static void read_solutions(remote *self) {
    arena *scratch = sp_arena_open(self->owner);
    for (int32_t left = sp_read_length(&self->in); left > 0; left--) {
        selection chosen = sp_read_selection(&self->in, scratch, self->leader->pool->model);
        letter *added =
            sp_allocate(self->leader->memory, 1, sizeof(letter) + sp_selection_bytes(chosen));
        *added = (letter){self->mail, sp_store_selection(chosen, added + 1)};
        self->mail = added;
    }
    sp_arena_close(scratch);
}

static task settle_task(remote *self, const receipt *done) {
    int32_t place = 0;
    while (place < self->num_tasks && self->tasks[place].checksum != done->task)
        place++;
    sp_expect(&self->in, place < self->num_tasks && done->nodes <= self->tasks[place].lent_nodes);
    task sent = self->tasks[place];
    self->tasks[place] = self->tasks[--self->num_tasks];
    self->owner->node_limit += sent.lent_nodes;
    self->owner->nodes += done->nodes;
    self->uncounted_work += done->work / MIN(self->cluster->num_workers, self->num_tasks + 1);
    self->nodes_per_task *= done->work < sent.work ? 2 : 0.9;
    self->nodes_per_task = MAX(1, MIN(self->nodes_per_task, MOST_NODES_PER_TASK));
    return sent;
}

static void read_reply(remote *self, sp_bytes reply) {
    node_pool *pool = self->leader->pool;
    sp_open_message(&self->in, reply, MESSAGE_REPLY);
    receipt done = sp_read_receipt(&self->in);
    task sent = settle_task(self, &done);
    read_solutions(self);
    self->cutoff = MIN(self->cutoff, done.cutoff);
    sp_pool_doubt(pool, done.doubt);
    if (done.is_out_of_memory)
        sp_stop(self->owner, STOP_MEMORY_LIMIT);
    int32_t count = sp_read_lessons(&self->in, self->leader, self->indices);
    for (int32_t place = 0; place < count; place++)
        self->learnt_at[self->indices[place]] = ++self->num_learnt;
    sp_put_nodes(pool, sp_read_nodes(&self->in, self->leader));
    for (tree_node *next; sent.nodes; sent.nodes = next) {
        next = sent.nodes->left;
        sp_pool_close(pool, sent.nodes);
    }
}

/* Takes in one reply, if it comes within `seconds`, and says whether it did. */
static bool trade(remote *self, double seconds) {
    sp_bytes reply = {NULL, 0};
    self->is_exchanging = true;
    send_tasks(self);
    if (self->num_tasks > 0 && !self->cluster->receive(self->cluster->user, seconds, &reply))
        sp_stop(self->owner, STOP_CANCELLED);
    if (reply.start) {
        read_reply(self, reply);
        send_tasks(self);
    }
    self->is_exchanging = false;
    return reply.start != NULL;
}

static void poll_and_exchange(run *polled, double seconds) {
    remote *self = polled->owner;
    polled->owner = self->poll_owner;
    if (self->on_poll)
        self->on_poll(polled, seconds);
    polled->owner = self;
    if (self->is_exchanging || seconds < self->next_exchange)
        return;
    /* One reply at a time, so that quick workers cannot keep the run from its own work. */
    if (!trade(self, 0) && !sp_forced(polled, USE_THREADS)) /* tests must repeat */
        self->next_exchange = seconds + SECONDS_BETWEEN_EXCHANGES;
}

bool sp_remote_takes_over(remote *self) {
    run *owner = self->owner;
    node_pool *pool = self->leader->pool;
    self->cutoff = present_cutoff(self); /* the ceiling is lifted between the tree's turns */
    if (self->has_taken_over)
        return true;
    pool->is_wanted = owner->work >= WORK_BEFORE_TASKS;
    if (!sp_use(owner, USE_THREADS,
                pool->is_wanted && pool->num_waiting > 1 &&
                    owner->work - self->opened_at >= TREE_WORK_BEFORE_TASKS))
        return false;
    const pseudocosts *history = &self->leader->brancher.history;
    for (int32_t slot = 0; slot < history->size; slot++)
        if (history->records[slot].counts[SIDE_DOWN] + history->records[slot].counts[SIDE_UP] > 0)
            self->learnt_at[slot] = ++self->num_learnt;
    owner->on_poll = poll_and_exchange;
    owner->owner = self;
    return self->has_taken_over = true;
}

bool sp_remote_wait(remote *self) {
    run *owner = self->owner;
    while (self->uncounted_work == 0 && !trade(self, SECONDS_BETWEEN_EXCHANGES)) {
        if (self->leader->pool->num_open == 0)
            return false;
        if (self->num_tasks == 0)
            sp_stop(owner, STOP_NODES);
        self->is_exchanging = true; /* a reply must come here, to end the wait */
        sp_poll(owner);
    }
    int64_t work = self->uncounted_work;
    self->uncounted_work = 0;
    sp_spend(owner, work + 1);
    return self->leader->pool->num_open > 0;
}

void sp_remote_deliver(remote *self) {
    for (letter *first; (first = self->mail);) {
        self->mail = first->next;
        incumbent *best = self->leader->best;
        bool is_solution = sp_offer_uses(best, self->leader->pool->model, first->chosen);
        if (!is_solution && sp_has_no_tolerance(best))
            sp_fault(self->owner, "a worker's solution breaks the model's limits");
        /* It misses the caller's tolerance, so the worker's cutoff has proved nothing. */
        if (!is_solution)
            sp_note_doubt(best, best->model, best->bound);
        sp_release(self->leader->memory, first);
    }
}

void sp_remote_close(remote *self) {
    self->owner->on_poll = self->on_poll;
    self->owner->owner = self->poll_owner;
    while (self->num_tasks > 0)
        self->owner->node_limit += self->tasks[--self->num_tasks].lent_nodes;
    if (self->has_taken_over)
        self->cluster->abandon(self->cluster->user, self->in.complaint);
}
