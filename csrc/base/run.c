/* Limits, the clock, and stopping. */
#if !defined(_WIN32) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L
#endif
#include "base/run.h"

#include <math.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <time.h>
#endif

#include "base/arena.h"
#include "base/kernels.h"

/* About 0.2 ms of work: a stop is prompt, and reading the clock costs nothing measurable. */
#define WORK_BETWEEN_POLLS 200000

static double clock_seconds(void) {
#ifdef _WIN32
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
#else
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#endif
}

void sp_run_begin(run *self) {
    *self = (run){.node_limit = INT64_MAX,
                  .started = clock_seconds(),
                  .time_limit = INFINITY,
                  .byte_limit = INT64_MAX,
                  .kernels = sp_choose_kernels()};
}

void sp_run_end(run *self) {
    while (self->arenas)
        sp_arena_close(self->arenas);
}

stop_reason sp_protect(run *self, void (*task)(void *), void *argument) {
    jmp_buf escape;
    jmp_buf *outer = self->escape;
    self->escape = &escape;
    self->stop = STOP_NONE;
    if (setjmp(escape) == 0)
        task(argument);
    self->escape = outer;
    return self->stop;
}

void sp_stop(run *self, stop_reason reason) {
    self->stop = reason;
    longjmp(*self->escape, 1);
}

void sp_fault(run *self, const char *check) {
    self->fault = check;
    sp_stop(self, STOP_FAULT);
}

double sp_run_seconds(const run *self) {
    return clock_seconds() - self->started;
}

void sp_poll(run *self) {
    if (self->switches.stop_at_point == 0)
        self->next_poll = self->work + WORK_BETWEEN_POLLS;
    else if (++self->polls >= self->switches.stop_at_point)
        sp_stop(self, STOP_CANCELLED);
    double seconds = sp_run_seconds(self);
    if (seconds >= self->time_limit)
        sp_stop(self, STOP_TIME);
    if (self->on_poll)
        self->on_poll(self, seconds);
}
