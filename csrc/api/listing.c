/* setpart_all_solutions and setpart_count_solutions, and the stream beneath both. */
#include <stdlib.h>

#include "api/call.h"
#include "api/stream.h"
#include "listing/lister.h"
#include "listing/listing.h"
#include "model/prepare.h"

/* A batch ends with this many solutions and sets in all, or this much work after its first.
 * Larger ones keep so many Python objects alive that its collector runs. */
#define BATCH_ENTRIES 2048
#define BATCH_WORK 2000000
/* Costs that are not exact tie with the cutoff if they are within this part of it. */
#define CUTOFF_TOLERANCE 1e-10

struct sp_stream {
    call call; /* first, as the run's owner is both */
    const setpart_problem *problem;
    setpart_listing listing;
    arena *memory;
    preparation prepared;
    listing_input input;
    lister *lister;
    sp_batch batch;
    bool has_found, has_one_whole_cost;
    natural count;
};

/* Where costs of both signs cancel, the rounding in an objective is not small beside it. */
static double cancelling_costs(const model *of) {
    double below = 0, above = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        below -= MIN(of->costs[set], 0);
        above += MAX(of->costs[set], 0);
    }
    return 2 * MIN(below, above);
}

/* In the model's units, and such that an objective that was reported is within it. */
static double models_cutoff(const model *of, cost_scale scale, double cutoff) {
    double value = (cutoff - scale.shift) / scale.unit;
    if (!(fabs(value) < 1e200))
        return copysign(INFINITY, value);
    double size = (fabs(cutoff) + fabs(scale.shift)) / fabs(scale.unit);
    if (scale.is_integral && scale.error == 0 && sp_is_integer(scale.unit) &&
        sp_is_integer(scale.shift)) {
        double nearest = sp_nearest_integer(value), objective = nearest * scale.unit + scale.shift;
        return nearest - (scale.unit > 0 ? objective > cutoff : objective < cutoff);
    }
    double rounding = (4 * DBL_EPSILON + scale.error) * (size + cancelling_costs(of));
    if (scale.is_integral)
        return floor(value + MIN(rounding, 0.5));
    return value + rounding + CUTOFF_TOLERANCE * fabs(value);
}

static bool obeys_problem(const void *context, run *owner, selection chosen) {
    const sp_stream *self = context;
    careful_sum value = {0, 0};
    for (int32_t place = 0; place < chosen.count; place++)
        sp_add(&value, self->input.model->costs[chosen.sets[place]] * sp_uses_at(chosen, place));
    sp_spend(owner, 100 + 20 * (int64_t)chosen.count + 4 * (int64_t)sp_num_rows(self->input.model));
    return sp_total(value) <= self->input.cutoff &&
           sp_check_rules(self->problem, self->memory, chosen, NULL) == SETPART_OK;
}

static void prepare(void *argument) {
    sp_stream *self = argument;
    run *owner = &self->call.run;
    self->memory = sp_arena_open(owner);
    self->prepared = sp_prepare(owner, self->memory, self->problem, FOR_SOLVING);
    const model *of = &self->prepared.model;
    cost_scale scale =
        sp_normalise_costs(owner, self->memory, self->problem, &self->prepared, false);
    double cutoff = INFINITY;
    if (self->prepared.is_hopeless)
        cutoff = -INFINITY;
    else if (self->listing.has_cutoff)
        cutoff = models_cutoff(of, scale, self->listing.cutoff);
    self->input = (listing_input){
        .model = of, .scale = scale, .cutoff = cutoff, .judge = {obeys_problem, self}};
    sp_prepare_listing(owner, self->memory, &self->input);
}

static setpart_code read_listing(sp_stream *self, const setpart_listing *given,
                                 setpart_error *error) {
    self->listing = (setpart_listing)SETPART_LISTING_INIT;
    setpart_code code =
        sp_read_struct(&self->listing, given, SIZE_THROUGH(setpart_listing, status), error);
    if (code)
        return code;
    if (self->listing.has_cutoff && isnan(self->listing.cutoff))
        return sp_bad_argument(error, "cutoff must be a number, not NaN");
    for (int32_t set = 0; self->problem->rules.divisible && set < self->problem->num_sets; set++)
        if (sp_problem_divides(self->problem, set))
            return sp_fail(error, SETPART_ERROR_ENDLESS, (culprit){set, -1, -1},
                           "set %d is divisible, so solutions cannot be listed or counted",
                           (int)set);
    return SETPART_OK;
}

