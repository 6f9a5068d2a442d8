/* A dive with no simplex: subgradient steps estimate the LP's levels, and the highest go in. It is
 * for pure models that are too large, or whose sets are too long, for many LPs. */
#ifndef SETPART_HEURISTICS_LAGRANGIAN_H
#define SETPART_HEURISTICS_LAGRANGIAN_H

#include "model/domain.h"
#include "model/incumbent.h"

/* Dives once, from `multipliers`, or from its own if that is NULL. `solve` takes over once few
 * items are left. Gives up if the run's work reaches `deadline`. */
void sp_lagrangian_dive(run *owner, const domain *within, const double *multipliers,
                        incumbent *best, subsolver solve, int64_t deadline);

#endif
