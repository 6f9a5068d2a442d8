/* Local search for covers and packings. The selection is squeezed until it is within the cutoff, so
 * that mending every item makes it a better solution. Costs only rank the moves. */
#ifndef SETPART_HEURISTICS_SQUEEZING_H
#define SETPART_HEURISTICS_SQUEEZING_H

#include "heuristics/walk.h"

/* Whether, cuts aside, it is a pure cover with no negative cost or a packing with no positive one.
 */
bool sp_suits_squeezing(const model *of);

/* For a new walk. Weights rise by 1, so the larger they start, the calmer the search is. */
void sp_begin_squeezing(walk *self, double first_weight);

/* Goes on until the run's work reaches `deadline`. */
void sp_squeeze(walk *self, incumbent *best, int64_t deadline);

#endif
