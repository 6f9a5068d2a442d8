/* Choosing a branch by reliability: trial pivots for a new one, and its record for the others.
 * A poor choice costs only time, so nothing here needs proof. */
#ifndef SETPART_TREE_BRANCHING_H
#define SETPART_TREE_BRANCHING_H

#include "lp/relaxation.h"
#include "tree/pseudocosts.h"

typedef struct brancher {
    run *owner;
    lists sets_of;
    pseudocosts history;
    int32_t *decided; /* scratch, with room for every set */
} brancher;

brancher sp_brancher_new(run *owner, arena *memory, const model *of, lists sets_of);

/* For a domain that `lp` was last solved on, apart from sets that were decided since. Returns
 * false if no whole set is free. */
bool sp_choose_branch(brancher *self, relaxation *lp, const domain *within, double cutoff,
                      branch *chosen);

/* Narrows the domain to one side. */
void sp_take_side(brancher *self, domain *within, const branch *split, int side);

#endif
