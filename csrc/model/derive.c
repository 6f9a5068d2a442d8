/* Restricting a model to a domain. Sets and items keep their order. */
#include "model/derive.h"

#include "model/totals.h"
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
        made->row_at[item] = stays ? count : NO_ITEM;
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
        made->heir_of[item] = made->row_at[heir];
    }
}

static void part_sets(model_memory memory, const domain *within, model *made) {
    const model *of = within->model;
    basket fixed = {.memory = memory.lasting};
    sp_list_in(within, &fixed);
    made->fixed = sp_basket_view(&fixed);
    made->num_sets = within->num_live - fixed.count;
    int32_t *origin = NEW(memory.lasting, int32_t, made->num_sets), count = 0;
    for (int32_t place = 0; place < within->num_live; place++) {
        origin[count] = within->live[place];
        count += within->state[within->live[place]] == SET_FREE;
    }
    made->origin = origin;
    range_list ranges = {.memory = memory.bulk};
    for (int32_t set = 0; of->ranges.count > 0 && set < count; set++)
        sp_note_range(&ranges, set, sp_span(within, origin[set]), sp_is_divisible(of, origin[set]));
    made->ranges = sp_finish_ranges(&ranges, count);
}

/* Rounded down, so that the new model's bounds hold for the old one. */
static double offset_with(const model *of, selection fixed) {
    careful_sum offset = {of->offset, 0};
    for (int32_t place = 0; place < fixed.count; place++) {
        double cost = of->costs[fixed.sets[place]], uses = sp_uses_at(fixed, place);
        bool is_exact = uses == 1 || (sp_is_integer(cost) && sp_is_integer(uses) &&
                                      fabs(cost * uses) < EXACT_INTEGERS);
        sp_add(&offset, is_exact ? cost * uses : nextafter(cost * uses, -INFINITY));
    }
    return sp_total_down(offset);
}

static void keep_limits(run *owner, arena *bulk, const domain *within, derived *made) {
    const model *of = within->model;
    model *to = made->model;
    arena *scratch = sp_arena_open(owner);
    reach *reaches = NEW(scratch, reach, of->limits.count);
    taken_part *taken = NEW_ZEROS(scratch, taken_part, of->limits.count);
    bool *has_divisible = NEW_ZEROS(scratch, bool, of->limits.count);
    sp_measure_limits(owner, within, reaches);
    for (int32_t place = 0; place < to->fixed.count; place++)
        FOR_EACH_WEIGHT (row, weight, of, to->fixed.sets[place])
            sp_take_part(&taken[row], weight, sp_uses_at(to->fixed, place));
    for (int32_t range = 0; range < to->ranges.count; range++)
        FOR_EACH_WEIGHT (row, weight, of, to->origin[to->ranges.sets[range]])
            has_divisible[row] |= to->ranges.is_divisible[range] && weight != 0;
    limit_row *list = NEW(bulk, limit_row, of->limits.count);
    for (int32_t row = 0; row < of->limits.count; row++) {
        limit_row left = sp_binding_part(of->limits.list[row], &reaches[row]);
        bool stays = reaches[row].widest > 0 && (isfinite(left.lower) || isfinite(left.upper));
        made->heir_of[of->num_items + row] = made->row_at[of->num_items + row] =
            stays ? sp_num_rows(to) : NO_ITEM;
        if (!stays)
            continue;
        /* An equality says more to presolve and to the cuts than the end of it that binds. */
        if (of->limits.list[row].lower == of->limits.list[row].upper)
            left = of->limits.list[row];
        list[to->limits.count++] = sp_limit_less(left, taken[row], has_divisible[row]);
        to->limits.num_cuts += row >= of->limits.count - of->limits.num_cuts;
    }
    to->limits.list = list;
    sp_arena_close(scratch);
}

