/* A key is the free sets as runs of bitset words, the widths of their ranges, and then what each
 * binding row still allows. */
#include "listing/survey.h"

surveyor sp_surveyor_new(arena *memory, const ledger *of, const int32_t *item_order) {
    const model *shape = of->model;
    int64_t num_words = shape->num_sets / 64 + 1, num_rows = sp_num_rows(shape);
    surveyor made = {
        .ledger = of,
        .item_rank = NEW(memory, int32_t, shape->num_items),
        .members = NEW_ZEROS(memory, uint64_t, num_words),
        .row_seen = NEW_ZEROS(memory, int64_t, num_rows),
        .rows = NEW(memory, int32_t, num_rows + 1),
        .reordered = NEW(memory, int32_t, of->num_free + 1),
        .key = NEW(memory, uint64_t, 2 * num_words + 1 + shape->ranges.count + 3 * num_rows)};
    for (int32_t rank = 0; rank < shape->num_items; rank++)
        made.item_rank[item_order[rank]] = rank;
    return made;
}

static uint64_t pair(int32_t high, int32_t low) {
    return (uint64_t)(uint32_t)high << 32 | (uint32_t)low;
}

static void add_member(surveyor *self, int32_t set) {
    self->members[set >> 6] |= (uint64_t)1 << (set & 63);
}

/* Returns whether it was one. */
static bool remove_member(surveyor *self, int32_t set) {
    uint64_t bit = self->members[set >> 6] & (uint64_t)1 << (set & 63);
    self->members[set >> 6] ^= bit;
    return bit != 0;
}

/* Lists the set's binding rows that this visit has not reached, and returns the new count. */
static inline int32_t add_rows(surveyor *self, int32_t set, int32_t count) {
    const ledger *of = self->ledger;
    FOR_EACH (item, of->model->items_of, set) {
        self->rows[count] = item;
        count += (self->row_seen[item] != self->visit) & sp_item_binds(of->items[item]);
        self->row_seen[item] = self->visit;
    }
    if (of->limits.count > 0)
        FOR_EACH (limit, of->model->limits.of_set, set) {
            int32_t row = self->rows[count] = of->model->num_items + limit;
            count +=
                self->row_seen[row] != self->visit && sp_limit_binds(&of->limits.accounts[limit]);
            self->row_seen[row] = self->visit;
        }
    of->owner->work +=
        4 + 2 * (sp_length(of->model->items_of, set) + sp_weights_in(of->model, set));
    return count;
}

/* Writes the members within these words, clears them, and puts them in order in `reordered`. */
static uint64_t *write_sets(surveyor *self, int32_t first, int32_t last, uint64_t *key) {
    uint64_t *heading = NULL;
    for (int32_t word = first, count = 0; word <= last; word++) {
        uint64_t bits = self->members[word];
        if (!bits) {
            heading = NULL;
            continue;
        }
        if (!heading)
            *(heading = key++) = pair(word, 0);
        ++*heading;
        *key++ = bits;
        self->members[word] = 0;
        for (; bits; bits &= bits - 1)
            self->reordered[count++] = 64 * word + sp_lowest_bit_of_64(bits);
    }
    *key++ = 0;
    return key;
}

/* An item with room for one in all needs no words: it is uncovered if a free set holds it. */
static uint64_t *write_row(const ledger *of, int32_t row, uint64_t *key) {
    if (row < of->model->num_items) {
        item_account item = of->items[row];
        if (of->model->upper[row] > 1) {
            *key++ = (uint64_t)row;
            *key++ = pair(MAX(item.need, 0), MIN(item.room, item.holders));
        }
        return key;
    }
    const limit_account *limit = &of->limits.accounts[row - of->model->num_items];
    *key++ = (uint64_t)row;
    *key++ = (uint64_t)(MAX(limit->lower, limit->low) - limit->low);
    *key++ = (uint64_t)(MIN(limit->upper, limit->high) - limit->low);
    return key;
}

/* Items come first, by their choices and then their rank. Limits go by their free sets. */
static uint64_t urgency(const surveyor *self, int32_t row) {
    const ledger *of = self->ledger;
    if (row < of->model->num_items)
        return pair(sp_item_choices(of->items[row]), self->item_rank[row]);
    return pair(INT32_MAX, of->limits.accounts[row - of->model->num_items].num_free);
}

survey sp_survey(surveyor *self, const int32_t *sets, int32_t count) {
    const ledger *of = self->ledger;
    int32_t first = INT32_MAX, last = 0, num_rows = 0, best = -1;
    for (int32_t place = 0; place < count; place++) {
        add_member(self, sets[place]);
        first = MIN(first, sets[place] >> 6);
        last = MAX(last, sets[place] >> 6);
    }
    uint64_t *key = write_sets(self, first, last, self->key), least = UINT64_MAX;
    self->visit++;
    for (int32_t place = 0; place < count; place++) {
        int32_t set = self->reordered[place];
        if (sp_range_of(of->model, set) >= 0)
            *key++ = (uint64_t)(of->uses[set].most - of->uses[set].least);
        num_rows = add_rows(self, set, num_rows);
    }
    for (int32_t place = 0; place < num_rows; place++) {
        int32_t row = self->rows[place];
        key = write_row(of, row, key);
        best = urgency(self, row) < least ? row : best;
        least = MIN(least, urgency(self, row));
    }
    sp_spend(of->owner, 30 + 3 * (int64_t)count + 4 * (int64_t)num_rows + last - first);
    return (survey){{self->key, (int32_t)(key - self->key)},
                    best < 0                      ? sp_split_set(of, sets[0])
                    : best < of->model->num_items ? sp_split_item(of, best)
                                                  : sp_split_limit(of, best - of->model->num_items),
                    best < 0};
}

/* Moves the row's members to `reordered`, and returns the new count of those. */
static int32_t reach_sets(surveyor *self, int32_t row, int32_t count) {
    const ledger *of = self->ledger;
    if (row < of->model->num_items) {
        FOR_EACH (set, of->holders, row) {
            self->reordered[count] = set;
            count += remove_member(self, set);
        }
        sp_spend(of->owner, 4 + 2 * (int64_t)sp_length(of->holders, row));
        return count;
    }
    const limit_account *limit = &of->limits.accounts[row - of->model->num_items];
    for (int32_t at = limit->first_free; at < limit->end; at++) {
        self->reordered[count] = of->limits.terms[at].set;
        count += remove_member(self, of->limits.terms[at].set);
    }
    sp_spend(of->owner, 4 + 2 * (int64_t)(limit->end - limit->first_free));
    return count;
}

void sp_group_components(surveyor *self, int32_t *sets, int32_t count, int32_t *sizes) {
    for (int32_t place = 0; place < count; place++)
        add_member(self, sets[place]);
    self->visit++;
    for (int32_t place = 0, filled = 0; filled < count; place++) {
        if (!remove_member(self, sets[place]))
            continue;
        int32_t first = filled;
        self->reordered[filled++] = sets[place];
        for (int32_t next = first; next < filled && filled < count; next++)
            for (int32_t left = add_rows(self, self->reordered[next], 0); left > 0; left--)
                filled = reach_sets(self, self->rows[left - 1], filled);
        sizes[first] = filled - first;
    }
    COPY(sets, self->reordered, count);
}
