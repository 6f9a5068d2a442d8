/* Reporting. Nothing here steers the search, so callbacks and the clock cannot change its path. */
#include "api/report.h"

#include "model/domain.h"

#define SECONDS_BETWEEN_PROGRESS 1.0
/* A better bound replaces the last one in the history unless this much more time has passed, so
 * the history grows only with the logarithm of the time. */
#define HISTORY_SPACING 1.02

enum { HISTORY_SECONDS, HISTORY_OBJECTIVE, HISTORY_BOUND, HISTORY_WIDTH };

static double in_callers_units(const report *self, double value) {
    return self->best->scale.unit * value + self->best->scale.shift;
}

static double callers_bound(const report *self) {
    const incumbent *best = self->best;
    double value = best && !self->has_ray ? sp_true_bound(best) : (double)NAN;
    if (!isfinite(value))
        return NAN;
    if (best->best && value >= best->best->value && best->scale.error == 0)
        return self->objective;
    double bound = in_callers_units(self, value);
    /* Unless all is in exact integers, the change of units rounds, and must not round inwards. */
    double size = fabs(best->scale.unit * value) + fabs(best->scale.shift);
    if (!sp_is_integer(best->scale.unit) || !sp_is_integer(best->scale.shift) ||
        !best->scale.is_integral || size >= EXACT_INTEGERS)
        bound -= copysign(1e-14 * size + self->cost_error, best->scale.unit);
    bool passes = self->problem->maximize ? bound < self->objective : bound > self->objective;
    return passes ? self->objective : bound;
}

static double relative_gap(double objective, double bound) {
    double difference = fabs(objective - bound);
    if (objective == 0 && difference > 0)
        return INFINITY;
    return difference == 0 ? 0 : difference / fabs(objective);
}

static void write_history(report *self, double seconds) {
    double *entry = self->history + HISTORY_WIDTH * self->num_history++;
    entry[HISTORY_SECONDS] = seconds;
    entry[HISTORY_OBJECTIVE] = self->objective;
    entry[HISTORY_BOUND] = callers_bound(self);
}

static void extend_history(report *self, double seconds, bool is_new_best) {
    /* One entry is always spare, so that finishing needs no memory. */
    RESERVE(self->memory, self->history, HISTORY_WIDTH * (self->num_history + 2));
    if (!is_new_best && self->num_history >= 2) {
        const double *before = self->history + HISTORY_WIDTH * (self->num_history - 2);
        double objective = before[HISTORY_OBJECTIVE];
        if (seconds < HISTORY_SPACING * before[HISTORY_SECONDS] &&
            (objective == self->objective || isnan(self->objective)))
            self->num_history--;
    }
    write_history(self, seconds);
}

static void call_progress(report *self, double seconds) {
    const setpart_options *options = &self->call.options;
    if (!options->progress)
        return;
    setpart_progress progress = {.size = sizeof progress,
                                 .seconds = seconds,
                                 .nodes = self->call.run.nodes,
                                 .objective = self->objective,
                                 .bound = callers_bound(self)};
    const solution *best = self->best->best;
    if (best) {
        selection chosen = best->chosen;
        progress.selected = RESERVE(self->memory, self->selected, chosen.count);
        progress.uses = RESERVE(self->memory, self->uses, chosen.count);
        progress.num_selected = chosen.count;
        for (int32_t place = 0; place < chosen.count; place++) {
            self->selected[place] = chosen.sets[place];
            self->uses[place] = sp_callers_uses(&self->prepared, chosen, place);
        }
    }
    if (options->progress(options->user, &progress))
        sp_stop(&self->call.run, STOP_CANCELLED);
    self->next_progress = sp_run_seconds(&self->call.run) + SECONDS_BETWEEN_PROGRESS;
}

