/* Adding and dropping cuts. */
#include "cuts/adding.h"

#include "model/prepare.h"

/* Relative to the largest, a multiplier this small is rounding. */
#define NEGLIGIBLE_MULTIPLIER 1e-9

typedef struct adder {
    run *owner;
    arena *bulk, *scratch;
    const model *of;
    derived made;
    const cut *cuts;
    int32_t num_cuts;
    int32_t *row_of; /* by cut: its item, or the complement of its limit */
    lists cuts_of;   /* by set */
    const double *weights;
} adder;

/* Numbers the old items and the old limits that stay, each from 0, and says how many of each. */
static void number_old_rows(adder *self, const double *multipliers) {
    const model *of = self->of;
    model *to = self->made.model;
    double largest = 0;
    for (int32_t row = 0; multipliers && row < sp_num_rows(of); row++)
        largest = MAX(largest, fabs(multipliers[row]));
    to->limits.count = 0;
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        bool is_item = row < of->num_items;
        bool is_cut =
            row >= (is_item ? of->num_items - of->num_cuts : sp_num_rows(of) - of->limits.num_cuts);
        bool stays =
            !is_cut || !multipliers || fabs(multipliers[row]) > NEGLIGIBLE_MULTIPLIER * largest;
        self->made.row_at[row] = !stays ? NO_ITEM : is_item ? to->num_items++ : to->limits.count++;
    }
}

bool sp_is_item_cut(const model *of, const cut *added) {
    for (int32_t place = 0; place < added->count; place++)
        if (added->terms[place].weight != added->terms[0].weight ||
            sp_range_of(of, added->terms[place].set) >= 0)
            return false;
    return added->terms[0].weight == 1 ? added->upper >= 0
                                       : added->terms[0].weight == -1 && added->upper < 0;
}

static limit_row limit_of(const model *of, const cut *added) {
    double largest = 0;
    bool is_whole = true;
    for (int32_t place = 0; place < added->count; place++) {
        largest = MAX(largest, fabs(added->terms[place].weight));
        is_whole &= !sp_is_divisible(of, added->terms[place].set);
    }
    double grain = sp_power_of_two(1 / largest);
    return (limit_row){-INFINITY, added->upper * grain, grain, is_whole};
}

static void set_ends(adder *self, odd_subsets subsets) {
    const model *of = self->of;
    model *to = self->made.model;
    int64_t most_items = (int64_t)to->num_items + subsets.count + self->num_cuts;
    int32_t *lower = NEW_ZEROS(self->bulk, int32_t, most_items),
            *upper = NEW(self->bulk, int32_t, most_items);
    limit_row *limits = NEW(self->bulk, limit_row, to->limits.count + self->num_cuts);
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        int32_t number = self->made.row_at[row];
        if (number != NO_ITEM && row < of->num_items) {
            lower[number] = of->lower[row];
            upper[number] = of->upper[row];
        } else if (number != NO_ITEM) {
            limits[number] = of->limits.list[row - of->num_items];
        }
    }
    for (int32_t number = 0; number < self->num_cuts; number++) {
        const cut *added = &self->cuts[number];
        if (!sp_is_item_cut(of, added)) {
            limits[to->limits.count] = limit_of(of, added);
            self->row_of[number] = ~to->limits.count++;
            continue;
        }
        int32_t item = self->row_of[number] = to->num_items++;
        bool is_cover = added->terms[0].weight < 0;
        sp_set_item_ends(&lower[item], &upper[item], is_cover ? (int64_t)-added->upper : 0,
                         is_cover ? SETPART_UNLIMITED : (int64_t)added->upper, of->num_sets);
    }
    for (int32_t subset = 0; subset < subsets.count; subset++)
        upper[to->num_items++] = MIN(sp_length(subsets.items, subset) / 2, of->num_sets);
    to->num_cuts = to->num_items - (of->num_items - of->num_cuts);
    to->limits.num_cuts = to->limits.count - (of->limits.count - of->limits.num_cuts);
    to->lower = lower;
    to->upper = upper;
    to->limits.list = limits;
}

static void list_cuts_by_set(adder *self) {
    int32_t *starts = NEW_ZEROS(self->scratch, int32_t, self->num_cuts + 1);
    for (int32_t number = 0; number < self->num_cuts; number++)
        starts[number + 1] = starts[number] + self->cuts[number].count;
    int32_t *sets = NEW(self->scratch, int32_t, starts[self->num_cuts]);
    double *weights = NEW(self->scratch, double, starts[self->num_cuts]);
    for (int32_t number = 0, filled = 0; number < self->num_cuts; number++)
        for (int32_t place = 0; place < self->cuts[number].count; place++) {
            sets[filled] = self->cuts[number].terms[place].set;
            weights[filled++] = self->cuts[number].terms[place].weight;
        }
    lists sets_of = {starts, sets};
    self->cuts_of =
        sp_transpose(self->owner, self->scratch, sets_of, self->num_cuts, self->of->num_sets);
    self->weights = sp_transpose_weights(self->scratch, sets_of, weights, self->num_cuts,
                                         self->cuts_of, self->of->num_sets);
}

