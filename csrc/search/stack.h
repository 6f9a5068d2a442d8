/* The paper's stack search, on bitsets and reweighted costs. */
#ifndef SETPART_SEARCH_STACK_H
#define SETPART_SEARCH_STACK_H

#include "bound/prices.h"
#include "model/incumbent.h"

/* Offers the domain's solutions whose values are within both `ceiling`, which must be finite, and
 * the cutoff. Returns false if that is not finished when the run's work reaches `deadline`, or if
 * the domain does not suit this search. */
bool sp_stack_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                     double ceiling, int64_t deadline);

#endif
