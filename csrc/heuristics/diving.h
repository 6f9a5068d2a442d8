/* Diving: put in the set that the LP wants most, and solve again. */
#ifndef SETPART_HEURISTICS_DIVING_H
#define SETPART_HEURISTICS_DIVING_H

#include "lp/warm_start.h"
#include "model/incumbent.h"

/* Looks for a solution of value at most `ceiling`, and returns once it has one, or when the run's
 * work reaches `deadline`, or `last_deadline` if it has met no dead end. `start` is that of the
 * domain's solved LP. With `joins_pairs` the steps are those of pairing.h. */
void sp_dive(run *owner, const domain *within, const warm_start *start, incumbent *best,
             double ceiling, bool joins_pairs, int64_t deadline, int64_t last_deadline);

#endif
