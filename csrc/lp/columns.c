/* Laying the loaded sets out for the kernels, and multiplying by them. */
#include "lp/columns.h"

/* Sets are ordered by length up to this, so that the blocks need little padding. */
#define LONGEST_SORTED 63
/* Going item by item costs about this many times more for each entry than the packed kernel. */
#define SCATTER_COST 2.5

columns sp_columns_new(run *owner, arena *memory, const model *of) {
    /* At least one vector, so that no set is variable 0. */
    int32_t first_set = sp_round_up(MAX(sp_num_rows(of), 1), LANES);
    return (columns){.owner = owner,
                     .memory = memory,
                     .model = of,
                     .first_set = first_set,
                     .variable_of = NEW_ZEROS(memory, int32_t, of->num_sets),
                     .packed = {.num_items = sp_num_rows(of)}};
}

static void number_by_length(columns *self, const int32_t *sets, int32_t count) {
    lists items_of = self->model->items_of;
    int32_t next[LONGEST_SORTED + 2] = {self->first_set};
    for (int32_t place = 0; place < count; place++)
        next[MIN(sp_length(items_of, sets[place]), LONGEST_SORTED) + 1]++;
    for (int32_t length = 0; length <= LONGEST_SORTED; length++)
        next[length + 1] += next[length];
    for (int32_t place = 0; place < count; place++) {
        int32_t variable = next[MIN(sp_length(items_of, sets[place]), LONGEST_SORTED)]++;
        self->member[variable] = sets[place];
        self->variable_of[sets[place]] = variable;
    }
}

static void pack(columns *self) {
    lists items_of = self->model->items_of;
    packed_sets *packed = &self->packed;
    const int32_t *sets = self->member + self->first_set;
    packed->num_blocks = (self->count - self->first_set) / LANES;
    int64_t *starts = RESERVE(self->memory, packed->block_starts, packed->num_blocks + 1);
    starts[0] = 0;
    for (int32_t block = 0; block < packed->num_blocks; block++) {
        int32_t longest = 0;
        for (int32_t at = block * LANES; at < MIN((block + 1) * LANES, self->num_sets); at++)
            longest = MAX(longest, sp_length(items_of, sets[at]));
        starts[block + 1] = starts[block] + (int64_t)longest * LANES;
    }
    int32_t *items = RESERVE(self->memory, packed->items, starts[packed->num_blocks]);
    for (int32_t block = 0, padding = packed->num_items; block < packed->num_blocks; block++) {
        for (int64_t at = starts[block]; at < starts[block + 1]; at++)
            items[at] = padding;
        for (int32_t lane = 0; lane < MIN(LANES, self->num_sets - block * LANES); lane++) {
            int64_t at = starts[block] + lane - LANES;
            FOR_EACH (item, items_of, sets[block * LANES + lane])
                items[at += LANES] = item;
        }
        sp_spend(self->owner, 20 * LANES + starts[block + 1] - starts[block]);
    }
}

static void copy_bitsets(columns *self, const int32_t *sets) {
    const bitsets *all = &self->model->bits;
    int32_t count = self->count - self->first_set, num_planes = (all->num_items + 63) / 64;
    self->bits.num_items = all->num_items;
    self->bits.count = count;
    uint64_t *words = RESERVE(self->memory, self->bits.planes, (int64_t)num_planes * count);
    for (int32_t place = 0; place < self->num_sets; place++) {
        self->member[self->first_set + place] = sets[place];
        self->variable_of[sets[place]] = self->first_set + place;
    }
    for (int32_t plane = 0; plane < num_planes; plane++) {
        const uint64_t *source = all->planes + (int64_t)plane * all->count;
        for (int32_t place = 0; place < count; place++)
            *words++ = place < self->num_sets ? source[sets[place]] : 0;
    }
    sp_spend(self->owner, (int64_t)count * (2 + num_planes));
}

void sp_columns_load(columns *self, const int32_t *sets, int32_t count) {
    for (int32_t place = 0; place < self->num_sets; place++)
        self->variable_of[self->member[self->first_set + place]] = 0;
    self->num_sets = count;
    self->count = self->first_set + sp_round_up(count, LANES);
    RESERVE(self->memory, self->member, self->count);
    RESERVE(self->memory, self->row.values, self->count);
    RESERVE(self->memory, self->row.indices, self->count);
    for (int32_t variable = 0; variable < self->first_set; variable++)
        self->member[variable] = variable < sp_num_rows(self->model) ? ~variable : NO_MEMBER;
    for (int32_t variable = self->first_set + count; variable < self->count; variable++)
        self->member[variable] = NO_MEMBER;
    if (self->model->bits.planes) {
        copy_bitsets(self, sets);
    } else {
        number_by_length(self, sets, count);
        pack(self);
    }
    if (self->model->limits.count > 0)
        sp_weight_rows_load(self->owner, self->memory, &self->weights, self->model, self->member,
                            self->first_set, count);
    self->has_item_lists = self->row_is_listed = false;
}

