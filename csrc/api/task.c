/* A worker's side of a cluster: explore the nodes of one task until its work is spent. */
#include <stdlib.h>

#include "model/errors.h"
#include "parallel/messages.h"

typedef struct task_call {
    run run;
    arena *memory;
    sp_bytes task;
    reader in;
    writer out;
    task_terms terms;
    receipt done;
    model model;
    node_pool pool;
    explorer explorer;
    pseudocosts given; /* to tell what is new */
    int32_t *slots;
} task_call;

static void unpack(void *argument) {
    task_call *self = argument;
    run *owner = &self->run;
    arena *memory = self->memory = sp_arena_open(owner);
    self->done.task = sp_open_message(&self->in, self->task, MESSAGE_TASK);
    task_terms terms = self->terms = sp_read_terms(&self->in);
    owner->switches.off = terms.off;
    owner->switches.forced = terms.forced;
    self->model = sp_read_model(&self->in, memory);
    incumbent *best = sp_incumbent_new(owner, memory, &self->model, terms.scale, terms.wanted);
    best->tolerance = terms.tolerance;
    sp_make_strict(&best->checks);
    best->cutoff = best->true_cutoff = terms.cutoff;
    self->pool = sp_read_pool(&self->in, memory, &self->model);
    self->explorer = sp_explorer_new(owner, memory, &self->pool,
                                     sp_sets_of_items(owner, memory, &self->model), best);
    self->given = sp_pseudocosts_new(memory, &self->model);
    self->slots = NEW(memory, int32_t, self->given.size);
    sp_read_lessons(&self->in, &self->explorer, self->slots);
    sp_pseudocosts_copy(&self->given, &self->explorer.brancher.history);
    sp_put_nodes(&self->pool, sp_read_nodes(&self->in, &self->explorer));
}

static void explore(void *argument) {
    task_call *self = argument;
    int64_t deadline = sp_deadline(&self->run, self->terms.work);
    while (sp_plunge(&self->explorer, deadline) && self->run.work < deadline) {
    }
}

/* In the order in which they would have been taken. */
static tree_node *take_open_nodes(task_call *self) {
    /* Its stored domain may be wider than what was left of it, which only repeats some work. */
    if (self->explorer.current)
        sp_pool_put(&self->pool, self->explorer.current);
    tree_node *nodes, **link = &nodes;
    while ((*link = sp_pool_take(&self->pool)))
        if (!sp_is_hopeless(self->explorer.best, (*link)->bound))
            link = &(*link)->left;
    return nodes;
}

static void write_new_lessons(task_call *self) {
    const gain_record *now = self->explorer.brancher.history.records;
    int32_t count = 0;
    for (int32_t slot = 0; slot < self->given.size; slot++)
        if (memcmp(&now[slot], &self->given.records[slot], sizeof *now) != 0)
            self->slots[count++] = slot;
    sp_write_lessons(&self->out, &self->explorer, self->slots, count);
}

static void pack(void *argument) {
    task_call *self = argument;
    const incumbent *best = self->explorer.best;
    writer *out = &self->out;
    out->memory = self->memory;
    self->done.work = self->run.work;
    self->done.nodes = self->run.nodes;
    self->done.cutoff = best->cutoff;
    self->done.doubt = best->doubt;
    sp_begin_message(out, MESSAGE_REPLY);
    sp_write_receipt(out, &self->done);
    sp_write_count(out, best->count);
    for (int64_t place = 0; place < best->count; place++)
        sp_write_selection(out, best->worst_first[place]->chosen);
    write_new_lessons(self);
    sp_write_nodes(out, &self->model, self->done.is_out_of_memory ? NULL : take_open_nodes(self));
    sp_end_message(out);
}

/* The limits hold for the search alone, so that there is always a reply. */
static bool answer(task_call *self) {
    run *owner = &self->run;
    if (sp_protect(owner, unpack, self))
        return false;
    owner->node_limit = self->terms.node_limit;
    owner->byte_limit = self->terms.byte_limit;
    stop_reason reason = sp_protect(owner, explore, self);
    owner->byte_limit = INT64_MAX;
    self->done.is_out_of_memory = reason == STOP_MEMORY_LIMIT;
    return reason != STOP_FAULT && reason != STOP_OUT_OF_MEMORY && !sp_protect(owner, pack, self);
}

setpart_code sp_run_task(sp_bytes task, uint8_t **reply, int64_t *reply_size,
                         setpart_error *error) {
    task_call self = {.task = task};
    self.in.owner = &self.run;
    sp_run_begin(&self.run);
    setpart_code code = SETPART_OK;
    *reply = NULL;
    if (!answer(&self))
        code = self.in.complaint ? sp_bad_argument(error, self.in.complaint)
                                 : sp_stop_error(&self.run, error);
    else if ((*reply = malloc((size_t)self.out.size)))
        COPY(*reply, self.out.bytes, self.out.size);
    else
        code = sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    *reply_size = self.out.size;
    sp_run_end(&self.run);
    return code;
}
