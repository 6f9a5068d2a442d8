/* Triples are found by trying each heavy pair. Larger subsets come from elimination modulo 2, as
 * for Caprara and Fischetti's zero-half cuts. */
#include "cuts/odd_subsets.h"

#include "lp/fractions.h"

/* A cut that is broken by less moves the bound too little to repay its row. */
#define LEAST_VIOLATION 0.05
/* Cuts on the same item tend to do the same job. */
#define MOST_CUTS_PER_ITEM 3
/* A set with four of the items should count twice, but can only count once. So larger subsets are
 * of use only where sets are short. The elimination is dense, which limits its size. */
#define LONGEST_MEAN_SET 4
#define MOST_ELIMINATED 3000
/* The work for triples, in passes over the model. */
#define MOST_TRIPLE_PASSES 200

typedef struct separation {
    run *owner;
    arena *memory;
    fractions parts;
    int32_t *hits; /* by set; all zero between uses */
    int32_t *starts, *items, count;
    ranked *by_violation;
} separation;

/* Keeps the subset if its cut is broken. */
static void try_subset(separation *self, const int32_t *items, int32_t size) {
    double violation = -(size / 2);
    uint64_t hash = 0;
    for (int32_t place = 0; place < size; place++)
        FOR_EACH (set, self->parts.sets_of, items[place])
            if (++self->hits[set] == 2) {
                violation += self->parts.levels[set];
                hash += sp_hash((uint64_t)set);
            }
    for (int32_t place = 0; place < size; place++)
        FOR_EACH (set, self->parts.sets_of, items[place])
            self->hits[set] = 0;
    sp_spend(self->owner, 60 * (int64_t)size);
    if (violation < LEAST_VIOLATION)
        return;
    RESERVE(self->memory, self->starts, self->count + 2);
    RESERVE(self->memory, self->by_violation, self->count + 1);
    int32_t begin = self->starts[self->count];
    COPY(RESERVE(self->memory, self->items, (int64_t)begin + size) + begin, items, size);
    self->starts[self->count + 1] = begin + size;
    /* Cuts that hold the same fractional sets get the same key, and so sort together. */
    double key = -round(1e3 * violation) + sp_hash_fraction(hash);
    self->by_violation[self->count] = (ranked){key, self->count};
    self->count++;
}

/* Adds the level of each set that holds `item` but not `other` to the weights of its items. */
static void spread_levels(separation *self, int32_t item, int32_t other, double *weights) {
    const fractions *parts = &self->parts;
    FOR_EACH (set, parts->sets_of, item) {
        if (other >= 0 && sp_find_index(sp_list(parts->sets_of, other),
                                        sp_length(parts->sets_of, other), set) >= 0)
            continue;
        FOR_EACH (held, parts->items_of, set)
            weights[held] += parts->levels[set];
        sp_spend(self->owner, 15 + sp_length(parts->items_of, set));
    }
}

/* Returns the item other than these two with the most weight, and clears the weights. */
static int32_t take_heaviest(const fractions *parts, const int32_t *pair, double *weights) {
    int32_t heaviest = -1;
    double most = 0;
    for (int32_t side = 0; side < 2; side++)
        FOR_EACH (set, parts->sets_of, pair[side])
            FOR_EACH (item, parts->items_of, set) {
                if (weights[item] > most && parts->is_single[item] && item != pair[0] &&
                    item != pair[1]) {
                    heaviest = item;
                    most = weights[item];
                }
                weights[item] = 0;
            }
    return heaviest;
}

static void find_triples(separation *self, int64_t deadline) {
    const fractions *parts = &self->parts;
    double *shared = NEW_ZEROS(self->memory, double, parts->num_items);
    double *weights = NEW_ZEROS(self->memory, double, parts->num_items);
    for (int32_t first = 0; first < parts->num_items && self->owner->work < deadline; first++) {
        if (!parts->is_single[first])
            continue;
        spread_levels(self, first, -1, shared);
        FOR_EACH (set, parts->sets_of, first)
            FOR_EACH (second, parts->items_of, set) {
                /* The three pairs of a broken cut share more than 1, so one has over a third. */
                bool is_heavy = shared[second] > 1.0 / 3 && shared[second] < 1 - LEAST_VIOLATION;
                shared[second] = 0;
                if (!is_heavy || second <= first || !parts->is_single[second])
                    continue;
                spread_levels(self, first, second, weights);
                spread_levels(self, second, first, weights);
                int32_t triple[3] = {first, second, 0};
                if ((triple[2] = take_heaviest(parts, triple, weights)) >= 0)
                    try_subset(self, triple, 3);
            }
    }
}

/* A row for each item: the sets that it holds, then the items that it is the sum of. */
typedef struct parity_matrix {
    uint32_t *rows;
    int32_t set_words, width;
    int32_t *items; /* scratch */
} parity_matrix;

