/* Multipliers near the LP's duals, found without a simplex. */
#ifndef SETPART_LP_VOLUME_H
#define SETPART_LP_VOLUME_H

#include "bound/prices.h"

/* For a domain with no set in. The limits play no part. Leaves `priced` priced. */
void sp_approach_duals(run *owner, const domain *within, prices *priced);

/* The same from multipliers that are already good, for some rounds of steps. Also writes an
 * estimate of each set's level in the LP. */
void sp_estimate_levels(run *owner, const domain *within, prices *priced, double *levels,
                        int32_t rounds);

#endif
