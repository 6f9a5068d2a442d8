/* Presolve, at the start and again after fixing. */
#ifndef SETPART_ROOT_SIMPLIFY_H
#define SETPART_ROOT_SIMPLIFY_H

#include "root/root.h"

/* Moves to the smallest model that a few passes can find. Components get `budget` in all. */
progress sp_simplify(root *self, int64_t budget);

#endif
