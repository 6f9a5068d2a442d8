/* Whether a model has any solution, which is all that an improving ray leaves to be decided. */
#ifndef SETPART_ROOT_COSTLESS_H
#define SETPART_ROOT_COSTLESS_H

#include "root/restated.h"

/* Offers some solution, whatever it costs, if `best` has none. Failing that, `best` is proved. */
void sp_find_any_solution(run *owner, incumbent *best, whole_solver solve, int32_t threads);

#endif
