/* The way in for setpart.distributed. It is not part of the API, and may change in any release.
 *
 * A solve whose switches hold a cluster, and that may use more than one thread, sends parts of its
 * tree there instead of to threads. Tasks and replies are strings of bytes. */
#ifndef SETPART_BASE_CLUSTER_H
#define SETPART_BASE_CLUSTER_H

#include <stdbool.h>

#include "setpart.h"

typedef struct sp_bytes {
    const uint8_t *start;
    int64_t size;
} sp_bytes;

/* The functions are called on the solve's own thread. One that returns false cancels the solve. */
typedef struct sp_cluster {
    int32_t num_workers;
    void *user;
    /* Copies the task, and has sp_run_task called on it, as often as it takes to get one reply. */
    bool (*submit)(void *user, sp_bytes task);
    /* Waits up to `seconds` for any reply, and leaves `reply` alone if none comes. The bytes must
     * last until the next call. */
    bool (*receive)(void *user, double seconds, sp_bytes *reply);
    /* No reply to the tasks so far may be given any more. `complaint` is NULL, or says what was
     * wrong with the last reply. */
    void (*abandon)(void *user, const char *complaint);
} sp_cluster;

/* A pure function: the same task gives the same reply, which the caller frees with free(). */
setpart_code sp_run_task(sp_bytes task, uint8_t **reply, int64_t *reply_size, setpart_error *error);

#endif
