/* Each decision on the stack stands for a part of the search: its first branch, which is under way,
 * and its second. If no solution has come since it was made, the part can be begun anew, or left to
 * the solver, and no solution is listed twice. */
#include "listing/lister.h"

#include "base/sort.h"
#include "listing/delegation.h"
#include "listing/transcript.h"

/* The choice of a row looks at no more than this many, so that a long problem takes linear time. */
#define MOST_ROWS_SEEN 2048
/* The solver is asked after this much work without a solution, and this many passes over the model.
 * It gets as much, and each time that this is too little, both get twice as much. */
#define LEAST_PATIENCE 2000000
#define PATIENCE_PASSES 20

/* No item of an earlier rank binds, and no earlier limit. */
typedef struct frontier {
    int32_t rank, limit;
} frontier;

typedef struct decision {
    split split; /* its set is -1 where the board has taken over */
    int64_t mark, num_found;
    frontier frontier;
} decision;

typedef enum step { TO_BRANCH, TO_BACKTRACK, ON_BOARD, IN_FINDINGS } step;

struct lister {
    run *owner;
    arena *memory;
    const listing_input *input;
    ledger ledger;
    board *board;
    step step;
    frontier frontier;
    decision *decisions;
    int64_t depth, num_found;
    transcript chosen;

    int64_t patience, least_patience; /* 0 if the solver is never asked */
    int64_t idle_since;               /* between calls, relative to the end of the last */
    arena *findings_memory;
    findings findings;
    bool is_guided; /* the search is on its way to the first of the findings */
};

lister *sp_lister_new(run *owner, arena *memory, const listing_input *input, bool may_delegate) {
    lister *self = NEW(memory, lister, 1);
    *self = (lister){
        .owner = owner,
        .memory = memory,
        .input = input,
        .step = TO_BACKTRACK,
    };
    if (input->is_empty || !sp_ledger_open(&self->ledger, owner, memory, &input->priced,
                                           &input->domain, input->item_prices))
        return self;
    self->board = sp_board_new(memory, &self->ledger, input->item_order);
    self->chosen = sp_transcript_new(memory, &self->ledger);
    self->step = TO_BRANCH;
    self->least_patience = sp_forced(owner, USE_DELEGATION)
                               ? 100
                               : LEAST_PATIENCE + PATIENCE_PASSES * sp_pass_work(input->model);
    self->patience = may_delegate && sp_allowed(owner, USE_DELEGATION) ? self->least_patience : 0;
    return self;
}

static int32_t choose_item(lister *self) {
    const int32_t *order = self->input->item_order;
    const item_account *items = self->ledger.items;
    int32_t count = self->ledger.model->num_items, rank = self->frontier.rank;
    int32_t best = -1, fewest = INT32_MAX, first = rank;
    while (rank < count && !sp_item_binds(items[order[rank]]))
        rank++;
    self->frontier.rank = rank;
    /* An item with one choice has been followed up already. */
    for (int32_t end = MIN(count, rank + MOST_ROWS_SEEN); rank < end && fewest > 2; rank++) {
        item_account item = items[order[rank]];
        if (sp_item_binds(item) && sp_item_choices(item) < fewest) {
            fewest = sp_item_choices(item);
            best = order[rank];
        }
    }
    sp_spend(self->owner, 20 + 2 * (int64_t)(rank - first));
    return best;
}

static int32_t choose_limit(lister *self) {
    const whole_limits *limits = &self->ledger.limits;
    int32_t best = -1, first = self->frontier.limit, row = first;
    for (; row < limits->count && row - self->frontier.limit < MOST_ROWS_SEEN; row++) {
        const limit_account *limit = &limits->accounts[row];
        if (limit->num_free == 0 || !sp_limit_binds(limit))
            self->frontier.limit += best < 0;
        else if (best < 0 || limit->num_free < limits->accounts[best].num_free)
            best = row;
    }
    sp_spend(self->owner, 3 * (int64_t)(row - first));
    return best;
}

static split choose(lister *self) {
    int32_t row = choose_item(self);
    if (row >= 0)
        return sp_split_item(&self->ledger, row);
    if ((row = choose_limit(self)) >= 0)
        return sp_split_limit(&self->ledger, row);
    return sp_split_set(&self->ledger, self->ledger.free_sets[0]);
}

static split towards(split choice, selection guide) {
    int32_t place = sp_find_index(guide.sets, guide.count, choice.set);
    int64_t uses = place < 0 ? 0 : (int64_t)sp_uses_at(guide, place);
    if (uses >= choice.first.least && uses <= choice.first.most)
        return choice;
    return (split){choice.set, choice.item, choice.second, choice.first};
}

