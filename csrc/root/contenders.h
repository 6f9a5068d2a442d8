/* The rivals that need no LP. Each turn sets the share of the next by what it has gained, and
 * returns whether the solve is over. */
#ifndef SETPART_ROOT_CONTENDERS_H
#define SETPART_ROOT_CONTENDERS_H

#include "root/rivals.h"

/* The share of one that suits the model, and of one that shows no promise. */
#define FIRST_SHARE 1.0
#define LEAST_SHARE 0.015

/* A shorter turn would not repay setting a search up. */
double sp_least_turn(const model *of);

/* Whether the LP is no guide to a solution. Covers and packings have local search for that. */
bool sp_has_flat_lp(const root *top);

/* Each starts with a large share only on the kinds of model that it is made for. */
void sp_choose_contenders(rivals *all, const root *top);

bool sp_take_bitset_turn(rivals *all, root *top, int64_t deadline);
bool sp_take_core_turn(rivals *all, root *top, int64_t deadline);
bool sp_take_aiming_turn(rivals *all, root *top, int64_t deadline);
bool sp_take_descent_turn(rivals *all, root *top, int64_t deadline);

#endif
