/* The search is compiled once for each width of bitset, with and without POPCNT. When half of the
 * words would hold what is live, it goes on in a narrower layout, if that has been paying. That is
 * also where it looks for a state that it has met before. */
#include "listing/board.h"

#include "listing/tails.h"

/* Loading fewer sets costs more than the ledger would spend on them. */
#define LEAST_PIECES 12
/* Enough to halve MOST_WORDS down to one. */
#define NUM_LAYOUTS 5
/* Narrowing that has not paid is tried again after this many chances, and can save up for this
 * many tries. */
#define CHANCES_PER_TRY 64
#define MOST_TRIES_SAVED 16

/* Beside the values of `rest`: the present level is to be laid out anew. */
enum { AT_NARROWING = AT_END + 1 };

struct board {
    pieces pieces;
    layout layouts[NUM_LAYOUTS];
    int32_t tier; /* the layout in use */
    bool is_fresh;
    int32_t taken[MOST_PIECES], num_taken; /* the sets of the last solution */
    tail_table tails;
    recording recordings[NUM_LAYOUTS]; /* by layout: of the state at which it was narrowed */
    tail_list replay; /* what is left of the present level, if that was met before */
    /* By layout: the work that narrowing it has saved, less what that took, and the last cost. */
    int64_t credit[NUM_LAYOUTS], price[NUM_LAYOUTS];
};

board *sp_board_new(arena *memory, const ledger *from, const int32_t *item_order) {
    board *self = NEW_ZEROS(memory, board, 1);
    sp_pieces_init(&self->pieces, memory, from, item_order);
    self->tails = (tail_table){.owner = from->owner, .memory = memory};
    return self;
}

bool sp_board_load(board *self) {
    const ledger *from = self->pieces.ledger;
    self->tier = 0;
    self->is_fresh = true;
    self->replay = (tail_list){0};
    sp_forget_tails(&self->tails);
    return from->num_free <= MOST_PIECES &&
           sp_use(from->owner, USE_BOARD, from->num_free >= LEAST_PIECES) &&
           sp_lay_out_ledger(&self->pieces, self->layouts);
}

static ALWAYS_INLINE uint32_t count_bits(uint64_t word, bool has_instruction) {
#if defined(__GNUC__) || defined(__clang__)
    if (has_instruction)
        return (uint32_t)__builtin_popcountll(word);
#elif defined(HAS_X86_KERNELS)
    if (has_instruction)
        return (uint32_t)__popcnt64(word);
#endif
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    return (uint32_t)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}

static ALWAYS_INLINE uint32_t count_shared(const uint64_t *first, const uint64_t *second,
                                           int32_t words, bool has_instruction) {
    uint32_t count = 0;
    for (int32_t word = 0; word < words; word++)
        count += count_bits(first[word] & second[word], has_instruction);
    return count;
}

/* Removes the first untried bit from the level, or returns -1. */
static ALWAYS_INLINE int32_t take_next(level *from, int32_t words) {
    for (int32_t word = 0; word < words; word++) {
        uint64_t bit = from->untried[word] & (~from->untried[word] + 1);
        if (bit) {
            from->untried[word] ^= bit;
            from->live[word] ^= bit;
            return 64 * word + sp_lowest_bit_of_64(bit);
        }
    }
    return -1;
}

/* Makes the next level, to branch on its slot with the fewest pieces. With no slot left to cover it
 * is a solution, and branches on every piece that can still be added. Returns false if it is dead.
 * The loop has no branch, as one that was mispredicted would cost more than it saved. */
static ALWAYS_INLINE bool descend(const pieces *all, const layout *on, level *from, int32_t bit,
                                  int32_t words, bool has_instruction) {
    const uint64_t *holders = on->holders;
    int32_t piece = on->piece_at[bit];
    uint64_t live[MOST_WORDS];
    for (int32_t word = 0; word < words; word++)
        live[word] = from->live[word];
    for (int32_t entry = all->starts[piece]; entry < all->starts[piece + 1]; entry++)
        for (int32_t word = 0; word < words; word++)
            live[word] &= ~holders[all->slots[entry] * words + word];
    const uint16_t *was_open = on->open + from->first_open;
    uint16_t *open = on->open + from->first_open + from->num_open;
    uint64_t mask = (uint64_t)1 << (bit & 63);
    uint32_t best = UINT32_MAX, count = 0; /* the number of pieces, above the place */
    for (int32_t place = 0, end = from->num_open; place < end; place++) {
        const uint64_t *of_slot = holders + was_open[place] * words;
        uint32_t stays = !(of_slot[words > 1 ? bit >> 6 : 0] & mask);
        uint32_t key = count_shared(of_slot, live, words, has_instruction) << 16 | count;
        key |= stays - 1;
        best = MIN(best, key);
        open[count] = was_open[place];
        count += stays;
    }
    if (best >> 16 == 0)
        return false;
    level *to = from + 1;
    to->first_open = from->first_open + from->num_open;
    to->num_open = (int32_t)count;
    const uint64_t *branches = count ? holders + open[best & 0xffff] * words : live;
    for (int32_t word = 0; word < words; word++) {
        to->live[word] = live[word];
        to->untried[word] = live[word] & branches[word];
    }
    return true;
}

static bool pays_to_narrow(board *self) {
    int64_t *credit = &self->credit[self->tier];
    *credit += *credit < 0 ? 1 + self->price[self->tier] / CHANCES_PER_TRY : 0;
    return *credit >= 0;
}

