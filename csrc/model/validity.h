/* Whether a selection is a solution of a model. */
#ifndef SETPART_MODEL_VALIDITY_H
#define SETPART_MODEL_VALIDITY_H

#include "model/model.h"

typedef struct validator {
    const model *model;
    int32_t *coverage;
    double *totals, *magnitudes;
    int32_t num_needed; /* sets that may not be left unused */
    /* A limit that is not whole holds to this part of its terms' magnitudes and `least_magnitude`.
     */
    double tolerance, least_magnitude;
} validator;

validator sp_validator_new(arena *memory, const model *of);

/* A new validator admits all that the caller's problem does, and a little more. Where no judge is
 * at hand, this makes it admit a little less. */
static inline void sp_make_strict(validator *self) {
    self->tolerance *= 0.4;
    self->least_magnitude = 0;
}

/* No set may be listed twice. */
bool sp_is_solution(const validator *self, selection chosen);

#endif
