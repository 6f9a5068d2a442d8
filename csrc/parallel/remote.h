/* The caller's side of a cluster. Waiting nodes go out in tasks, and what is left of them comes
 * back. A node stays open until its reply is in, so the pool's bound counts all that is out.
 *
 * Tasks also come and go whenever the run polls, so that workers stay busy during the heuristics.
 * Solutions therefore wait, as those of threads do, until the tree asks for them. */
#ifndef SETPART_PARALLEL_REMOTE_H
#define SETPART_PARALLEL_REMOTE_H

#include "tree/explorer.h"

typedef struct remote remote;

/* For the cluster in the switches of the leader's run. The caller must close it, even if the run
 * stops. */
remote *sp_remote_open(explorer *leader);

/* Whether the search has proved long enough to be left to the workers. Once true, it stays so. */
bool sp_remote_takes_over(remote *self);

/* Keeps the workers busy until one replies, and counts their work as the run's, as if they were one
 * faster thread. Returns false if no node is open. */
bool sp_remote_wait(remote *self);

/* Offers the solutions that have come in. */
void sp_remote_deliver(remote *self);

/* Gives up the tasks that are out. A last delivery is still possible. Never stops the run. */
void sp_remote_close(remote *self);

#endif
