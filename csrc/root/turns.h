/* The LP tree, by turns with the heuristics and with more threads once they pay. */
#ifndef SETPART_ROOT_TURNS_H
#define SETPART_ROOT_TURNS_H

#include "root/improve.h"
#include "root/rivals.h"

typedef struct solve_plan {
    int32_t threads;
    int64_t started;    /* the run's work when the solve began */
    int64_t lp_work;    /* the cost of the root's LP, which sets the first turn */
    double stack_reach; /* if not 0, the stack search has proved strong on this many sets */
    improver improver;
    rivals rivals;
} solve_plan;

/* Searches the LP tree. Leaves the root open if it is late, or if enough sets can now be fixed to
 * repay a new tree. Needs the root's LP. */
progress sp_search_tree(root *top, solve_plan *plan);

/* One round of the stack search, as a tree of parts. Returns whether it has offered every solution
 * up to `ceiling` before the run's work reaches `deadline`. */
bool sp_search_stack_tree(root *top, solve_plan *plan, double ceiling, int64_t deadline);

#endif
