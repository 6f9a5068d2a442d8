/* setpart_relax: the LP of the caller's own problem, with duals that are fit for pricing. */
#include "api/call.h"
#include "lp/primal.h"
#include "lp/relaxation.h"

typedef struct relax_call {
    call call;
    const setpart_problem *problem;
    setpart_relaxation answer;
    arena *memory;
    model model;
    cost_scale scale;
    double *duals; /* in the model's units; the count comes last, even if the model has none */
} relax_call;

/* The caller's basis may come from anywhere. What does not fit gives way to slacks. */
static warm_start read_start(relax_call *self) {
    const model *of = &self->model;
    warm_start start = sp_warm_start_new(self->memory, of->num_items);
    bool *is_taken = NEW_ZEROS(self->memory, bool, of->num_sets);
    int32_t count = 0, filler = ~(of->num_items - 1);
    for (int32_t place = 0; place <= self->problem->num_items && count < of->num_items; place++) {
        int64_t member = self->answer.start[place];
        if (member < -(int64_t)of->num_items || member >= of->num_sets ||
            (member >= 0 && is_taken[member]))
            continue;
        if (member >= 0)
            is_taken[member] = true;
        else
            filler = (int32_t)member;
        start.basis.members[count++] = (int32_t)member;
    }
    while (count < of->num_items)
        start.basis.members[count++] = filler;
    start.basis.weights = NULL;
    return start;
}

static int64_t upper_of(const setpart_problem *problem, int32_t item) {
    return item < problem->num_items ? sp_problem_upper(problem, item) : problem->max_sets;
}

static int64_t lower_of(const setpart_problem *problem, int32_t item) {
    return item < problem->num_items ? sp_problem_lower(problem, item) : problem->min_sets;
}

static double sum_of_duals(const relax_call *self, int32_t set) {
    lists items_of = {self->problem->starts, self->problem->items};
    double sum = self->duals[self->problem->num_items];
    FOR_EACH (item, items_of, set)
        sum += self->duals[item];
    return sum;
}

/* Lowers an item's dual by as much of `excess` as loses nothing, and returns the rest. */
static double absorb(relax_call *self, int32_t item, double excess) {
    double taken = 0;
    if (upper_of(self->problem, item) <= 1)
        taken = excess;
    else if (lower_of(self->problem, item) <= 1)
        taken = MAX(0, MIN(self->duals[item], excess));
    self->duals[item] -= taken;
    return excess - taken;
}

/* A negative reduced cost is the dual of a set's own limit of 1. Where an item makes that limit
 * needless, the item takes the value over, so that pricing does not find the set again. */
static void find_duals(relax_call *self, const relaxation *lp, const double *costs) {
    const setpart_problem *problem = self->problem;
    lists items_of = {problem->starts, problem->items};
    self->duals = NEW_ZEROS(self->memory, double, (int64_t)problem->num_items + 1);
    for (int32_t item = 0; item < self->model.num_items; item++) {
        /* The model lowers an upper limit that cannot bind, and that is no limit of the caller's.
         */
        bool is_lowered = upper_of(problem, item) > self->model.upper[item];
        double multiplier = lp->prices.multipliers[item];
        self->duals[item] = is_lowered ? MAX(multiplier, 0) : multiplier;
    }
    for (int32_t set = 0; set < problem->num_sets; set++) {
        double excess = sum_of_duals(self, set) - (costs ? costs[set] : 0);
        sp_spend(&self->call.run, 10 + sp_length(items_of, set));
        if (excess <= 0)
            continue;
        FOR_EACH (item, items_of, set)
            excess = absorb(self, item, excess);
        absorb(self, problem->num_items, excess);
    }
}

/* Never stops the run, so the caller's arrays are written wholly or not at all. */
static void write_solution(relax_call *self, const relaxation *lp) {
    const setpart_problem *problem = self->problem;
    setpart_relaxation *answer = &self->answer;
    careful_sum objective = {problem->offset, 0};
    if (answer->x)
        CLEAR(answer->x, problem->num_sets);
    for (int32_t place = 0; place < lp->num_support; place++) {
        sp_add(&objective, lp->levels[place] * problem->costs[lp->support[place]]);
        if (answer->x)
            answer->x[lp->support[place]] = lp->levels[place];
    }
    answer->objective = sp_total(objective);
    for (int32_t item = 0; item <= problem->num_items; item++)
        self->duals[item] = self->duals[item] * self->scale.unit + 0.0; /* not -0 */
    if (answer->duals)
        COPY(answer->duals, self->duals, problem->num_items + 1);
    for (int32_t set = 0; answer->reduced_costs && set < problem->num_sets; set++)
        answer->reduced_costs[set] = problem->costs[set] - sum_of_duals(self, set);
}

