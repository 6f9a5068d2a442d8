/* A search for problems where finding any solution within the ceiling is the hard part.
 *
 * It keeps counts instead of bitsets, so a node is cheap however many items there are, and it takes
 * any limits. It learns which items cause dead ends, and restarts to branch on those first. */
#ifndef SETPART_SEARCH_RESTARTING_H
#define SETPART_SEARCH_RESTARTING_H

#include "bound/prices.h"
#include "model/incumbent.h"

/* Whether a selection that meets every lower limit can gain nothing from more sets. */
bool sp_suits_restarting(const run *owner, const model *of, const incumbent *best);

/* Offers the best of the domain's solutions within both `ceiling` and the cutoff. Returns false if
 * the run's work reaches `deadline` first. */
bool sp_restarting_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                          double ceiling, int64_t deadline);

#endif
