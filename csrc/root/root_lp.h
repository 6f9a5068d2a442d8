/* The root's LP, with pauses for the heuristics and the rivals if it is long. */
#ifndef SETPART_ROOT_ROOT_LP_H
#define SETPART_ROOT_ROOT_LP_H

#include "root/turns.h"

/* Solves it, unless the root is late first, and notes its cost in the plan. */
progress sp_solve_root_lp(root *top, solve_plan *plan);

#endif
