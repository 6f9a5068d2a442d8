/* Solving a cover or a packing by what its reductions leave. That has an incumbent of its own,
 * which passes everything on. */
#ifndef SETPART_ROOT_FOLDED_H
#define SETPART_ROOT_FOLDED_H

#include "root/restated.h"

/* Searches the incumbent's model to the end, by `solve`. Returns false, with nothing done, if it is
 * of another kind or if too little can be removed. */
bool sp_solve_folded(run *owner, incumbent *best, whole_solver solve, int32_t threads);

#endif
