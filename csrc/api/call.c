/* Options are refused when out of range, never clamped. */
#include "api/call.h"

/* Prompt to a person, and rare enough for a callback that must wait for a lock. */
#define SECONDS_BETWEEN_CANCEL_CHECKS 0.01

static const char *fault_in(const setpart_options *options) {
    if (!(options->time_limit >= 0))
        return "time_limit must be 0 or more";
    if (options->node_limit < 0)
        return "node_limit must be 0 or more";
    if (options->memory_limit < 0)
        return "memory_limit must be 0 or more";
    if (!(options->gap >= 0))
        return "gap must be 0 or more";
    if (options->num_solutions < 1)
        return "num_solutions must be 1 or more";
    if (options->threads < 1 || options->threads > SETPART_MAX_THREADS)
        return "threads must lie between 1 and 1024";
    if (options->method != SETPART_METHOD_AUTO && options->method != SETPART_METHOD_NETWORK)
        return "method is not a SETPART_METHOD_ value";
    if (!options->start && options->num_start != 0)
        return "num_start is set, but start is NULL";
    if (!options->start && options->start_uses)
        return "start_uses is set, but start is NULL";
    return NULL;
}

void sp_check_cancel(run *polled, double seconds) {
    call *self = polled->owner;
    if (!self->options.cancel || seconds < self->next_cancel_check)
        return;
    if (self->options.cancel(self->options.user))
        sp_stop(polled, STOP_CANCELLED);
    self->next_cancel_check = sp_run_seconds(polled) + SECONDS_BETWEEN_CANCEL_CHECKS;
}

setpart_code sp_call_begin(call *self, const setpart_problem *problem,
                           const setpart_options *options, setpart_error *error) {
    if (!problem)
        return sp_bad_argument(error, "`problem` is NULL");
    self->options = (setpart_options)SETPART_OPTIONS_INIT;
    size_t least = SIZE_THROUGH(setpart_options, time_limit);
    setpart_code code = options ? sp_read_struct(&self->options, options, least, error) : 0;
    if (code)
        return code;
    const char *fault = fault_in(&self->options);
    if (fault)
        return sp_bad_argument(error, fault);
    sp_run_begin(&self->run);
    self->run.time_limit = self->options.time_limit;
    self->run.byte_limit = self->options.memory_limit;
    self->run.on_poll = sp_check_cancel;
    self->run.owner = self;
    self->next_cancel_check = SECONDS_BETWEEN_CANCEL_CHECKS;
    return SETPART_OK;
}