/* When several solutions are wanted, all of them must be within the gap. */
static bool is_within_gap(const report *self) {
    const incumbent *best = self->best;
    double gap = self->call.options.gap;
    if (gap == 0 || best->count < best->wanted || sp_is_proved(best))
        return false;
    double worst = in_callers_units(self, best->worst_first[0]->value);
    return relative_gap(self->objective, callers_bound(self)) <= gap &&
           relative_gap(worst, in_callers_units(self, MIN(best->bound, best->doubt))) <= gap;
}

static void on_change(void *listener, const solution *added) {
    report *self = listener;
    bool is_new_best = added && added == self->best->best;
    if (is_new_best)
        self->objective = sp_callers_objective(self->problem, &self->prepared, added->chosen);
    if (added && sp_is_plain(self->problem) &&
        sp_check_rules(self->problem, self->memory, added->chosen, NULL))
        sp_fault(&self->call.run, "a solution breaks the problem's rules");
    if (is_new_best || !added) {
        double seconds = sp_run_seconds(&self->call.run);
        extend_history(self, seconds, is_new_best);
        if (is_new_best)
            call_progress(self, seconds);
    }
    if (is_within_gap(self))
        sp_stop(&self->call.run, STOP_GAP);
}

static void on_poll(run *polled, double seconds) {
    report *self = polled->owner;
    sp_check_cancel(polled, seconds);
    if (seconds >= self->next_progress)
        call_progress(self, seconds);
}

static bool obeys_problem(const void *context, run *owner, selection chosen) {
    const report *self = context;
    basket converted = {.memory = sp_arena_open(owner)};
    chosen = sp_convert_uses(&self->prepared, chosen, true, &converted);
    bool obeys = sp_check_rules(self->problem, converted.memory, chosen, NULL) == SETPART_OK;
    sp_arena_close(converted.memory);
    return obeys;
}

/* Where terms of both signs can cancel, an error in each is not small beside their total. */
static double cancelling_magnitude(const setpart_problem *problem) {
    double lowest = 0, highest = 0;
    for (int32_t set = 0; set < problem->num_sets; set++) {
        double least = problem->costs[set] * MAX(sp_min_uses(problem, set), -FAR_END);
        double most = problem->costs[set] * MIN(sp_max_uses(problem, set), FAR_END);
        lowest += MIN(MIN(least, most), 0);
        highest += MAX(MAX(least, most), 0);
    }
    return 2 * MIN(-lowest, highest);
}

void sp_report_follow(report *self, incumbent *best) {
    self->best = best;
    self->next_progress = SECONDS_BETWEEN_PROGRESS;
    self->call.run.on_poll = on_poll;
    best->on_change = on_change;
    best->listener = self;
    if (!sp_is_plain(self->problem))
        best->judge = (judge){obeys_problem, self};
    if (best->scale.error > 0)
        self->cost_error = best->scale.error * cancelling_magnitude(self->problem);
}

static setpart_status final_status(const report *self, stop_reason reason) {
    const incumbent *best = self->best;
    if (best && best->best && self->has_ray)
        return SETPART_UNBOUNDED;
    if (!best || !sp_is_proved(best))
        return sp_stop_status(reason);
    if (best->doubt == (double)INFINITY || sp_is_beyond_doubt(best, best->doubt))
        return best->best ? SETPART_OPTIMAL : SETPART_INFEASIBLE;
    return best->best ? SETPART_FEASIBLE : SETPART_UNKNOWN;
}

setpart_summary sp_report_finish(report *self, stop_reason reason) {
    setpart_status status = final_status(self, reason);
    double seconds = sp_run_seconds(&self->call.run), bound = callers_bound(self);
    if (self->history)
        write_history(self, seconds);
    return (setpart_summary){
        .size = sizeof(setpart_summary),
        .objective = self->objective,
        .bound = bound,
        .gap = status == SETPART_OPTIMAL ? 0 : relative_gap(self->objective, bound),
        .seconds = seconds,
        .nodes = self->call.run.nodes,
        .short_item = -1,
        .kernels = self->call.run.kernels->name,
        .history = self->history,
        .num_history = self->num_history,
        .status = status};
}
