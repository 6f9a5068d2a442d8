/* Each frame counts the ways to fix one stretch of `sets`, as a sum over branches or a product over
 * components. It may reorder its stretch, but no other. */
#include "listing/counter.h"

#include "listing/survey.h"
#include "listing/transcript.h"

/* The most that remembered states take, and the part of a memory limit that they may. */
#define MOST_MEMO_BYTES ((int64_t)256 << 20)
#define MEMO_PART 3
/* The keys of the frames that are open may take this part of that. */
#define KEYS_PART 4
/* For tests: so little that even a small problem must forget. */
#define FORGETFUL_BYTES 6000

typedef enum stage { FIRST_BRANCH, SECOND_BRANCH, LAST_BRANCH, COMPONENTS } stage;

typedef struct frame {
    int32_t begin, end; /* for components, those that are left */
    stage stage;
    split split;
    int64_t mark, branch_mark;
    int64_t key_start;
    int32_t key_length; /* 0 if it is not to be remembered */
    natural total;
} frame;

struct counter {
    run *owner;
    arena *memory;
    const judge *judge;
    ledger ledger;
    surveyor surveyor;
    memo *memo;
    int32_t *sets, *sizes; /* see sp_group_components */
    frame *frames;         /* the first only receives the answer */
    int64_t depth, num_frames;
    uint64_t *keys;
    int64_t keys_length, most_keys_length;
    natural small, spare;
    transcript chosen;
};

static frame *push(counter *self, int32_t begin, int32_t end, stage first) {
    RESERVE(self->memory, self->frames, self->depth + 1);
    if (self->depth == self->num_frames)
        self->frames[self->num_frames++].total = (natural){0};
    frame *made = &self->frames[self->depth++];
    *made = (frame){.begin = begin,
                    .end = end,
                    .stage = first,
                    .mark = self->ledger.num_changes,
                    .key_start = self->keys_length,
                    .total = made->total};
    sp_natural_set(self->memory, &made->total, first == COMPONENTS);
    return made;
}

static void hand_up(counter *self, natural count) {
    frame *top = &self->frames[self->depth - 1];
    if (top->stage == COMPONENTS)
        sp_natural_multiply(self->owner, self->memory, &top->total, count, &self->spare);
    else
        sp_natural_add(self->memory, &top->total, count);
    sp_spend(self->owner, 20 + 2 * (int64_t)top->total.length);
}

static void hand_up_small(counter *self, uint64_t count) {
    sp_natural_set(self->memory, &self->small, count);
    hand_up(self, self->small);
}

static bool is_admitted(counter *self) {
    return self->judge->admits(self->judge->context, self->owner, sp_transcribe(&self->chosen, 0));
}

/* Moves the free sets to the front of the stretch, and says where they end. */
static int32_t keep_free(counter *self, int32_t begin, int32_t end) {
    sp_spend(self->owner, 10 + 2 * (int64_t)(end - begin));
    int32_t kept = begin;
    for (int32_t place = begin; place < end; place++) {
        int32_t set = self->sets[place];
        self->sets[place] = self->sets[kept];
        self->sets[kept] = set;
        kept += sp_is_free(&self->ledger, set);
    }
    return kept;
}

static void keep_key(counter *self, frame *of, state_key key) {
    if (self->keys_length + key.length > self->most_keys_length)
        return;
    RESERVE(self->memory, self->keys, self->keys_length + key.length);
    COPY(self->keys + self->keys_length, key.words, key.length);
    self->keys_length += of->key_length = key.length;
}

/* Hands up the count of a stretch, or opens a frame that will. While a limit is in doubt the judge
 * must see whole solutions, so nothing is remembered or split. */
