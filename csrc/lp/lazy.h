/* Where rows far outnumber what a basis needs, as when each set is linked to another, most never
 * bind. The LP is then solved without them, and takes in those that it breaks. */
#ifndef SETPART_LP_LAZY_H
#define SETPART_LP_LAZY_H

#include "lp/relaxation.h"

/* Fills `start` for the whole model, as far as the work until `deadline` goes. Returns false, with
 * nothing done, if the model has too few rows of that kind. */
bool sp_start_lazily(run *owner, const domain *within, warm_start *start, int64_t deadline);

#endif
