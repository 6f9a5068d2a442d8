/* Neighbourhoods for a model with limits, whose items may say little of what belongs together. A
 * set keeps its uses where the LP and the best solution agree (Danna, Rothberg and Le Pape). */
#ifndef SETPART_HEURISTICS_AGREEMENT_H
#define SETPART_HEURISTICS_AGREEMENT_H

#include "heuristics/neighbourhoods.h"

/* Tries them until the run's work reaches `deadline`. There must be a best solution, and `lp` must
 * be solved on `within`. */
void sp_search_agreement(run *owner, neighbourhoods *self, const domain *within,
                         const relaxation *lp, incumbent *best, int64_t deadline);

#endif
