/* Writing a model as the solver would have it written: with items wherever limits can be, cliques
 * for pairs, small weights, whole sets, and ranges for copies. */
#ifndef SETPART_RESTATE_RESTATE_H
#define SETPART_RESTATE_RESTATE_H

#include "restate/steps.h"

typedef struct restatement {
    model *model; /* with the same sets and values, and no parent; NULL if nothing is gained */
    bool is_infeasible;
    bool is_half_done; /* copies were merged, and the rest is for a second go on what that leaves */
    step_list steps;
} restatement;

/* Unless `keeps_all`, only a best solution is sure to be kept. */
restatement sp_restate(run *owner, arena *memory, const model *of, bool keeps_all);

/* Takes uses of the old model, by set, to the new one. A solution mostly stays one, and is no
 * worse. */
void sp_restate_uses(const restatement *self, double *uses);

#endif
