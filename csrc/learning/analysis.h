/* From a conflict to what caused it. */
#ifndef SETPART_LEARNING_ANALYSIS_H
#define SETPART_LEARNING_ANALYSIS_H

#include "learning/propagation.h"

/* For a conflict on a level with one choice. Learns a clause, goes back to the first level at which
 * that implies a literal, and assigns it. Returns the clause's glue. */
int32_t sp_learn_from_conflict(formula *self);

/* Adds to `chosen` the choices that made these literals false. */
void sp_trace_choices(formula *self, reason from, literal_list *chosen);

#endif
