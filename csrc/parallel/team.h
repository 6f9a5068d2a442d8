/* More threads on one pool of nodes. Each has a run and an incumbent of its own, and posts the
 * solutions that it finds. Only the calling thread touches the real incumbent, and so the caller's
 * callbacks. */
#ifndef SETPART_PARALLEL_TEAM_H
#define SETPART_PARALLEL_TEAM_H

#include "tree/explorer.h"

typedef struct team team;

/* Starts up to `num_helpers` threads beside `leader`, and shares its limits with them. Unless it
 * returns NULL, the caller must join and free the team, even if its run stops. */
team *sp_team_start(explorer *leader, int32_t num_helpers);

/* Other work, which every second helper does between its plunges. */
typedef struct errand {
    /* Does about `work` of it. `best` is the helper's, and holds the best solution. `state` is the
     * helper's too, and NULL at first. */
    void (*run)(const void *context, void **state, incumbent *best, int64_t work);
    const void *context; /* must last until the team is joined */
    double share;        /* for each unit of work in the tree; 0 for none */
} errand;

void sp_team_set_errand(team *self, errand task);

/* Takes in the posted solutions and node counts, and hands out the cutoff and the best solution. */
void sp_team_exchange(team *self);

/* Joins the threads. Their unfinished nodes are back in the pool, and a last exchange is still
 * possible. Never stops the run. */
void sp_team_join(team *self);

/* Frees the helpers' memory, and with it the pool's nodes. Never stops the run. */
void sp_team_free(team *self);

/* Waits a moment, unless a node is waiting or none is open. */
void sp_wait_for_node(node_pool *pool);

#endif
