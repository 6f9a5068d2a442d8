/* The stack search under a ceiling that starts just above the bound and widens. A low ceiling
 * leaves few sets, and the first round that finds a solution also proves the best one. */
#ifndef SETPART_SEARCH_WIDENING_H
#define SETPART_SEARCH_WIDENING_H

#include "search/stack.h"

/* For a domain that holds all of its model's good solutions. Each round that finishes raises the
 * bound. Returns whether the model is finished before the run's work reaches `deadline`. */
bool sp_widening_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                        int64_t deadline);

#endif
