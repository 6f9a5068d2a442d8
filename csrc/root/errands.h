/* The heuristics on other threads. Each has its own copy of the root, and of all that it learns. */
#ifndef SETPART_ROOT_ERRANDS_H
#define SETPART_ROOT_ERRANDS_H

#include "root/improve.h"
#include "root/tree.h"

/* After the heuristics' turn: if the tree has threads, some of them follow the same share. */
void sp_send_errands(tree *self, const root *top, const improver *leading);

#endif
