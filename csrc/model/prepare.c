/* The items and limits of the first model. The problem's arrays are shared where they fit. */
#include "model/prepare.h"

#include "base/numbers.h"
#include "base/sort.h"

/* Limits above the number of sets all mean the same, and so fit in 32 bits. */
static void set_limits(int32_t *lower, int32_t *upper, int64_t least, int64_t most,
                       int32_t num_sets) {
    *lower = (int32_t)MIN(least, (int64_t)num_sets + 1);
    *upper = (int32_t)MAX(MIN(most, num_sets), *lower);
}

/* Renumbers the items that some set holds, with one more that stands for all unmet needs of the
 * rest. Returns their old numbers. */
static int32_t *drop_unused_items(run *owner, arena *memory, const setpart_problem *problem,
                                  model *target) {
    int32_t num_entries = problem->num_entries, num_kept = 0;
    int32_t *kept = NEW(memory, int32_t, (int64_t)num_entries + 1);
    COPY(kept, problem->items, num_entries);
    kept[num_entries] = sp_find_short_item(problem, owner);
    sp_sort_indices(kept, num_entries + 1);
    for (int32_t entry = 0; entry <= num_entries; entry++)
        if (kept[entry] >= 0 && (num_kept == 0 || kept[entry] != kept[num_kept - 1]))
            kept[num_kept++] = kept[entry];
    int32_t *items = NEW(memory, int32_t, num_entries);
    for (int32_t entry = 0; entry < num_entries; entry++) {
        items[entry] = sp_find_index(kept, num_kept, problem->items[entry]);
        sp_spend(owner, 50);
    }
    target->num_items = num_kept;
    target->items_of.entries = items;
    return kept;
}

static void add_count_item(run *owner, arena *memory, model *target) {
    int32_t *starts = NEW(memory, int32_t, (int64_t)target->num_sets + 1);
    int32_t *items = NEW(memory, int32_t, (int64_t)sp_num_entries(target) + target->num_sets);
    int32_t filled = 0;
    for (int32_t set = 0; set < target->num_sets; set++) {
        starts[set] = filled;
        FOR_EACH (item, target->items_of, set)
            items[filled++] = item;
        items[filled++] = target->num_items;
        sp_spend(owner, 4 + filled - starts[set]);
    }
    starts[target->num_sets] = filled;
    target->items_of = (lists){starts, items};
    target->num_items++;
}

model sp_model_of_problem(run *owner, arena *memory, const setpart_problem *problem,
                          bool keeps_items) {
    int32_t num_sets = problem->num_sets;
    model made = {.num_items = problem->num_items,
                  .num_sets = num_sets,
                  .items_of = {problem->starts, problem->items},
                  .costs = problem->costs};
    const int32_t *old_number = NULL;
    if (!keeps_items && problem->num_items / 8 > problem->num_entries)
        old_number = drop_unused_items(owner, memory, problem, &made);
    int32_t *lower = NEW(memory, int32_t, (int64_t)made.num_items + 1);
    int32_t *upper = NEW(memory, int32_t, (int64_t)made.num_items + 1);
    for (int32_t item = 0; item < made.num_items; item++) {
        int32_t old = old_number ? old_number[item] : item;
        set_limits(&lower[item], &upper[item], sp_problem_lower(problem, old),
                   sp_problem_upper(problem, old), num_sets);
    }
    if (problem->min_sets > 0 || problem->max_sets < num_sets) {
        set_limits(&lower[made.num_items], &upper[made.num_items], problem->min_sets,
                   problem->max_sets, num_sets);
        add_count_item(owner, memory, &made);
    }
    made.lower = lower;
    made.upper = upper;
    return made;
}
