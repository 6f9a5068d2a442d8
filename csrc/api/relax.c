/* setpart_relax: the LP of the caller's own problem, with duals that are fit for pricing. */
#include "api/call.h"
#include "api/stored_basis.h"
#include "lp/primal.h"
#include "lp/ray.h"

/* A warm start gets this many pivots for each row before the costs are perturbed against stalling.
 */
#define PLAIN_PIVOTS_PER_ROW 0.25
/* A dual this many times the largest cost is from another problem, and would swamp the true ones.
 */
#define LARGEST_DUAL 1e3

typedef struct relax_call {
    call call;
    const setpart_problem *problem;
    setpart_relaxation answer;
    arena *memory;
    preparation prepared;
    cost_scale scale;
    double *duals; /* by the caller's rows, but in the model's units of cost */
} relax_call;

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
    const problem_rules *rules = &self->problem->rules;
    for (int32_t at = rules->starts ? rules->starts[set] : 0;
         rules->starts && at < rules->starts[set + 1]; at++)
        sum += rules->weights[at] * self->duals[self->problem->num_items + 1 + rules->limits[at]];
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

/* Returns whether they are just the multipliers that the LP has priced. */
static bool read_duals(relax_call *self, const relaxation *lp) {
    bool is_priced = true;
    const model *of = lp->model;
    self->duals = NEW_ZEROS(self->memory, double, sp_num_callers_rows(self->problem));
    for (int32_t place = 0; place < sp_num_callers_rows(self->problem); place++) {
        int32_t row = sp_prepared_row(&self->prepared, place);
        double dual =
            row < 0 ? 0 : lp->prices.multipliers[row] * sp_row_factor(&self->prepared, place);
        /* The model lowers an upper limit that cannot bind, and that is no limit of the caller's.
         */
        bool is_lowered =
            row >= 0 && row < of->num_items && upper_of(self->problem, place) > of->upper[row];
        self->duals[place] = is_lowered ? MAX(dual, 0) : dual;
        is_priced &= self->duals[place] == dual;
    }
    return is_priced;
}

/* A negative reduced cost is the dual of a set's own limit of 1. Where an item makes that limit
 * needless, the item takes the value over, so that pricing does not find the set again. */
static void find_duals(relax_call *self, const relaxation *lp, bool is_ray) {
    const setpart_problem *problem = self->problem;
    lists items_of = {problem->starts, problem->items};
    bool is_priced = read_duals(self, lp);
    for (int32_t set = 0; set < problem->num_sets; set++)
        if (sp_min_uses(problem, set) < 0)
            return;
    sp_spend(&self->call.run, problem->num_sets);
    for (int32_t set = 0; set < problem->num_sets; set++) {
        if (sp_max_uses(problem, set) < 1 || (is_priced && lp->prices.reduced[set] >= 0))
            continue;
        double excess =
            sum_of_duals(self, set) - (is_ray ? 0 : problem->costs[set] / self->scale.unit);
        sp_spend(&self->call.run, 10 + sp_length(items_of, set));
        if (excess <= 0)
            continue;
        FOR_EACH (item, items_of, set)
            excess = absorb(self, item, excess);
        absorb(self, problem->num_items, excess);
    }
}

static void write_rows(const relax_call *self, double *of_items, double *of_limits) {
    const setpart_problem *problem = self->problem;
    if (of_items)
        COPY(of_items, self->duals, problem->num_items + 1);
    if (of_limits)
        COPY(of_limits, self->duals + problem->num_items + 1, problem->rules.num_limits);
}

/* Never stops the run, so the caller's arrays are written wholly or not at all. */
static void write_solution(relax_call *self, const relaxation *lp) {
    const setpart_problem *problem = self->problem;
    setpart_relaxation *answer = &self->answer;
    selection levels = {lp->support, lp->levels, lp->num_support};
    answer->objective = sp_callers_objective(problem, &self->prepared, levels);
    if (answer->x)
        CLEAR(answer->x, problem->num_sets);
    for (int32_t place = 0; answer->x && place < levels.count; place++) {
        int32_t set = levels.sets[place];
        double uses = sp_callers_uses(&self->prepared, levels, place);
        answer->x[set] = MAX(sp_min_uses(problem, set), MIN(uses, sp_max_uses(problem, set)));
    }
    for (int32_t row = 0; row < sp_num_callers_rows(problem); row++)
        self->duals[row] = self->duals[row] * self->scale.unit + 0.0; /* not -0 */
    write_rows(self, answer->duals, answer->limit_duals);
    for (int32_t set = 0; answer->reduced_costs && set < problem->num_sets; set++)
        answer->reduced_costs[set] = problem->costs[set] - sum_of_duals(self, set);
}