static void list_by_item(columns *self) {
    lists items_of = self->model->items_of;
    int32_t num_items = self->model->num_items, end = self->first_set + self->num_sets;
    int32_t *starts = RESERVE(self->memory, self->item_starts, num_items + 2);
    CLEAR(starts, num_items + 2);
    for (int32_t variable = self->first_set; variable < end; variable++)
        FOR_EACH (item, items_of, self->member[variable])
            starts[item + 2]++;
    for (int32_t item = 0; item < num_items; item++)
        starts[item + 2] += starts[item + 1];
    RESERVE(self->memory, self->item_variables, starts[num_items + 1]);
    for (int32_t variable = self->first_set; variable < end; variable++)
        FOR_EACH (item, items_of, self->member[variable])
            self->item_variables[starts[item + 1]++] = variable;
    self->has_item_lists = true;
    sp_spend(self->owner, 3 * (int64_t)starts[num_items] + 10 * (int64_t)self->num_sets);
}

static void multiply_by_row(columns *self, const vector *by_row, bool lists_indices) {
    lists variables_of = {self->item_starts, self->item_variables};
    int32_t num_items = self->model->num_items;
    if (self->row_is_listed)
        sp_vector_clear(&self->row);
    else
        CLEAR(self->row.values, self->count);
    vector row = {self->row.values, self->row.indices, 0};
    for (int32_t place = 0; place < by_row->count; place++) {
        int32_t item = by_row->indices[place];
        double value = by_row->values[item];
        sp_vector_add(&row, item, value);
        if (item >= num_items) {
            self->row = row;
            sp_add_weight_row(self->owner->kernels, &self->weights, item - num_items, value,
                              &self->row, lists_indices);
            row = self->row;
        } else if (lists_indices) {
            FOR_EACH (variable, variables_of, item)
                sp_vector_add(&row, variable, value);
        } else {
            FOR_EACH (variable, variables_of, item)
                row.values[variable] += value;
        }
    }
    self->row = row;
    self->row_is_listed = lists_indices;
}

/* Returns false, with nothing done, if the packed kernel would be faster. */
static bool multiply_sparsely(columns *self, const vector *by_row, int64_t packed_work) {
    int32_t num_items = self->model->num_items;
    if (!self->has_item_lists)
        list_by_item(self);
    int64_t touched = 0, weighed = 0;
    for (int32_t place = 0; place < by_row->count; place++) {
        int32_t row = by_row->indices[place];
        if (row < num_items)
            touched += 8 + self->item_starts[row + 1] - self->item_starts[row];
        else
            weighed += 8 + sp_weight_row_length(&self->weights, row - num_items);
    }
    if ((double)touched * SCATTER_COST >= 2 * (double)packed_work + self->count)
        return false;
    touched += weighed;
    multiply_by_row(self, by_row,
                    touched < self->count / 4 && (weighed == 0 || weighed < self->weights.count));
    sp_spend(self->owner, self->row_is_listed ? 4 * touched : touched - weighed / 2);
    return true;
}

void sp_columns_multiply(columns *self, const vector *by_row, bool may_list) {
    int32_t num_items = self->model->num_items;
    int64_t work = self->bits.planes ? (int64_t)self->bits.count * (self->bits.num_items + 8) / 48
                                     : self->packed.block_starts[self->packed.num_blocks] / 2;
    if (may_list && by_row->count * SCATTER_COST < sp_num_rows(self->model) &&
        multiply_sparsely(self, by_row, work))
        return;
    COPY(self->row.values, by_row->values, self->first_set);
    const kernels *fast = self->owner->kernels;
    double *sums = self->row.values + self->first_set;
    if (self->bits.planes)
        fast->sum_over_bitsets(&self->bits, 0, self->bits.count, by_row->values, NULL, sums);
    else
        fast->sum_over_sets(&self->packed, by_row->values, sums);
    for (int32_t place = 0; self->model->limits.count > 0 && place < by_row->count; place++) {
        int32_t row = by_row->indices[place];
        if (row >= num_items)
            work += sp_add_weight_row(fast, &self->weights, row - num_items, by_row->values[row],
                                      &self->row, false);
    }
    self->row_is_listed = false;
    sp_spend(self->owner, work);
}
