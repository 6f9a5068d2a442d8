/* One thread's work on the tree: it takes a node, and follows it down while that looks best. */
#ifndef SETPART_TREE_EXPLORER_H
#define SETPART_TREE_EXPLORER_H

#include "search/handoff.h"
#include "tree/branching.h"
#include "tree/nodes.h"
#include "tree/splitting.h"

typedef struct explorer {
    run *owner;
    arena *memory;
    node_pool *pool;
    incumbent *best;
    relaxation *lp;
    brancher brancher;
    handoff to_stack;
    splitter to_parts;
    domain place, sibling;
    bool is_solved;        /* the LP, on `place` */
    int32_t endless_steps; /* in this plunge */
    int32_t num_fixed;     /* by cost, since then */
    tree_node *current;    /* NULL between plunges; after a stop, what is left of the last one */
} explorer;

/* `memory` must outlast the pool. */
explorer sp_explorer_new(run *owner, arena *memory, node_pool *pool, lists sets_of,
                         incumbent *best);

/* Returns false if no node was waiting. The plunge is cut short at `deadline`. */
bool sp_plunge(explorer *self, int64_t deadline);

#endif
