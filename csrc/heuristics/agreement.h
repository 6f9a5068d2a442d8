/* Neighbourhoods for a model with limits, whose items may say little of what belongs together. A
 * set keeps its uses where the LP and the best solution agree (Danna, Rothberg and Le Pape). */
#ifndef SETPART_HEURISTICS_AGREEMENT_H
#define SETPART_HEURISTICS_AGREEMENT_H

#include "heuristics/neighbourhoods.h"

/* Tries them until the run's work reaches `deadline`. There must be a best solution, and `lp` must
 * be solved on `within`. Unless `tree_levels` is NULL, those take the place of its levels. */
void sp_search_agreement(run *owner, neighbourhoods *self, const domain *within,
                         const relaxation *lp, const double *tree_levels, incumbent *best,
                         int64_t deadline);

#endif
