/* From the levels of a solved LP to a solution. */
#ifndef SETPART_LP_OFFERING_H
#define SETPART_LP_OFFERING_H

#include "lp/relaxation.h"

/* A bound that is this near the cost of the levels, relatively, differs only by rounding. */
#define LOSS_TO_ROUNDING 1e-9

/* For levels of which none is fractional. Returns whether they made a solution. */
bool sp_offer_levels(relaxation *self, const domain *within, incumbent *best);

/* After LP_SOLVED: offers the levels if they are whole, and then makes sure that the bound proves
 * them best if it can. Returns the status after that. */
lp_status sp_offer_relaxation(relaxation *self, const domain *within, incumbent *best);

#endif