static void copy_weights(run *owner, arena *bulk, const int32_t *row_at, model *made) {
    const model *of = made->parent;
    int32_t count = 0, *starts = NEW(bulk, int32_t, (int64_t)made->num_sets + 1);
    for (int32_t set = 0; set < made->num_sets; set++)
        count += sp_weights_in(of, made->origin[set]);
    int32_t *entries = NEW(bulk, int32_t, count), filled = starts[0] = 0;
    double *weights = NEW(bulk, double, count);
    for (int32_t set = 0; set < made->num_sets; set++) {
        FOR_EACH_WEIGHT (row, weight, of, made->origin[set]) {
            entries[filled] = row_at[of->num_items + row] - made->num_items;
            weights[filled] = weight;
            filled += row_at[of->num_items + row] != NO_ITEM;
        }
        starts[set + 1] = filled;
        sp_spend(owner, 6 + 2 * (int64_t)(filled - starts[set]));
    }
    made->limits.of_set = (lists){starts, entries};
    made->limits.weights = weights;
}

static void copy_sets(run *owner, arena *bulk, const int32_t *row_at, int32_t num_entries,
                      model *made) {
    const model *of = made->parent;
    int32_t *starts = NEW(bulk, int32_t, (int64_t)made->num_sets + 1), filled = 0;
    int32_t *entries = NEW(bulk, int32_t, num_entries);
    double *costs = NEW(bulk, double, made->num_sets);
    for (int32_t set = 0; set < made->num_sets; set++) {
        starts[set] = filled;
        costs[set] = of->costs[made->origin[set]];
        FOR_EACH (item, of->items_of, made->origin[set]) {
            entries[filled] = row_at[item];
            filled += row_at[item] != NO_ITEM;
        }
        sp_spend(owner, 10 + sp_length(of->items_of, made->origin[set]));
    }
    starts[made->num_sets] = filled;
    made->items_of = (lists){starts, entries};
    made->costs = costs;
}

static derived begin_deriving(model_memory memory, const model *of) {
    derived made = {NEW(memory.lasting, model, 1), NEW(memory.bulk, int32_t, sp_num_rows(of)),
                    NEW(memory.bulk, int32_t, sp_num_rows(of))};
    *made.model = (model){.parent = of, .is_partial = of->is_partial};
    return made;
}

derived sp_restrict(run *owner, model_memory memory, const domain *within,
                    const int32_t *implied_by) {
    const model *of = within->model;
    derived made = begin_deriving(memory, of);
    part_sets(memory, within, made.model);
    made.model->offset = offset_with(of, made.model->fixed);
    int32_t num_entries = keep_items(owner, memory.bulk, within, implied_by, &made);
    find_heirs(of->num_items, implied_by, &made);
    copy_sets(owner, memory.bulk, made.row_at, num_entries, made.model);
    if (of->limits.count > 0)
        keep_limits(owner, memory.bulk, within, &made);
    if (made.model->limits.count > 0)
        copy_weights(owner, memory.bulk, made.row_at, made.model);
    sp_add_bitsets(owner, memory.bulk, made.model);
    if (sp_holds_witness(within)) {
        double *witness = NEW(memory.bulk, double, made.model->num_sets);
        for (int32_t set = 0; set < made.model->num_sets; set++)
            witness[set] = of->witness[made.model->origin[set]];
        made.model->witness = witness;
        sp_check_witness_fits(owner, made.model, "restricting lost the witness");
    }
    return made;
}

derived sp_derive_same_sets(run *owner, model_memory memory, const model *of) {
    derived made = begin_deriving(memory, of);
    model *to = made.model;
    to->num_sets = of->num_sets;
    to->costs = NEW_COPY(memory.bulk, double, of->costs, of->num_sets);
    to->offset = of->offset;
    range_list ranges = {.memory = memory.bulk};
    for (int32_t range = 0; range < of->ranges.count; range++)
        sp_note_range(&ranges, of->ranges.sets[range], of->ranges.spans[range],
                      of->ranges.is_divisible[range]);
    to->ranges = sp_finish_ranges(&ranges, of->num_sets);
    if (of->given)
        to->given = NEW_COPY(memory.bulk, uint8_t, of->given, of->num_sets);
    if (of->witness)
        to->witness = NEW_COPY(memory.bulk, double, of->witness, of->num_sets);
    sp_spend(owner, of->num_sets);
    return made;
}
