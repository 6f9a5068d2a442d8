/* The whole of method "auto". */
#ifndef SETPART_SCHEDULE_H
#define SETPART_SCHEDULE_H

#include "model/incumbent.h"

/* Searches to the end, so that `best` is proved on return. */
void sp_solve_model(run *owner, const model *of, incumbent *best, int32_t threads);

#endif
