/* Making a draft, and the smallest edits to it. */
#include "restate/draft.h"

static void lay_out_rows(draft *self, int32_t first_limit) {
    const model *of = self->source;
    int32_t num_entries = self->has_items ? sp_num_entries(of) : 0,
            num_weights = sp_num_weights(of);
    for (int32_t entry = 0; entry < num_entries; entry++)
        self->rows[of->items_of.entries[entry]].count++;
    for (int32_t entry = 0; entry < num_weights; entry++)
        self->rows[first_limit + of->limits.of_set.entries[entry]].count++;
    row_term *next = NEW(self->memory, row_term, (int64_t)num_entries + num_weights);
    for (int32_t row = 0; row < self->num_rows; row++) {
        span ends = sp_row_ends(of, row - first_limit + of->num_items);
        double grain = row < first_limit ? 1 : of->limits.list[row - first_limit].grain;
        double unit = grain > 0 ? grain : 1;
        int32_t count = self->rows[row].count;
        self->rows[row] = (draft_row){next, 0, grain > 0, ends.least / unit, ends.most / unit};
        next += count;
    }
    sp_spend(self->owner, (int64_t)num_entries + num_weights + 10 * (int64_t)self->num_rows);
}

static void append_term(draft_row *row, int32_t set, double weight) {
    row->terms[row->count++] = (row_term){set, weight};
    row->is_exact &= fabs(weight) < EXACT_INTEGERS;
}

draft sp_draft_new(run *owner, arena *memory, const domain *within, bool has_items,
                   step_list *steps) {
    const model *of = within->model;
    int32_t first_limit = has_items ? of->num_items : 0;
    draft self = {.owner = owner,
                  .memory = memory,
                  .source = of,
                  .has_items = has_items,
                  .num_sets = of->num_sets,
                  .num_rows = first_limit + of->limits.count,
                  .rows = NEW_ZEROS(memory, draft_row, first_limit + of->limits.count),
                  .spans = NEW(memory, span, of->num_sets),
                  .is_divisible = NEW(memory, bool, of->num_sets),
                  .costs = NEW_COPY(memory, double, of->costs, of->num_sets),
                  .offset = {of->offset, 0},
                  .has_whole_costs = true,
                  .steps = steps};
    lay_out_rows(&self, first_limit);
    double total_cost = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        self.spans[set] = sp_span(within, set);
        self.is_divisible[set] = sp_is_divisible(of, set);
        total_cost += fabs(of->costs[set]);
        self.has_whole_costs &= sp_is_integer(of->costs[set]) && total_cost < EXACT_INTEGERS / 4;
        if (has_items)
            FOR_EACH (item, of->items_of, set)
                append_term(&self.rows[item], set, 1);
        FOR_EACH_WEIGHT (row, weight, of, set) {
            double grain = of->limits.list[row].grain;
            append_term(&self.rows[first_limit + row], set, grain > 0 ? weight / grain : weight);
        }
        sp_spend(owner, 10 + 4 * (int64_t)(has_items * sp_length(of->items_of, set) +
                                           sp_weights_in(of, set)));
    }
    return self;
}

void sp_add_row(draft *self, const row_term *terms, int32_t count, double lower, double upper) {
    draft_row added = {NEW_COPY(self->memory, row_term, terms, count), count, true, lower, upper};
    RESERVE(self->memory, self->rows, (int64_t)self->num_rows + 1)[self->num_rows] = added;
    self->num_rows++;
    self->num_changes++;
}

static double less_rounded_down(double end, double amount) {
    careful_sum sum = {end, 0};
    if (!isfinite(end))
        return end;
    sp_add(&sum, -amount);
    return sp_total_down(sum);
}

void sp_shift_row(draft_row *row, double amount) {
    row->lower = less_rounded_down(row->lower, amount);
    row->upper = -less_rounded_down(-row->upper, -amount);
}

void sp_negate_row(draft_row *row) {
    for (int32_t place = 0; place < row->count; place++)
        row->terms[place].weight = -row->terms[place].weight;
    *row = (draft_row){row->terms, row->count, row->is_exact, -row->upper, -row->lower};
}

bool sp_is_unit_row(const draft *self, const draft_row *row) {
    for (int32_t place = 0; place < row->count; place++)
        if (fabs(row->terms[place].weight) != 1 || !sp_is_binary(self, row->terms[place].set))
            return false;
    return row->count > 0 && row->is_exact;
}

draft_columns sp_draft_columns(const draft *self, arena *memory) {
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)self->num_sets + 2);
    for (const draft_row *row = self->rows; row < self->rows + self->num_rows; row++)
        for (int32_t place = 0; place < row->count; place++)
            starts[row->terms[place].set + 2]++;
    for (int32_t set = 0; set < self->num_sets; set++)
        starts[set + 2] += starts[set + 1];
    int32_t *rows = NEW(memory, int32_t, starts[self->num_sets + 1]);
    double *weights = NEW(memory, double, starts[self->num_sets + 1]);
    for (int32_t row = 0; row < self->num_rows; row++) {
        for (int32_t place = 0; place < self->rows[row].count; place++) {
            row_term part = self->rows[row].terms[place];
            rows[starts[part.set + 1]] = row;
            weights[starts[part.set + 1]++] = part.weight;
        }
        sp_spend(self->owner, 4 + 5 * (int64_t)self->rows[row].count);
    }
    return (draft_columns){{starts, rows}, weights};
}
