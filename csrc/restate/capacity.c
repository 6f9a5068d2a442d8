/* What is opened must have room for all that is needed. The LP knows that already, but only as a
 * sum of many rows, in which no cut or rounding would see the knapsack that it is. */
#include "restate/edits.h"

typedef struct total {
    double *weights; /* by set: the weights times the uses add up to at most `upper` */
    double upper, magnitude;
} total;

/* 1 or -1 if the row, times that, says that its loads fit in what one whole set opens; or 0. */
static double capacity_sign(const draft *self, const draft_row *row) {
    double sign = isfinite(row->upper) ? 1 : -1;
    int32_t num_openers = 0;
    if (row->count < 3 || !row->is_exact || isfinite(row->lower) == isfinite(row->upper))
        return 0;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        bool opens = sign * part->weight < 0;
        if (self->spans[part->set].least < 0 || (opens && self->is_divisible[part->set]))
            return 0;
        num_openers += opens;
    }
    return num_openers == 1 ? sign : 0;
}

static void add_capacity(total *self, const draft_row *row, double sign) {
    double end = ceil(sign > 0 ? row->upper : -row->lower);
    self->upper += end;
    self->magnitude += fabs(end);
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        self->weights[part->set] += sign * part->weight;
        self->magnitude += fabs(part->weight);
    }
}

/* A row that needs some of its sets takes up at least the lightest's load for each. One whole set
 * may have no load, as a slack has none, and then counts as opening that much. */
static void take_need(total *self, const draft *of, const draft_row *row) {
    double lightest = INFINITY;
    int32_t num_slacks = 0;
    if (row->lower < 1 || !row->is_exact)
        return;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++) {
        double load = self->weights[part->set];
        if (part->weight != 1 || load < 0 || (load == 0 && of->is_divisible[part->set]))
            return;
        num_slacks += load == 0;
        lightest = load > 0 ? MIN(lightest, load) : lightest;
    }
    if (num_slacks > 1 || isinf(lightest))
        return;
    for (const row_term *part = row->terms; part < row->terms + row->count; part++)
        self->weights[part->set] -= lightest;
    self->upper -= lightest * floor(row->lower);
    self->magnitude += lightest * (row->lower + 1);
}

bool sp_add_total_capacity(draft *of) {
    arena *memory = sp_arena_open(of->owner);
    total self = {NEW_ZEROS(memory, double, of->num_sets), 0, 0};
    for (const draft_row *row = of->rows; row < of->rows + of->num_rows; row++) {
        double sign = capacity_sign(of, row);
        if (sign != 0)
            add_capacity(&self, row, sign);
        sp_spend(of->owner, 10 + (sign != 0) * 4 * (int64_t)row->count);
    }
    double room = self.upper;
    for (int32_t number = 0; number < of->num_rows && self.magnitude > 0; number++)
        take_need(&self, of, &of->rows[number]);
    /* The loads that are left are not negative, so the rest fits without them too. */
    row_term *openers = NEW(memory, row_term, of->num_sets);
    int32_t count = 0;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (self.weights[set] < 0)
            openers[count++] = (row_term){set, -self.weights[set]};
    bool is_new = count > 1 && self.upper < MIN(room, 0) && self.magnitude < EXACT_INTEGERS / 4;
    if (is_new)
        sp_add_row(of, openers, count, -self.upper, INFINITY);
    sp_arena_close(memory);
    return is_new;
}
