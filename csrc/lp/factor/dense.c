/* The explicit inverse of a small basis. It is stored by columns, so that a set's column is a sum
 * of a few of them, and an update is one pass of whole vectors. */
#include "lp/factor/factor.h"

/* Rounding builds up slowly in such a basis, and rebuilding costs as much as one update a row. */
#define UPDATES_PER_ROW_BETWEEN_REBUILDS 4
#define LEAST_UPDATES_BETWEEN_REBUILDS 300
/* On the way from one basis to another, a smaller pivot than this calls for a fresh start. */
#define SAFE_PIVOT 1e-3

typedef struct inverse {
    double *columns;
    int32_t *members;
    int32_t num_updates;
} inverse;

typedef struct dense_factor {
    basis_factor base;
    run *owner;
    arena *memory;
    const model *model;
    int32_t size, stride;
    inverse now, saved;
    double *scratch;
    exchange step;      /* for rebuilding */
    uint8_t *is_wanted; /* by position, while rebuilding */
    int32_t *missing;
} dense_factor;

static double *column_of(const dense_factor *self, int32_t item) {
    return self->now.columns + (int64_t)item * self->stride;
}

static void solve(basis_factor *base, vector *values) {
    dense_factor *self = (dense_factor *)base;
    if (values->count == 0)
        return;
    CLEAR(self->scratch, self->stride);
    for (int32_t place = 0; place < values->count; place++) {
        int32_t item = values->indices[place];
        self->owner->kernels->add_multiple(self->scratch, column_of(self, item),
                                           values->values[item], self->stride);
    }
    sp_spend(self->owner, (values->count + 8) * (int64_t)(self->stride / 6 + 3));
    COPY(values->values, self->scratch, self->stride);
    sp_vector_index(values, self->size);
}

static void solve_transposed(basis_factor *base, vector *values) {
    dense_factor *self = (dense_factor *)base;
    for (int32_t item = 0; item < self->size; item++) {
        const double *column = column_of(self, item);
        double sums[LANES] = {0};
        for (int32_t at = 0; at < self->stride; at += LANES)
            for (int32_t lane = 0; lane < LANES; lane++)
                sums[lane] += column[at + lane] * values->values[at + lane];
        self->scratch[item] = ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
                              ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    }
    COPY(values->values, self->scratch, self->size);
    sp_vector_index(values, self->size);
    sp_spend(self->owner, (int64_t)self->size * self->stride / 3);
}

static void inverse_row(basis_factor *base, int32_t position, vector *row) {
    dense_factor *self = (dense_factor *)base;
    for (int32_t item = 0; item < self->size; item++)
        row->values[item] = column_of(self, item)[position];
    sp_vector_index(row, self->size);
}

/* Needs the column solved. */
static void update(dense_factor *self, exchange *step, int32_t member) {
    double *eta = self->scratch, pivot = step->column.values[step->position];
    if (fabs(pivot) < SINGULAR_PIVOT)
        return;
    double scale = -1 / pivot;
    for (int32_t at = 0; at < self->stride; at++)
        eta[at] = step->column.values[at] * scale;
    eta[step->position] = 1 / pivot - 1;
    CLEAR(step->product.values, self->stride);
    const vector *row = &step->inverse_row;
    self->owner->kernels->update_columns(self->now.columns, self->stride, row->indices, row->count,
                                         row->values, eta, step->product.values);
    self->now.members[step->position] = member;
    self->base.is_due = ++self->now.num_updates > MAX(UPDATES_PER_ROW_BETWEEN_REBUILDS * self->size,
                                                      LEAST_UPDATES_BETWEEN_REBUILDS);
    sp_spend(self->owner, (row->count + 12) * (int64_t)(self->stride / 4 + 2));
}

static void exchange_member(basis_factor *base, exchange *step, int32_t member) {
    solve(base, &step->column);
    solve(base, &step->flips);
    update((dense_factor *)base, step, member);
}

static void become_identity(dense_factor *self) {
    CLEAR(self->now.columns, (int64_t)self->size * self->stride);
    for (int32_t item = 0; item < self->size; item++) {
        column_of(self, item)[item] = 1;
        self->now.members[item] = ~item;
    }
    self->now.num_updates = 0;
    self->base.is_due = false;
}

