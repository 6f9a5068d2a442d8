/* A solve as its caller sees it: checked solutions, values in the caller's units, the history,
 * progress calls and the gap limit. */
#ifndef SETPART_API_REPORT_H
#define SETPART_API_REPORT_H

#include "api/call.h"
#include "model/incumbent.h"
#include "model/prepare.h"

typedef struct report {
    call call; /* first, as the run's owner is both */
    const setpart_problem *problem;
    arena *memory;
    preparation prepared;
    incumbent *best; /* NULL until the model is made */
    bool has_ray; /* so that no bound holds, and any solution shows the problem to be unbounded */
    double cost_error; /* the most by which the model's costs can misstate an objective, beyond a
                          part of it */
    double objective;
    int64_t *selected;
    double *uses;
    double *history;
    int64_t num_history;
    double next_progress; /* in seconds since the start */
} report;

/* From now on, the report hears of each change to `best`. */
void sp_report_follow(report *self, incumbent *best);

/* The summary of a solve that ended for `reason`. Never stops the run. */
setpart_summary sp_report_finish(report *self, stop_reason reason);

#endif
