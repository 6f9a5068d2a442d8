/* Finding symmetries: ways to renumber the sets and rows that leave a model as it is. They are
 * guessed from hashes, and then checked exactly. What is sought is the swap of two colours,
 * machines or time slots. */
#ifndef SETPART_RESTATE_SWAPS_H
#define SETPART_RESTATE_SWAPS_H

#include "model/domain.h"

typedef struct swap {
    int32_t count;
    int32_t *sets, *images; /* those that it moves, in rising order, and where to */
} swap;

typedef struct swaps {
    int32_t count;
    swap *list;
} swaps;

swaps sp_find_swaps(run *owner, arena *memory, const domain *within);

#endif