/* Returns whether it stands at a solution. */
static bool branch(lister *self) {
    ledger *state = &self->ledger;
    self->step = TO_BACKTRACK;
    if (state->num_free == 0)
        return true;
    RESERVE(self->memory, self->decisions, self->depth + 1);
    decision *made = &self->decisions[self->depth++];
    *made = (decision){{.set = -1}, state->num_changes, self->num_found, self->frontier};
    if (!self->is_guided && sp_board_load(self->board)) {
        self->step = ON_BOARD;
        return false;
    }
    made->split = choose(self);
    made->frontier = self->frontier;
    if (self->is_guided)
        made->split = towards(made->split, self->findings.solutions[0]);
    if (sp_ledger_narrow(state, made->split.set, made->split.first))
        self->step = TO_BRANCH;
    return false;
}

/* Takes back the decisions from this depth on. */
static const decision *retreat(lister *self, int64_t depth) {
    const decision *undone = &self->decisions[self->depth = depth];
    sp_ledger_undo(&self->ledger, undone->mark);
    self->frontier = undone->frontier;
    self->is_guided = false;
    return undone;
}

static void backtrack(lister *self) {
    self->num_found += self->is_guided; /* a guide that led nowhere must not be followed again */
    split last = retreat(self, self->depth - 1)->split;
    sp_spend(self->owner, 10);
    if (last.set >= 0 && sp_ledger_narrow(&self->ledger, last.set, last.second))
        self->step = TO_BRANCH;
}

/* Gives the solver the largest part that has had no solution. */
static void delegate(lister *self) {
    int64_t depth = self->depth;
    while (depth > 0 && self->decisions[depth - 1].num_found == self->num_found)
        depth--;
    if (depth < self->depth) {
        if (self->findings_memory)
            sp_arena_close(self->findings_memory);
        self->findings_memory = sp_arena_open(self->owner);
        self->findings = sp_delegate(self->input, &self->ledger, self->decisions[depth].mark,
                                     self->patience, self->findings_memory);
        if (self->findings.is_complete || self->findings.count > 0) {
            retreat(self, depth);
            self->is_guided = !self->findings.is_complete;
            self->step = self->is_guided ? TO_BRANCH : IN_FINDINGS;
            self->patience = MAX(self->patience / 2, self->least_patience);
        } else {
            self->patience *= 2;
        }
    }
    self->idle_since = self->owner->work;
}

static bool is_admitted(lister *self) {
    const judge *last_word = &self->input->judge;
    if (!last_word->admits || (self->step != IN_FINDINGS && sp_ledger_is_sure(&self->ledger)))
        return true;
    return last_word->admits(last_word->context, self->owner, sp_lister_solution(self));
}

static bool take_step(lister *self, int64_t deadline) {
    if (self->step == TO_BRANCH)
        return branch(self);
    if (self->step == TO_BACKTRACK) {
        backtrack(self);
        return false;
    }
    rest outcome = self->step == ON_BOARD       ? sp_board_advance(self->board, deadline)
                   : self->findings.count-- > 0 ? AT_SOLUTION
                                                : AT_END;
    if (outcome == AT_END)
        self->step = TO_BACKTRACK;
    return outcome == AT_SOLUTION;
}

rest sp_lister_advance(lister *self, int64_t deadline) {
    run *owner = self->owner;
    /* Work that was done elsewhere since the last call is not time spent in vain. */
    self->idle_since += owner->work;
    rest outcome = AT_DEADLINE;
    while (outcome == AT_DEADLINE && owner->work < deadline) {
        bool may_ask = self->patience > 0 && !self->is_guided && self->step != IN_FINDINGS;
        int64_t wearied = may_ask ? self->idle_since + self->patience : INT64_MAX;
        if (self->step == TO_BACKTRACK && self->depth == 0) {
            outcome = AT_END;
        } else if (owner->work >= wearied) {
            delegate(self);
        } else if (take_step(self, MIN(deadline, wearied))) {
            /* One that the judge refuses counts too, or the solver would lead back to it. */
            self->num_found++;
            self->idle_since = owner->work;
            outcome = is_admitted(self) ? AT_SOLUTION : AT_DEADLINE;
        }
    }
    self->idle_since -= owner->work;
    return outcome;
}

selection sp_lister_solution(lister *self) {
    if (self->step == IN_FINDINGS)
        return self->findings.solutions[self->findings.count];
    int32_t count = self->step == ON_BOARD ? sp_board_list(self->board, self->chosen.sets) : 0;
    return sp_transcribe(&self->chosen, count);
}