static setpart_code begin(sp_stream *self, setpart_error *error) {
    if (sp_protect(&self->call.run, prepare, self))
        return sp_stop_error(&self->call.run, error);
    int32_t set = self->input.endless_set;
    if (self->input.is_empty || set < 0)
        return SETPART_OK;
    return sp_fail(error, SETPART_ERROR_ENDLESS, (culprit){set, -1, -1},
                   "the uses of set %d have no finite range, so solutions cannot be listed or "
                   "counted",
                   (int)set);
}

setpart_code sp_stream_open(const setpart_problem *problem, const setpart_options *options,
                            const setpart_listing *listing, const sp_switches *switches,
                            sp_stream **stream, setpart_error *error) {
    sp_stream *self = calloc(1, sizeof *self);
    *stream = NULL;
    if (!self)
        return sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    self->problem = problem;
    setpart_code code = sp_call_begin(&self->call, problem, options, error);
    if (switches)
        self->call.run.switches = *switches;
    if (code || (code = read_listing(self, listing, error)) || (code = begin(self, error)))
        sp_stream_close(self);
    else
        *stream = self;
    return code;
}

void sp_stream_close(sp_stream *stream) {
    if (stream)
        sp_run_end(&stream->call.run);
    free(stream);
}

/* Where all sets cost the same, as in a puzzle, this saves a sum. */
static double objective_of(const sp_stream *self, selection chosen) {
    const setpart_problem *problem = self->problem;
    if (self->has_one_whole_cost && !chosen.uses)
        return problem->offset + chosen.count * problem->costs[0];
    return sp_problem_objective(problem, chosen);
}

static bool has_one_whole_cost(const setpart_problem *problem) {
    for (int32_t set = 1; set < problem->num_sets; set++)
        if (problem->costs[set] != problem->costs[0])
            return false;
    return problem->num_sets > 0 && sp_is_integer(problem->costs[0]) &&
           sp_is_integer(problem->offset) &&
           fabs(problem->costs[0]) * problem->num_sets + fabs(problem->offset) < EXACT_INTEGERS;
}

static void add_to_batch(sp_stream *self, selection chosen) {
    sp_batch *batch = &self->batch;
    int64_t first = batch->starts[batch->count];
    int64_t *selected = RESERVE(self->memory, batch->selected, first + chosen.count);
    double *uses = RESERVE(self->memory, batch->uses, first + chosen.count);
    for (int32_t place = 0; place < chosen.count; place++)
        selected[first + place] = chosen.sets[place];
    for (int32_t place = 0; place < chosen.count; place++)
        uses[first + place] = sp_uses_at(chosen, place);
    batch->objectives[batch->count] = objective_of(self, chosen);
    batch->starts[++batch->count] = first + chosen.count;
    self->has_found = true;
}

static void fill_batch(void *argument) {
    sp_stream *self = argument;
    sp_batch *batch = &self->batch;
    run *owner = &self->call.run;
    if (!self->lister) {
        batch->starts = NEW_ZEROS(self->memory, int64_t, BATCH_ENTRIES + 1);
        batch->objectives = NEW(self->memory, double, BATCH_ENTRIES);
        self->has_one_whole_cost = has_one_whole_cost(self->problem);
        self->lister = sp_lister_new(owner, self->memory, &self->input, true);
    }
    int64_t deadline = INT64_MAX;
    rest outcome = AT_SOLUTION;
    while (batch->count + batch->starts[batch->count] < BATCH_ENTRIES &&
           (outcome = sp_lister_advance(self->lister, deadline)) == AT_SOLUTION) {
        add_to_batch(self, sp_lister_solution(self->lister));
        deadline = MIN(deadline, sp_deadline(owner, BATCH_WORK));
    }
    batch->is_last = outcome == AT_END;
}

