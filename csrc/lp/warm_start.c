/* Carrying a basis over to a derived model. */
#include "lp/warm_start.h"

#include "base/sort.h"

warm_start sp_warm_start_new(arena *memory, int32_t num_items) {
    return (warm_start){{NEW(memory, int32_t, num_items), NEW(memory, float, num_items)},
                        NEW_ZEROS(memory, double, num_items)};
}

static void add_member(basis *to, int32_t *count, int32_t size, int32_t member, float weight) {
    if (*count == size)
        return;
    to->members[*count] = member;
    to->weights[(*count)++] = weight;
}

warm_start sp_carry_warm_start(arena *memory, warm_start from, int32_t num_items, derived to) {
    const model *of = to.model;
    int32_t size = of->num_items, count = 0, num_carried = 0;
    warm_start made = sp_warm_start_new(memory, size);
    for (int32_t item = 0; item < num_items; item++) {
        num_carried += to.item_at[item] != NO_ITEM;
        if (to.heir_of[item] != NO_ITEM)
            made.multipliers[to.heir_of[item]] += from.multipliers[item];
    }
    for (int32_t item = num_carried; item < size; item++)
        add_member(&made.basis, &count, size, ~item, 1);
    /* Sets come before slacks, which are the better loss if there is not room for all. */
    for (int32_t position = 0; position < num_items; position++) {
        int32_t set = from.basis.members[position];
        if (set >= 0 && of->origin)
            set = sp_find_index(of->origin, of->num_sets, set);
        if (set >= 0)
            add_member(&made.basis, &count, size, set, from.basis.weights[position]);
    }
    int32_t filler = ~0;
    for (int32_t position = 0; position < num_items; position++) {
        int32_t member = from.basis.members[position];
        if (member >= 0 || to.item_at[~member] == NO_ITEM)
            continue;
        filler = ~to.item_at[~member];
        add_member(&made.basis, &count, size, filler, from.basis.weights[position]);
    }
    while (count < size)
        add_member(&made.basis, &count, size, filler, 1);
    return made;
}
