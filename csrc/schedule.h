/* The whole of method "auto". */
#ifndef SETPART_SCHEDULE_H
#define SETPART_SCHEDULE_H

#include "model/incumbent.h"

/* Searches to the end, so that `best` is proved on return. */
void sp_solve_model(run *owner, const model *of, incumbent *best, int32_t threads);

/* Offers some solution, whatever it costs, if `best` has none. Failing that, `best` is proved. */
void sp_find_any_solution(run *owner, incumbent *best, int32_t threads);

#endif
