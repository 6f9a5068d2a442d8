/* The heuristics as the root runs them: each within a budget, and only where it applies. */
#ifndef SETPART_ROOT_ATTEMPTS_H
#define SETPART_ROOT_ATTEMPTS_H

#include "heuristics/local_search.h"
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

/* Whether the model is pure, and too tall to be left to the exact search. */
bool sp_suits_lagrangian_dive(const root *top);
void sp_attempt_lagrangian_dive(root *top, const prices *priced);

/* A local search that goes on from one turn to the next. All zero at first. */
typedef struct walker {
    arena *memory;
    local_search *search; /* NULL until the next turn makes one */
    int32_t num_attempts;
    int32_t num_live; /* of the domain that it was made for */
    bool had_lp, ends_at_first;
    double idle_work, patience; /* since its last success, and the most of that before a new try */
} walker;

void sp_attempt_local_search(root *top, walker *self, const prices *priced, double budget);
void sp_walker_close(walker *self);

/* If there is no solution yet, looks for any at all, however poor. */
void sp_attempt_anything(root *top, const prices *priced, double budget);

#endif
