/* Making and storing selections. */
#include "model/selection.h"

#include "base/numbers.h"
#include "base/sort.h"

void sp_basket_grow(basket *self) {
    int32_t room = (int32_t)MIN(2 * (int64_t)self->room + 64, INT32_MAX);
    RESERVE(self->memory, self->sets, room);
    RESERVE(self->memory, self->uses, room);
    self->room = room;
}

void sp_basket_sort(basket *self) {
    if (!self->has_uses) {
        sp_sort_indices(self->sets, self->count);
        return;
    }
    int32_t *sets = NEW_COPY(self->memory, int32_t, self->sets, self->count);
    double *uses = NEW_COPY(self->memory, double, self->uses, self->count);
    sp_sort_indices(self->sets, self->count);
    for (int32_t place = 0; place < self->count; place++)
        self->uses[sp_find_index(self->sets, self->count, sets[place])] = uses[place];
    sp_release(self->memory, sets);
    sp_release(self->memory, uses);
}

selection sp_store_selection(selection chosen, void *storage) {
    double *uses = storage;
    int32_t *sets = (int32_t *)(uses + (chosen.uses ? chosen.count : 0));
    if (chosen.count > 0)
        COPY(sets, chosen.sets, chosen.count);
    if (chosen.uses)
        COPY(uses, chosen.uses, chosen.count);
    return (selection){sets, chosen.uses ? uses : NULL, chosen.count};
}
