/* The solver gets a run of its own, so that it can be stopped anywhere and leave nothing behind. */
#include "listing/delegation.h"

#include "model/derive.h"
#include "schedule.h"

/* These bound the memory of a listing: so many solutions, with about so many sets in all. */
#define MOST_SOLUTIONS 4096
#define MOST_SOLUTIONS_IF_FORCED 3 /* for tests */
#define MOST_ENTRIES 4000000
/* A solver that has found something is on the right track, and gets this many budgets, or as much
 * work as the whole listing has had. */
#define BUDGETS_ON_SUCCESS 4

typedef struct delegation {
    run run;
    run *parent;
    const listing_input *input;
    const ledger *ledger;
    int64_t wanted, mark, budget, budget_on_success;
    int64_t charged; /* the work that the parent has been told of */
    int64_t num_entries;
    bool parent_stopped;
    model base;
    incumbent *best; /* NULL until the model is made */
    bool is_complete;
} delegation;

static void charge_parent(void *argument) {
    delegation *self = argument;
    int64_t work = self->run.work - self->charged;
    self->charged = self->run.work;
    sp_spend(self->parent, work);
}

static void on_poll(run *polled, double seconds) {
    (void)seconds;
    delegation *self = polled->owner;
    self->parent_stopped = sp_protect(self->parent, charge_parent, self) != STOP_NONE;
    bool has_found = self->best && self->best->count > 0;
    if (self->parent_stopped || polled->work > (has_found ? self->budget_on_success : self->budget))
        sp_stop(polled, STOP_CANCELLED);
}

static void on_change(void *listener, const solution *added) {
    delegation *self = listener;
    self->num_entries += added ? added->chosen.count : 0;
    if (self->best->count == self->best->wanted || self->num_entries > MOST_ENTRIES)
        sp_stop(&self->run, STOP_CANCELLED);
}

static domain domain_at_mark(delegation *self, arena *memory) {
    const ledger *from = self->ledger;
    whole_span *uses = NEW_COPY(memory, whole_span, from->uses, self->base.num_sets);
    for (int64_t place = from->num_changes - 1; place >= self->mark; place--)
        uses[from->trail[place].set] = from->trail[place].before;
    domain within = sp_domain_new(memory, &self->base);
    for (int32_t set = 0; set < self->base.num_sets; set++)
        sp_narrow(&within, set, (span){(double)uses[set].least, (double)uses[set].most});
    sp_release(memory, uses);
    sp_spend(&self->run, 8 * (int64_t)self->base.num_sets);
    return within;
}

static void solve(void *argument) {
    delegation *self = argument;
    run *owner = &self->run;
    arena *memory = sp_arena_open(owner);
    cost_scale scale = self->input->scale;
    double cutoff = self->input->cutoff;
    if (!isfinite(cutoff)) {
        self->base.costs = NEW_ZEROS(memory, double, self->base.num_sets);
        scale = (cost_scale){.unit = 1, .is_integral = true};
    }
    domain within = domain_at_mark(self, memory);
    if (sp_propagate(owner, &within)) {
        const model *part = sp_restrict(owner, (model_memory){memory, memory}, &within, NULL).model;
        incumbent *best = self->best = sp_incumbent_new(owner, memory, part, scale, self->wanted);
        best->cutoff = best->true_cutoff = cutoff;
        best->on_change = on_change;
        best->listener = self;
        if (part->num_sets > 0)
            sp_solve_model(owner, part, best, 1);
        else
            sp_offer(best, part, NULL, 0);
    }
    self->is_complete = !self->best || self->best->doubt == (double)INFINITY;
}

typedef struct collection {
    const delegation *from;
    arena *memory;
    findings found;
} collection;

static void collect(void *argument) {
    collection *self = argument;
    const incumbent *best = self->from->best;
    basket lifted = {.memory = self->memory};
    self->found.solutions = NEW(self->memory, selection, best->count);
    for (int64_t place = 0; place < best->count; place++) {
        sp_lift(best->model, &self->from->base, best->worst_first[place]->chosen, &lifted);
        selection chosen = sp_basket_view(&lifted);
        void *storage = sp_allocate(self->memory, 1, sp_selection_bytes(chosen));
        self->found.solutions[self->found.count++] = sp_store_selection(chosen, storage);
    }
}

static findings seek(const listing_input *input, const ledger *from, int64_t mark, int64_t budget,
                     int64_t wanted, arena *memory) {
    run *parent = from->owner;
    delegation self = {.parent = parent,
                       .input = input,
                       .ledger = from,
                       .wanted = wanted,
                       .mark = mark,
                       .budget = budget,
                       .budget_on_success = MAX(BUDGETS_ON_SUCCESS * budget, parent->work),
                       .base = *input->model};
    self.base.witness = NULL;
    sp_run_begin(&self.run);
    self.run.byte_limit = sp_spare_bytes(parent) / 2;
    self.run.switches =
        (sp_switches){.off = parent->switches.off, .forced = parent->switches.forced};
    self.run.on_poll = on_poll;
    self.run.owner = &self;
    /* For want of memory, it merely fails to finish. */
    if (sp_protect(&self.run, solve, &self) == STOP_FAULT) {
        sp_run_end(&self.run);
        sp_fault(parent, self.run.fault);
    }
    collection kept = {&self, memory, {.is_complete = self.is_complete}};
    if (self.best && !self.parent_stopped)
        self.parent_stopped = sp_protect(parent, collect, &kept) != STOP_NONE;
    sp_run_end(&self.run);
    if (self.parent_stopped)
        sp_stop(parent, parent->stop);
    charge_parent(&self);
    return kept.found;
}

/* One solution is sought first, as the solver has more techniques for that. */
findings sp_delegate(const listing_input *input, const ledger *from, int64_t mark, int64_t budget,
                     arena *memory) {
    findings first = seek(input, from, mark, budget, 1, memory);
    if (first.count == 0)
        return first;
    bool is_forced = sp_forced(from->owner, USE_DELEGATION);
    findings all = seek(input, from, mark, budget,
                        is_forced ? MOST_SOLUTIONS_IF_FORCED : MOST_SOLUTIONS, memory);
    return all.is_complete ? all : first;
}
