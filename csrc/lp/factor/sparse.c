/* A large basis as an LU decomposition followed by product-form updates. Nothing here is dense in
 * items by items. A position is the number of a pivot, so only items need permuting. */
#include "lp/factor/etas.h"
#include "lp/factor/factor.h"
#include "lp/factor/triangle.h"

/* Solves follow only the nonzeros while results are, on average, no fuller than this. */
#define SPARSE_DENSITY 0.04
#define SPARSE_ROW_DENSITY 0.1
/* More updates than this would lose accuracy, however cheap they are. */
#define MOST_UPDATES 2000

typedef struct sparse_factor {
    basis_factor base;
    run *owner;
    arena *memory;
    const model *model;
    int32_t size;
    decomposition parts;
    triangle lower, upper, lower_transposed, upper_transposed;
    etas updates;
    int64_t rebuild_work, update_work; /* a rebuild is due once the updates have cost as much */
    int32_t saved_count;
    int64_t saved_work;
    double column_density, row_density; /* running averages */
    double *scratch;                    /* all zero between calls, as is `marks` */
    uint32_t *marks;
    double *interleaved;
} sparse_factor;

static void rebuild(basis_factor *base, int32_t *members, bool afresh) {
    sparse_factor *self = (sparse_factor *)base;
    const decomposition *parts = &self->parts;
    int64_t started = self->owner->work;
    (void)afresh; /* an LU is always made afresh */
    sp_decompose(self->owner, self->memory, self->model, members, &self->parts);
    sp_triangle_fill(&self->lower, self->memory, parts->lower, self->size, false, false);
    sp_triangle_fill(&self->upper, self->memory, parts->upper, self->size, false, true);
    sp_triangle_fill(&self->lower_transposed, self->memory, parts->lower, self->size, true, true);
    sp_triangle_fill(&self->upper_transposed, self->memory, parts->upper, self->size, true, false);
    sp_spend(self->owner, 10 * ((int64_t)parts->lower.count + parts->upper.count + self->size));
    sp_etas_truncate(&self->updates, 0);
    /* Half as much again, for the values and duals that the simplex works out anew after each
     * rebuild. */
    self->rebuild_work = 3 * (self->owner->work - started) / 2;
    self->update_work = 0;
    base->is_due = false;
}

static void note_density(const sparse_factor *self, double *average, const vector *result) {
    *average += 0.05 * ((double)result->count / self->size - *average);
}

static int64_t flat_work(const sparse_factor *self) {
    return self->lower.ordered.count + (int64_t)self->upper.ordered.count + 3 * self->size;
}

static void spend_on_updates(sparse_factor *self, int64_t work) {
    self->update_work += work;
    sp_spend(self->owner, work);
}

/* Empties the marked values of the scratch into `result`, at `places` unless that is NULL. */
static void collect_marked(sparse_factor *self, const int32_t *places, vector *result) {
    int32_t num_words = sp_words_for(self->size);
    for (int32_t word = 0;
         (word = sp_next_marked_word(self->marks, word, num_words)) < num_words;) {
        for (uint32_t rest = self->marks[word]; rest; rest &= rest - 1) {
            int32_t position = 32 * word + sp_lowest_bit(rest);
            if (fabs(self->scratch[position]) > NEGLIGIBLE)
                sp_vector_add(result, places ? places[position] : position,
                              self->scratch[position]);
            self->scratch[position] = 0;
        }
        self->marks[word] = 0;
    }
    sp_spend(self->owner, 10 * (int64_t)result->count + num_words / 4);
}

static void solve_sparsely(sparse_factor *self, vector *values) {
    double *scratch = self->scratch;
    int32_t num_words = sp_words_for(self->size);
    if (values->count == 0)
        return;
    for (int32_t place = 0; place < values->count; place++) {
        int32_t item = values->indices[place], position = self->parts.position_of[item];
        scratch[position] = values->values[item];
        sp_set_bit(self->marks, position);
    }
    sp_vector_clear(values);
    sp_spend(self->owner, sp_triangle_solve_marked(&self->lower, scratch, self->marks));
    sp_spend(self->owner, sp_triangle_solve_marked(&self->upper, scratch, self->marks));
    for (int32_t word = -1;
         (word = sp_next_marked_word(self->marks, word + 1, num_words)) < num_words;)
        for (uint32_t rest = self->marks[word]; rest; rest &= rest - 1)
            scratch[32 * word + sp_lowest_bit(rest)] *=
                self->parts.scales[32 * word + sp_lowest_bit(rest)];
    spend_on_updates(self, sp_etas_apply(&self->updates, scratch, self->marks));
    collect_marked(self, NULL, values);
}

