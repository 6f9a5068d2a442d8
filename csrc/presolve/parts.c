/* Finding the parts by union-find. */
#include "presolve/parts.h"

#include "base/sort.h"

#define PART_TOLERANCE 1e-12

/* Sets with weights or ranges all hold one more item, which keeps them together. */
static int32_t num_nodes(const model *of) {
    return of->num_items + !sp_is_pure(of);
}

/* An item of the set's component, or else the link. */
static int32_t anchor_of(const model *of, int32_t link, int32_t set) {
    if (!sp_is_pure_set(of, set))
        return of->num_items;
    FOR_EACH (item, of->items_of, set)
        if (item != link)
            return item;
    return link;
}

/* Numbers the components by their first items, and says how many they are. */
static int32_t label_items(run *owner, const model *of, int32_t link, int32_t *labels) {
    int32_t count = num_nodes(of);
    for (int32_t item = 0; item < count; item++)
        labels[item] = item;
    for (int32_t set = 0; set < of->num_sets && count > 1 + (link >= 0); set++) {
        int32_t anchor = anchor_of(of, link, set);
        FOR_EACH (item, of->items_of, set) {
            int32_t first = sp_find_leader(labels, anchor),
                    second = sp_find_leader(labels, item == link ? anchor : item);
            labels[MAX(first, second)] = MIN(first, second);
            count -= first != second;
        }
        sp_spend(owner, 5 + 5 * (int64_t)sp_length(of->items_of, set));
    }
    /* A leader comes before its followers, so it has its label by the time they ask. */
    for (int32_t item = 0, next = 0; item < num_nodes(of); item++)
        labels[item] = labels[item] == item ? next++ : labels[labels[item]];
    return count;
}

static lists group_by_label(run *owner, arena *memory, const int32_t *labels, int32_t count,
                            int32_t num_labels) {
    int32_t *starts = NEW(memory, int32_t, (int64_t)count + 1);
    for (int32_t index = 0; index <= count; index++)
        starts[index] = index;
    return sp_transpose(owner, memory, (lists){starts, labels}, count, num_labels);
}

parts sp_find_parts(run *owner, arena *memory, const model *of, int32_t link) {
    int32_t *item_labels = NEW(memory, int32_t, num_nodes(of));
    parts found = {.model = of, .link = link, .count = label_items(owner, of, link, item_labels)};
    if (found.count < 2 + (link >= 0))
        return (parts){.count = 1};
    int32_t *set_labels = NEW(memory, int32_t, of->num_sets);
    found.num_entries = NEW_ZEROS(memory, int64_t, found.count);
    for (int32_t set = 0; set < of->num_sets; set++) {
        set_labels[set] = item_labels[MAX(anchor_of(of, link, set), 0)];
        found.num_entries[set_labels[set]] += sp_length(of->items_of, set);
    }
    for (int32_t label = 1; label < found.count; label++)
        found.kept = found.num_entries[label] > found.num_entries[found.kept] ? label : found.kept;
    found.kept = sp_is_pure(of) ? found.kept : item_labels[of->num_items];
    found.items = group_by_label(owner, memory, item_labels, of->num_items, found.count);
    found.sets = group_by_label(owner, memory, set_labels, of->num_sets, found.count);
    found.place_of = item_labels;
    for (int32_t label = 0; label < found.count; label++)
        for (int32_t place = 0; place < sp_length(found.items, label); place++)
            found.place_of[sp_list(found.items, label)[place]] = place;
    return found;
}

static void list_sets(arena *memory, const parts *all, int32_t label, model *made) {
    const model *of = all->model;
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)made->num_sets + 1), filled = 0;
    int32_t *entries = NEW(memory, int32_t, all->num_entries[label]);
    double *costs = NEW(memory, double, made->num_sets);
    double *witness = of->witness && all->link < 0 ? NEW(memory, double, made->num_sets) : NULL;
    for (int32_t place = 0; place < made->num_sets; place++) {
        int32_t set = sp_list(all->sets, label)[place];
        bool is_linked = false;
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = all->place_of[item];
            filled += item != all->link;
            is_linked |= item == all->link;
        }
        if (is_linked)
            entries[filled++] = made->num_items - 1;
        starts[place + 1] = filled;
        costs[place] = of->costs[set];
        if (witness)
            witness[place] = of->witness[set];
    }
    made->items_of = (lists){starts, entries};
    made->costs = costs;
    made->witness = witness;
}

model sp_extract_part(run *owner, arena *memory, const parts *all, int32_t label) {
    const model *of = all->model;
    model made = {.num_sets = sp_length(all->sets, label), .is_partial = of->is_partial};
    int32_t *lower = NEW_ZEROS(memory, int32_t, sp_length(all->items, label) + 1);
    int32_t *upper = NEW(memory, int32_t, sp_length(all->items, label) + 1);
    FOR_EACH (item, all->items, label) {
        lower[made.num_items] = item == all->link ? 0 : of->lower[item];
        upper[made.num_items] = MAX(MIN(of->upper[item], made.num_sets), of->lower[item]);
        made.num_items += item != all->link;
        made.num_cuts += item >= of->num_items - of->num_cuts && all->link < 0;
    }
    if (all->link >= 0)
        upper[made.num_items++] = made.num_sets;
    made.lower = lower;
    made.upper = upper;
    list_sets(memory, all, label, &made);
    sp_spend(owner, 1000 + 3 * sp_pass_work(&made));
    sp_add_bitsets(owner, memory, &made);
    return made;
}

incumbent *sp_part_incumbent(run *owner, arena *memory, const model *part, cost_scale scale) {
    incumbent *best = sp_incumbent_new(owner, memory, part, scale, 1);
    best->tolerance = PART_TOLERANCE;
    return best;
}
