/* A core: the part of a model that a heuristic looks at, as a model of its own. */
#ifndef SETPART_HEURISTICS_CORE_H
#define SETPART_HEURISTICS_CORE_H

#include "bound/prices.h"
#include "model/derive.h"

typedef struct core {
    const model *model;  /* NULL if it plainly has no solution */
    double *multipliers; /* those that were given, or 0, for its own rows */
} core;

/* Of what `part` leaves open, once that has been propagated. `multipliers` may be NULL. */
core sp_core_of(run *owner, model_memory memory, domain *part, const double *multipliers);

/* Of about `size` sets with the least reduced costs, the sets of `kept`, and a few for each row
 * that needs some. */
core sp_cheap_core(run *owner, arena *memory, const domain *within, const prices *priced,
                   selection kept, double size);

#endif