/* Solves up to SIDES vectors in one pass over the factors. */
static void solve_together(sparse_factor *self, vector *const *sides, int32_t num_sides) {
    double *interleaved = self->interleaved;
    CLEAR(interleaved, SIDES * (int64_t)self->size);
    for (int32_t side = 0; side < num_sides; side++)
        for (int32_t place = 0; place < sides[side]->count; place++) {
            int32_t item = sides[side]->indices[place];
            interleaved[SIDES * (int64_t)self->parts.position_of[item] + side] =
                sides[side]->values[item];
        }
    const kernels *fast = self->owner->kernels;
    fast->eliminate_sides(self->lower.ordered.steps, self->lower.ordered.count, interleaved);
    fast->eliminate_sides(self->upper.ordered.steps, self->upper.ordered.count, interleaved);
    for (int32_t side = 0; side < num_sides; side++) {
        double *values = sides[side]->values;
        if (sides[side]->count == 0)
            continue;
        for (int32_t position = 0; position < self->size; position++)
            values[position] =
                interleaved[SIDES * (int64_t)position + side] * self->parts.scales[position];
        spend_on_updates(self, sp_etas_apply(&self->updates, values, NULL));
        sp_vector_index(sides[side], self->size);
    }
    sp_spend(self->owner, flat_work(self) + 2 * (int64_t)num_sides * self->size);
}

static void solve(basis_factor *base, vector *values) {
    solve_together((sparse_factor *)base, &values, 1);
}

static void solve_back(sparse_factor *self, vector *values, bool is_sparse) {
    double *scratch = self->scratch;
    spend_on_updates(self, sp_etas_apply_transposed(&self->updates, values));
    for (int32_t place = 0; place < values->count; place++) {
        int32_t position = values->indices[place];
        scratch[position] = values->values[position] * self->parts.scales[position];
        if (is_sparse)
            sp_set_bit(self->marks, position);
    }
    if (is_sparse) {
        sp_vector_clear(values);
        sp_spend(self->owner,
                 sp_triangle_solve_marked(&self->upper_transposed, scratch, self->marks));
        sp_spend(self->owner,
                 sp_triangle_solve_marked(&self->lower_transposed, scratch, self->marks));
        collect_marked(self, self->parts.item_at, values);
        return;
    }
    sp_triangle_solve(&self->upper_transposed, scratch);
    sp_triangle_solve(&self->lower_transposed, scratch);
    for (int32_t position = 0; position < self->size; position++)
        values->values[self->parts.item_at[position]] = scratch[position];
    CLEAR(scratch, self->size);
    sp_vector_index(values, self->size);
    sp_spend(self->owner, flat_work(self));
}

static void solve_transposed(basis_factor *base, vector *values) {
    solve_back((sparse_factor *)base, values, false);
}

static void inverse_row(basis_factor *base, int32_t position, vector *row) {
    sparse_factor *self = (sparse_factor *)base;
    sp_vector_add(row, position, 1);
    solve_back(self, row, self->row_density < SPARSE_ROW_DENSITY);
    note_density(self, &self->row_density, row);
}

static void exchange_member(basis_factor *base, exchange *step, int32_t member) {
    sparse_factor *self = (sparse_factor *)base;
    vector *sides[] = {&step->column, &step->flips, &step->product};
    (void)member;
    sp_vector_clear(&step->product);
    for (int32_t place = 0; place < step->inverse_row.count; place++) {
        int32_t item = step->inverse_row.indices[place];
        sp_vector_add(&step->product, item, step->inverse_row.values[item]);
    }
    if (self->column_density < SPARSE_DENSITY)
        for (int32_t side = 0; side < 3; side++)
            solve_sparsely(self, sides[side]);
    else
        solve_together(self, sides, 3);
    note_density(self, &self->column_density, &step->product);
    if (fabs(step->column.values[step->position]) >= SINGULAR_PIVOT)
        sp_etas_append(&self->updates, &step->column, step->position);
    base->is_due = self->update_work > self->rebuild_work || self->updates.count > MOST_UPDATES;
}

static void save(basis_factor *base) {
    sparse_factor *self = (sparse_factor *)base;
    self->saved_count = self->updates.count;
    self->saved_work = self->update_work;
}

static void restore(basis_factor *base) {
    sparse_factor *self = (sparse_factor *)base;
    sp_etas_truncate(&self->updates, self->saved_count);
    self->update_work = self->saved_work;
    base->is_due = false;
}

basis_factor *sp_sparse_factor_new(run *owner, arena *memory, const model *of) {
    static const factor_methods methods = {
        rebuild, solve, solve_transposed, inverse_row, exchange_member, NULL, save, restore};
    int32_t size = sp_num_rows(of);
    sparse_factor *self = NEW(memory, sparse_factor, 1);
    *self = (sparse_factor){
        .base = {.methods = &methods, .is_sparse = true},
        .owner = owner,
        .memory = memory,
        .model = of,
        .size = size,
        .updates = {.owner = owner, .memory = memory, .length = sp_round_up(size, LANES)},
        .scratch = NEW_ZEROS(memory, double, sp_round_up(size, LANES)),
        .marks = NEW_ZEROS(memory, uint32_t, sp_words_for(size)),
        .interleaved = NEW(memory, double, SIDES *(int64_t)size)};
    return &self->base;
}
