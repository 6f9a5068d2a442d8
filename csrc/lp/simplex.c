/* The pivots of the dual simplex. */
#include "lp/ratio_test.h"

/* The pivot is worked out twice, from its row and from its column. If they differ by more than
 * this, relatively, the factor has gone stale. */
#define PIVOT_AGREEMENT 1e-6
#define MOST_TROUBLES 10
/* After a longer move, values have lost digits, and are worked out anew before they are believed.
 */
#define HARMLESS_MOVE 1e5
#define MOST_REFRESHES 3
/* Updated weights can cancel to nothing, which would make a row look endlessly good. */
#define LEAST_WEIGHT 1e-4

static int32_t best_of_block(const vertex *now, int32_t first, int32_t end) {
    /* Merits are not negative, so they order as their bits do. With the place in the lowest bits,
     * one maximum without a branch finds it. */
    uint64_t best = 0, low_bits = POSITIONS_PER_BLOCK - 1;
    for (int32_t position = first; position < end; position++) {
        uint64_t bits;
        memcpy(&bits, &now->merit[position], sizeof bits);
        bits = (bits & ~low_bits) | (uint64_t)(position - first);
        best = MAX(best, bits);
    }
    return first + (int32_t)(best & low_bits);
}

/* Dual steepest edge. Returns -1 if every value is within its bounds. */
static int32_t choose_leaving(simplex *self) {
    vertex *now = &self->now;
    int32_t size = self->size, best = -1, work = 0;
    double most = 0;
    for (int32_t first = 0, block = 0; first < size; first += POSITIONS_PER_BLOCK, block++) {
        if (now->best_in_block[block] < 0) {
            now->best_in_block[block] =
                best_of_block(now, first, MIN(first + POSITIONS_PER_BLOCK, size));
            work += POSITIONS_PER_BLOCK / 2;
        }
        if (now->merit[now->best_in_block[block]] > most) {
            best = now->best_in_block[block];
            most = now->merit[best];
        }
    }
    sp_spend(self->owner, 300 + work + size / 32);
    return best;
}

/* Moves the basic values by the solved `flips`, and clears that. */
static void absorb_flips(simplex *self) {
    vector *flips = &self->step.flips;
    for (int32_t place = 0; place < flips->count; place++) {
        int32_t position = flips->indices[place];
        self->now.value[position] -= flips->values[position];
        sp_update_merit(&self->now, position);
    }
    sp_vector_clear(flips);
}

static void move_duals(simplex *self, double sign, dual_step step) {
    vertex *now = &self->now;
    const vector *row = &self->columns.row;
    double change = -sign * step.length;
    if (self->columns.row_is_listed)
        for (int32_t place = 0; place < row->count; place++)
            now->reduced[row->indices[place]] += change * row->values[row->indices[place]];
    else if (change != 0)
        self->owner->kernels->add_multiple(now->reduced, row->values, change, self->columns.count);
    /* If the entering reduced cost was a little on the wrong side, its cost makes up for it. */
    if (step.length == 0)
        now->cost[step.entering] -= now->reduced[step.entering];
    now->reduced[step.entering] = 0;
    now->objective += step.gain;
    for (int32_t place = 0; place < step.num_flips; place++) {
        int32_t variable = self->found[place];
        double range = now->upper[variable] - now->lower[variable];
        self->largest_move = MAX(self->largest_move, range);
        sp_columns_add(&self->columns, variable, now->direction[variable] * range,
                       &self->step.flips);
        now->direction[variable] = -now->direction[variable];
    }
}

/* Moves the basic values by `distance` along the entering column, and updates their weights. */
static void move_values(simplex *self, double distance, double pivot) {
    vertex now = self->now;
    const exchange *step = &self->step;
    double leaving_weight = 0, inverse = 1 / pivot;
    for (int32_t place = 0; place < step->inverse_row.count; place++) {
        double entry = step->inverse_row.values[step->inverse_row.indices[place]];
        leaving_weight += entry * entry;
    }
    for (int32_t place = 0; place < step->column.count; place++) {
        int32_t position = step->column.indices[place];
        double entry = step->column.values[position], ratio = entry * inverse;
        double weight = now.weight[position] +
                        ratio * (ratio * leaving_weight - 2 * step->product.values[position]);
        now.weight[position] = MAX(weight, LEAST_WEIGHT);
        now.value[position] -= distance * entry;
        sp_update_merit(&now, position);
    }
    now.weight[step->position] = MAX(leaving_weight * inverse * inverse, LEAST_WEIGHT);
    sp_spend(self->owner, 5 * (int64_t)step->column.count + 2 * (int64_t)step->inverse_row.count);
}

