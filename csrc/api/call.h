/* What the long-running entry points share: checked options, and a run that obeys them. */
#ifndef SETPART_API_CALL_H
#define SETPART_API_CALL_H

#include "model/errors.h"

typedef struct call {
    run run;
    setpart_options options;
    double next_cancel_check; /* in seconds since the start */
} call;

/* Checks `options`, which may be NULL, and starts the run. If that succeeds, the caller must end
 * the run. `self` must stay where it is until then. */
setpart_code sp_call_begin(call *self, const setpart_problem *problem,
                           const setpart_options *options, setpart_error *error);

static inline setpart_code sp_refuse_network(setpart_error *error) {
    return sp_bad_argument(
        error, "the paper's network holds no limits, and only sets that are used 0 or 1 times");
}

/* Asks the caller whether to stop, if it is time to. This is the run's on_poll. */
void sp_check_cancel(run *polled, double seconds);

#endif