/* Marks the positions whose members stay, and lists the members that have to come in. */
static int32_t compare_bases(dense_factor *self, const int32_t *members) {
    int32_t num_missing = 0;
    CLEAR(self->is_wanted, self->size);
    for (int32_t place = 0; place < self->size; place++) {
        int32_t position = 0;
        while (position < self->size && self->now.members[position] != members[place])
            position++;
        if (position < self->size)
            self->is_wanted[position] = true;
        else
            self->missing[num_missing++] = members[place];
    }
    sp_spend(self->owner, (int64_t)self->size * self->size / 4);
    return num_missing;
}

/* Pivots `member` in over one that is not wanted, unless the best pivot is below `least`. */
static bool bring_in(dense_factor *self, int32_t member, double least) {
    exchange *step = &self->step;
    sp_vector_clear(&step->column);
    if (member < 0)
        sp_vector_add(&step->column, ~member, 1);
    else
        sp_vector_add_set(&step->column, self->model, member, 1);
    solve(&self->base, &step->column);
    double largest = 0;
    for (int32_t place = 0; place < step->column.count; place++) {
        int32_t position = step->column.indices[place];
        double size = self->is_wanted[position] ? 0 : fabs(step->column.values[position]);
        step->position = size > largest ? position : step->position;
        largest = MAX(largest, size);
    }
    if (largest < least)
        return false;
    inverse_row(&self->base, step->position, &step->inverse_row);
    update(self, step, member);
    self->is_wanted[step->position] = true;
    return true;
}

static void rebuild(basis_factor *base, int32_t *members, bool afresh) {
    dense_factor *self = (dense_factor *)base;
    afresh = afresh || base->is_due;
    if (!afresh) {
        int32_t num_missing = compare_bases(self, members);
        for (int32_t next = 0; next < num_missing && !afresh; next++)
            afresh = !bring_in(self, self->missing[next], SAFE_PIVOT);
    }
    if (afresh) {
        become_identity(self);
        for (int32_t next = 0, count = compare_bases(self, members); next < count; next++)
            bring_in(self, self->missing[next], SINGULAR_PIVOT);
        self->now.num_updates = 0;
    }
    COPY(members, self->now.members, self->size);
}

static void exact_weights(basis_factor *base, double *restrict weights) {
    dense_factor *self = (dense_factor *)base;
    CLEAR(weights, self->size);
    for (int32_t item = 0; item < self->size; item++) {
        const double *column = column_of(self, item);
        for (int32_t position = 0; position < self->size; position++)
            weights[position] += column[position] * column[position];
    }
    sp_spend(self->owner, (int64_t)self->size * self->size / 3);
}

static inverse new_inverse(const dense_factor *self) {
    return (inverse){NEW(self->memory, double, (int64_t)self->size * self->stride),
                     NEW(self->memory, int32_t, self->size), 0};
}

static void copy_inverse(dense_factor *self, inverse *target, const inverse *source) {
    COPY(target->columns, source->columns, (int64_t)self->size * self->stride);
    COPY(target->members, source->members, self->size);
    target->num_updates = source->num_updates;
    sp_spend(self->owner, (int64_t)self->size * self->stride / 3);
}

static void save(basis_factor *base) {
    dense_factor *self = (dense_factor *)base;
    if (!self->saved.columns)
        self->saved = new_inverse(self);
    copy_inverse(self, &self->saved, &self->now);
}

static void restore(basis_factor *base) {
    dense_factor *self = (dense_factor *)base;
    copy_inverse(self, &self->now, &self->saved);
    base->is_due = false;
}

basis_factor *sp_dense_factor_new(run *owner, arena *memory, const model *of) {
    static const factor_methods methods = {rebuild,     solve,           solve_transposed,
                                           inverse_row, exchange_member, exact_weights,
                                           save,        restore};
    int32_t size = sp_num_rows(of), stride = sp_round_up(size, LANES);
    dense_factor *self = NEW(memory, dense_factor, 1);
    *self = (dense_factor){.base = {.methods = &methods},
                           .owner = owner,
                           .memory = memory,
                           .model = of,
                           .size = size,
                           .stride = stride,
                           .scratch = NEW(memory, double, stride),
                           .step = {.inverse_row = sp_vector_new(memory, size),
                                    .column = sp_vector_new(memory, size),
                                    .product = sp_vector_new(memory, size)},
                           .is_wanted = NEW(memory, uint8_t, size),
                           .missing = NEW(memory, int32_t, size)};
    self->now = new_inverse(self);
    become_identity(self);
    return &self->base;
}
