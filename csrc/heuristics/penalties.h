/* Local search for any model. It lowers the value plus the penalties of the broken rows. Weights
 * rise on rows that stay broken, and all fall back once that sum has passed the cutoff. */
#ifndef SETPART_HEURISTICS_PENALTIES_H
#define SETPART_HEURISTICS_PENALTIES_H

#include "heuristics/walk.h"

typedef struct penalties {
    const double *multipliers; /* by row: the weights fall back towards these */
    double *units;             /* by row: a typical change of its total */
    double rise;               /* what a weight gains at a time, for each such unit */
    double least_rise, most_rise, first_surcharge;
    /* The set with a range that alone has a cost, as in a least maximum, or -1. It is kept just
     * within the cutoff, so that the walk has only to mend the rows. */
    int32_t pinned;
    int32_t num_falls; /* in a row */
    bool shifts;       /* see sp_is_assignment */
} penalties;

/* For a new walk. `multipliers` must last as long as it does. */
penalties sp_begin_penalties(walk *self, arena *memory, const double *multipliers);

/* Goes on until the run's work reaches `deadline`. */
void sp_lower_penalties(walk *self, penalties *state, incumbent *best, int64_t deadline);

#endif
