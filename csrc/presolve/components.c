/* Finding components by union-find. The largest stays in the model, so that its solutions and
 * bounds are reported as they are found. It also keeps the recursion logarithmic. */
#include "presolve/components.h"

/* The values of components may cancel, so each is held to more digits than their total. */
#define COMPONENT_TOLERANCE 1e-12
/* Enough to solve a small component that needs no search, for each of its entries. */
#define WORK_PER_ENTRY 2000
#define MOST_ENTRIES_PAID_FOR 10000

typedef struct components {
    int32_t count, kept;
    lists items, sets;
    int32_t *place_of; /* each item's number within its component */
    int64_t *num_entries;
} components;

static int32_t find_leader(int32_t *leader, int32_t item) {
    while (leader[item] != item)
        item = leader[item] = leader[leader[item]];
    return item;
}

/* Sets with weights or ranges all hold one more item, which keeps them together. */
static int32_t num_nodes(const model *of) {
    return of->num_items + !sp_is_pure(of);
}

/* An item of the set's component, or -1 if it belongs to none. */
static int32_t anchor_of(const model *of, int32_t set) {
    if (!sp_is_pure_set(of, set))
        return of->num_items;
    return sp_length(of->items_of, set) > 0 ? sp_list(of->items_of, set)[0] : -1;
}

/* Numbers the components by their first items, and says how many they are. */
static int32_t label_items(run *owner, const model *of, int32_t *labels) {
    int32_t count = num_nodes(of);
    for (int32_t item = 0; item < count; item++)
        labels[item] = item;
    for (int32_t set = 0; set < of->num_sets && count > 1; set++) {
        int32_t anchor = anchor_of(of, set);
        FOR_EACH (item, of->items_of, set) {
            int32_t first = find_leader(labels, anchor), second = find_leader(labels, item);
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

static components find_components(run *owner, arena *memory, const model *of) {
    int32_t *item_labels = NEW(memory, int32_t, num_nodes(of));
    components found = {.count = label_items(owner, of, item_labels)};
    if (found.count < 2)
        return found;
    int32_t *set_labels = NEW(memory, int32_t, of->num_sets);
    found.num_entries = NEW_ZEROS(memory, int64_t, found.count);
    for (int32_t set = 0; set < of->num_sets; set++) {
        set_labels[set] = item_labels[MAX(anchor_of(of, set), 0)];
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

static model extract(arena *memory, const model *of, const components *all, int32_t label) {
    int32_t num_items = sp_length(all->items, label), num_sets = sp_length(all->sets, label);
    int32_t *lower = NEW(memory, int32_t, num_items), *upper = NEW(memory, int32_t, num_items);
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)num_sets + 1);
    int32_t *entries = NEW(memory, int32_t, all->num_entries[label]);
    double *costs = NEW(memory, double, num_sets);
    double *witness = of->witness ? NEW(memory, double, num_sets) : NULL;
    model made = {.num_items = num_items,
                  .num_sets = num_sets,
                  .items_of = {starts, entries},
                  .costs = costs,
                  .lower = lower,
                  .upper = upper,
                  .is_partial = of->is_partial,
                  .witness = witness};
    FOR_EACH (item, all->items, label) {
        *lower++ = of->lower[item];
        *upper++ = MAX(MIN(of->upper[item], num_sets), of->lower[item]);
        made.num_cuts += item >= of->num_items - of->num_cuts;
    }
    FOR_EACH (set, all->sets, label) {
        FOR_EACH (item, of->items_of, set)
            *entries++ = all->place_of[item];
        *++starts = (int32_t)(entries - made.items_of.entries);
        *costs++ = of->costs[set];
        if (witness)
            *witness++ = of->witness[set];
    }
    return made;
}

/* Returns false if the component has no solution. */
static bool settle(run *owner, domain *within, const components *all, int32_t label,
                   incumbent *whole, subsolver solve, int64_t budget) {
    arena *memory = sp_arena_open(owner);
    model part = extract(memory, within->model, all, label);
    sp_spend(owner, 1000 + 3 * sp_pass_work(&part));
    sp_add_bitsets(owner, memory, &part);
    incumbent *best = sp_incumbent_new(owner, memory, &part, whole->scale, 1);
    best->tolerance = COMPONENT_TOLERANCE;
    bool is_finished = solve(owner, &part, best, sp_deadline(owner, budget));
    bool has_solution = best->best != NULL;
    if (is_finished && has_solution) {
        FOR_EACH (set, all->sets, label)
            within->state[set] = SET_OUT;
        for (int32_t place = 0; place < best->best->chosen.count; place++)
            within->state[sp_list(all->sets, label)[best->best->chosen.sets[place]]] = SET_IN;
        whole->leeway += part.is_partial ? 0 : best->best->value - sp_true_bound(best);
    }
    sp_arena_close(memory);
    return has_solution || !is_finished;
}

bool sp_settle_components(run *owner, domain *within, incumbent *whole, subsolver solve,
                          int64_t budget) {
    arena *memory = sp_arena_open(owner);
    components all = find_components(owner, memory, within->model);
    bool is_feasible = true;
    for (int32_t label = 0; all.count > 1 && label < all.count && is_feasible; label++)
        if (label != all.kept)
            is_feasible =
                settle(owner, within, &all, label, whole, solve,
                       budget / all.count + WORK_PER_ENTRY * MIN(all.num_entries[label] + 50,
                                                                 MOST_ENTRIES_PAID_FOR));
    sp_compact(within);
    sp_arena_close(memory);
    return is_feasible;
}
