/* A node for the stack search alone, on the root's multipliers. */
#ifndef SETPART_TREE_STACK_NODE_H
#define SETPART_TREE_STACK_NODE_H

#include "tree/explorer.h"

/* Searches the explorer's domain until the run's work reaches `deadline`, and puts what is left in
 * the pool as new nodes. Returns false, with nothing done, if the domain does not suit that. */
bool sp_visit_with_stack(explorer *self, int64_t deadline);

#endif