static setpart_status final_status(const sp_stream *self) {
    if (self->call.run.stop != STOP_NONE)
        return sp_stop_status(self->call.run.stop);
    return self->has_found ? SETPART_OPTIMAL : SETPART_INFEASIBLE;
}

setpart_code sp_stream_next(sp_stream *stream, const setpart_options *options, sp_batch *batch,
                            setpart_error *error) {
    run *owner = &stream->call.run;
    stream->call.options.cancel = options->cancel;
    stream->call.options.user = options->user;
    stream->batch.count = 0;
    if (owner->stop != STOP_NONE || sp_protect(owner, fill_batch, stream))
        stream->batch.is_last = true;
    stream->batch.status = final_status(stream);
    *batch = stream->batch;
    return sp_stop_error(owner, error);
}

/* Returns false if the callback asks to stop. */
static bool deliver(sp_stream *self, const sp_batch *batch) {
    for (int64_t next = 0; next < batch->count; next++) {
        int64_t first = batch->starts[next];
        setpart_solution found = {sizeof found, batch->objectives[next], batch->selected + first,
                                  batch->starts[next + 1] - first, batch->uses + first};
        self->listing.count++;
        if (self->listing.on_solution(self->call.options.user, &found))
            return false;
    }
    return true;
}

static setpart_code finish(sp_stream *self, setpart_code code, setpart_listing *listing) {
    if (!code) {
        listing->count = self->listing.count;
        listing->status = self->listing.status;
    }
    sp_stream_close(self);
    return code;
}

setpart_code sp_list_with_switches(const setpart_problem *problem, const setpart_options *options,
                                   const sp_switches *switches, setpart_listing *listing,
                                   setpart_error *error) {
    sp_stream *self;
    setpart_code code = sp_stream_open(problem, options, listing, switches, &self, error);
    if (code)
        return code;
    if (!self->listing.on_solution)
        code = sp_bad_argument(error, "`on_solution` is NULL");
    self->listing.count = 0;
    for (sp_batch batch = {0}; !code && !batch.is_last;) {
        code = sp_stream_next(self, &self->call.options, &batch, error);
        self->listing.status = batch.status;
        if (!code && !deliver(self, &batch)) {
            self->listing.status = SETPART_CANCELLED;
            break;
        }
    }
    return finish(self, code, listing);
}

static void count(void *argument) {
    sp_stream *self = argument;
    self->count = sp_count_solutions(&self->call.run, self->memory, &self->input);
    self->has_found = self->count.length > 0;
}

static int64_t saturated(natural value) {
    if (value.length > 2 || (value.length == 2 && value.digits[1] > INT32_MAX))
        return SETPART_UNLIMITED;
    int64_t whole = 0;
    for (int32_t place = value.length - 1; place >= 0; place--)
        whole = whole << 32 | value.digits[place];
    return whole;
}

setpart_code sp_count_with_switches(const setpart_problem *problem, const setpart_options *options,
                                    const sp_switches *switches, setpart_listing *listing,
                                    setpart_error *error) {
    sp_stream *self;
    setpart_code code = sp_stream_open(problem, options, listing, switches, &self, error);
    if (code)
        return code;
    run *owner = &self->call.run;
    if (owner->stop == STOP_NONE && !sp_protect(owner, count, self) && self->listing.on_count)
        self->listing.on_count(self->call.options.user, self->count.digits, self->count.length);
    self->listing.count = saturated(self->count);
    self->listing.status = final_status(self);
    return finish(self, sp_stop_error(owner, error), listing);
}

setpart_code setpart_all_solutions(const setpart_problem *problem, const setpart_options *options,
                                   setpart_listing *listing, setpart_error *error) {
    return sp_list_with_switches(problem, options, NULL, listing, error);
}

setpart_code setpart_count_solutions(const setpart_problem *problem, const setpart_options *options,
                                     setpart_listing *listing, setpart_error *error) {
    return sp_count_with_switches(problem, options, NULL, listing, error);
}
