/* The stack search under a ceiling that starts just above the bound and widens. A low ceiling
 * leaves few sets, and the first round that finds a solution also proves the best one. */
#ifndef SETPART_ROOT_WIDENING_H
#define SETPART_ROOT_WIDENING_H

#include "root/turns.h"

/* Needs the root's LP. Each round that finishes raises the bound. Leaves the root open once the
 * rounds cost more than the LP tree is likely to. */
progress sp_widen(root *top, solve_plan *plan);

#endif
