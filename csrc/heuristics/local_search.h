/* Local search with item weights: flip sets in and out, and weigh an item more for as long as its
 * limits are broken. It is good at covers. */
#ifndef SETPART_HEURISTICS_LOCAL_SEARCH_H
#define SETPART_HEURISTICS_LOCAL_SEARCH_H

#include "model/incumbent.h"

/* Whether no cost is negative, and no upper limit can bind. */
bool sp_suits_local_search(const model *of);

/* Starts from no set, and offers what it finds until the run's work reaches `deadline`. */
void sp_local_search(run *owner, const model *of, incumbent *best, int64_t deadline);

#endif
