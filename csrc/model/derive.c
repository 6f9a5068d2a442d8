/* Restricting a model to a domain. Sets and items keep their order. */
#include "model/derive.h"

#include "base/numbers.h"
#include "model/witness.h"

/* Returns how many entries the kept items have. */
static int32_t keep_items(run *owner, arena *bulk, const domain *within, const int32_t *implied_by,
                          derived *made) {
    const model *of = within->model;
    int32_t *lower = NEW(bulk, int32_t, of->num_items), *upper = NEW(bulk, int32_t, of->num_items);
    /* Each count is read before its place is written. */
    int32_t *covered = lower, *holders = upper, count = 0, num_entries = 0;
    sp_count_coverage(owner, within, covered, holders);
    for (int32_t item = 0; item < of->num_items; item++) {
        int32_t needed = MAX(of->lower[item] - covered[item], 0);
        int32_t room = of->upper[item] - covered[item], num_holders = holders[item];
        bool stays = (needed > 0 || room < num_holders) && !(implied_by && implied_by[item] >= 0);
        made->item_at[item] = stays ? count : NO_ITEM;
        if (!stays)
            continue;
        lower[count] = needed;
        upper[count++] =
            room < num_holders || room == needed ? room : MAX(made->model->num_sets, needed);
        num_entries += num_holders;
        made->model->num_cuts += item >= of->num_items - of->num_cuts;
    }
    made->model->num_items = count;
    made->model->lower = lower;
    made->model->upper = upper;
    return num_entries;
}

static void find_heirs(int32_t num_items, const int32_t *implied_by, derived *made) {
    enum { LONGEST_CHAIN = 8 }; /* an heir is only a hint for the LP */
    for (int32_t item = 0; item < num_items; item++) {
        int32_t heir = item;
        for (int32_t link = 0; implied_by && implied_by[heir] >= 0 && link < LONGEST_CHAIN; link++)
            heir = implied_by[heir];
        made->heir_of[item] = made->item_at[heir];
    }
}

static void part_sets(arena *lasting, const domain *within, model *made) {
    for (int32_t place = 0; place < within->num_live; place++)
        made->num_fixed += within->state[within->live[place]] == SET_IN;
    made->num_sets = within->num_live - made->num_fixed;
    int32_t *origin = NEW(lasting, int32_t, made->num_sets);
    int32_t *fixed = NEW(lasting, int32_t, made->num_fixed);
    made->origin = origin;
    made->fixed = fixed;
    careful_sum offset = {within->model->offset, 0};
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (within->state[set] == SET_FREE) {
            *origin++ = set;
        } else {
            *fixed++ = set;
            sp_add(&offset, within->model->costs[set]);
        }
    }
    made->offset = sp_total(offset);
}

static void copy_sets(run *owner, arena *bulk, const int32_t *item_at, int32_t num_entries,
                      model *made) {
    const model *of = made->parent;
    int32_t *starts = NEW(bulk, int32_t, (int64_t)made->num_sets + 1), filled = 0;
    int32_t *entries = NEW(bulk, int32_t, num_entries);
    double *costs = NEW(bulk, double, made->num_sets);
    for (int32_t set = 0; set < made->num_sets; set++) {
        starts[set] = filled;
        costs[set] = of->costs[made->origin[set]];
        FOR_EACH (item, of->items_of, made->origin[set]) {
            entries[filled] = item_at[item];
            filled += item_at[item] != NO_ITEM;
        }
        sp_spend(owner, 10 + sp_length(of->items_of, made->origin[set]));
    }
    starts[made->num_sets] = filled;
    made->items_of = (lists){starts, entries};
    made->costs = costs;
}

derived sp_restrict(run *owner, model_memory memory, const domain *within,
                    const int32_t *implied_by) {
    const model *of = within->model;
    derived made = {NEW(memory.lasting, model, 1), NEW(memory.bulk, int32_t, of->num_items),
                    NEW(memory.bulk, int32_t, of->num_items)};
    *made.model = (model){.parent = of, .is_partial = of->is_partial};
    part_sets(memory.lasting, within, made.model);
    int32_t num_entries = keep_items(owner, memory.bulk, within, implied_by, &made);
    find_heirs(of->num_items, implied_by, &made);
    copy_sets(owner, memory.bulk, made.item_at, num_entries, made.model);
    sp_add_bitsets(owner, memory.bulk, made.model);
    if (sp_holds_witness(within)) {
        uint8_t *witness = NEW(memory.bulk, uint8_t, made.model->num_sets);
        for (int32_t set = 0; set < made.model->num_sets; set++)
            witness[set] = of->witness[made.model->origin[set]];
        made.model->witness = witness;
        sp_check_witness_fits(owner, made.model, "restricting lost the witness");
    }
    return made;
}
