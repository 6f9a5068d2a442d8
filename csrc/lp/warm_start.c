/* Carrying a basis over to a derived model. */
#include "lp/warm_start.h"

#include "base/sort.h"

warm_start sp_warm_start_new(arena *memory, int32_t num_rows) {
    return (warm_start){{NEW(memory, int32_t, num_rows), NEW(memory, float, num_rows)},
                        NEW_ZEROS(memory, double, num_rows)};
}

static void add_member(basis *to, int32_t *count, int32_t size, int32_t member, float weight) {
    if (*count == size)
        return;
    to->members[*count] = member;
    to->weights[(*count)++] = weight;
}

warm_start sp_carry_warm_start(arena *memory, warm_start from, int32_t num_rows, derived to) {
    const model *of = to.model;
    int32_t size = sp_num_rows(of), count = 0;
    warm_start made = sp_warm_start_new(memory, size);
    bool *is_carried = NEW_ZEROS(memory, bool, size);
    for (int32_t row = 0; row < num_rows; row++) {
        if (to.row_at[row] != NO_ITEM)
            is_carried[to.row_at[row]] = true;
        if (to.heir_of[row] != NO_ITEM)
            made.multipliers[to.heir_of[row]] += from.multipliers[row];
    }
    for (int32_t row = 0; row < size; row++)
        if (!is_carried[row])
            add_member(&made.basis, &count, size, ~row, 1);
    sp_release(memory, is_carried);
    /* Sets come before slacks, which are the better loss if there is not room for all. */
    for (int32_t position = 0; position < num_rows; position++) {
        int32_t set = from.basis.members[position];
        if (set >= 0 && of->origin)
            set = sp_find_index(of->origin, of->num_sets, set);
        if (set >= 0)
            add_member(&made.basis, &count, size, set, from.basis.weights[position]);
    }
    int32_t filler = ~0;
    for (int32_t position = 0; position < num_rows; position++) {
        int32_t member = from.basis.members[position];
        if (member >= 0 || to.row_at[~member] == NO_ITEM)
            continue;
        filler = ~to.row_at[~member];
        add_member(&made.basis, &count, size, filler, from.basis.weights[position]);
    }
    while (count < size)
        add_member(&made.basis, &count, size, filler, 1);
    return made;
}