static ALWAYS_INLINE int search(board *self, int64_t deadline, int32_t words,
                                bool has_instruction) {
    run *owner = self->pieces.ledger->owner;
    layout *on = &self->layouts[self->tier];
    level *here = on->levels + on->depth;
    int64_t slots_seen = 0, work = 0, budget = MIN(deadline, owner->next_poll) - owner->work;
    int outcome = AT_DEADLINE;
    do {
        int32_t bit = here->taken = take_next(here, words);
        if (bit < 0) {
            if (here == on->levels)
                outcome = AT_END;
            else
                here--;
            continue;
        }
        slots_seen += here->num_open;
        work += 15 + here->num_open * (words + 2) / 3;
        if (!descend(&self->pieces, on, here, bit, words, has_instruction))
            continue;
        if ((++here)->num_open == 0)
            outcome = AT_SOLUTION;
        else if (words > 1 &&
                 count_shared(here->live, here->live, words, has_instruction) <=
                     64 * (uint32_t)(words / 2) &&
                 pays_to_narrow(self))
            outcome = AT_NARROWING;
    } while (outcome == AT_DEADLINE && work < budget);
    on->depth = (int32_t)(here - on->levels);
    for (int32_t tier = 0; tier < self->tier; tier++)
        self->credit[tier] += slots_seen * (self->layouts[tier].num_words - words) / 3;
    sp_spend(owner, 10 + work);
    return outcome;
}

static ALWAYS_INLINE int search_any_width(board *self, int64_t deadline, bool has_instruction) {
    switch (self->layouts[self->tier].num_words) {
    case 1:
        return search(self, deadline, 1, has_instruction);
    case 2:
        return search(self, deadline, 2, has_instruction);
    case 3:
        return search(self, deadline, 3, has_instruction);
    case 4:
        return search(self, deadline, 4, has_instruction);
    case 5:
        return search(self, deadline, 5, has_instruction);
    case 6:
        return search(self, deadline, 6, has_instruction);
    case 7:
        return search(self, deadline, 7, has_instruction);
    case 8:
        return search(self, deadline, 8, has_instruction);
    case 12:
        return search(self, deadline, 12, has_instruction);
    default:
        return search(self, deadline, MOST_WORDS, has_instruction);
    }
}

#ifdef HAS_X86_KERNELS
TARGET("popcnt") static int search_with_popcnt(board *self, int64_t deadline) {
    return search_any_width(self, deadline, true);
}
#endif

static int search_on(board *self, int64_t deadline) {
#ifdef HAS_X86_KERNELS
    if (self->pieces.ledger->owner->kernels != &sp_portable_kernels)
        return search_with_popcnt(self, deadline);
#endif
    return search_any_width(self, deadline, false);
}

static void choose_first_branches(layout *on) {
    level *top = on->levels;
    const uint64_t *branches = top->live;
    uint32_t fewest = UINT32_MAX;
    for (int32_t place = 0; place < top->num_open; place++) {
        const uint64_t *of_slot = on->holders + on->open[place] * on->num_words;
        uint32_t choices = count_shared(of_slot, of_slot, on->num_words, false);
        branches = choices < fewest ? of_slot : branches;
        fewest = MIN(fewest, choices);
    }
    COPY(top->untried, branches, on->num_words);
}

/* Writes the sets on the way to the present level. */
static int32_t trace(board *self) {
    int32_t count = 0;
    for (const layout *on = self->layouts; on <= self->layouts + self->tier; on++)
        for (int32_t depth = 0, end = on->depth; depth < end; depth++)
            self->taken[count++] = self->pieces.sets[on->piece_at[on->levels[depth].taken]];
    return count;
}

static void narrow(board *self) {
    run *owner = self->pieces.ledger->owner;
    int32_t tier = self->tier;
    int64_t started = owner->work;
    layout *wide = &self->layouts[tier];
    recording *record = &self->recordings[tier];
    record->num_before = wide->depth + (tier > 0 ? record[-1].num_before : 0);
    CLEAR(wide->levels[wide->depth].untried, MOST_WORDS);
    if (sp_find_tails(&self->tails, wide, record, &self->replay)) {
        trace(self);
        self->credit[tier] += self->replay.work;
        return;
    }
    self->tier++;
    sp_lay_out_level(&self->pieces, wide, wide + 1);
    choose_first_branches(wide + 1);
    self->price[tier] = owner->work - started;
    self->credit[tier] =
        MIN(self->credit[tier], MOST_TRIES_SAVED * self->price[tier]) - self->price[tier];
}

static rest arrive(board *self, int32_t num_taken) {
    self->num_taken = num_taken;
    for (int32_t tier = 0; tier < self->tier; tier++)
        sp_record_tail(&self->tails, &self->recordings[tier], self->taken, num_taken);
    sp_spend(self->pieces.ledger->owner, 10 + num_taken);
    return AT_SOLUTION;
}

static rest replay_next(board *self) {
    int32_t num_before = self->recordings[self->tier].num_before, count = *self->replay.next;
    COPY(self->taken + num_before, self->replay.next + 1, count);
    self->replay.next += 1 + count;
    return arrive(self, num_before + count);
}

rest sp_board_advance(board *self, int64_t deadline) {
    if (self->is_fresh) {
        self->is_fresh = false;
        choose_first_branches(self->layouts);
        if (self->layouts[0].levels[0].num_open == 0)
            return arrive(self, 0);
    }
    while (self->replay.next == self->replay.end) {
        int outcome = search_on(self, deadline);
        if (outcome == AT_SOLUTION)
            return arrive(self, trace(self));
        if (outcome == AT_NARROWING)
            narrow(self);
        else if (outcome == AT_END && self->tier > 0)
            sp_keep_tails(&self->tails, &self->recordings[--self->tier]);
        else if (outcome == AT_END || self->pieces.ledger->owner->work >= deadline)
            return (rest)outcome;
    }
    return replay_next(self);
}

int32_t sp_board_list(const board *self, int32_t *sets) {
    COPY(sets, self->taken, self->num_taken);
    return self->num_taken;
}
