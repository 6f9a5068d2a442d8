/* setpart_solve: from a problem to a model, and from what the search found to a result. */
#include "api/report.h"
#include "api/result.h"
#include "listing/listing.h"
#include "lp/ray.h"
#include "root/costless.h"
#include "schedule.h"
#include "search/published.h"
#include "testing.h"

const char *const sp_technique_names[NUM_TECHNIQUES + 1] = {"stack_search",
                                                            "state_table",
                                                            "stack_splitting",
                                                            "stack_limits",
                                                            "listing",
                                                            "board",
                                                            "delegation",
                                                            "knapsacks",
                                                            "restarting_search",
                                                            "sifting",
                                                            "lazy_rows",
                                                            "subgradient",
                                                            "sparse_factor",
                                                            "perturbation",
                                                            "uncounted",
                                                            "strictness",
                                                            "restating",
                                                            "complements",
                                                            "cliques",
                                                            "merging",
                                                            "symmetry",
                                                            "presolve",
                                                            "probing",
                                                            "components",
                                                            "linked_components",
                                                            "node_splitting",
                                                            "count_rounding",
                                                            "cuts",
                                                            "nesting",
                                                            "clique_cuts",
                                                            "half_cuts",
                                                            "cover_cuts",
                                                            "rounding_cuts",
                                                            "gomory_cuts",
                                                            "node_cuts",
                                                            "cost_fixing",
                                                            "restarts",
                                                            "pair_branching",
                                                            "strong_branching",
                                                            "greedy",
                                                            "diving",
                                                            "lagrangian_dive",
                                                            "local_search",
                                                            "squeezing",
                                                            "shifts",
                                                            "patterns",
                                                            "errands",
                                                            "first_solution",
                                                            "neighbourhoods",
                                                            "folding",
                                                            "crowns",
                                                            "bitset_search",
                                                            "orbits",
                                                            "cores",
                                                            "learning",
                                                            "aiming",
                                                            "best_first",
                                                            "threads",
                                                            NULL};

typedef struct solve_call {
    report report;
    solution start; /* in the caller's units */
    bool has_start;
    int32_t short_item;
    setpart_error *error;
    setpart_code code;
} solve_call;

static const double *mark_witness(arena *memory, const sp_switches *switches,
                                  const preparation *of) {
    if (!switches->witness)
        return NULL;
    double *uses = NEW_ZEROS(memory, double, of->model.num_sets);
    for (int64_t place = 0; place < switches->num_witness; place++) {
        int64_t set = switches->witness[place];
        if (set >= 0 && set < of->model.num_sets)
            uses[set] = (switches->witness_uses ? switches->witness_uses[place] : 1) /
                        (of->use_units ? of->use_units[set] : 1);
    }
    return uses;
}

static void check_start(void *argument) {
    solve_call *self = argument;
    const setpart_options *options = &self->report.call.options;
    basket sorted = {.memory = sp_arena_open(&self->report.call.run)};
    self->code = sp_check_selection(self->report.problem, options->start, options->start_uses,
                                    options->num_start, &sorted, self->error);
    self->start.chosen = sp_basket_view(&sorted);
    self->has_start = !self->code;
    if (self->has_start)
        self->report.objective = sp_problem_objective(self->report.problem, self->start.chosen);
}

static incumbent *prepare(solve_call *self) {
    report *told = &self->report;
    const setpart_options *options = &told->call.options;
    run *owner = &told->call.run;
    arena *memory = told->memory = sp_arena_open(owner);
    told->prepared = sp_prepare(owner, memory, told->problem, FOR_SOLVING);
    model *of = &told->prepared.model;
    of->witness = mark_witness(memory, &owner->switches, &told->prepared);
    bool is_auto = options->method == SETPART_METHOD_AUTO;
    cost_scale scale = sp_normalise_costs(owner, memory, told->problem, &told->prepared, is_auto);
    if (is_auto)
        sp_add_bitsets(owner, memory, of);
    incumbent *best = sp_incumbent_new(owner, memory, of, scale, options->num_solutions);
    sp_report_follow(told, best);
    basket converted = {.memory = memory};
    if (self->has_start)
        sp_offer_uses(best, of,
                      sp_convert_uses(&told->prepared, self->start.chosen, false, &converted));
    return best;
}

static void search(void *argument) {
    solve_call *self = argument;
    const setpart_options *options = &self->report.call.options;
    run *owner = &self->report.call.run;
    incumbent *best = prepare(self);
    owner->node_limit = options->node_limit;
    if (self->report.prepared.is_hopeless)
        sp_raise_bound(best, best->model, INFINITY);
    else if (options->method == SETPART_METHOD_NETWORK)
        sp_published_search(owner, best->model, best);
    else if ((self->report.has_ray = sp_has_improving_ray(owner, best->model)))
        sp_find_any_solution(owner, best, sp_solve_model, options->threads);
    else if (!sp_prove_by_listing(owner, best))
        sp_solve_model(owner, best->model, best, options->threads);
    if (!sp_is_proved(best) && !(self->report.has_ray && best->best))
        sp_fault(owner, "the search ended without a proof");
    if (!best->best)
        self->short_item = sp_find_short_item(self->report.problem, owner);
}

/* A result is never worse than the start, so no limit applies while that is checked. */
static stop_reason solve_within_limits(solve_call *self) {
    run *owner = &self->report.call.run;
    if (self->report.call.options.start) {
        owner->next_poll = owner->byte_limit = INT64_MAX;
        stop_reason reason = sp_protect(owner, check_start, self);
        if (reason != STOP_NONE || self->code)
            return reason;
        owner->next_poll = owner->work;
        owner->byte_limit = self->report.call.options.memory_limit;
    }
    return sp_protect(owner, search, self);
}

static setpart_result *make_result(solve_call *self, stop_reason reason) {
    const incumbent *best = self->report.best;
    const setpart_problem *problem = self->report.problem;
    setpart_summary summary = sp_report_finish(&self->report, reason);
    summary.short_item = self->short_item;
    if (best && best->best)
        return sp_result_new(&summary, problem, &self->report.prepared, best->worst_first,
                             (size_t)best->count);
    if (self->has_start &&
        (summary.status == SETPART_INFEASIBLE || summary.status == SETPART_UNKNOWN))
        summary.status = SETPART_FEASIBLE; /* it holds only by the last digit of the tolerance */
    solution *start = &self->start;
    return sp_result_new(&summary, problem, &(preparation){0}, &start, self->has_start);
}

setpart_code sp_solve_with_switches(const setpart_problem *problem, const setpart_options *options,
                                    const sp_switches *switches, setpart_result **result,
                                    setpart_error *error) {
    if (!result)
        return sp_bad_argument(error, "`result` is NULL");
    *result = NULL;
    solve_call self = {.report = {.problem = problem, .objective = NAN}, .short_item = -1};
    self.error = error;
    setpart_code code = sp_call_begin(&self.report.call, problem, options, error);
    if (code)
        return code;
    run *owner = &self.report.call.run;
    if (switches)
        owner->switches = *switches;
    if (self.report.call.options.method == SETPART_METHOD_NETWORK && !sp_is_plain(problem))
        return sp_refuse_network(error);
    stop_reason reason = solve_within_limits(&self);
    code = self.code ? self.code : sp_stop_error(owner, error);
    if (!code && !(*result = make_result(&self, reason)))
        code = sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    sp_run_end(owner);
    return code;
}

setpart_code setpart_solve(const setpart_problem *problem, const setpart_options *options,
                           setpart_result **result, setpart_error *error) {
    return sp_solve_with_switches(problem, options, NULL, result, error);
}
