/* Dropping the learnt clauses that do least, so that propagation stays quick. */
#ifndef SETPART_LEARNING_FORGETTING_H
#define SETPART_LEARNING_FORGETTING_H

#include "learning/formula.h"

/* With nothing decided, and everything propagated. */
void sp_forget_clauses(formula *self);

#endif
