/* The two uses of the lister that run to their end. */
#ifndef SETPART_LISTING_LISTING_H
#define SETPART_LISTING_LISTING_H

#include "listing/input.h"
#include "listing/naturals.h"

/* The number of solutions, in `memory`. The lister and the counter take turns, as it cannot be told
 * beforehand whether states will repeat. */
natural sp_count_solutions(run *owner, arena *memory, const listing_input *input);

/* Where many solutions are wanted, offers them as the lister finds them, for as long as they come
 * quickly. Returns whether that proves the incumbent. */
bool sp_prove_by_listing(run *owner, incumbent *best);

#endif
