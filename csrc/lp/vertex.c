/* Setting the simplex up and moving it about: everything but its pivots. */
#include "lp/simplex.h"

#include "model/costs.h"

/* Up to this many rows the explicit inverse, in vector kernels, beats a sparse LU. */
#define MOST_DENSE_ROWS 260
/* With hardly more sets than rows, most of a basis is slacks, which cost an LU nothing. */
#define MOST_DENSE_SLACK_ROWS 120
/* Enough to break ties between reduced costs, and too little to hide a real difference. */
#define PERTURBATION 1e-6
/* Sitting at a further end would leave no digit for the other values. */
#define UNREACHABLE_END 1e15
/* A reduced cost that is this small beside the largest dual is no reason to go to the box. */
#define DUAL_NOISE 1e-14

static int32_t num_blocks(const simplex *self) {
    return (self->size + POSITIONS_PER_BLOCK - 1) / POSITIONS_PER_BLOCK;
}

static void reserve_positions(simplex *self, vertex *target) {
    int32_t size = self->size;
    double **arrays[] = {&target->value, &target->least, &target->most, &target->weight,
                         &target->merit};
    for (size_t array = 0; array < sizeof arrays / sizeof *arrays; array++)
        RESERVE(self->memory, *arrays[array], size);
    RESERVE(self->memory, target->variable, size);
    RESERVE(self->memory, target->best_in_block, num_blocks(self));
}

static void reserve_variables(simplex *self, vertex *target) {
    int32_t count = self->columns.count;
    RESERVE(self->memory, target->cost, count);
    RESERVE(self->memory, target->reduced, count);
    RESERVE(self->memory, target->direction, count);
    RESERVE(self->memory, target->lower, count);
    RESERVE(self->memory, target->upper, count);
    RESERVE(self->memory, target->position, count);
}

void sp_simplex_set_perturbation(simplex *self, double perturbation) {
    self->perturbation = perturbation;
    self->dual_tolerance = self->cost_scale * MAX(1e-3 * perturbation, 1e-13);
}

static void set_bounds(vertex *now, int32_t variable, span to) {
    now->lower[variable] =
        to.least < -UNREACHABLE_END && to.most > to.least / 2 ? (double)-INFINITY : to.least;
    now->upper[variable] =
        to.most > UNREACHABLE_END && to.least < to.most / 2 ? (double)INFINITY : to.most;
}

simplex *sp_simplex_new(run *owner, arena *memory, const model *of) {
    int32_t size = sp_num_rows(of);
    bool is_sparse =
        sp_use(owner, USE_SPARSE_FACTOR,
               size > (of->num_sets < 1.5 * size ? MOST_DENSE_SLACK_ROWS : MOST_DENSE_ROWS));
    simplex *self = NEW(memory, simplex, 1);
    *self = (simplex){
        .owner = owner,
        .memory = memory,
        .model = of,
        .size = size,
        .now = {.tolerance = PRIMAL_TOLERANCE},
        .least_pivot = LEAST_PIVOT,
        .box = FIRST_BOX,
        .columns = sp_columns_new(owner, memory, of),
        .factor = (is_sparse ? sp_sparse_factor_new : sp_dense_factor_new)(owner, memory, of),
        .step = {.inverse_row = sp_vector_new(memory, size),
                 .column = sp_vector_new(memory, size),
                 .flips = sp_vector_new(memory, size),
                 .product = sp_vector_new(memory, size)},
        .duals = sp_vector_new(memory, size),
        .cost_scale = sp_typical_cost(owner, of->costs, of->num_sets),
        .members = NEW(memory, int32_t, size)};
    sp_simplex_set_perturbation(self, sp_allowed(owner, USE_PERTURBATION) ? PERTURBATION : 0);
    sp_columns_load(&self->columns, NULL, 0);
    reserve_positions(self, &self->now);
    reserve_variables(self, &self->now);
    vertex *now = &self->now;
    for (int32_t slack = 0; slack < self->columns.first_set; slack++) {
        now->cost[slack] = now->direction[slack] = 0;
        span ends = slack < size ? sp_row_ends(of, slack) : (span){0, 0};
        set_bounds(now, slack, (span){-ends.most, -ends.least});
    }
    for (int32_t position = 0; position < size; position++) {
        self->members[position] = ~position;
        now->weight[position] = 1;
    }
    if (is_sparse)
        self->factor->methods->rebuild(self->factor, self->members, true);
    for (int32_t position = 0; position < size; position++)
        now->variable[position] = ~self->members[position];
    return self;
}

