/* A search that outlives the bulk of its model still has solutions and bounds to report. */
#ifndef SETPART_MODEL_STAND_IN_H
#define SETPART_MODEL_STAND_IN_H

#include "model/model.h"

/* A child of the model with the same sets, and with no more than sp_offer and sp_raise_bound read.
 */
static inline const model *sp_stand_in(arena *memory, const model *of) {
    model *made = NEW(memory, model, 1);
    *made = (model){.num_sets = of->num_sets,
                    .costs = NEW_COPY(memory, double, of->costs, of->num_sets),
                    .offset = of->offset,
                    .parent = of,
                    .is_partial = of->is_partial};
    if (of->witness)
        made->witness = NEW_COPY(memory, double, of->witness, of->num_sets);
    return made;
}

#endif
