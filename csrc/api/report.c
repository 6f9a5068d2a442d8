/* Reporting. Nothing here steers the search, so callbacks and the clock cannot change its path. */
#include "api/report.h"

#include "base/kernels.h"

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
    if (best && best->best && (sp_is_proved(best) || best->bound >= best->best->value))
        return self->objective;
    if (!best || !isfinite(best->bound))
        return NAN;
    double bound = in_callers_units(self, best->bound);
    /* Unless all is in exact integers, the change of units rounds, and must not round inwards. */
    double size = fabs(best->scale.unit * best->bound) + fabs(best->scale.shift);
    if (!sp_is_integer(best->scale.unit) || !sp_is_integer(best->scale.shift) ||
        !best->scale.is_integral || size >= EXACT_INTEGERS)
        bound -= copysign(1e-14 * size, best->scale.unit);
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
        progress.selected = RESERVE(self->memory, self->selected, best->count);
        progress.num_selected = best->count;
        for (int32_t place = 0; place < best->count; place++)
            self->selected[place] = best->sets[place];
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
           relative_gap(worst, in_callers_units(self, best->bound)) <= gap;
}

static void on_change(void *listener, const solution *added) {
    report *self = listener;
    bool is_new_best = added && added == self->best->best;
    if (is_new_best)
        self->objective = sp_problem_objective(self->problem, added->sets, added->count);
    if (added && sp_check_rules(self->problem, self->memory, added->sets, added->count, NULL))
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

void sp_report_follow(report *self, incumbent *best) {
    self->best = best;
    self->next_progress = SECONDS_BETWEEN_PROGRESS;
    self->call.run.on_poll = on_poll;
    best->on_change = on_change;
    best->listener = self;
}

setpart_summary sp_report_finish(report *self, stop_reason reason) {
    setpart_status status = sp_stop_status(reason);
    if (self->best && sp_is_proved(self->best))
        status = self->best->best ? SETPART_OPTIMAL : SETPART_INFEASIBLE;
    double seconds = sp_run_seconds(&self->call.run), bound = callers_bound(self);
    if (self->history)
        write_history(self, seconds);
    return (setpart_summary){.size = sizeof(setpart_summary),
                             .objective = self->objective,
                             .bound = bound,
                             .gap = relative_gap(self->objective, bound),
                             .seconds = seconds,
                             .nodes = self->call.run.nodes,
                             .short_item = -1,
                             .kernels = self->call.run.kernels->name,
                             .history = self->history,
                             .num_history = self->num_history,
                             .status = status};
}
