/* Edits to one set at a time. */
#include "restate/edits.h"

/* A divisible set that moves in finer steps than one in this many is best left as it is. */
#define FINEST_STEP 4096
/* Merging turns items into limits, so it must remove this part of the sets. */
#define LEAST_MERGED_PART 0.25
/* A slack that is this many times as dear as another set stays, so that a cutoff can rule it out.
 */
#define PENALTY_FACTOR 1000

typedef struct column {
    const int32_t *rows;
    const double *weights;
    int32_t count;
} column;

static column column_of(draft_columns all, int32_t set) {
    return (column){sp_list(all.rows_of, set), all.weights + all.rows_of.starts[set],
                    sp_length(all.rows_of, set)};
}

static row_term *find_term(const draft_row *row, int32_t set) {
    row_term *part = row->terms;
    while (part->set != set)
        part++;
    return part;
}

/* Whether the row leaves whole room for its one divisible set, whatever the others are. */
static bool has_whole_room(const draft *self, const draft_row *row, const int32_t *num_divisible) {
    return row->is_exact && num_divisible[row - self->rows] == 1 && sp_is_integer(row->lower) &&
           sp_is_integer(row->upper);
}

/* With the other sets whole, each end of what is left to this one is a multiple of 1 over its
 * weight. One end is a best choice, and an equality leaves no other. */
static void make_whole(draft *self, int32_t set, column own, int32_t *num_divisible,
                       bool keeps_all) {
    double steps = own.count > 0 ? fabs(own.weights[0]) : 1;
    bool is_determined = false, is_whole = !keeps_all;
    for (int32_t place = 0; place < own.count; place++) {
        const draft_row *row = &self->rows[own.rows[place]];
        bool fits = has_whole_room(self, row, num_divisible);
        is_whole &= fits && fabs(own.weights[place]) == steps;
        is_determined |= fits && row->lower == row->upper && fabs(own.weights[place]) == 1;
    }
    steps = is_determined ? 1 : steps;
    span uses = {self->spans[set].least * steps, self->spans[set].most * steps};
    span given = self->source->ranges.spans[sp_range_of(self->source, set)];
    /* An end that was only inferred is loose, and may be rounded. */
    is_whole &= sp_is_integer(given.least) && sp_is_integer(given.most) && steps <= FINEST_STEP;
    if ((!is_whole && !is_determined) || ceil(uses.least) > floor(uses.most))
        return;
    self->spans[set] = (span){ceil(uses.least) + 0.0, floor(uses.most)};
    self->is_divisible[set] = false;
    self->costs[set] /= steps;
    self->has_whole_costs &= sp_is_integer(self->costs[set]);
    for (int32_t place = 0; place < own.count; place++) {
        num_divisible[own.rows[place]]--;
        if (steps != 1)
            find_term(&self->rows[own.rows[place]], set)->weight /= steps;
    }
    if (steps != 1)
        sp_add_step(self->steps, (step){.kind = STEP_SCALE, .set = set, .amount = steps});
    self->num_changes++;
}

/* Whether the set's cost can be passed to the others of its row with no digit lost. */
static bool can_pass_cost(const draft *self, int32_t set, const draft_row *row, double weight) {
    double cost = self->costs[set], magnitude = fabs(cost * row->upper);
    bool is_alone = self->is_divisible[set];
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        is_alone &= part->set == set || self->costs[part->set] == 0;
        magnitude += fabs(cost * part->weight);
    }
    return cost == 0 || is_alone ||
           (self->has_whole_costs && row->is_exact && fabs(weight) == 1 &&
            sp_is_integer(row->upper) && magnitude < EXACT_INTEGERS / 4 / self->num_rows);
}

/* Whether it is a whole set that is far dearer than another of its row. */
static bool is_penalty(const draft *self, int32_t set, const draft_row *row) {
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        double cost = fabs(self->costs[part->set]);
        if (cost > 0 && fabs(self->costs[set]) > PENALTY_FACTOR * cost)
            return !self->is_divisible[set];
    }
    return false;
}

/* A set whose only row is an equality is the slack of that row. */
static bool substitute(draft *self, int32_t set, draft_row *row, int32_t num_divisible) {
    span uses = self->spans[set];
    double weight = find_term(row, set)->weight, total = row->upper;
    bool is_free = self->is_divisible[set] || (fabs(weight) == 1 && row->is_exact &&
                                               num_divisible == 0 && sp_is_integer(total));
    bool is_exact = row->is_exact && sp_is_integer(uses.least) && sp_is_integer(uses.most);
    for (int side = 0; side < 2; side++) {
        double end = side ? uses.most : uses.least;
        is_free &= !isfinite(end) || end == 0 || (is_exact && fabs(weight * end) < EXACT_INTEGERS);
    }
    if (row->lower != total || !is_free || row->count < 2 || is_penalty(self, set, row) ||
        !can_pass_cost(self, set, row, weight))
        return false;
    sp_add_step(self->steps, (step){STEP_SUBSTITUTE, set, 0, row->count, total, uses, row->terms});
    *find_term(row, set) = row->terms[row->count - 1];
    row->count--;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        self->costs[part->set] -= self->costs[set] * part->weight / weight;
        self->has_whole_costs &= sp_is_integer(self->costs[part->set]);
    }
    sp_add(&self->offset, self->costs[set] * total / weight);
    draft_row low = *row, high = *row;
    span taken = {weight * (weight > 0 ? uses.least : uses.most),
                  weight * (weight > 0 ? uses.most : uses.least)};
    sp_shift_row(&low, isfinite(taken.most) ? taken.most : 0);
    sp_shift_row(&high, isfinite(taken.least) ? taken.least : 0);
    row->lower = isfinite(taken.most) ? low.lower : (double)-INFINITY;
    row->upper = isfinite(taken.least) ? high.upper : (double)INFINITY;
    self->spans[set] = (span){0, 0};
    self->costs[set] = 0;
    self->num_changes++;
    return true;
}

