/* The little that the solver needs of pthreads or Win32 threads. */
#ifndef SETPART_BASE_THREADS_H
#define SETPART_BASE_THREADS_H

#include "base/arena.h"

/* A lock, and a signal to wait for while holding it. */
typedef struct monitor monitor;
typedef struct thread thread;

/* Returns NULL if the system refuses. */
monitor *sp_monitor_open(arena *memory);
void sp_monitor_close(monitor *self);

/* These three do nothing with NULL, which is what one thread alone needs. The run must not stop
 * while it holds the lock. */
void sp_lock(monitor *self);
void sp_unlock(monitor *self);
void sp_wake_all(monitor *self);

/* Returns on a signal, or after a few milliseconds. */
void sp_wait_briefly(monitor *self);

thread *sp_thread_new(arena *memory);

/* Returns false if the system refuses. A thread that has started must be joined. */
bool sp_thread_start(thread *self, void (*task)(void *), void *argument);
void sp_thread_join(thread *self);

#endif
