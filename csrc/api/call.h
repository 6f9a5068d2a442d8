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

/* Asks the caller whether to stop, if it is time to. This is the run's on_poll. */
void sp_check_cancel(run *polled, double seconds);

#endif
