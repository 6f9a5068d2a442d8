/* Choosing the sets that the simplex works on. Each function needs the relaxation's prices to be
 * those of the domain, and loads its choice. */
#ifndef SETPART_LP_SIFTING_H
#define SETPART_LP_SIFTING_H

#include "lp/relaxation.h"

int32_t sp_working_size(run *owner, const model *of);

/* Chooses afresh: the basis, and the sets with the least reduced costs. */
void sp_sift_afresh(relaxation *self, const domain *within);

/* Adds sets whose reduced costs are negative. Returns false if there is none to add. */
bool sp_sift_improving(relaxation *self, const domain *within, bool may_drop);

/* For prices that hold a ray: adds sets that stand in its way, or returns false. */
bool sp_sift_blocking(relaxation *self, const domain *within);

/* Brings the simplex's bounds into line with the domain. Needs no prices. */
void sp_sift_follow(relaxation *self, const domain *within);

#endif