static void write_basis(relax_call *self, const relaxation *lp) {
    const simplex *solved = lp->simplex;
    for (int32_t place = 0; self->answer.basis && place <= self->problem->num_items; place++)
        self->answer.basis[place] = place < self->model.num_items
                                        ? solved->columns.member[solved->now.variable[place]]
                                        : ~place;
}

/* So few pivots are needed that perturbing the costs would not pay. The old duals rank the sets
 * well, so fewer are loaded than for a cold start. */
static lp_status solve_warm(relax_call *self, relaxation *lp, const domain *all) {
    enum { WARM_SETS_PER_ITEM = 3 };
    warm_start start = read_start(self);
    int64_t enough = WARM_SETS_PER_ITEM * ((int64_t)self->model.num_items + 1);
    lp->working_size = (int32_t)MIN(lp->working_size, enough);
    sp_simplex_set_perturbation(lp->simplex, 0);
    lp->simplex->keeps_values = true;
    sp_relaxation_start_warm(lp, all, &start);
    sp_simplex_climb(lp->simplex);
    return sp_relaxation_solve(lp, all, INFINITY, INT64_MAX);
}

static lp_status solve_cold(relaxation *lp, const domain *all) {
    enum { MOST_TRIES = 4 };
    sp_relaxation_start(lp, all);
    lp_status status = LP_STALLED;
    for (int32_t tries = 0; tries < MOST_TRIES && status == LP_STALLED; tries++) {
        status = sp_relaxation_solve(lp, all, INFINITY, INT64_MAX);
        if (status == LP_SOLVED)
            status = sp_relaxation_sharpen(lp, all, INFINITY);
    }
    return status;
}

static void relax(void *argument) {
    relax_call *self = argument;
    run *owner = &self->call.run;
    arena *memory = self->memory = sp_arena_open(owner);
    self->model = sp_model_of_problem(owner, memory, self->problem, true);
    self->scale = sp_normalise_costs(owner, memory, self->problem, &self->model, false);
    sp_add_bitsets(owner, memory, &self->model);
    domain all = sp_domain_new(memory, &self->model);
    relaxation *lp = sp_relaxation_new(owner, memory, &self->model);
    lp_status status = self->answer.start ? solve_warm(self, lp, &all) : LP_STALLED;
    if (status == LP_STALLED) {
        lp = self->answer.start ? sp_relaxation_new(owner, memory, &self->model) : lp;
        status = solve_cold(lp, &all);
    }
    if (status == LP_STALLED)
        sp_fault(owner, "the simplex is in numerical trouble");
    find_duals(self, lp, status == LP_SOLVED ? self->model.costs : NULL);
    self->answer.status = status == LP_SOLVED ? SETPART_OPTIMAL : SETPART_INFEASIBLE;
    if (status == LP_SOLVED)
        write_solution(self, lp);
    else if (self->answer.ray)
        COPY(self->answer.ray, self->duals, self->problem->num_items + 1);
    write_basis(self, lp);
}

setpart_code setpart_relax(const setpart_problem *problem, const setpart_options *options,
                           setpart_relaxation *given, setpart_error *error) {
    size_t least = SIZE_THROUGH(setpart_relaxation, status);
    relax_call self = {.problem = problem, .answer = SETPART_RELAXATION_INIT};
    setpart_code code = sp_read_struct(&self.answer, given, least, error);
    if (code || (code = sp_call_begin(&self.call, problem, options, error)))
        return code;
    self.answer.objective = NAN;
    stop_reason reason = sp_protect(&self.call.run, relax, &self);
    if (reason != STOP_NONE)
        self.answer.status = sp_stop_status(reason);
    code = sp_stop_error(&self.call.run, error);
    sp_run_end(&self.call.run);
    return code ? code : sp_write_struct(given, &self.answer, least, error);
}