void sp_simplex_swap(simplex *self, int32_t entering, double sign) {
    vertex *now = &self->now;
    int32_t position = self->step.position, leaving = now->variable[position];
    double pivot = self->step.column.values[position];
    double target = sign > 0 ? now->most[position] : now->least[position];
    double distance = (now->value[position] - target) / pivot;
    move_values(self, distance, pivot);
    self->largest_move = MAX(self->largest_move, fabs(distance));
    now->value[position] = sp_simplex_value(self, entering) + distance;
    now->least[position] = now->lower[entering];
    now->most[position] = now->upper[entering];
    now->variable[position] = entering;
    now->position[entering] = position;
    now->direction[entering] = 0;
    now->position[leaving] = -1;
    now->direction[leaving] = now->lower[leaving] == now->upper[leaving] ? 0 : -sign;
    sp_update_merit(now, position);
}

typedef enum pivot_outcome { PIVOT_DONE, PIVOT_NONE, PIVOT_UNSAFE } pivot_outcome;

static pivot_outcome pivot_on(simplex *self, int32_t position) {
    const vertex *now = &self->now;
    const factor_methods *methods = self->factor->methods;
    exchange *step = &self->step;
    double above = now->value[position] - now->most[position];
    double sign = self->ray_sign = above > 0 ? 1 : -1;
    double violation = above > 0 ? above : now->least[position] - now->value[position];

    step->position = position;
    sp_vector_clear(&step->inverse_row);
    methods->inverse_row(self->factor, position, &step->inverse_row);
    sp_columns_multiply(&self->columns, &step->inverse_row, self->factor->is_sparse);
    dual_step move = sp_ratio_test(self, sign, violation);
    if (move.entering < 0)
        return PIVOT_NONE;
    move_duals(self, sign, move);

    sp_vector_clear(&step->column);
    sp_columns_add(&self->columns, move.entering, 1, &step->column);
    methods->exchange(self->factor, step, self->columns.member[move.entering]);
    double pivot = step->column.values[position];
    double disagreement = fabs(pivot - self->columns.row.values[move.entering]);
    if (!(disagreement <= PIVOT_AGREEMENT * fabs(pivot)) || fabs(pivot) < SINGULAR_PIVOT)
        return PIVOT_UNSAFE;
    absorb_flips(self);
    sp_simplex_swap(self, move.entering, sign);
    return PIVOT_DONE;
}

simplex_status sp_simplex_solve(simplex *self, double limit, int64_t most_iterations) {
    if (self->step.flips.count > 0) {
        self->factor->methods->solve(self->factor, &self->step.flips);
        absorb_flips(self);
    }
    for (int64_t iteration = 0, troubles = 0, num_refreshes = 0;; iteration++) {
        if (self->factor->is_due && !self->is_trial)
            sp_simplex_rebuild(self);
        int32_t position = choose_leaving(self);
        if (position < 0 && self->largest_move > HARMLESS_MOVE && !self->is_trial &&
            num_refreshes++ < MOST_REFRESHES) {
            sp_simplex_rebuild(self);
            position = choose_leaving(self);
        }
        if (position < 0)
            return SIMPLEX_OPTIMAL;
        if (self->now.objective > limit)
            return SIMPLEX_ABOVE_LIMIT;
        if (iteration >= most_iterations || troubles >= MOST_TROUBLES)
            return SIMPLEX_UNFINISHED;
        self->iterations++;
        pivot_outcome outcome = pivot_on(self, position);
        if (outcome == PIVOT_NONE)
            return SIMPLEX_INFEASIBLE;
        if (outcome == PIVOT_UNSAFE && self->is_trial)
            return SIMPLEX_UNFINISHED;
        if (outcome == PIVOT_UNSAFE) {
            sp_simplex_rebuild(self);
            /* If a fresh factor did not help, other rows get their turn first. */
            self->now.weight[position] *= troubles++ > 0 ? 1e4 : 1;
            sp_update_merit(&self->now, position);
        }
    }
}
