/* Trying each set in and out, to decide those of which one way propagates to a conflict. */
#ifndef SETPART_LEARNING_PROBING_H
#define SETPART_LEARNING_PROBING_H

#include "model/domain.h"

/* For a model that sp_can_encode. Keeps every solution, and returns false if there is none. Its
 * trials may cost `budget`, and more for each set that they decide. */
bool sp_probe(run *owner, domain *within, int64_t budget);

#endif
