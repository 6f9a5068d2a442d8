/* The exact searches that need no LP, and their turns beside the tree.
 *
 * Each is kept from turn to turn, and gets a share of the other work that follows what it gains.
 * Any of them can end the solve. */
#ifndef SETPART_ROOT_RIVALS_H
#define SETPART_ROOT_RIVALS_H

#include "covering/dense_search.h"
#include "covering/graph_search.h"
#include "learning/cores.h"
#include "learning/seeking.h"
#include "root/root.h"

typedef enum rival_kind { BY_BITSETS, BY_CORES, BY_AIMING, BY_DESCENT, NUM_RIVALS } rival_kind;

typedef struct rival {
    arena *memory;    /* NULL while it has no search */
    int32_t num_sets; /* of the model that it was last made for */
    double share, credit;
    int64_t work, bytes;
} rival;

/* The bound of the core search after some of its work. */
typedef struct milestone {
    int64_t work;
    double bound;
} milestone;

/* All zero at first. */
typedef struct rivals {
    rival each[NUM_RIVALS];
    bool has_begun;
    int64_t last_turn; /* the run's work when it ended */
    graph_search *graph;
    dense_search *dense;
    core_search *cores;
    milestone earlier, later;
    seeker *descent, *aim;
    double ceiling, reach; /* of the aim, and how far above the bound the next will be */
} rivals;

/* Gives each its share of the work since the last turn, or since `started`. Needs an LP that has
 * been started. */
progress sp_give_rivals_a_turn(rivals *self, root *top, int64_t started);

/* The same before the tree, but only if the LP is no guide to a solution. */
progress sp_try_rivals_early(rivals *self, root *top, int64_t started);

void sp_close_rivals(rivals *self);

#endif
