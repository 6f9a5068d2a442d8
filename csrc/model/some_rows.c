/* Leaving rows out. */
#include "model/some_rows.h"

static void keep_items(arena *memory, const model *of, const int32_t *row_at, model *made) {
    int32_t *lower = NEW(memory, int32_t, of->num_items);
    int32_t *upper = NEW(memory, int32_t, of->num_items), count = 0;
    for (int32_t item = 0; item < of->num_items; item++) {
        lower[count] = of->lower[item];
        upper[count] = of->upper[item];
        count += row_at[item] != NO_ITEM;
    }
    made->num_items = count;
    made->lower = lower;
    made->upper = upper;
    if (count == of->num_items)
        return;
    int32_t *starts = NEW(memory, int32_t, (int64_t)of->num_sets + 1), filled = starts[0] = 0;
    int32_t *entries = NEW(memory, int32_t, sp_num_entries(of));
    for (int32_t set = 0; set < of->num_sets; starts[++set] = filled)
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = row_at[item];
            filled += row_at[item] != NO_ITEM;
        }
    made->items_of = (lists){starts, entries};
    made->bits = (bitsets){0};
}

static void keep_limits(arena *memory, const model *of, const int32_t *limit_at, model *made) {
    limit_row *list = NEW(memory, limit_row, of->limits.count);
    int32_t count = 0;
    for (int32_t limit = 0; limit < of->limits.count; limit++) {
        list[count] = of->limits.list[limit];
        count += limit_at[limit] != NO_ITEM;
    }
    if (count == of->limits.count)
        return;
    int32_t *starts = NEW(memory, int32_t, (int64_t)of->num_sets + 1), filled = starts[0] = 0;
    int32_t *entries = NEW(memory, int32_t, sp_num_weights(of));
    double *weights = NEW(memory, double, sp_num_weights(of));
    for (int32_t set = 0; set < of->num_sets; starts[++set] = filled)
        FOR_EACH_WEIGHT (limit, weight, of, set) {
            entries[filled] = limit_at[limit] - made->num_items;
            weights[filled] = weight;
            filled += limit_at[limit] != NO_ITEM;
        }
    made->limits = (limit_block){count, 0, list, {starts, entries}, weights};
}

model *sp_with_rows(run *owner, arena *memory, const model *of, const int32_t *row_at) {
    model *made = NEW_COPY(memory, model, of, 1);
    made->num_cuts = 0;
    keep_items(memory, of, row_at, made);
    keep_limits(memory, of, row_at + of->num_items, made);
    sp_spend(owner, sp_pass_work(of));
    if (!made->bits.planes)
        sp_add_bitsets(owner, memory, made);
    return made;
}

const model *sp_without_weighted_cuts(run *owner, arena *memory, const model *of) {
    if (of->limits.num_cuts == 0)
        return of;
    int32_t *row_at = NEW(memory, int32_t, sp_num_rows(of));
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        row_at[row] = row < sp_num_rows(of) - of->limits.num_cuts ? row : NO_ITEM;
    return sp_with_rows(owner, memory, of, row_at);
}
