/* Every solution, one at a time, by a depth-first search that can be left and taken up again.
 *
 * The ledger takes any rule, and hands what is small and plain to the board. Where both find
 * nothing for long, the whole solver is asked: it settles that part, or shows a way into it. */
#ifndef SETPART_LISTING_LISTER_H
#define SETPART_LISTING_LISTER_H

#include "listing/board.h"
#include "listing/input.h"

typedef struct lister lister;

/* `input` must outlast it. */
lister *sp_lister_new(run *owner, arena *memory, const listing_input *input, bool may_delegate);

/* Goes on to the next solution, unless the run's work passes `deadline` first. */
rest sp_lister_advance(lister *self, int64_t deadline);

/* That solution, in rising order. It lasts until the next call. */
selection sp_lister_solution(lister *self);

#endif
