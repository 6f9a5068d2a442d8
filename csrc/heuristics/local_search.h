/* Local search over items, limits and uses, on a core of the sets with the least reduced costs. It
 * can be left and taken up again. */
#ifndef SETPART_HEURISTICS_LOCAL_SEARCH_H
#define SETPART_HEURISTICS_LOCAL_SEARCH_H

#include "bound/prices.h"
#include "model/incumbent.h"

typedef struct local_search local_search;

/* `priced` guides it, and `start` is where it begins, once rounded; that may be empty. Each
 * `attempt`, from 0, searches in another way. It needs
 * only the way back from the domain's model to last, and lives in `memory`. Returns NULL if the
 * core plainly has no solution. */
local_search *sp_local_search_new(run *owner, arena *memory, const domain *within,
                                  const prices *priced, selection start, int32_t attempt);

/* Offers what it finds until the run's work reaches `deadline`. */
void sp_local_search(local_search *self, incumbent *best, int64_t deadline);

#endif
