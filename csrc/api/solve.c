/* setpart_solve: from a problem to a model, and from what the search found to a result. */
#include "api/report.h"
#include "api/result.h"
#include "schedule.h"
#include "search/published.h"
#include "testing.h"

const char *const sp_technique_names[NUM_TECHNIQUES + 1] = {"stack_search",
                                                            "state_table",
                                                            "stack_splitting",
                                                            "restarting_search",
                                                            "sifting",
                                                            "subgradient",
                                                            "sparse_factor",
                                                            "perturbation",
                                                            "uncounted",
                                                            "presolve",
                                                            "components",
                                                            "cuts",
                                                            "cost_fixing",
                                                            "restarts",
                                                            "pair_branching",
                                                            "strong_branching",
                                                            "greedy",
                                                            "diving",
                                                            "local_search",
                                                            "neighbourhoods",
                                                            "best_first",
                                                            "threads",
                                                            NULL};

typedef struct solve_call {
    report report;
    model model;
    int32_t *start;
    int32_t short_item;
    setpart_error *error;
    setpart_code code;
} solve_call;

static const uint8_t *mark_witness(arena *memory, const sp_switches *switches, int32_t num_sets) {
    if (!switches->witness)
        return NULL;
    uint8_t *marks = NEW_ZEROS(memory, uint8_t, num_sets);
    for (int64_t place = 0; place < switches->num_witness; place++)
        if (switches->witness[place] >= 0 && switches->witness[place] < num_sets)
            marks[switches->witness[place]] = true;
    return marks;
}

static void prepare(void *argument) {
    solve_call *self = argument;
    const setpart_problem *problem = self->report.problem;
    const setpart_options *options = &self->report.call.options;
    run *owner = &self->report.call.run;
    arena *memory = self->report.memory = sp_arena_open(owner);
    if (options->start)
        self->code = sp_check_selection(problem, memory, options->start, options->num_start,
                                        &self->start, self->error);
    if (self->code)
        return;
    self->model = sp_model_of_problem(owner, memory, problem, false);
    self->model.witness = mark_witness(memory, &owner->switches, problem->num_sets);
    bool is_auto = options->method == SETPART_METHOD_AUTO;
    cost_scale scale = sp_normalise_costs(owner, memory, problem, &self->model, is_auto);
    if (is_auto)
        sp_add_bitsets(owner, memory, &self->model);
    incumbent *best = sp_incumbent_new(owner, memory, &self->model, scale, options->num_solutions);
    sp_report_follow(&self->report, best);
    if (options->start)
        sp_offer(best, &self->model, self->start, (int32_t)options->num_start);
}

/* A result is never worse than the start, so no limit applies until the start is recorded. */
static stop_reason prepare_within_limits(solve_call *self) {
    run *owner = &self->report.call.run;
    if (self->report.call.options.start) {
        owner->next_poll = INT64_MAX;
        owner->byte_limit = INT64_MAX;
    }
    stop_reason reason = sp_protect(owner, prepare, self);
    owner->next_poll = MIN(owner->next_poll, owner->work);
    owner->byte_limit = self->report.call.options.memory_limit;
    return reason;
}

static void search(void *argument) {
    solve_call *self = argument;
    const setpart_options *options = &self->report.call.options;
    run *owner = &self->report.call.run;
    incumbent *best = self->report.best;
    owner->node_limit = options->node_limit;
    if (options->method == SETPART_METHOD_NETWORK)
        sp_published_search(owner, &self->model, best);
    else
        sp_solve_model(owner, &self->model, best, options->threads);
    if (!sp_is_proved(best))
        sp_fault(owner, "the search ended without a proof");
    if (!best->best)
        self->short_item = sp_find_short_item(self->report.problem, owner);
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
    stop_reason reason = prepare_within_limits(&self);
    if (reason == STOP_NONE && !self.code)
        reason = sp_protect(owner, search, &self);
    code = self.code ? self.code : sp_stop_error(owner, error);
    if (!code) {
        setpart_summary summary = sp_report_finish(&self.report, reason);
        summary.short_item = self.short_item;
        *result = sp_result_new(&summary, problem, self.report.best);
        if (!*result)
            code = sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    }
    sp_run_end(owner);
    return code;
}

setpart_code setpart_solve(const setpart_problem *problem, const setpart_options *options,
                           setpart_result **result, setpart_error *error) {
    return sp_solve_with_switches(problem, options, NULL, result, error);
}