static basis_terms terms_of(const relax_call *self) {
    return (basis_terms){self->problem, &self->prepared, self->scale.unit};
}

static const double *start_levels(relax_call *self) {
    const double *given = self->answer.start_x, *units = self->prepared.use_units;
    double *uses = NEW_ZEROS(self->memory, double, self->problem->num_sets);
    for (int32_t set = 0; set < self->problem->num_sets; set++)
        if (fabs(given[set]) <= SETPART_MAX_COST)
            uses[set] = given[set] / (units ? units[set] : 1);
    return uses;
}

static lp_status solve_and_sharpen(relaxation *lp, const domain *all) {
    lp_status status = sp_relaxation_solve(lp, all, INFINITY, INT64_MAX);
    return status == LP_SOLVED && lp->simplex->perturbation > 0
               ? sp_relaxation_sharpen(lp, all, INFINITY)
               : status;
}

/* The old duals rank the sets well, so fewer are loaded than for a cold start. */
static lp_status solve_warm(relax_call *self, relaxation *lp, const domain *all) {
    enum { WARM_SETS_PER_ROW = 3 };
    simplex *pivots = lp->simplex;
    warm_start start = sp_restore_basis(self->memory, terms_of(self), self->answer.start);
    double perturbation = pivots->perturbation, largest = 0;
    for (int32_t set = 0; set < lp->model->num_sets; set++)
        largest = MAX(largest, fabs(lp->model->costs[set]));
    for (int32_t row = 0; row < pivots->size; row++)
        if (!(fabs(start.multipliers[row]) <= LARGEST_DUAL * largest))
            start.multipliers[row] = 0;
    lp->working_size =
        (int32_t)MIN(lp->working_size, WARM_SETS_PER_ROW * ((int64_t)pivots->size + 1));
    sp_simplex_set_perturbation(pivots, 0);
    pivots->keeps_values = true;
    if (self->answer.start_x)
        sp_relaxation_start_at(lp, all, &start, start_levels(self));
    else
        sp_relaxation_start_warm(lp, all, &start);
    sp_simplex_climb(pivots);
    if (sp_simplex_solve(pivots, INFINITY, (int64_t)(PLAIN_PIVOTS_PER_ROW * pivots->size) + 20) ==
        SIMPLEX_UNFINISHED)
        sp_simplex_perturb(pivots, perturbation);
    return solve_and_sharpen(lp, all);
}

static lp_status solve_cold(relaxation *lp, const domain *all) {
    enum { MOST_TRIES = 4 };
    sp_relaxation_start(lp, all);
    lp_status status = LP_STALLED;
    for (int32_t tries = 0; tries < MOST_TRIES && status == LP_STALLED; tries++)
        status = solve_and_sharpen(lp, all);
    return status;
}

static void relax(void *argument) {
    relax_call *self = argument;
    run *owner = &self->call.run;
    arena *memory = self->memory = sp_arena_open(owner);
    self->prepared = sp_prepare(owner, memory, self->problem, FOR_RELAXING);
    self->scale = sp_normalise_costs(owner, memory, self->problem, &self->prepared, false);
    model *of = &self->prepared.model;
    sp_add_bitsets(owner, memory, of);
    bool has_ray = sp_has_improving_ray(owner, of);
    if (has_ray) /* all that is left to ask is whether there is a solution */
        of->costs = NEW_ZEROS(memory, double, of->num_sets);
    domain all = sp_domain_new(memory, of);
    owner->switches.off |= (uint64_t)1 << USE_LAZY_ROWS; /* the basis is read from the simplex */
    relaxation *lp = sp_relaxation_new(owner, memory, of);
    lp_status status = self->answer.start ? solve_warm(self, lp, &all) : LP_STALLED;
    if (status == LP_STALLED) {
        lp = self->answer.start ? sp_relaxation_new(owner, memory, of) : lp;
        status = solve_cold(lp, &all);
    }
    if (status == LP_STALLED && sp_is_pure(of))
        sp_fault(owner, "the simplex is in numerical trouble");
    find_duals(self, lp, status != LP_SOLVED);
    self->answer.status = status == LP_STALLED    ? SETPART_UNKNOWN
                          : status == LP_HOPELESS ? SETPART_INFEASIBLE
                          : has_ray               ? SETPART_UNBOUNDED
                                                  : SETPART_OPTIMAL;
    if (self->answer.status == SETPART_OPTIMAL)
        write_solution(self, lp);
    else if (status == LP_HOPELESS)
        write_rows(self, self->answer.ray, self->answer.limit_ray);
    if (self->answer.basis)
        sp_store_basis(terms_of(self), lp->simplex, self->answer.basis);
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
