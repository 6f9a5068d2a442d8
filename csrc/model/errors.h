/* What every entry point does at the border: report errors, and accept structs of other sizes. */
#ifndef SETPART_MODEL_ERRORS_H
#define SETPART_MODEL_ERRORS_H

#include "base/run.h"
#include "setpart.h"

/* Where an error lies; -1 for what does not apply. */
typedef struct culprit {
    int64_t set, item, count;
} culprit;

#define NO_CULPRIT ((culprit){-1, -1, -1})

/* Fills `error`, if there is one, and returns `code`. */
setpart_code sp_fail(setpart_error *error, setpart_code code, culprit where, const char *format,
                     ...);

/* Adds the limit and the amount at fault to an error that was just filled, and returns `code`. */
setpart_code sp_blame(setpart_error *error, setpart_code code, int64_t limit, double amount);

setpart_code sp_bad_argument(setpart_error *error, const char *message);

/* The error for a run that ran out of memory or found a fault; SETPART_OK for any other stop. */
setpart_code sp_stop_error(const run *stopped, setpart_error *error);

/* The status for a run that stopped at a limit. */
setpart_status sp_stop_status(stop_reason reason);

/* The size of a struct in the first release, which ended with `field`. No caller's is smaller. */
#define SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))

/* Copies the fields that the caller's struct has over the defaults in `own`. Fails if it is NULL
 * or too short, or if it sets fields that this release does not know. */
setpart_code sp_read_struct(void *own, const void *callers, size_t least, setpart_error *error);

/* Copies into the caller's struct the fields that it has room for. */
setpart_code sp_write_struct(void *callers, const void *own, size_t least, setpart_error *error);

#endif