static void try_row(separation *self, parity_matrix matrix, int32_t row) {
    const uint32_t *words = matrix.rows + row * matrix.width + matrix.set_words;
    int32_t size = 0;
    for (int32_t word = 0; word < matrix.width - matrix.set_words; word++)
        for (uint32_t rest = words[word]; rest; rest &= rest - 1)
            matrix.items[size++] = 32 * word + sp_lowest_bit(rest);
    if (size > 3 && size % 2 == 1)
        try_subset(self, matrix.items, size);
}

/* Each sum on the way is tried, as a cut often lies within a larger one that is not broken. */
static void eliminate_set(separation *self, parity_matrix matrix, int32_t set, bool *is_used) {
    int32_t num_items = self->parts.num_items, pivot = 0;
    while (pivot < num_items &&
           (is_used[pivot] || !sp_has_bit(matrix.rows + pivot * matrix.width, set)))
        pivot++;
    if (pivot == num_items)
        return;
    is_used[pivot] = true;
    for (int32_t item = pivot + 1; item < num_items; item++) {
        uint32_t *row = matrix.rows + item * matrix.width;
        if (is_used[item] || !sp_has_bit(row, set))
            continue;
        for (int32_t word = 0; word < matrix.width; word++)
            row[word] ^= matrix.rows[pivot * matrix.width + word];
        self->owner->work += matrix.width;
        try_row(self, matrix, item);
    }
    sp_spend(self->owner, 2 * (int64_t)num_items);
}

static void find_by_parity(separation *self) {
    const fractions *parts = &self->parts;
    int32_t num_items = parts->num_items, set_words = sp_words_for(parts->num_sets);
    parity_matrix matrix = {NULL, set_words, set_words + sp_words_for(num_items),
                            NEW(self->memory, int32_t, num_items)};
    matrix.rows = NEW_ZEROS(self->memory, uint32_t, (int64_t)num_items *matrix.width);
    bool *is_used = NEW_ZEROS(self->memory, bool, num_items);
    for (int32_t item = 0; item < num_items; item++) {
        is_used[item] = !parts->is_single[item];
        FOR_EACH (set, parts->sets_of, item)
            sp_set_bit(matrix.rows + item * matrix.width, set);
        sp_set_bit(matrix.rows + item * matrix.width + set_words, item);
    }
    /* A set that is held an odd number of times weakens the cut by its level. */
    ranked *by_level = NEW(self->memory, ranked, parts->num_sets);
    for (int32_t set = 0; set < parts->num_sets; set++)
        by_level[set] = (ranked){-parts->levels[set], set};
    sp_sort(self->owner, by_level, parts->num_sets);
    for (int32_t place = 0; place < parts->num_sets; place++)
        eliminate_set(self, matrix, by_level[place].index, is_used);
}

static odd_subsets choose_subsets(separation *self, int32_t most) {
    lists found = {self->starts, self->items};
    int32_t *uses = NEW_ZEROS(self->memory, int32_t, self->parts.num_items);
    int32_t *starts = NEW_ZEROS(self->memory, int32_t, self->count + 1), count = 0, filled = 0;
    int32_t *items = NEW(self->memory, int32_t, self->starts[self->count]);
    sp_sort(self->owner, self->by_violation, self->count);
    for (int32_t place = 0; place < self->count && count < most; place++) {
        int32_t subset = self->by_violation[place].index, most_uses = 0;
        FOR_EACH (item, found, subset)
            most_uses = MAX(most_uses, uses[item]);
        if (most_uses >= MOST_CUTS_PER_ITEM ||
            (place > 0 && self->by_violation[place].key == self->by_violation[place - 1].key))
            continue;
        FOR_EACH (item, found, subset) {
            uses[item]++;
            items[filled++] = self->parts.item_at[item];
        }
        starts[++count] = filled;
    }
    return (odd_subsets){count, {starts, items}};
}

odd_subsets sp_find_odd_subsets(run *owner, arena *memory, const relaxation *lp, int32_t most) {
    separation self = {.owner = owner,
                       .memory = memory,
                       .parts = sp_fractions(owner, memory, lp, NULL),
                       .hits = NEW_ZEROS(memory, int32_t, lp->num_fractional),
                       .starts = NEW_ZEROS(memory, int32_t, 2)};
    const fractions *parts = &self.parts;
    find_triples(&self, sp_deadline(owner, MOST_TRIPLE_PASSES * sp_pass_work(lp->model)));
    if (MAX(parts->num_items, parts->num_sets) <= MOST_ELIMINATED &&
        parts->items_of.starts[parts->num_sets] <= LONGEST_MEAN_SET * parts->num_sets)
        find_by_parity(&self);
    return choose_subsets(&self, most);
}
