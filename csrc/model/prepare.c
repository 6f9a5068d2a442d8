/* The items and limits of the first model. The problem's arrays are shared where they fit. */
#include "model/prepare.h"

#include "base/numbers.h"
#include "base/sort.h"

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

preparation sp_prepare(run *owner, arena *memory, const setpart_problem *problem, purpose why) {
    if (!sp_is_plain(problem))
        return sp_prepare_limits(owner, memory, problem, why);
    int32_t num_sets = problem->num_sets;
    model made = {.num_items = problem->num_items,
                  .num_sets = num_sets,
                  .items_of = {problem->starts, problem->items},
                  .costs = problem->costs};
    const int32_t *old_number = NULL;
    if (why == FOR_SOLVING && problem->num_items / 8 > problem->num_entries)
        old_number = drop_unused_items(owner, memory, problem, &made);
    int32_t *lower = NEW(memory, int32_t, (int64_t)made.num_items + 1);
    int32_t *upper = NEW(memory, int32_t, (int64_t)made.num_items + 1);
    for (int32_t item = 0; item < made.num_items; item++) {
        int32_t old = old_number ? old_number[item] : item;
        sp_set_item_ends(&lower[item], &upper[item], sp_problem_lower(problem, old),
                         sp_problem_upper(problem, old), num_sets);
    }
    bool has_count = problem->min_sets > 0 || problem->max_sets < num_sets;
    if (has_count) {
        sp_set_item_ends(&lower[made.num_items], &upper[made.num_items], problem->min_sets,
                         problem->max_sets, num_sets);
        add_count_item(owner, memory, &made);
    }
    made.lower = lower;
    made.upper = upper;
    return (preparation){.model = made, .has_count = has_count};
}

cost_scale sp_normalise_costs(run *owner, arena *memory, const setpart_problem *problem,
                              preparation *target, bool may_shift) {
    model *of = &target->model;
    cost_scale scale = sp_divide_costs(owner, memory, of, problem->maximize ? -1 : 1);
    scale.shift = problem->offset;
    return may_shift && of->ranges.count == 0
               ? sp_remove_shared_price(owner, memory, of, scale, target->has_count)
               : scale;
}

double sp_callers_objective(const setpart_problem *problem, const preparation *self,
                            selection chosen) {
    careful_sum sum = {problem->offset, 0};
    for (int32_t place = 0; place < chosen.count; place++)
        sp_add(&sum, problem->costs[chosen.sets[place]] * sp_callers_uses(self, chosen, place));
    return sp_total(sum);
}

selection sp_convert_uses(const preparation *self, selection chosen, bool to_caller,
                          basket *converted) {
    const model *of = &self->model;
    if (of->ranges.num_divisible == 0)
        return chosen;
    sp_basket_clear(converted);
    for (int32_t place = 0; place < chosen.count; place++) {
        int32_t set = chosen.sets[place], range = sp_range_of(of, set);
        double uses = sp_uses_at(chosen, place) / (self->use_units ? self->use_units[set] : 1);
        /* The caller's uses may pass an end by the tolerance. */
        if (range >= 0)
            uses = MAX(of->ranges.spans[range].least, MIN(uses, of->ranges.spans[range].most));
        sp_basket_add(converted, set, to_caller ? sp_callers_uses(self, chosen, place) : uses);
    }
    return sp_basket_view(converted);
}
