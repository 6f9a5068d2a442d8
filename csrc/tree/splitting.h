/* A node whose branches have cut the model in two is solved as a model of its own, so that the
 * searches of its parts add and do not multiply. */
#ifndef SETPART_TREE_SPLITTING_H
#define SETPART_TREE_SPLITTING_H

#include "model/domain.h"
#include "model/incumbent.h"

typedef struct splitter {
    subsolver solve;           /* NULL if nodes are never split */
    int64_t wait, num_skipped; /* in nodes; the wait doubles with each try that fails */
} splitter;

/* Returns whether it has offered a best solution of the domain, if any is within the cutoff.
 * `node_work` is what a node of the tree costs. */
bool sp_solve_if_split(run *owner, splitter *self, const domain *within, incumbent *best,
                       double node_work);

#endif
