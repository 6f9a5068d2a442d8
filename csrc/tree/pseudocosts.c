/* Keeping pseudocosts. */
#include "tree/pseudocosts.h"

#include "base/numbers.h"

#define RECORDS_PER_ITEM 32
#define MOST_RECORDS 65536

pseudocosts sp_pseudocosts_new(arena *memory, const model *of) {
    int32_t size = (int32_t)MIN(RECORDS_PER_ITEM * ((int64_t)sp_num_rows(of) + 1), MOST_RECORDS);
    return (pseudocosts){.records = NEW_ZEROS(memory, gain_record, size), .size = size};
}

void sp_pseudocosts_copy(pseudocosts *target, const pseudocosts *source) {
    COPY(target->records, source->records, source->size);
    target->of_pairs = source->of_pairs;
    target->of_sets = source->of_sets;
}

static gain_record *slot_of(const pseudocosts *self, const branch *split) {
    uint64_t seed = (uint64_t)split->first << 32 | (uint32_t)split->second;
    return &self->records[sp_random_below(&seed, self->size)];
}

static double distance(const branch *split, int side) {
    return MAX(side == SIDE_UP ? 1 - split->level : split->level, 1e-3);
}

static void add_gain(gain_record *record, int side, double rate) {
    enum { MOST_COUNTED = 1 << 20 };
    if (record->counts[side] == MOST_COUNTED) {
        record->sums[side] /= 2;
        record->counts[side] /= 2;
    }
    record->sums[side] += rate;
    record->counts[side]++;
}

void sp_record_gain(pseudocosts *self, const branch *split, int side, double gain) {
    gain_record *record = slot_of(self, split);
    if (record->first != split->first || record->second != split->second)
        *record = (gain_record){.first = split->first, .second = split->second};
    double rate = MAX(gain, 0) / distance(split, side);
    add_gain(record, side, rate);
    add_gain(split->second < 0 ? &self->of_sets : &self->of_pairs, side, rate);
}

int32_t sp_estimate_gains(const pseudocosts *self, branch *split) {
    const gain_record *own = slot_of(self, split);
    const gain_record *all = split->second < 0 ? &self->of_sets : &self->of_pairs;
    bool is_known = own->first == split->first && own->second == split->second;
    for (int side = SIDE_DOWN; side <= SIDE_UP; side++) {
        const gain_record *source = is_known && own->counts[side] > 0 ? own : all;
        double rate = source->counts[side] > 0 ? source->sums[side] / source->counts[side] : 0;
        split->gains[side] = rate * distance(split, side);
    }
    return is_known ? MIN(own->counts[SIDE_DOWN], own->counts[SIDE_UP]) : 0;
}
