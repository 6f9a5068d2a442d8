/* The exact searches other than the LP tree, and their turns beside it.
 *
 * Each keeps what it can from turn to turn, and gets a share of the other work. Any of them can end
 * the solve. */
#ifndef SETPART_ROOT_RIVALS_H
#define SETPART_ROOT_RIVALS_H

#include "covering/dense_search.h"
#include "covering/graph_search.h"
#include "learning/cores.h"
#include "learning/seeking.h"
#include "presolve/linked.h"
#include "root/root.h"

typedef enum rival_kind {
    /* The specialists. */
    BY_LOADING,
    BY_LINKED_PARTS,
    BY_STRICTNESS,
    /* Those that need no LP, and go on from just where they paused. */
    BY_BITSETS,
    BY_CORES,
    BY_AIMING,
    BY_DESCENT,
    NUM_RIVALS
} rival_kind;

#define NUM_SPECIALISTS BY_BITSETS

typedef struct rival {
    arena *memory;    /* NULL while it has no search */
    int32_t num_sets; /* of the model that it was last made for */
    double share, credit;
    int64_t paid_until; /* the run's work, up to which it has had its share */
    int64_t work, last_turn, bytes;
} rival;

/* The bound of the core search after some of its work. */
typedef struct milestone {
    int64_t work;
    double bound;
} milestone;

/* All zero at first. */
typedef struct rivals {
    rival each[NUM_RIVALS];

    const model *last_model; /* that the specialists were chosen for */
    int32_t link;            /* see linked.h */
    linker *linked;
    double strict_ceiling;

    bool has_begun; /* for those that need no LP */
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

/* The same for the specialists alone. */
progress sp_try_specialists(rivals *self, root *top, int64_t started);

/* The same for the others before the tree, but only if the LP is no guide to a solution or one of
 * them is near its end. */
progress sp_try_rivals_early(rivals *self, root *top, int64_t started);

void sp_close_rivals(rivals *self);

/* For the turns. Returns whether the rival needs a new search, for which it then has memory. */
bool sp_renew_rival(rival *self, const root *top);
void sp_drop_rival(rival *self);

#endif
