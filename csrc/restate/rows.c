/* Edits to one row at a time. They are made only where the arithmetic is exact, or rounds outwards.
 */
#include "model/totals.h"
#include "restate/edits.h"

/* Splitting may add this many rows for each set. */
#define PAIRS_PER_SET 4
/* A row that is not whole, and misses by less, may be within the tolerance of terms that have left
 * it. */
#define DOUBTFUL_MISS 1e-6

static void remove_fixed_sets(draft *self, draft_row *row) {
    int32_t kept = 0;
    for (int32_t place = 0; place < row->count; place++) {
        row_term part = row->terms[place];
        span uses = self->spans[part.set];
        double amount = part.weight * uses.most;
        bool goes = uses.least == uses.most &&
                    (uses.most == 0 || uses.most == 1 ||
                     (row->is_exact && sp_is_integer(uses.most) && fabs(amount) < EXACT_INTEGERS));
        if (goes)
            sp_shift_row(row, amount);
        else
            row->terms[kept++] = part;
    }
    row->count = kept;
}

/* Returns whether the row's totals are whole numbers. */
static bool divide_row(draft *self, draft_row *row) {
    int64_t divisor = 0;
    bool is_whole = row->is_exact;
    for (int32_t place = 0; place < row->count && row->is_exact; place++) {
        divisor = divisor == 1 ? 1 : sp_common_divisor((int64_t)row->terms[place].weight, divisor);
        is_whole &= !self->is_divisible[row->terms[place].set];
    }
    double *ends[] = {&row->lower, &row->upper}, unit = (double)MAX(divisor, 1);
    for (int side = 0; side < 2; side++)
        if (isfinite(*ends[side]) &&
            (fabs(*ends[side]) > EXACT_INTEGERS / 4 || (!is_whole && fmod(*ends[side], unit) != 0)))
            return false;
    double lower = is_whole ? ceil(ceil(row->lower) / unit) : row->lower / unit;
    double upper = is_whole ? floor(floor(row->upper) / unit) : row->upper / unit;
    self->num_changes += lower * unit != row->lower || upper * unit != row->upper;
    for (int32_t place = 0; place < row->count && unit > 1; place++)
        row->terms[place].weight /= unit;
    row->lower = lower;
    row->upper = upper;
    return is_whole;
}

static reach reach_of(const draft *self, const draft_row *row) {
    reach made = {0};
    for (int32_t place = 0; place < row->count; place++)
        sp_extend_reach(&made, row->terms[place].weight, self->spans[row->terms[place].set]);
    return made;
}

/* For a row with an upper end alone. If one use less of a set is enough to meet it whatever the
 * others do, the weight need be no more than what the total can overshoot by. */
static void shrink_weights(draft *self, draft_row *row, const extreme *high, bool is_whole) {
    if (high->num_infinite > 0 || high->magnitude + fabs(row->upper) > EXACT_INTEGERS / 4)
        return;
    double excess = MAX(ceil(high->sum - row->upper + (is_whole ? 0 : 1e-12 * high->magnitude)), 1);
    for (row_term *part = row->terms; part < row->terms + row->count; part++) {
        if (fabs(part->weight) <= excess || self->is_divisible[part->set])
            continue;
        span uses = self->spans[part->set];
        double weight = copysign(excess, part->weight);
        sp_shift_row(row, (part->weight - weight) * (weight > 0 ? uses.most : uses.least));
        part->weight = weight;
        self->num_changes++;
    }
}

static void tidy_row(draft *self, draft_row *row) {
    remove_fixed_sets(self, row);
    bool is_whole = divide_row(self, row);
    reach within = reach_of(self, row);
    limit_row ends = {row->lower, row->upper, row->is_exact, is_whole};
    limit_row loose = {row->lower - DOUBTFUL_MISS, row->upper + DOUBTFUL_MISS, 0, false};
    self->is_infeasible |= sp_is_out_of_reach(is_whole ? &ends : &loose, &within);
    ends = sp_binding_part(ends, &within);
    if (row->count == 0 || (!isfinite(ends.lower) && !isfinite(ends.upper))) {
        sp_drop_row(row);
        return;
    }
    if (row->lower == row->upper || !row->is_exact ||
        (isfinite(ends.lower) && isfinite(ends.upper)))
        return;
    row->lower = ends.lower;
    row->upper = ends.upper;
    if (isfinite(row->upper)) {
        shrink_weights(self, row, &within.high, is_whole);
    } else {
        within.low.sum = -within.low.sum;
        sp_negate_row(row);
        shrink_weights(self, row, &within.low, is_whole);
        sp_negate_row(row);
    }
    divide_row(self, row);
}

