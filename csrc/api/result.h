/* A finished solve, in one allocation that the caller owns. */
#ifndef SETPART_API_RESULT_H
#define SETPART_API_RESULT_H

#include "model/incumbent.h"

/* Copies the history that `summary` points to, and the solutions of `best`, which may be NULL.
 * Returns NULL if memory runs out. */
setpart_result *sp_result_new(const setpart_summary *summary, const setpart_problem *problem,
                              const incumbent *best);

#endif
