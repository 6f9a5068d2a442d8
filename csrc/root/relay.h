/* An incumbent for a model that stands in for another. It passes each solution and bound on. */
#ifndef SETPART_ROOT_RELAY_H
#define SETPART_ROOT_RELAY_H

#include "model/incumbent.h"

/* The caller fills in the first group, and keeps the relay where it is while the search lasts. */
typedef struct relay {
    incumbent *outer;
    const model *from; /* the outer incumbent's model, or one derived from it */
    /* Writes a solution in the sets of `from`. It may be called from any thread, and must not
     * spend. NULL if the inner model was derived from `from`. */
    selection (*carry_back)(const void *context, run *owner, arena *memory, selection chosen);
    const void *context;
    bool is_looser; /* the inner model is a relaxation, whose solutions need not fit */

    incumbent *inner;
    double unit, shift; /* the outer value is unit * the inner value + shift */
    bool is_exact;      /* both are whole, as is every inner value */
    bool has_same_values;
} relay;

/* For a model with the same values as the outer one. */
void sp_open_relay(relay *self, arena *memory, const model *of);

/* The same, but first puts the model's costs in their own unit. */
void sp_open_relay_in_own_unit(relay *self, arena *memory, model *of);

/* It holds even where the outer solution has no place in the inner model. If that is offered as a
 * start, it must be before this. */
void sp_relay_cutoff(const relay *self);

/* For when the inner search has come to its end. */
void sp_finish_relay(const relay *self);

#endif
