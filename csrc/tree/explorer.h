/* One thread's work on the tree: it takes a node, and follows it down while that looks best. */
#ifndef SETPART_TREE_EXPLORER_H
#define SETPART_TREE_EXPLORER_H

#include "search/handoff.h"
#include "tree/branching.h"
#include "tree/cut_pace.h"
#include "tree/node_lp.h"
#include "tree/splitting.h"

typedef struct explorer {
    run *owner;
    arena *memory;
    node_pool *pool;
    incumbent *best;
    node_lp relaxed;
    cut_pace pace;
    brancher brancher;
    handoff to_stack;
    splitter to_parts;
    domain place, sibling;
    const model
        *without_weighted_cuts;     /* which cost propagation much, and seldom tell it anything */
    double *level_sums, num_summed; /* by set, over recent nodes; NULL for a pure model */
    bool is_solved;                 /* the LP, on `place` */
    int32_t endless_steps;          /* in this plunge */
    int32_t num_fixed;              /* by cost, since then */
    tree_node *current; /* NULL between plunges; after a stop, what is left of the last one */
} explorer;

/* `memory` must outlast the pool. */
explorer sp_explorer_new(run *owner, arena *memory, node_pool *pool, lists sets_of,
                         incumbent *best);

/* Writes each set's mean level at the recent nodes. Returns false if there is none to go by. */
bool sp_take_mean_levels(explorer *self, double *levels);

/* Returns false if no node was waiting. The plunge is cut short at `deadline`. */
bool sp_plunge(explorer *self, int64_t deadline);

#endif
