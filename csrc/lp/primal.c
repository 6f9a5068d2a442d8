/* Devex pricing and Harris's ratio test. Whatever is awkward is left to the dual simplex. */
#include "lp/primal.h"

/* Degenerate primal steps can stall, so they get only this many for each row. */
#define PRIMAL_PIVOTS_PER_ROW 3
#define LEAST_PRIMAL_PIVOT 1e-6

/* Among the variables at their lower bounds. `zeros` has one for each variable. */
static int32_t choose_entering(const simplex *self, const double *weights, const uint8_t *zeros) {
    const vertex *now = &self->now;
    int32_t count = self->owner->kernels->list_below(now->reduced, zeros, self->columns.count,
                                                     -10 * self->dual_tolerance, self->found);
    int32_t best = -1;
    double most = 0;
    for (int32_t place = 0; place < count; place++) {
        int32_t variable = self->found[place];
        double merit = now->direction[variable] * now->reduced[variable] * now->reduced[variable] /
                       weights[variable];
        best = merit > most ? variable : best;
        most = MAX(most, merit);
    }
    return best;
}

/* How far the value at a position can fall, if `rate` is positive, or else rise. */
static double room_at(const vertex *now, int32_t position, double rate) {
    return rate > 0 ? now->value[position] - now->least[position]
                    : now->most[position] - now->value[position];
}

/* Needs the entering column solved. Returns -1 if the variable reaches its own bound first. */
static int32_t choose_leaving(const simplex *self, int32_t entering) {
    const vertex *now = &self->now;
    const vector *column = &self->step.column;
    double reach = now->upper[entering] - now->lower[entering] + PRIMAL_TOLERANCE;
    for (int32_t place = 0; place < column->count; place++) {
        double rate = column->values[column->indices[place]];
        double room = MAX(room_at(now, column->indices[place], rate), 0) + PRIMAL_TOLERANCE / 2;
        reach = room < reach * fabs(rate) ? room / fabs(rate) : reach;
    }
    int32_t leaving = -1;
    double largest = LEAST_PRIMAL_PIVOT;
    for (int32_t place = 0; place < column->count; place++) {
        double rate = column->values[column->indices[place]];
        if (fabs(rate) > largest && isfinite(reach) &&
            room_at(now, column->indices[place], rate) <= reach * fabs(rate)) {
            leaving = column->indices[place];
            largest = fabs(rate);
        }
    }
    return leaving;
}

static void load_column(simplex *self, int32_t variable) {
    sp_vector_clear(&self->step.column);
    sp_columns_add(&self->columns, variable, 1, &self->step.column);
}

/* Returns false if there is no safe pivot. */
static bool bring_in(simplex *self, int32_t entering, double *restrict weights) {
    vertex *now = &self->now;
    exchange *step = &self->step;
    const factor_methods *methods = self->factor->methods;
    load_column(self, entering);
    methods->solve(self->factor, &step->column);
    if ((step->position = choose_leaving(self, entering)) < 0)
        return false;
    double pivot = step->column.values[step->position];
    sp_vector_clear(&step->inverse_row);
    methods->inverse_row(self->factor, step->position, &step->inverse_row);
    sp_columns_multiply(&self->columns, &step->inverse_row, false);
    const double *row = self->columns.row.values;
    double reference = weights[entering] / (pivot * pivot);
    self->owner->kernels->add_multiple(now->reduced, row, -now->reduced[entering] / pivot,
                                       self->columns.count);
    for (int32_t variable = 0, count = self->columns.count; variable < count; variable++)
        weights[variable] = MAX(weights[variable], row[variable] * row[variable] * reference);
    weights[now->variable[step->position]] = MAX(reference, 1);
    load_column(self, entering);
    methods->exchange(self->factor, step, self->columns.member[entering]);
    sp_simplex_swap(self, entering, pivot > 0 ? -1 : 1);
    return true;
}

void sp_simplex_climb(simplex *self) {
    int64_t left = PRIMAL_PIVOTS_PER_ROW * (int64_t)self->size;
    for (int32_t position = 0; position < self->size; position++)
        left = self->now.merit[position] > 0 ? 0 : left;
    double *weights = NEW(self->memory, double, self->columns.count);
    for (int32_t variable = 0; variable < self->columns.count; variable++)
        weights[variable] = 1;
    uint8_t *zeros = NEW_ZEROS(self->memory, uint8_t, self->columns.count);
    for (int32_t entering; left > 0 && !self->factor->is_due; left--, self->iterations++) {
        sp_spend(self->owner, 300 + 2 * (int64_t)self->columns.count);
        if ((entering = choose_entering(self, weights, zeros)) < 0 ||
            !bring_in(self, entering, weights))
            break;
    }
    sp_release(self->memory, weights);
    sp_release(self->memory, zeros);
    self->keeps_values = false;
    sp_simplex_refresh(self);
}
