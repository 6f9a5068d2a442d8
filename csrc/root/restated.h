/* Solving a model in its restated form, with an incumbent of its own that passes everything on. */
#ifndef SETPART_ROOT_RESTATED_H
#define SETPART_ROOT_RESTATED_H

#include "model/incumbent.h"

typedef void (*whole_solver)(run *owner, const model *of, incumbent *best, int32_t threads);

/* Searches `of` to the end, which is the incumbent's model or was derived from it. Returns false,
 * with nothing done, if restating gains nothing. */
bool sp_solve_restated(run *owner, const model *of, incumbent *best, whole_solver solve,
                       int32_t threads);

/* The same, whatever restating gains, and under the incumbent's ceiling if it has one. Returns
 * false if the run's work reaches `deadline` first. */
bool sp_search_restated(run *owner, const model *of, incumbent *best, subsolver solve,
                        int64_t deadline);

#endif