static void visit(counter *self, int32_t begin, int32_t end, bool is_connected) {
    end = keep_free(self, begin, end);
    bool is_sure = sp_ledger_is_sure(&self->ledger);
    if (begin == end) {
        hand_up_small(self, is_sure || is_admitted(self));
        return;
    }
    survey seen = sp_survey(&self->surveyor, self->sets + begin, end - begin);
    if (is_sure && seen.is_loose && end - begin == 1) {
        whole_span uses = self->ledger.uses[self->sets[begin]];
        hand_up_small(self, (uint64_t)(uses.most - uses.least) + 1);
        return;
    }
    natural known;
    bool remembers = is_sure && self->memo;
    if (remembers && sp_recall(self->memo, seen.key, &known)) {
        hand_up(self, known);
        return;
    }
    bool may_split = is_sure && !is_connected && sp_allowed(self->owner, USE_COMPONENTS);
    if (may_split)
        sp_group_components(&self->surveyor, self->sets + begin, end - begin, self->sizes + begin);
    bool splits = may_split && self->sizes[begin] < end - begin;
    frame *made = push(self, begin, end, splits ? COMPONENTS : FIRST_BRANCH);
    made->split = seen.split;
    if (remembers)
        keep_key(self, made, seen.key);
}

static void finish(counter *self) {
    frame *done = &self->frames[--self->depth];
    sp_ledger_undo(&self->ledger, done->mark);
    self->keys_length = done->key_start;
    if (done->key_length > 0)
        sp_remember(self->memo, (state_key){self->keys + done->key_start, done->key_length},
                    done->total);
    hand_up(self, done->total);
}

/* An item that has room for one set tries them all within one frame, which saves surveys. */
static bool wants_one_set(const ledger *state, int32_t item) {
    return item >= 0 && state->items[item].need == 1 && state->items[item].room == 1;
}

static void take_step(counter *self) {
    frame *top = &self->frames[self->depth - 1];
    ledger *state = &self->ledger;
    if (top->stage == COMPONENTS && top->begin < top->end && top->total.length > 0) {
        int32_t begin = top->begin;
        top->begin += self->sizes[begin];
        visit(self, begin, top->begin, true);
    } else if (top->stage == FIRST_BRANCH) {
        top->stage = SECOND_BRANCH;
        top->branch_mark = state->num_changes;
        if (sp_ledger_narrow(state, top->split.set, top->split.first))
            visit(self, top->begin, top->end, false);
    } else if (top->stage == SECOND_BRANCH) {
        top->stage = LAST_BRANCH;
        sp_ledger_undo(state, top->branch_mark);
        if (!sp_ledger_narrow(state, top->split.set, top->split.second))
            return;
        if (wants_one_set(state, top->split.item)) {
            top->stage = FIRST_BRANCH;
            top->split = sp_split_item(state, top->split.item);
        } else {
            visit(self, top->begin, top->end, false);
        }
    } else {
        finish(self);
    }
}

counter *sp_counter_new(run *owner, arena *memory, const listing_input *input) {
    counter *self = NEW(memory, counter, 1);
    *self = (counter){.owner = owner, .memory = memory, .judge = &input->judge};
    push(self, 0, 0, LAST_BRANCH);
    ledger *state = &self->ledger;
    if (!sp_ledger_open(state, owner, memory, &input->ruled, &input->domain, NULL))
        return self;
    self->surveyor = sp_surveyor_new(memory, state, input->item_order);
    self->chosen = sp_transcript_new(memory, state);
    self->sets = NEW_COPY(memory, int32_t, state->free_sets, state->num_free);
    self->sizes = NEW(memory, int32_t, state->num_free);
    int64_t most_bytes = MIN(MOST_MEMO_BYTES, sp_spare_bytes(owner) / MEMO_PART);
    self->most_keys_length = most_bytes / KEYS_PART / (int64_t)sizeof *self->keys;
    if (sp_forced(owner, USE_STATE_TABLE))
        most_bytes = FORGETFUL_BYTES;
    if (sp_allowed(owner, USE_STATE_TABLE))
        self->memo = sp_memo_new(owner, memory, most_bytes);
    visit(self, 0, state->num_free, false);
    return self;
}

bool sp_counter_advance(counter *self, int64_t deadline, natural *count) {
    while (self->depth > 1 && self->owner->work < deadline)
        take_step(self);
    *count = self->frames[0].total;
    return self->depth == 1;
}

double sp_counter_progress(const counter *self) {
    double progress = 0;
    for (int64_t depth = self->depth - 1; depth > 0; depth--) {
        double size = sp_natural_size(self->frames[depth].total);
        progress =
            self->frames[depth].stage == COMPONENTS ? MAX(progress, 1) * size : progress + size;
    }
    return progress;
}
