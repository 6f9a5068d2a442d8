/* Drawing the consequences of an assignment, giving their reasons, and taking them back. */
#ifndef SETPART_LEARNING_PROPAGATION_H
#define SETPART_LEARNING_PROPAGATION_H

#include "learning/formula.h"

/* Returns false if a constraint is broken, which is then the formula's `conflict`. */
bool sp_propagate_literals(formula *self);

/* Undoes every level above this one. */
void sp_backtrack(formula *self, int32_t level);

/* False literals, one of which would have to be true. They last until the next call. */
typedef struct reason {
    const literal *literals;
    int32_t count;
} reason;

/* Why a variable that was not chosen has its value. */
reason sp_reason_for(formula *self, int32_t variable);
reason sp_reason_for_conflict(formula *self);

#endif
