/* Branch-and-bound with an LP at each node, in stretches, so that other work can come between. */
#ifndef SETPART_ROOT_TREE_H
#define SETPART_ROOT_TREE_H

#include "parallel/remote.h"
#include "parallel/team.h"

typedef struct tree {
    arena *memory;
    node_pool pool;
    explorer leader;
    team *team;     /* NULL with one thread */
    remote *remote; /* NULL without a cluster */
    int64_t plunges_to_bound;
    const struct briefing *briefing; /* for the team's errands, once it has any */
} tree;

/* A tree of one node. `bound` is proved for the domain, and `start`, which must outlast the tree,
 * is that of the LP that gave it. */
tree *sp_tree_open(run *owner, const domain *within, const warm_start *start, double bound,
                   incumbent *best);

/* Calls `task`, which may search the tree and add threads to it. Then closes the tree, with every
 * thread joined and its solutions taken in, even if the run has stopped. */
void sp_tree_use(tree *self, void (*task)(void *), void *argument);

/* Searches until the run's work reaches `deadline`. Returns whether no node is left. */
bool sp_tree_search(tree *self, int64_t deadline);

/* Only within sp_tree_use, and only once. */
void sp_tree_add_threads(tree *self, int32_t num_helpers);

#endif
