/* Solving a model as if its soft rows were strict. A penalty is a whole set that gives slack to one
 * row, and costs far more than the LP spends. With the penalties gone, restating can see the rows
 * for what they are. */
#ifndef SETPART_ROOT_STRICT_H
#define SETPART_ROOT_STRICT_H

#include "root/restated.h"
#include "root/root.h"

/* A value that every solution with a penalty is above, or -INFINITY if the incumbent's model has no
 * penalties. Goes by the incumbent's bound. */
double sp_strict_ceiling(run *owner, const incumbent *best);

/* Returns whether it has offered the best solution up to that ceiling, or shown that there is none,
 * before the run's work reaches `deadline`. */
bool sp_search_strictly(root *top, double ceiling, int64_t deadline);

/* Searches to the end, once the cutoff has ruled out the penalties. */
progress sp_finish_strictly(root *top, whole_solver solve, int32_t threads);

#endif
