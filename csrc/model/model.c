/* Lists of indices. */
#include "model/model.h"

#include "base/numbers.h"

/* A byte of a bitset is summed about this many times faster than an entry of a list. */
#define BYTES_PER_ENTRY 2.2
#define SETS_PER_BATCH 32
#define ENTRIES_PER_BATCH 1024

/* As with sums, a running total over many sets avoids mispredicting where each one ends. */
static void fill_plane(const model *self, int32_t first, int32_t last, const uint64_t *bit_of,
                       uint64_t *plane) {
    const int32_t *starts = self->items_of.starts;
    const int32_t *items = sp_list(self->items_of, first);
    uint64_t running[ENTRIES_PER_BATCH + 1], bits = running[0] = 0;
    int32_t count = starts[last] - starts[first], entry = 0;
    for (; entry + 4 <= count; entry += 4)
        for (int32_t part = 0; part < 4; part++)
            running[entry + part + 1] = bits ^= bit_of[items[entry + part]];
    for (; entry < count; entry++)
        running[entry + 1] = bits ^= bit_of[items[entry]];
    for (int32_t set = first; set < last; set++)
        plane[set] =
            running[starts[set + 1] - starts[first]] ^ running[starts[set] - starts[first]];
}

void sp_add_bitsets(run *owner, arena *memory, model *self) {
    int32_t num_items = self->num_items, num_planes = (num_items + 63) / 64;
    const int32_t *starts = self->items_of.starts;
    if (num_items == 0 || num_items > MOST_BITSET_ITEMS ||
        num_items / 8.0 * self->num_sets > BYTES_PER_ENTRY * sp_num_entries(self))
        return;
    uint64_t *planes = NEW(memory, uint64_t, (int64_t)num_planes * self->num_sets);
    uint64_t *bit_of = NEW_ZEROS(memory, uint64_t, num_planes *num_items);
    for (int32_t item = 0; item < num_items; item++)
        bit_of[item / 64 * num_items + item] = (uint64_t)1 << item % 64;
    for (int32_t first = 0, last; first < self->num_sets; first = last) {
        last = MIN(first + SETS_PER_BATCH, self->num_sets);
        while (starts[last] - starts[first] > ENTRIES_PER_BATCH)
            last = first + (last - first) / 2;
        for (int32_t plane = 0; plane < num_planes; plane++)
            fill_plane(self, first, last, bit_of + plane * num_items,
                       planes + (int64_t)plane * self->num_sets);
        sp_spend(owner, (int64_t)num_planes * (starts[last] - starts[first]) / 2 + SETS_PER_BATCH);
    }
    sp_release(memory, bit_of);
    self->bits = (bitsets){num_items, self->num_sets, planes};
}

void sp_note_range(range_list *self, int32_t set, span uses, bool is_divisible) {
    if (!is_divisible && uses.least >= 0 && uses.most <= 1)
        return;
    RESERVE(self->memory, self->sets, self->count + 1)[self->count] = set;
    RESERVE(self->memory, self->spans, self->count + 1)[self->count] = uses;
    RESERVE(self->memory, self->is_divisible, self->count + 1)[self->count] = is_divisible;
    self->count++;
    self->num_divisible += is_divisible;
}

range_block sp_finish_ranges(const range_list *self, int32_t num_sets) {
    if (self->count == 0)
        return (range_block){0};
    int32_t *place_of = NEW(self->memory, int32_t, num_sets);
    memset(place_of, -1, (size_t)num_sets * sizeof *place_of);
    for (int32_t place = 0; place < self->count; place++)
        place_of[self->sets[place]] = place;
    return (range_block){self->count, self->num_divisible, self->sets,
                         place_of,    self->spans,         self->is_divisible};
}

lists sp_transpose(run *owner, arena *memory, lists source, int32_t num_lists,
                   int32_t num_targets) {
    int32_t num_entries = source.starts[num_lists];
    /* Counted two places up, so that filling leaves each start where it belongs. */
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_targets + 2);
    int32_t *entries = NEW(memory, int32_t, num_entries);
    for (int32_t first = 0, count; first < num_entries; first += count) {
        count = MIN(ENTRIES_PER_BATCH, num_entries - first);
        for (int32_t entry = first; entry < first + count; entry++)
            starts[source.entries[entry] + 2]++;
        sp_spend(owner, count);
    }
    for (int32_t target = 0; target < num_targets; target++)
        starts[target + 2] += starts[target + 1];
    for (int32_t list = 0; list < num_lists; list++) {
        FOR_EACH (target, source, list)
            entries[starts[target + 1]++] = list;
        sp_spend(owner, 4 + 2 * (int64_t)sp_length(source, list));
    }
    return (lists){starts, entries};
}

double *sp_transpose_weights(arena *memory, lists source, const double *weights, int32_t num_lists,
                             lists transposed, int32_t num_targets) {
    double *made = NEW(memory, double, source.starts[num_lists]);
    int32_t *next = NEW_COPY(memory, int32_t, transposed.starts, num_targets);
    for (int32_t entry = 0; entry < source.starts[num_lists]; entry++)
        made[next[source.entries[entry]]++] = weights[entry];
    sp_release(memory, next);
    return made;
}

lists sp_places_by_item(run *owner, arena *memory, const model *of, const int32_t *sets,
                        int32_t count) {
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)count + 1);
    for (int32_t place = 0; place < count; place++)
        starts[place + 1] = starts[place] + sp_length(of->items_of, sets[place]);
    int32_t *entries = NEW(memory, int32_t, starts[count]);
    for (int32_t place = 0; place < count; place++)
        COPY(entries + starts[place], sp_list(of->items_of, sets[place]),
             starts[place + 1] - starts[place]);
    return sp_transpose(owner, memory, (lists){starts, entries}, count, of->num_items);
}
