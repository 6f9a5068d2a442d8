/* A depth-first search for an assignment, on the bound of knapsacks.h (after Posta, Ferland and
 * Michelon). Like the stack search, it is quick under a low ceiling. */
#ifndef SETPART_SEARCH_LOADING_H
#define SETPART_SEARCH_LOADING_H

#include "bound/prices.h"
#include "model/incumbent.h"

bool sp_suits_loading(run *owner, const domain *within);

/* Raises the bound round by round, from where it stands. Returns whether all solutions within the
 * cutoff were offered before the run's work reached `deadline`. `priced` gives the first
 * multipliers. */
bool sp_search_loadings(run *owner, const domain *within, const prices *priced, incumbent *best,
                        int64_t deadline);

#endif
