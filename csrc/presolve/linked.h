/* Components that one item links, such as a count of the sets. Each is solved for the numbers of
 * its sets that matter, and a table over the total picks one number from each. */
#ifndef SETPART_PRESOLVE_LINKED_H
#define SETPART_PRESOLVE_LINKED_H

#include "bound/prices.h"
#include "model/incumbent.h"

/* The item that links otherwise separate parts, none of which is most of the model; or -1. */
int32_t sp_find_link(run *owner, const model *of);

/* Offers a best solution within the cutoff, if there is one. Returns false if the run's work
 * reaches `deadline` first. `multiplier` is a good one for the link. */
bool sp_solve_linked(run *owner, const model *of, int32_t link, double multiplier, incumbent *whole,
                     subsolver solve, int64_t deadline);

#endif
