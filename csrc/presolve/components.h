/* Parts of a model that share no item are solved one by one. */
#ifndef SETPART_PRESOLVE_COMPONENTS_H
#define SETPART_PRESOLVE_COMPONENTS_H

#include "model/domain.h"
#include "model/incumbent.h"

/* For a domain with every set free. Solves each component but the largest, or the one with the
 * limits, and decides their sets. They take turns, of which the first cost about `budget` in all.
 * This keeps only one best solution. Returns false if a component has no solution. */
bool sp_settle_components(run *owner, domain *within, incumbent *whole, subsolver solve,
                          int64_t budget, int64_t deadline);

#endif