/* Appends the subsets that hold two or more of the set's items. `last_set` remembers, for each
 * subset, 2 * (set + 1) after one of them and one more after two. */
static int32_t list_cuts_of(lists items_of, int32_t set, lists subsets_of, uint32_t *last_set,
                            int32_t *cuts) {
    int32_t count = 0;
    uint32_t once = 2 * ((uint32_t)set + 1);
    FOR_EACH (item, items_of, set)
        FOR_EACH (subset, subsets_of, item) {
            cuts[count] = subset;
            count += last_set[subset] == once;
            last_set[subset] = last_set[subset] >= once ? once + 1 : once;
        }
    sp_sort_indices(cuts, count);
    return count;
}

static void list_items(adder *self, odd_subsets subsets) {
    const model *of = self->of;
    const int32_t *row_at = self->made.row_at;
    lists subsets_of =
        sp_transpose(self->owner, self->scratch, subsets.items, subsets.count, of->num_items);
    uint32_t *last_set = NEW_ZEROS(self->scratch, uint32_t, subsets.count);
    int32_t *starts = NEW_ZEROS(self->bulk, int32_t, (int64_t)of->num_sets + 1), filled = 0;
    int32_t *entries =
        NEW(self->bulk, int32_t, sp_num_entries(of) + (int64_t)sp_num_entries(of) / 4);
    int32_t first_subset = self->made.model->num_items - subsets.count;
    for (int32_t set = 0; set < of->num_sets; set++) {
        RESERVE(self->bulk, entries,
                (int64_t)filled + sp_length(of->items_of, set) + subsets.count + self->num_cuts);
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = row_at[item];
            filled += row_at[item] != NO_ITEM;
        }
        FOR_EACH (number, self->cuts_of, set) {
            entries[filled] = self->row_of[number];
            filled += self->row_of[number] >= 0;
        }
        int32_t count = list_cuts_of(of->items_of, set, subsets_of, last_set, entries + filled);
        for (; count > 0; count--)
            entries[filled++] += first_subset;
        starts[set + 1] = filled;
        sp_spend(self->owner, 15 + 6 * (int64_t)(filled - starts[set]));
    }
    self->made.model->items_of = (lists){starts, entries};
}

static void list_weights(adder *self) {
    const model *of = self->of;
    limit_block *limits = &self->made.model->limits;
    int64_t room = (int64_t)sp_num_weights(of) + self->cuts_of.starts[of->num_sets];
    int32_t *starts = NEW_ZEROS(self->bulk, int32_t, (int64_t)of->num_sets + 1), filled = 0;
    int32_t *rows = NEW(self->bulk, int32_t, room);
    double *weights = NEW(self->bulk, double, room);
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH_WEIGHT (row, weight, of, set) {
            rows[filled] = self->made.row_at[of->num_items + row];
            weights[filled] = weight;
            filled += rows[filled] != NO_ITEM;
        }
        for (int32_t at = self->cuts_of.starts[set]; at < self->cuts_of.starts[set + 1]; at++) {
            int32_t row = ~self->row_of[self->cuts_of.entries[at]];
            if (row < 0)
                continue;
            rows[filled] = row;
            weights[filled++] = self->weights[at] * limits->list[row].grain;
        }
        starts[set + 1] = filled;
        sp_spend(self->owner, 6 + 3 * (int64_t)(filled - starts[set]));
    }
    limits->of_set = (lists){starts, rows};
    limits->weights = weights;
}

derived sp_with_cuts(run *owner, model_memory memory, const model *of, const double *multipliers,
                     odd_subsets subsets, const cut *cuts, int32_t num_cuts) {
    arena *scratch = sp_arena_open(owner);
    adder self = {owner,
                  memory.bulk,
                  scratch,
                  of,
                  sp_derive_same_sets(owner, memory, of),
                  cuts,
                  num_cuts,
                  NEW(scratch, int32_t, num_cuts),
                  {NULL, NULL},
                  NULL};
    model *to = self.made.model;
    number_old_rows(&self, multipliers);
    set_ends(&self, subsets);
    list_cuts_by_set(&self);
    list_items(&self, subsets);
    if (to->limits.count > 0)
        list_weights(&self);
    sp_arena_close(scratch);
    for (int32_t row = of->num_items; row < sp_num_rows(of); row++)
        self.made.row_at[row] += self.made.row_at[row] == NO_ITEM ? 0 : to->num_items;
    self.made.heir_of = self.made.row_at;
    sp_add_bitsets(owner, memory.bulk, to);
    return self.made;
}
