/* One thread's share of one call: its work, its limits, its memory, and the way out.
 *
 * A limit or a failed allocation does not come back as a return value. It unwinds to sp_protect
 * in one jump, so a search that was cut short can never be taken for one that finished. That is
 * safe because arenas own all memory, and solutions and bounds are recorded as they are found. */
#ifndef SETPART_BASE_RUN_H
#define SETPART_BASE_RUN_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/switches.h"

typedef enum stop_reason {
    STOP_NONE,
    STOP_GAP,
    STOP_TIME,
    STOP_NODES,
    STOP_MEMORY_LIMIT,
    STOP_CANCELLED,
    STOP_OUT_OF_MEMORY,
    STOP_FAULT /* one of the solver's checks on itself failed */
} stop_reason;

typedef struct run run;

struct run {
    /* Effort is counted, not timed, so that solves repeat. A unit is about a nanosecond. */
    int64_t work;
    int64_t next_poll;
    int64_t polls;
    int64_t nodes;
    int64_t node_limit;
    double started;
    double time_limit;
    void (*on_poll)(run *self, double seconds); /* may be NULL; may stop the run */
    void *owner;                                /* for on_poll */

    struct arena *arenas;
    int64_t bytes;
    int64_t byte_limit;
    int64_t allocations;

    jmp_buf *escape;
    stop_reason stop;
    const char *fault; /* which check failed, for STOP_FAULT */

    const struct kernels *kernels;
    sp_switches switches;
    uint64_t random;
};

/* Starts the clock, with no limits. */
void sp_run_begin(run *self);

/* Frees all memory that is still held. */
void sp_run_end(run *self);

/* Calls `task`, and says what stopped it, or STOP_NONE if it returned. */
stop_reason sp_protect(run *self, void (*task)(void *), void *argument);

#ifdef _MSC_VER
#define NEVER_RETURNS __declspec(noreturn)
#else
#define NEVER_RETURNS _Noreturn
#endif

NEVER_RETURNS void sp_stop(run *self, stop_reason reason);
NEVER_RETURNS void sp_fault(run *self, const char *check);

void sp_poll(run *self);
double sp_run_seconds(const run *self);

/* Counts work. Each call is a point at which the run may stop. */
static inline void sp_spend(run *self, int64_t work) {
    self->work += work;
    if (self->work >= self->next_poll)
        sp_poll(self);
}

static inline void sp_count_node(run *self) {
    if (self->nodes >= self->node_limit)
        sp_stop(self, STOP_NODES);
    self->nodes++;
}

/* The value of `work` after a further `budget`; INT64_MAX stands for no end. */
static inline int64_t sp_deadline(const run *self, int64_t budget) {
    return budget > INT64_MAX - self->work ? INT64_MAX : self->work + budget;
}

static inline bool sp_allowed(const run *self, technique which) {
    return !(self->switches.off >> which & 1);
}

static inline bool sp_forced(const run *self, technique which) {
    return self->switches.forced >> which & 1;
}

/* Whether to use a technique, given the caller's judgement of whether it pays here. */
static inline bool sp_use(const run *self, technique which, bool pays) {
    return sp_allowed(self, which) && (pays || sp_forced(self, which));
}

#endif
