/* Threads, on each kind of system. */
#if !defined(_WIN32) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L
#endif
#include "base/threads.h"

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#include <signal.h>
#include <time.h>
#endif

#define WAIT_MILLISECONDS 2
/* Far more than the solver uses, and more than musl would give. */
#define STACK_BYTES (1 << 20)

#ifdef _WIN32

struct monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE signal;
};

struct thread {
    HANDLE handle;
    void (*task)(void *);
    void *argument;
};

monitor *sp_monitor_open(arena *memory) {
    monitor *self = NEW(memory, monitor, 1);
    InitializeSRWLock(&self->lock);
    InitializeConditionVariable(&self->signal);
    return self;
}

void sp_monitor_close(monitor *self) {
    (void)self;
}

void sp_lock(monitor *self) {
    if (self)
        AcquireSRWLockExclusive(&self->lock);
}

void sp_unlock(monitor *self) {
    if (self)
        ReleaseSRWLockExclusive(&self->lock);
}

void sp_wake_all(monitor *self) {
    if (self)
        WakeAllConditionVariable(&self->signal);
}

void sp_wait_briefly(monitor *self) {
    SleepConditionVariableSRW(&self->signal, &self->lock, WAIT_MILLISECONDS, 0);
}

static unsigned __stdcall enter(void *self) {
    ((thread *)self)->task(((thread *)self)->argument);
    return 0;
}

bool sp_thread_start(thread *self, void (*task)(void *), void *argument) {
    *self = (thread){.task = task, .argument = argument};
    self->handle = (HANDLE)_beginthreadex(NULL, STACK_BYTES, enter, self, 0, NULL);
    return self->handle != NULL;
}

void sp_thread_join(thread *self) {
    WaitForSingleObject(self->handle, INFINITE);
    CloseHandle(self->handle);
}

#else

struct monitor {
    pthread_mutex_t lock;
    pthread_cond_t signal;
};

struct thread {
    pthread_t handle;
    void (*task)(void *);
    void *argument;
};

monitor *sp_monitor_open(arena *memory) {
    monitor *self = NEW(memory, monitor, 1);
    if (pthread_mutex_init(&self->lock, NULL) != 0)
        return NULL;
    if (pthread_cond_init(&self->signal, NULL) == 0)
        return self;
    pthread_mutex_destroy(&self->lock);
    return NULL;
}

void sp_monitor_close(monitor *self) {
    pthread_cond_destroy(&self->signal);
    pthread_mutex_destroy(&self->lock);
}

void sp_lock(monitor *self) {
    if (self)
        pthread_mutex_lock(&self->lock);
}

void sp_unlock(monitor *self) {
    if (self)
        pthread_mutex_unlock(&self->lock);
}

void sp_wake_all(monitor *self) {
    if (self)
        pthread_cond_broadcast(&self->signal);
}

void sp_wait_briefly(monitor *self) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WAIT_MILLISECONDS * 1000000L;
    until.tv_sec += until.tv_nsec / 1000000000L;
    until.tv_nsec %= 1000000000L;
    pthread_cond_timedwait(&self->signal, &self->lock, &until);
}

static void *enter(void *self) {
    /* The host's signals are for its own threads. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    ((thread *)self)->task(((thread *)self)->argument);
    return NULL;
}

bool sp_thread_start(thread *self, void (*task)(void *), void *argument) {
    *self = (thread){.task = task, .argument = argument};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool has_started = pthread_create(&self->handle, &attributes, enter, self) == 0;
    pthread_attr_destroy(&attributes);
    return has_started;
}

void sp_thread_join(thread *self) {
    pthread_join(self->handle, NULL);
}

#endif

thread *sp_thread_new(arena *memory) {
    return NEW(memory, thread, 1);
}