/* A slack's cost is its row's dual while it is basic. If it cannot move, that changes no optimum.
 */
bool sp_simplex_start_from(simplex *self, const double *multipliers, double unequal_part) {
    bool changes_lp = false;
    for (int32_t item = 0; item < self->size; item++) {
        bool is_fixed = self->now.lower[item] == self->now.upper[item];
        self->now.cost[item] = multipliers[item] * (is_fixed ? 1 : unequal_part);
        changes_lp |= !is_fixed && self->now.cost[item] != 0;
    }
    return changes_lp;
}

/* Lowering costs, not raising them, leaves the true reduced costs at or above the perturbed ones,
 * so that the bound loses little. A free set is raised instead, or all such would be chosen.
 * A range would multiply the loss, so it is left alone wherever the change has the wrong sign. */
double sp_simplex_cost(const simplex *self, int32_t set) {
    double cost = self->model->costs[set];
    int32_t range = sp_range_of(self->model, set);
    if (range >= 0 && (cost == 0 || self->model->ranges.spans[range].least < 0))
        return cost;
    double change = self->perturbation * (0.5 + 0.5 * sp_hash_fraction((uint64_t)set));
    return cost == 0 ? change * self->cost_scale : cost - change * fabs(cost);
}

void sp_simplex_find_duals(simplex *self) {
    int32_t size = self->size;
    for (int32_t position = 0; position < size; position++)
        self->duals.values[position] =
            self->now.cost[self->now.variable[position]] / self->cost_scale;
    sp_vector_index(&self->duals, size);
    self->factor->methods->solve_transposed(self->factor, &self->duals);
    double largest = 0;
    for (int32_t row = 0; row < size; row++) {
        self->duals.values[row] *= self->cost_scale;
        largest = MAX(largest, fabs(self->duals.values[row]));
    }
    self->dual_noise = DUAL_NOISE * largest;
}

/* For a variable with an infinite bound: it goes to the box only for a real gain. */
static double direction_if_unbounded(const simplex *self, int32_t variable) {
    const vertex *now = &self->now;
    double staying = isfinite(now->lower[variable])   ? 1
                     : isfinite(now->upper[variable]) ? -1
                     : now->direction[variable] < 0   ? -1
                                                      : 1;
    bool flips =
        now->reduced[variable] * staying < -MAX(10 * self->dual_tolerance, self->dual_noise);
    return flips && !self->keeps_values ? -staying : staying;
}

/* Which way a nonbasic variable can move. Within the tolerance, it stays where it is. */
static inline double direction_for(const simplex *self, int32_t variable) {
    const vertex *now = &self->now;
    if (now->upper[variable] - now->lower[variable] == (double)INFINITY)
        return direction_if_unbounded(self, variable);
    /* A slack that is new to its place starts at the limit that can bind. */
    bool is_unlimited = now->direction[variable] == 0 && variable < self->model->num_items &&
                        self->model->upper[variable] >= self->model->num_sets;
    double reduced = now->reduced[variable];
    double staying = now->direction[variable] < 0 || is_unlimited ? -1 : 1;
    bool flips = reduced * staying < -10 * self->dual_tolerance && !self->keeps_values;
    double direction = flips ? -staying : staying;
    return now->lower[variable] == now->upper[variable] ? 0 : direction;
}

bool sp_simplex_leans_on_box(const simplex *self, bool along_ray) {
    const vertex *now = &self->now;
    for (int32_t variable = 0; variable < self->columns.count; variable++) {
        double direction = now->direction[variable];
        if (direction == 0 || isfinite(direction < 0 ? now->upper[variable] : now->lower[variable]))
            continue;
        if (along_ray ? fabs(self->columns.row.values[variable]) > SINGULAR_PIVOT
                      : now->reduced[variable] * direction >
                            MAX(10 * self->dual_tolerance, self->dual_noise))
            return true;
    }
    return false;
}

static void find_reduced_costs(simplex *self) {
    vertex *now = &self->now;
    sp_simplex_find_duals(self);
    sp_columns_multiply(&self->columns, &self->duals, false);
    for (int32_t variable = 0; variable < self->columns.count; variable++) {
        now->reduced[variable] = now->cost[variable] - self->columns.row.values[variable];
        now->direction[variable] = direction_for(self, variable);
        now->position[variable] = -1;
    }
    for (int32_t position = 0; position < self->size; position++) {
        int32_t variable = now->variable[position];
        now->position[variable] = position;
        now->reduced[variable] = now->direction[variable] = 0;
    }
}