/* If no row minds fewer uses and they cost no more, the fewest are best; and likewise for more. */
static void fix_if_harmful(draft *self, int32_t set, column own) {
    bool may_fall = self->costs[set] >= 0, may_rise = self->costs[set] <= 0;
    for (int32_t place = 0; place < own.count; place++) {
        const draft_row *row = &self->rows[own.rows[place]];
        may_fall &= !isfinite(own.weights[place] > 0 ? row->lower : row->upper);
        may_rise &= !isfinite(own.weights[place] > 0 ? row->upper : row->lower);
    }
    double end = may_fall && fabs(self->spans[set].least) <= FAR_END  ? self->spans[set].least
                 : may_rise && fabs(self->spans[set].most) <= FAR_END ? self->spans[set].most
                                                                      : (double)NAN;
    if (isnan(end))
        return;
    self->spans[set] = (span){end, end};
    self->num_changes++;
}

void sp_simplify_sets(draft *self, bool keeps_all) {
    arena *memory = sp_arena_open(self->owner);
    draft_columns all = sp_draft_columns(self, memory);
    int32_t *num_divisible = NEW_ZEROS(memory, int32_t, self->num_rows);
    for (int32_t set = 0; set < self->num_sets; set++)
        if (self->is_divisible[set])
            FOR_EACH (row, all.rows_of, set)
                num_divisible[row]++;
    for (int32_t set = 0; set < self->num_sets; set++) {
        column own = column_of(all, set);
        if (self->spans[set].least == self->spans[set].most || sp_is_pinned(self, set))
            continue;
        sp_spend(self->owner, 10 + 4 * (int64_t)own.count);
        if (own.count == 1 && !sp_is_binary(self, set) &&
            self->rows[own.rows[0]].lower == self->rows[own.rows[0]].upper) {
            sp_spend(self->owner, self->rows[own.rows[0]].count);
            if (substitute(self, set, &self->rows[own.rows[0]], num_divisible[own.rows[0]]))
                continue;
        }
        if (self->is_divisible[set])
            make_whole(self, set, own, num_divisible, keeps_all);
        if (!keeps_all)
            fix_if_harmful(self, set, own);
    }
    sp_arena_close(memory);
}

static bool are_equal(const draft *self, draft_columns all, int32_t first, int32_t second) {
    column one = column_of(all, first), other = column_of(all, second);
    return self->costs[first] == self->costs[second] && one.count == other.count &&
           self->is_divisible[first] == self->is_divisible[second] &&
           memcmp(one.rows, other.rows, (size_t)one.count * sizeof *one.rows) == 0 &&
           memcmp(one.weights, other.weights, (size_t)one.count * sizeof *one.weights) == 0;
}

/* Returns how many sets have a keeper: an earlier set that is equal. */
static int32_t find_keepers(const draft *self, arena *memory, int32_t *keeper_of) {
    enum { MOST_TRIES = 8 }; /* so that sets made to collide cannot make this slow */
    draft_columns all = sp_draft_columns(self, memory);
    int32_t num_slots = 2 * self->num_sets + 1, count = 0;
    int32_t *slots = NEW_ZEROS(memory, int32_t, (int64_t)num_slots + MOST_TRIES); /* set + 1 */
    for (int32_t set = 0; set < self->num_sets; set++) {
        span uses = self->spans[set];
        keeper_of[set] = -1;
        if (uses.least != 0 || uses.most == 0 || !sp_is_integer(uses.most) ||
            (isfinite(uses.most) && uses.most > FAR_END) || sp_is_pinned(self, set))
            continue;
        uint64_t hash = sp_bits_of(self->costs[set]);
        for (int32_t at = all.rows_of.starts[set]; at < all.rows_of.starts[set + 1]; at++)
            hash = hash * 0x9e3779b97f4a7c15u + (uint64_t)all.rows_of.entries[at] +
                   (sp_bits_of(all.weights[at]) >> 32);
        int32_t *slot = slots + sp_random_below(&hash, num_slots), tries = 1;
        for (; *slot && tries < MOST_TRIES && !are_equal(self, all, *slot - 1, set); tries++)
            slot++;
        if (*slot && tries < MOST_TRIES)
            keeper_of[set] = *slot - 1;
        else
            *slot = set + 1;
        count += keeper_of[set] >= 0;
        sp_spend(self->owner, 20 + 4 * (int64_t)sp_length(all.rows_of, set));
    }
    return count;
}

bool sp_merge_equal_sets(draft *self) {
    arena *memory = sp_arena_open(self->owner);
    int32_t *keeper_of = NEW(memory, int32_t, self->num_sets);
    int32_t count = find_keepers(self, memory, keeper_of);
    bool pays = sp_use(self->owner, USE_MERGING, count >= LEAST_MERGED_PART * self->num_sets);
    for (int32_t set = 0; pays && set < self->num_sets; set++) {
        int32_t keeper = keeper_of[set];
        if (keeper < 0)
            continue;
        sp_add_step(self->steps, (step){.kind = STEP_MERGE,
                                        .set = set,
                                        .keeper = keeper,
                                        .amount = self->spans[keeper].most});
        self->spans[keeper].most += self->spans[set].most;
        self->spans[set] = (span){0, 0};
        self->num_changes++;
    }
    sp_arena_close(memory);
    return pays && count > 0;
}
