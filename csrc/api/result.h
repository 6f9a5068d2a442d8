/* A finished solve, in one allocation that the caller owns. */
#ifndef SETPART_API_RESULT_H
#define SETPART_API_RESULT_H

#include "model/incumbent.h"
#include "model/prepare.h"

/* Copies the history that `summary` points to, and the solutions, which are in the units of
 * `prepared`. Returns NULL if memory runs out. */
setpart_result *sp_result_new(const setpart_summary *summary, const setpart_problem *problem,
                              const preparation *prepared, solution *const *solutions,
                              size_t count);

#endif