static void find_values(simplex *self) {
    vertex *now = &self->now;
    vector *values = &self->step.flips;
    sp_vector_clear(values);
    now->objective = self->model->offset;
    self->largest_move = 0;
    for (int32_t variable = 0; variable < self->columns.count; variable++) {
        double value = now->position[variable] < 0 ? sp_simplex_value(self, variable) : 0;
        if (value == 0)
            continue;
        sp_columns_add(&self->columns, variable, -value, values);
        now->objective += now->reduced[variable] * value;
    }
    self->factor->methods->solve(self->factor, values);
    for (int32_t position = 0; position < self->size; position++) {
        span ends = now->cost[position] == 0 ? (span){0, 0} : sp_row_ends(self->model, position);
        now->objective += isfinite(ends.least) ? now->cost[position] * ends.least : 0;
        now->value[position] = values->values[position];
        now->least[position] = now->lower[now->variable[position]];
        now->most[position] = now->upper[now->variable[position]];
        sp_update_merit(now, position);
    }
    sp_vector_clear(values);
}

void sp_simplex_refresh(simplex *self) {
    find_reduced_costs(self);
    find_values(self);
    sp_spend(self->owner, 6 * (int64_t)self->columns.count);
}

void sp_simplex_refine(simplex *self) {
    const double magnification = 0x1p30; /* or the factor would take the misses for zeros */
    vector *misses = &self->step.flips;
    sp_vector_clear(misses);
    for (int32_t variable = 0; variable < self->columns.count; variable++) {
        double value = sp_simplex_value(self, variable);
        if (value != 0)
            sp_columns_add(&self->columns, variable, -value * magnification, misses);
    }
    self->factor->methods->solve(self->factor, misses);
    for (int32_t position = 0; position < self->size; position++) {
        self->now.value[position] += misses->values[position] / magnification;
        sp_update_merit(&self->now, position);
    }
    sp_vector_clear(misses);
    sp_spend(self->owner, 6 * (int64_t)self->columns.count);
}

/* Loads the sets, and leaves the basis for the caller to number again. */
static void load_variables(simplex *self, const int32_t *sets, int32_t count,
                           const domain *within) {
    columns *loaded = &self->columns;
    vertex *now = &self->now;
    int32_t num_raised = 0;
    for (int32_t variable = loaded->first_set; variable < loaded->count; variable++)
        if (now->direction[variable] < 0)
            self->found[num_raised++] = loaded->member[variable];
    sp_columns_load(loaded, sets, count);
    reserve_variables(self, now);
    for (int32_t variable = loaded->first_set; variable < loaded->count; variable++) {
        int32_t set = loaded->member[variable];
        now->cost[variable] = set == NO_MEMBER ? 0 : sp_simplex_cost(self, set);
        now->direction[variable] = 1;
        set_bounds(now, variable, set == NO_MEMBER ? (span){0, 0} : sp_span(within, set));
    }
    for (int32_t place = 0; place < num_raised; place++)
        if (loaded->variable_of[self->found[place]])
            now->direction[loaded->variable_of[self->found[place]]] = -1;
    RESERVE(self->memory, self->found, loaded->count);
    RESERVE(self->memory, self->breakpoints, loaded->count);
}

void sp_simplex_get_basis(const simplex *self, int32_t *members, float *weights) {
    for (int32_t position = 0; position < self->size; position++) {
        members[position] = self->columns.member[self->now.variable[position]];
        if (weights)
            weights[position] = (float)MIN(self->now.weight[position], 1e30);
    }
}

static void number_basis(simplex *self) {
    for (int32_t position = 0; position < self->size; position++)
        self->now.variable[position] = sp_variable_of(&self->columns, self->members[position]);
}

void sp_simplex_load(simplex *self, const int32_t *sets, int32_t count, const domain *within) {
    sp_simplex_get_basis(self, self->members, NULL);
    load_variables(self, sets, count, within);
    number_basis(self);
    sp_simplex_refresh(self);
}

