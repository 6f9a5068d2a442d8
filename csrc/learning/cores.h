/* Raising the bound by cores: groups of costs of which every solution pays at least one.
 *
 * It needs no LP, and goes on past the LP's bound. It does best where rows are short and costs
 * few, so that cores are small and many. */
#ifndef SETPART_LEARNING_CORES_H
#define SETPART_LEARNING_CORES_H

#include "model/domain.h"
#include "model/incumbent.h"

typedef struct core_search core_search;

bool sp_suits_cores(const model *of, const incumbent *best);

/* It keeps nothing of the domain, nor of the bulk of its model. */
core_search *sp_core_search_new(run *owner, arena *memory, const domain *within);

/* Goes on until the run's work reaches `deadline`. Returns whether it has offered the best solution
 * of the domain, or shown that there is none within the cutoff. */
bool sp_search_cores(core_search *self, incumbent *best, int64_t deadline);

/* What this search alone has proved. */
double sp_core_bound(const core_search *self);

#endif
