/* Making a smaller model of what a domain leaves open. */
#ifndef SETPART_MODEL_DERIVE_H
#define SETPART_MODEL_DERIVE_H

#include "model/domain.h"

#define NO_ITEM (-1)

/* A new model, and where its parent's rows went. */
typedef struct derived {
    model *model;
    int32_t *row_at;  /* for each row of the parent: its new number, or NO_ITEM */
    int32_t *heir_of; /* likewise, but a dropped item gives that of the item that implies it */
} derived;

/* The way back to the parent is put in `lasting`, and all else in `bulk`. So a model's bulk can be
 * freed once another has been derived from it. */
typedef struct model_memory {
    arena *lasting, *bulk;
} model_memory;

/* Keeps the free sets, and the rows that can still bind. The domain must be compact, and have been
 * propagated. `implied_by` may be NULL; otherwise it gives NO_ITEM for an item that stays, and
 * for any other the item that makes it needless, with no cycles. */
derived sp_restrict(run *owner, model_memory memory, const domain *within,
                    const int32_t *implied_by);

/* A model with the same sets, costs and ranges. The caller gives it rows, and fills the maps.
 */
derived sp_derive_same_sets(run *owner, model_memory memory, const model *of);

#endif
