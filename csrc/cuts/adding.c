/* Adding and dropping cuts. */
#include "cuts/adding.h"

#include "model/witness.h"

/* Relative to the largest, a multiplier this small is rounding. */
#define NEGLIGIBLE_MULTIPLIER 1e-9

static void number_items(arena *bulk, const double *multipliers, odd_subsets subsets,
                         derived *made) {
    const model *of = made->model->parent;
    int32_t *lower = NEW_ZEROS(bulk, int32_t, (int64_t)of->num_items + subsets.count);
    int32_t *upper = NEW(bulk, int32_t, (int64_t)of->num_items + subsets.count), count = 0;
    int32_t first_cut = of->num_items - of->num_cuts;
    double largest = 0;
    for (int32_t item = 0; item < of->num_items; item++)
        largest = MAX(largest, fabs(multipliers[item]));
    for (int32_t item = 0; item < of->num_items; item++) {
        bool stays = item < first_cut || fabs(multipliers[item]) > NEGLIGIBLE_MULTIPLIER * largest;
        made->row_at[item] = stays ? count : NO_ITEM;
        lower[count] = stays ? of->lower[item] : 0;
        upper[count] = of->upper[item];
        count += stays;
    }
    for (int32_t subset = 0; subset < subsets.count; subset++)
        upper[count++] = MIN(sp_length(subsets.items, subset) / 2, of->num_sets);
    made->model->num_items = count;
    made->model->num_cuts = count - first_cut;
    made->model->lower = lower;
    made->model->upper = upper;
}

/* Appends the subsets that hold two or more of the set's items. `last_set` remembers, for each
 * subset, 2 * (set + 1) after one of them and one more after two. */
static int32_t list_cuts_of(lists items_of, int32_t set, lists subsets_of, uint32_t *last_set,
                            int32_t *cuts) {
    int32_t count = 0;
    uint32_t once = 2 * ((uint32_t)set + 1);
    FOR_EACH (item, items_of, set)
        FOR_EACH (subset, subsets_of, item) {
            cuts[count] = subset;
            count += last_set[subset] == once;
            last_set[subset] = last_set[subset] >= once ? once + 1 : once;
        }
    sp_sort_indices(cuts, count);
    return count;
}

static void list_sets(run *owner, arena *bulk, odd_subsets subsets, derived *made) {
    const model *of = made->model->parent;
    arena *scratch = sp_arena_open(owner);
    lists subsets_of = sp_transpose(owner, scratch, subsets.items, subsets.count, of->num_items);
    uint32_t *last_set = NEW_ZEROS(scratch, uint32_t, subsets.count);
    int32_t *starts = NEW_ZEROS(bulk, int32_t, (int64_t)of->num_sets + 1), filled = 0;
    int32_t *entries = NEW(bulk, int32_t, sp_num_entries(of) + (int64_t)sp_num_entries(of) / 4);
    int32_t first_new = made->model->num_items - subsets.count;
    for (int32_t set = 0; set < of->num_sets; set++) {
        RESERVE(bulk, entries, (int64_t)filled + sp_length(of->items_of, set) + subsets.count);
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = made->row_at[item];
            filled += made->row_at[item] != NO_ITEM;
        }
        int32_t count = list_cuts_of(of->items_of, set, subsets_of, last_set, entries + filled);
        for (; count > 0; count--)
            entries[filled++] += first_new;
        starts[set + 1] = filled;
        sp_spend(owner, 15 + 6 * (int64_t)(filled - starts[set]));
    }
    made->model->items_of = (lists){starts, entries};
    sp_arena_close(scratch);
}

derived sp_with_cuts(run *owner, model_memory memory, const model *of, const double *multipliers,
                     odd_subsets subsets) {
    derived made = sp_derive_same_sets(owner, memory, of);
    number_items(memory.bulk, multipliers, subsets, &made);
    for (int32_t row = 0; row < of->limits.count; row++)
        made.row_at[of->num_items + row] = made.model->num_items + row;
    made.heir_of = made.row_at;
    list_sets(owner, memory.bulk, subsets, &made);
    sp_add_bitsets(owner, memory.bulk, made.model);
    sp_check_witness_fits(owner, made.model, "a cut lost the witness");
    return made;
}
