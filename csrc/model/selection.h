/* Sets with their uses: the form in which every solution is passed about. */
#ifndef SETPART_MODEL_SELECTION_H
#define SETPART_MODEL_SELECTION_H

#include "base/arena.h"

typedef struct selection {
    const int32_t *sets;
    const double *uses; /* beside them; NULL if each is used once */
    int32_t count;
} selection;

static inline double sp_uses_at(selection chosen, int32_t place) {
    return chosen.uses ? chosen.uses[place] : 1;
}

/* A selection that is being made. Its arrays are reused, and grow within `memory`. */
typedef struct basket {
    arena *memory;
    int32_t *sets;
    double *uses;
    int32_t count, room;
    bool has_uses; /* whether any is not 1 */
} basket;

void sp_basket_grow(basket *self);

static inline void sp_basket_clear(basket *self) {
    self->count = 0;
    self->has_uses = false;
}

/* Leaves out a set that is used 0 times. */
static inline void sp_basket_add(basket *self, int32_t set, double uses) {
    if (self->count == self->room)
        sp_basket_grow(self);
    self->sets[self->count] = set;
    self->uses[self->count] = uses;
    self->count += uses != 0;
    self->has_uses |= uses != 0 && uses != 1;
}

static inline selection sp_basket_view(const basket *self) {
    return (selection){self->sets, self->has_uses ? self->uses : NULL, self->count};
}

/* Puts the sets in rising order. */
void sp_basket_sort(basket *self);

/* A selection that is stored after a struct takes this many bytes, from an address fit for doubles.
 */
static inline size_t sp_selection_bytes(selection chosen) {
    return (size_t)chosen.count * (sizeof(int32_t) + (chosen.uses ? sizeof(double) : 0));
}

selection sp_store_selection(selection chosen, void *storage);

#endif