void sp_tidy_rows(draft *self) {
    for (draft_row *row = self->rows; row < self->rows + self->num_rows; row++) {
        sp_spend(self->owner, 20 + 8 * (int64_t)row->count);
        if (row->count > 0 || isfinite(row->lower) || isfinite(row->upper))
            tidy_row(self, row);
    }
}

/* For a row with an upper end alone: the place of a set that leaves room for no other, while all
 * the others fit together; or -1. A negative weight counts as that of the complement. */
static int32_t find_switch(const draft *self, const draft_row *row) {
    double room = row->upper, total = 0, least = INFINITY;
    int32_t heaviest = 0;
    for (int32_t place = 0; place < row->count; place++) {
        double weight = row->terms[place].weight;
        if (!sp_is_binary(self, row->terms[place].set))
            return -1;
        room -= MIN(weight, 0);
        total += fabs(weight);
        least = MIN(least, fabs(weight));
        heaviest = fabs(weight) > fabs(row->terms[heaviest].weight) ? place : heaviest;
    }
    double most = fabs(row->terms[heaviest].weight);
    bool splits =
        total < EXACT_INTEGERS / 4 && most <= room && most + least > room && total - most <= room;
    return splits ? heaviest : -1;
}

void sp_split_big_rows(draft *self) {
    int64_t spare = PAIRS_PER_SET * (int64_t)self->num_sets;
    for (int32_t number = 0, count = self->num_rows; number < count; number++) {
        draft_row row = self->rows[number];
        if (row.count < 3 || row.count > spare || !row.is_exact ||
            isfinite(row.lower) == isfinite(row.upper))
            continue;
        if (isfinite(row.lower))
            sp_negate_row(&self->rows[number]);
        row = self->rows[number];
        int32_t found = find_switch(self, &row);
        sp_spend(self->owner, 4 * (int64_t)row.count);
        if (found < 0)
            continue;
        for (int32_t place = 0; place < row.count; place++) {
            row_term pair[] = {{row.terms[found].set, copysign(1, row.terms[found].weight)},
                               {row.terms[place].set, copysign(1, row.terms[place].weight)}};
            if (place != found)
                sp_add_row(self, pair, 2, -INFINITY, (pair[0].weight + pair[1].weight) / 2);
        }
        sp_drop_row(&self->rows[number]);
        spare -= row.count;
    }
}

/* 1 or -1 if the second row's weights are that many times the first's, in the same order; otherwise
 * 0. */
static double sign_between(const draft_row *first, const draft_row *second) {
    double sign = first->terms[0].weight == second->terms[0].weight ? 1 : -1;
    for (int32_t place = 0; place < first->count && first->count == second->count; place++)
        if (first->terms[place].set != second->terms[place].set ||
            first->terms[place].weight * sign != second->terms[place].weight)
            return 0;
    return first->count == second->count && first->is_exact == second->is_exact ? sign : 0;
}

int32_t sp_merge_equal_rows(draft *self) {
    enum { MOST_TRIES = 8 }; /* so that rows made to collide cannot make this slow */
    arena *memory = sp_arena_open(self->owner);
    int32_t num_slots = 2 * MIN(self->num_rows, INT32_MAX / 4) + 1, count = 0;
    draft_row **slots = NEW_ZEROS(memory, draft_row *, num_slots + MOST_TRIES);
    for (draft_row *row = self->rows; row < self->rows + self->num_rows; row++) {
        uint64_t hash = 0;
        for (const row_term *part = row->terms; part < row->terms + row->count; part++)
            hash = hash * 0x9e3779b97f4a7c15u + (uint64_t)part->set +
                   (sp_bits_of(fabs(part->weight)) >> 20);
        sp_spend(self->owner, 20 + 2 * (int64_t)row->count);
        if (row->count == 0)
            continue;
        draft_row **slot = slots + sp_random_below(&hash, num_slots);
        for (int32_t tries = 1; *slot && tries < MOST_TRIES && sign_between(*slot, row) == 0;
             tries++)
            slot++;
        double sign = *slot ? sign_between(*slot, row) : 0;
        double lower = sign == 0 ? 0 : MAX((*slot)->lower, sign > 0 ? row->lower : -row->upper);
        double upper = sign == 0 ? 0 : MIN((*slot)->upper, sign > 0 ? row->upper : -row->lower);
        if (sign == 0 ||
            lower > upper) { /* whether crossed ends are within the tolerance is not for here */
            *slot = row;
            continue;
        }
        (*slot)->lower = lower;
        (*slot)->upper = upper;
        sp_drop_row(row);
        count++;
    }
    self->num_changes += count;
    sp_arena_close(memory);
    return count;
}
