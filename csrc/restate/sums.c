/* A row that is a sum of others says nothing new, even to the LP, but hides which rows are items
 * and which sets are interchangeable. Only sums in which nothing cancels are looked for, as their
 * parts then lie within them. A set that is in just one part tells that part's factor. */
#include "restate/edits.h"

/* The search starts with this much work and this part of a pass over the model, and earns more
 * for each row that it drops. */
#define FIRST_WORK 30000
#define FIRST_PART 0.5
#define WORK_PER_DROPPED_TERM 200
#define MOST_PARTS 256
/* Factors are multiples of one over this. With numbers below the second, products are exact. */
#define FINEST_FACTOR 1024.0
#define LARGEST_NUMBER 1e9

typedef struct adder {
    draft *draft;
    lists rows_by_key;  /* by set: the rows that are looked for under it */
    double *left;       /* by set: the weight that no part has accounted for; 0 between rows */
    int32_t *num_parts; /* by set: the unused parts that hold it; 0 between rows */
    const draft_row *parts[MOST_PARTS];
    int32_t count, num_left;
    careful_sum lower, negated_upper; /* of the parts that are used */
    bool has_lower, has_upper;
} adder;

static bool is_modest(double number) {
    return sp_is_integer(number) && fabs(number) <= LARGEST_NUMBER;
}

static bool may_take_part(const draft_row *row) {
    bool may = row->count > 1 && row->is_exact && (isinf(row->lower) || is_modest(row->lower)) &&
               (isinf(row->upper) || is_modest(row->upper));
    for (int32_t place = 0; may && place < row->count; place++)
        may = fabs(row->terms[place].weight) <= LARGEST_NUMBER;
    return may;
}

/* The rarest of the row's first few sets. An empty row gets a key beyond the sets. */
static int32_t key_of(const draft *of, const draft_row *row) {
    enum { MOST_COMPARED = 4 };
    int32_t key = of->num_sets, fewest = INT32_MAX;
    for (int32_t place = 0; place < MIN(row->count, MOST_COMPARED); place++) {
        int32_t set = row->terms[place].set;
        int32_t count = sp_length(of->source->items_of, set) + sp_weights_in(of->source, set);
        key = count < fewest ? set : key;
        fewest = MIN(fewest, count);
    }
    return key;
}

static lists list_rows_by_key(const draft *of, arena *memory) {
    int32_t *keys = NEW(memory, int32_t, of->num_rows);
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)of->num_rows + 1);
    for (int32_t number = 0; number < of->num_rows; number++) {
        keys[number] = key_of(of, &of->rows[number]);
        starts[number + 1] = number + 1;
    }
    sp_spend(of->owner, 10 * (int64_t)of->num_rows);
    return sp_transpose(of->owner, memory, (lists){starts, keys}, of->num_rows, of->num_sets + 1);
}

static bool lies_within(const adder *self, const draft_row *part) {
    int32_t place = 0;
    while (place < part->count && self->left[part->terms[place].set] != 0)
        place++;
    self->draft->owner->work += 5 + place;
    return place == part->count;
}

static void list_parts(adder *self, const draft_row *row) {
    self->count = 0;
    for (const row_term *own = row->terms; own < row->terms + row->count; own++) {
        FOR_EACH (number, self->rows_by_key, own->set) {
            const draft_row *part = &self->draft->rows[number];
            if (part == row || self->count == MOST_PARTS || !lies_within(self, part) ||
                !may_take_part(part))
                continue;
            self->parts[self->count++] = part;
            for (int32_t place = 0; place < part->count; place++)
                self->num_parts[part->terms[place].set]++;
        }
    }
}

/* NAN while each of its sets is in another part too. */
static double factor_of(const adder *self, const draft_row *part) {
    self->draft->owner->work += 2 * part->count;
    for (const row_term *own = part->terms; own < part->terms + part->count; own++)
        if (self->left[own->set] == 0 || self->num_parts[own->set] == 1)
            return self->left[own->set] / own->weight;
    return NAN;
}

/* Returns false if something would cancel, or round. */
static bool subtract(adder *self, const draft_row *part, double factor) {
    if (!sp_is_integer(factor * FINEST_FACTOR) || fabs(factor) > FINEST_FACTOR)
        return false;
    for (const row_term *own = part->terms; own < part->terms + part->count; own++) {
        double *left = &self->left[own->set], amount = factor * own->weight;
        if (amount * *left < 0 || fabs(amount) > fabs(*left))
            return false;
        self->num_left -= amount != 0 && amount == *left;
        *left -= amount;
        self->num_parts[own->set]--;
    }
    if (factor == 0)
        return true;
    double lower = factor * (factor > 0 ? part->lower : part->upper);
    double upper = factor * (factor > 0 ? part->upper : part->lower);
    self->has_lower &= isfinite(lower);
    self->has_upper &= isfinite(upper);
    sp_add(&self->lower, isfinite(lower) ? lower : 0);
    sp_add(&self->negated_upper, isfinite(upper) ? -upper : 0);
    return true;
}

static bool do_parts_imply(adder *self, const draft_row *row) {
    self->num_left = row->count;
    self->lower = self->negated_upper = (careful_sum){0, 0};
    self->has_lower = self->has_upper = true;
    for (int32_t before = -1; self->count != before && self->num_left > 0;) {
        before = self->count;
        for (int32_t place = self->count - 1; place >= 0; place--) {
            double factor = factor_of(self, self->parts[place]);
            if (isnan(factor))
                continue;
            if (!subtract(self, self->parts[place], factor))
                return false;
            self->parts[place] = self->parts[--self->count];
        }
    }
    return self->num_left == 0 &&
           (isinf(row->lower) || (self->has_lower && sp_total_down(self->lower) >= row->lower)) &&
           (isinf(row->upper) ||
            (self->has_upper && -sp_total_down(self->negated_upper) <= row->upper));
}

static bool is_sum(adder *self, const draft_row *row) {
    for (const row_term *own = row->terms; own < row->terms + row->count; own++)
        self->left[own->set] = own->weight;
    list_parts(self, row);
    bool is_so = do_parts_imply(self, row);
    for (const row_term *own = row->terms; own < row->terms + row->count; own++) {
        self->left[own->set] = 0;
        self->num_parts[own->set] = 0;
    }
    sp_spend(self->draft->owner, 20 + 5 * (int64_t)row->count);
    return is_so;
}

int32_t sp_drop_sums(draft *of) {
    run *owner = of->owner;
    arena *memory = sp_arena_open(owner);
    adder self = {.draft = of,
                  .rows_by_key = list_rows_by_key(of, memory),
                  .left = NEW_ZEROS(memory, double, of->num_sets),
                  .num_parts = NEW_ZEROS(memory, int32_t, of->num_sets)};
    int64_t deadline =
        sp_deadline(owner, FIRST_WORK + (int64_t)(FIRST_PART * (double)sp_pass_work(of->source)));
    int32_t count = 0;
    int64_t stride = sp_scattering_stride(of->num_rows);
    for (int32_t turn = 1; turn <= of->num_rows && owner->work < deadline; turn++) {
        draft_row *row = &of->rows[turn * stride % of->num_rows];
        if (row->count < 3 || !may_take_part(row) || !is_sum(&self, row))
            continue;
        deadline += WORK_PER_DROPPED_TERM * (int64_t)row->count;
        sp_drop_row(row);
        count++;
    }
    of->num_changes += count;
    sp_arena_close(memory);
    return count;
}
