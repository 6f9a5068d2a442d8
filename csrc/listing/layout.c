/* Each layout starts at a level whose branches are still to be chosen. */
#include "listing/layout.h"

#include "base/sort.h"

void sp_pieces_init(pieces *self, arena *memory, const ledger *from, const int32_t *item_order) {
    int32_t num_items = from->model->num_items;
    *self = (pieces){.ledger = from,
                     .memory = memory,
                     .item_order = item_order,
                     .item_rank = NEW(memory, int32_t, num_items),
                     .slot_of = NEW(memory, int32_t, num_items)};
    for (int32_t rank = 0; rank < num_items; rank++) {
        self->item_rank[item_order[rank]] = rank;
        self->slot_of[rank] = -1;
    }
}

static bool is_plain_choice(const ledger *from, int32_t set) {
    if (from->uses[set].least != 0 || from->uses[set].most != 1)
        return false;
    if (from->limits.count > 0)
        FOR_EACH (row, from->model->limits.of_set, set)
            if (sp_limit_binds(&from->limits.accounts[row]))
                return false;
    return true;
}

static bool gather(pieces *self) {
    const ledger *from = self->ledger;
    int32_t filled = 0;
    for (int32_t piece = 0; piece < from->num_free; self->starts[++piece] = filled) {
        int32_t set = self->sets[piece] = from->free_sets[piece];
        int32_t size = sp_length(from->model->items_of, set);
        from->owner->work += 10 + 3 * (int64_t)size;
        if (!is_plain_choice(from, set))
            return false;
        RESERVE(self->memory, self->slots, filled + MIN(size, MOST_SLOTS));
        FOR_EACH (item, from->model->items_of, set) {
            if (self->slot_of[item] < 0) {
                if (!sp_item_binds(from->items[item]))
                    continue;
                if (from->items[item].room > 1 || self->num_slots == MOST_SLOTS)
                    return false;
                self->items[self->num_slots] = item;
                self->slot_of[item] = self->num_slots++;
            }
            self->slots[filled++] = (uint16_t)self->slot_of[item];
        }
    }
    return true;
}

/* Gives bits to the first `count` of `piece_at`. */
static void fill(const pieces *self, layout *target, int32_t count, const uint16_t *open,
                 int32_t num_open) {
    int32_t words = MAX((count + 63) / 64, 1), num_entries = 0;
    target->num_words = words = words > MOST_EXACT_WORDS ? sp_round_up(words, 4) : words;
    uint64_t *holders = RESERVE(self->memory, target->holders, self->num_slots * words);
    level *top = RESERVE(self->memory, target->levels, count + 2);
    *top = (level){.num_open = num_open};
    target->depth = 0;
    CLEAR(holders, self->num_slots * words);
    for (int32_t place = 0; place < count; place++) {
        uint64_t bit = (uint64_t)1 << (place & 63), *column = holders + (place >> 6);
        int32_t piece = target->piece_at[place], end = self->starts[piece + 1];
        top->live[place >> 6] |= bit;
        num_entries += end - self->starts[piece];
        for (int32_t entry = self->starts[piece]; entry < end; entry++)
            column[self->slots[entry] * words] |= bit;
    }
    /* Each level has fewer open slots than the last, and writes one beyond them. */
    RESERVE(self->memory, target->open, num_open * (num_open + 1) / 2 + 1);
    COPY(target->open, open, num_open);
    self->ledger->owner->work += 60 + 3 * count + num_entries + self->num_slots * words / 4;
}

bool sp_lay_out_ledger(pieces *self, layout *target) {
    const ledger *from = self->ledger;
    int32_t ranks[MOST_SLOTS], num_open = 0;
    uint16_t open[MOST_SLOTS];
    self->num_slots = 0;
    bool suits = gather(self);
    for (int32_t slot = 0; suits && slot < self->num_slots; slot++)
        if (from->items[self->items[slot]].need > 0)
            ranks[num_open++] = self->item_rank[self->items[slot]];
    sp_sort_indices(ranks, num_open);
    for (int32_t place = 0; place < num_open; place++)
        open[place] = (uint16_t)self->slot_of[self->item_order[ranks[place]]];
    for (int32_t slot = 0; slot < self->num_slots; slot++)
        self->slot_of[self->items[slot]] = -1;
    if (!suits)
        return false;
    for (int32_t piece = 0; piece < from->num_free; piece++)
        target->piece_at[piece] = (uint16_t)piece;
    fill(self, target, from->num_free, open, num_open);
    return true;
}

void sp_lay_out_level(const pieces *self, const layout *from, layout *target) {
    const level *here = &from->levels[from->depth];
    int32_t count = 0;
    for (int32_t word = 0; word < from->num_words; word++)
        for (uint64_t rest = here->live[word]; rest; rest &= rest - 1)
            target->piece_at[count++] = from->piece_at[64 * word + sp_lowest_bit_of_64(rest)];
    fill(self, target, count, from->open + here->first_open, here->num_open);
}
