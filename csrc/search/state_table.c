/* A direct-mapped table that grows with the search, so a short search pays for a small one. */
#include "search/state_table.h"

#include "base/numbers.h"

#define FIRST_SLOTS 256
/* Beyond the processor's caches, a look-up costs about what it saves. */
#define MOST_BYTES 8388608

typedef struct slot {
    double value;
    int32_t num_sets;
    uint32_t open[]; /* all zero in an empty slot; no visited state is */
} slot;

/* The totals of the limits follow each slot. */
static size_t totals_offset(const state_table *self) {
    return (offsetof(slot, open) + (size_t)self->num_words * sizeof(uint32_t) + 7) / 8 * 8;
}

static size_t slot_size(const state_table *self) {
    return totals_offset(self) + (size_t)self->num_limits * sizeof(double);
}

static bool leaves_as_much_room(const state_table *self, const double *known,
                                const double *totals) {
    for (int32_t row = 0; row < self->num_limits; row++)
        if (known[row] != totals[row] &&
            isfinite(known[row] > totals[row] ? self->ends[row].most : self->ends[row].least))
            return false;
    return true;
}

static slot *slot_for(const state_table *self, const uint32_t *open) {
    uint64_t hash = 0;
    for (int32_t word = 0; word < self->num_words; word++)
        hash = (hash + open[word]) * 0x9e3779b97f4a7c15u;
    uint64_t index = sp_hash(hash) & (uint64_t)(self->num_slots - 1);
    return (slot *)(void *)(self->slots + index * slot_size(self));
}

static void grow(state_table *self) {
    state_table old = *self;
    int64_t num_slots = MAX(FIRST_SLOTS, 4 * old.num_slots);
    int64_t bytes = num_slots * (int64_t)slot_size(self);
    self->num_visits = 0;
    if (bytes > MOST_BYTES || bytes > sp_spare_bytes(self->owner) / 4)
        return;
    self->slots = sp_allocate_zeros(self->memory, num_slots, slot_size(self));
    self->num_slots = num_slots;
    for (int64_t index = 0; index < old.num_slots; index++) {
        const slot *moved = (const slot *)(void *)(old.slots + (size_t)index * slot_size(self));
        memcpy(slot_for(self, moved->open), moved, slot_size(self));
    }
    sp_release(self->memory, old.slots);
    sp_spend(self->owner, 10 * num_slots);
}

bool sp_visit_state(state_table *self, search_state state) {
    if (++self->num_visits >
        MAX(self->num_slots / 2, sp_forced(self->owner, USE_STATE_TABLE) ? 0 : 64))
        grow(self);
    if (!self->slots)
        return false;
    slot *known = slot_for(self, state.open);
    uint32_t difference = 0;
    for (int32_t word = 0; word < self->num_words; word++)
        difference |= known->open[word] ^ state.open[word];
    bool count_is_as_good =
        known->num_sets == state.num_sets ||
        (known->num_sets < state.num_sets && known->num_sets >= self->fewest_sets);
    double *totals = (double *)(void *)((char *)known + totals_offset(self));
    if (difference == 0 && known->value <= state.value && count_is_as_good &&
        leaves_as_much_room(self, totals, state.totals))
        return true;
    for (int32_t row = 0; row < self->num_limits; row++)
        totals[row] = state.totals[row];
    known->value = state.value;
    known->num_sets = state.num_sets;
    for (int32_t word = 0; word < self->num_words; word++)
        known->open[word] = state.open[word];
    return false;
}