/* Factors `members`, whose weights are in the same order, and follows their new order. */
static void factor_members(simplex *self, bool afresh) {
    int32_t size = self->size;
    double *weight_of = self->now.reduced; /* about to be worked out anew */
    for (int32_t item = 0; item < size; item++)
        weight_of[item] = 1;
    for (int32_t position = 0; position < size; position++)
        weight_of[sp_variable_of(&self->columns, self->members[position])] =
            self->now.weight[position];
    self->factor->methods->rebuild(self->factor, self->members, afresh);
    number_basis(self);
    for (int32_t position = 0; position < size; position++)
        self->now.weight[position] = weight_of[self->now.variable[position]];
    if (self->factor->methods->exact_weights)
        self->factor->methods->exact_weights(self->factor, self->now.weight);
    sp_simplex_refresh(self);
}

void sp_simplex_rebuild(simplex *self) {
    sp_simplex_get_basis(self, self->members, NULL);
    factor_members(self, true);
}

void sp_simplex_load_basis(simplex *self, const int32_t *members, const float *weights,
                           const domain *within) {
    int32_t size = self->size, num_sets = 0;
    for (int32_t position = 0; position < size; position++)
        if (members[position] >= 0)
            self->members[num_sets++] = members[position];
    load_variables(self, self->members, num_sets, within);
    for (int32_t position = 0; position < size; position++) {
        self->members[position] = members[position];
        self->now.weight[position] = weights ? weights[position] : 1;
    }
    factor_members(self, false);
}

void sp_simplex_decide(simplex *self, int32_t variable, span uses) {
    vertex *now = &self->now;
    if (now->lower[variable] == uses.least && now->upper[variable] == uses.most)
        return;
    double before = sp_simplex_value(self, variable);
    set_bounds(now, variable, uses);
    int32_t position = now->position[variable];
    if (position >= 0) {
        now->least[position] = now->lower[variable];
        now->most[position] = now->upper[variable];
        sp_update_merit(now, position);
        return;
    }
    now->direction[variable] = direction_for(self, variable);
    double change = sp_simplex_value(self, variable) - before;
    if (change != 0)
        sp_columns_add(&self->columns, variable, change, &self->step.flips);
    now->objective += change * now->reduced[variable];
    self->largest_move = MAX(self->largest_move, fabs(change));
}

void sp_simplex_soften(simplex *self, double penalty) {
    const model *of = self->model;
    for (int32_t item = 0; item < of->num_items; item++) {
        if (of->lower[item] != of->upper[item])
            continue;
        self->now.upper[item] = penalty > 0 ? 0 : -of->lower[item];
        if (penalty > 0)
            self->now.cost[item] = MAX(self->duals.values[item], 0) + penalty;
    }
    sp_simplex_refresh(self);
}

void sp_simplex_perturb(simplex *self, double perturbation) {
    sp_simplex_set_perturbation(self, perturbation);
    for (int32_t variable = 0; variable < self->columns.count; variable++) {
        int32_t member = self->columns.member[variable];
        if (self->ignores_fixed && self->now.lower[variable] == self->now.upper[variable])
            self->now.cost[variable] = 0;
        else if (member >= 0 && member != NO_MEMBER)
            self->now.cost[variable] = sp_simplex_cost(self, member);
        else if (member < 0 &&
                 sp_row_ends(self->model, ~member).least != sp_row_ends(self->model, ~member).most)
            self->now.cost[variable] = 0;
    }
    sp_simplex_refresh(self);
}

static void copy_vertex(simplex *self, vertex *target, const vertex *source) {
    int32_t count = self->columns.count, size = self->size;
    COPY(target->cost, source->cost, count);
    COPY(target->reduced, source->reduced, count);
    COPY(target->direction, source->direction, count);
    COPY(target->lower, source->lower, count);
    COPY(target->upper, source->upper, count);
    COPY(target->position, source->position, count);
    COPY(target->variable, source->variable, size);
    COPY(target->value, source->value, size);
    COPY(target->least, source->least, size);
    COPY(target->most, source->most, size);
    COPY(target->weight, source->weight, size);
    COPY(target->merit, source->merit, size);
    COPY(target->best_in_block, source->best_in_block, num_blocks(self));
    target->objective = source->objective;
    target->tolerance = source->tolerance;
    sp_spend(self->owner, 2 * ((int64_t)count + size));
}

void sp_simplex_save(simplex *self) {
    reserve_positions(self, &self->saved);
    reserve_variables(self, &self->saved);
    copy_vertex(self, &self->saved, &self->now);
    self->factor->methods->save(self->factor);
    self->is_trial = true;
}

void sp_simplex_restore(simplex *self) {
    copy_vertex(self, &self->now, &self->saved);
    self->factor->methods->restore(self->factor);
    sp_vector_clear(&self->step.flips);
}
