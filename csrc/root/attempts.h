/* The heuristics as the root runs them: each within a budget, and only where it applies. */
#ifndef SETPART_ROOT_ATTEMPTS_H
#define SETPART_ROOT_ATTEMPTS_H

#include "root/root.h"

/* With costs of a unit or two, the bound rounded up is very often the optimum, and all the work
 * lies in finding a solution that meets it. Like all below, this needs the LP. */
bool sp_has_coarse_costs(const root *top);

/* Whether the LP is whole but for a few spots. */
bool sp_is_nearly_whole(const root *top);

void sp_attempt_greed(root *top, const prices *priced);
void sp_attempt_dive(root *top, double ceiling, double budget);
void sp_attempt_dive_by_pairs(root *top, double budget);

/* Looks only for solutions that meet the LP's bound. If it proves that there is none, the bound
 * rises. */
void sp_attempt_bound(root *top, double budget);

/* Returns false if local search does not apply. */
bool sp_attempt_local_search(root *top, double budget);

/* If there is no solution yet, looks for any at all, however poor. */
void sp_attempt_anything(root *top, const prices *priced, double budget);

#endif
