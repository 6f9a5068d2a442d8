/* Improving the best solution: keep most of its sets, and solve what is left. */
#ifndef SETPART_HEURISTICS_NEIGHBOURHOODS_H
#define SETPART_HEURISTICS_NEIGHBOURHOODS_H

#include "lp/relaxation.h"
#include "model/incumbent.h"

typedef struct neighbourhoods {
    subsolver solve;
    double size;    /* how many items to free; it follows what can be solved within a budget */
    int64_t budget; /* for each; it grows while nothing is found */
    bool dives;     /* they are larger, and get a Lagrangian dive in place of an exact search */
} neighbourhoods;

neighbourhoods sp_neighbourhoods_new(subsolver solve, bool dives);

/* Solves the domain, which holds only a part of the good solutions, as a model of its own. Returns
 * false if the run's work reaches `deadline` first. */
bool sp_solve_part(run *owner, domain *part, incumbent *best, subsolver solve, int64_t deadline);

/* For a solved LP: keeps its whole sets, except those within one set of a fractional one. */
void sp_mend_fractions(run *owner, const relaxation *lp, const domain *within, incumbent *best,
                       subsolver solve, int64_t deadline);

/* Tries neighbourhoods until the run's work reaches `deadline`. There must be a best solution, and
 * `priced` must be for `within`, whose model is the incumbent's or was derived from it. */
void sp_search_neighbourhoods(run *owner, neighbourhoods *self, const domain *within,
                              const prices *priced, incumbent *best, int64_t deadline);

#endif
