/* Looking for any solution below a ceiling, with learning, and then for better ones.
 *
 * The costs are first reweighted by multipliers, so one sum holds the reduced costs and the slack
 * of rows to what the ceiling leaves above the LP's bound. */
#ifndef SETPART_LEARNING_SEEKING_H
#define SETPART_LEARNING_SEEKING_H

#include "model/domain.h"
#include "model/incumbent.h"

typedef struct seeker seeker;

/* For a model that sp_can_encode. Any `multipliers` will do, and so will NULL. It keeps nothing of
 * them, of the domain, or of the bulk of its model. */
seeker *sp_seeker_new(run *owner, arena *memory, const domain *within, const double *multipliers);

/* Goes on until the run's work reaches `deadline`. Returns whether it has offered every solution
 * within both `ceiling` and the cutoff. The ceiling must not rise from one call to the next. */
bool sp_seek(seeker *self, incumbent *best, double ceiling, int64_t deadline);

#endif
