/* Problems in which every solution costs the same. An LP has little to say about them. */
#ifndef SETPART_ROOT_PUZZLE_H
#define SETPART_ROOT_PUZZLE_H

#include "root/root.h"

bool sp_is_puzzle(const model *of);

/* Searches without an LP, for about `budget`. */
progress sp_try_puzzle(root *self, int64_t budget);

#endif
