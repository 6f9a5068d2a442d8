/* Each row becomes an equation with a slack, at its nearer end, and each set is measured from the
 * nearer end of its range. All those are then 0 or more. If their sum with whole weights is b, and
 * b leaves the remainder r by the divisor d, then their sum with `rounded` weights is at most (d -
 * r) * floor(b / d). */
#include "cuts/rounding.h"

/* A remainder this near to 0 or to the divisor gives a shallow cut, or one with weights far apart.
 */
#define LEAST_REMAINDER 0.01

typedef struct division {
    double divisor, remainder;
    double end;       /* of the sum, and later of the cut */
    double magnitude; /* of all that was added up */
} division;

static double rounded(const division *by, double weight, bool is_whole) {
    if (!is_whole)
        return MIN(weight, 0);
    double quotient = floor(weight / by->divisor), rest = weight - quotient * by->divisor;
    return (by->divisor - by->remainder) * quotient + MAX(rest - by->remainder, 0);
}

rounder sp_rounder_new(cut_list *found, whole_rows all) {
    const domain *within = found->within;
    const model *of = within->model;
    arena *memory = found->memory;
    int32_t *sets = NEW(memory, int32_t, within->num_live), count = 0;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = sets[count] = within->live[place];
        count += found->levels[set] != 0 || sp_span(within, set).least != 0;
    }
    rounder self = {found,
                    of,
                    all,
                    sp_whole_rows(found->owner, memory, of, sets, count),
                    NEW_ZEROS(memory, double, sp_num_rows(of)),
                    sp_vector_new(memory, of->num_sets),
                    NEW(memory, row_term, of->num_sets),
                    0};
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        FOR_EACH_TERM (part, self.used, row)
            self.totals[row] += part->weight * found->levels[part->set];
    return self;
}

anchor sp_anchor_of_row(const rounder *self, int32_t row) {
    span ends = sp_row_ends(self->model, row);
    double grain = sp_grain_of(self->model, row);
    return sp_nearer_end((span){ends.least / grain, ends.most / grain}, self->totals[row]);
}

static bool has_slack(const model *of, int32_t row, anchor from) {
    span ends = sp_row_ends(of, row);
    return ends.least != ends.most || from.end != ends.least / sp_grain_of(of, row);
}

static void add_row(rounder *self, whole_rows view, int32_t row, double times, double end,
                    division *by) {
    FOR_EACH_TERM (part, view, row) {
        sp_vector_add(&self->sum, part->set, times * part->weight);
        by->magnitude =
            MAX(by->magnitude, fabs(times * part->weight) + fabs(self->sum.values[part->set]));
    }
    by->end += times * end;
    by->magnitude = MAX(by->magnitude, fabs(times * end) + fabs(by->end));
    sp_spend(self->found->owner, 10 + 3 * (int64_t)(view.starts[row + 1] - view.starts[row]));
}

/* sp_vector_add leaves a tiny number where a sum cancels. */
static double weight_in_sum(const rounder *self, int32_t set) {
    return fabs(self->sum.values[set]) < 0.5 ? 0 : self->sum.values[set];
}

static void move_end(division *by, double amount) {
    by->end += amount;
    by->magnitude = MAX(by->magnitude, fabs(amount) + fabs(by->end));
}

/* Leaves the cut's weights in `sum`. Returns false if there is no cut. */
static bool round_sum(rounder *self, whole_rows view, const multiple *rows, int32_t count,
                      division *by) {
    const domain *within = self->found->within;
    sp_vector_clear(&self->sum);
    for (const multiple *taken = rows; taken < rows + count; taken++)
        add_row(self, view, taken->row, taken->times, sp_anchor_of_row(self, taken->row).end, by);
    for (int32_t place = 0; place < self->sum.count; place++) {
        int32_t set = self->sum.indices[place];
        if (weight_in_sum(self, set) != 0)
            move_end(by, -self->sum.values[set] *
                             sp_nearer_end(sp_span(within, set), self->found->levels[set]).end);
    }
    double quotient = floor(by->end / by->divisor);
    by->remainder = by->end - quotient * by->divisor;
    if (!(MIN(by->remainder, by->divisor - by->remainder) >= LEAST_REMAINDER * by->divisor))
        return false;
    by->end = (by->divisor - by->remainder) * quotient;
    for (int32_t place = 0; place < self->sum.count; place++) {
        int32_t set = self->sum.indices[place];
        anchor from = sp_nearer_end(sp_span(within, set), self->found->levels[set]);
        double weight = from.direction * rounded(by, from.direction * weight_in_sum(self, set),
                                                 !sp_is_divisible(self->model, set));
        self->sum.values[set] = weight == 0 ? 1e-100 : weight;
        move_end(by, weight == 0 ? 0 : weight * from.end);
    }
    sp_spend(self->found->owner, 20 * (int64_t)self->sum.count);
    for (const multiple *taken = rows; taken < rows + count; taken++) {
        anchor from = sp_anchor_of_row(self, taken->row);
        bool is_whole = taken->row < self->model->num_items ||
                        self->model->limits.list[taken->row - self->model->num_items].is_whole;
        double times = has_slack(self->model, taken->row, from)
                           ? from.direction * rounded(by, -from.direction * taken->times, is_whole)
                           : 0;
        if (times != 0)
            add_row(self, view, taken->row, times, from.end, by);
    }
    return by->magnitude + by->divisor < EXACT_INTEGERS / 4 && isfinite(by->end);
}

double sp_try_rounding(rounder *self, const multiple *rows, int32_t count, double divisor) {
    division by = {.divisor = divisor};
    if (!round_sum(self, self->used, rows, count, &by))
        return 0;
    double excess = -by.end, norm = 1;
    for (int32_t place = 0; place < self->sum.count; place++) {
        double weight = weight_in_sum(self, self->sum.indices[place]);
        excess += weight * self->found->levels[self->sum.indices[place]];
        norm += weight * weight;
    }
    return excess / sqrt(norm);
}

void sp_propose_rounding(rounder *self, const multiple *rows, int32_t count, double divisor) {
    division by = {.divisor = divisor};
    if (self->terms_left <= 0 || !round_sum(self, self->all, rows, count, &by))
        return;
    self->terms_left -= self->sum.count;
    for (int32_t place = 0; place < self->sum.count; place++)
        self->terms[place] =
            (row_term){self->sum.indices[place], weight_in_sum(self, self->sum.indices[place])};
    sp_propose_cut(self->found, self->terms, self->sum.count, by.end);
}
