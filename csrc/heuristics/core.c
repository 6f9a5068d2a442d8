/* Sets are taken by rising reduced cost: all at first, and then those that some row still needs. */
#include "heuristics/core.h"

/* Each row that needs sets keeps this many more than it needs, or all that it has. */
#define SPARE_HOLDERS 3
/* Leaving out less than this part of the sets would save little, and might lose much. */
#define LEAST_PART_LEFT_OUT 0.5

/* Counts the set towards its rows, if it is forced or one of them has too few. */
static bool takes(const model *of, int32_t set, int32_t *wanted, bool is_forced) {
    FOR_EACH (item, of->items_of, set)
        is_forced |= wanted[item] > 0;
    FOR_EACH_WEIGHT (row, weight, of, set)
        is_forced |= wanted[of->num_items + row] > 0 && weight != 0;
    if (!is_forced)
        return false;
    FOR_EACH (item, of->items_of, set)
        wanted[item]--;
    FOR_EACH_WEIGHT (row, weight, of, set)
        wanted[of->num_items + row] -= weight != 0;
    return true;
}

/* How many sets each row should have at least. */
static int32_t *count_wanted(arena *memory, const model *of) {
    int32_t *wanted = NEW(memory, int32_t, sp_num_rows(of));
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        span ends = sp_row_ends(of, row);
        int32_t needed = row < of->num_items ? of->lower[row] : ends.least > 0 || ends.most < 0;
        wanted[row] = needed > 0 ? MIN(needed, of->num_sets) + SPARE_HOLDERS : 0;
    }
    return wanted;
}

static void leave_out_dear_sets(run *owner, arena *memory, domain *part, const domain *within,
                                const prices *priced, int32_t size) {
    const model *of = within->model;
    int32_t *wanted = count_wanted(memory, of);
    for (int32_t place = 0; place < part->num_live; place++) {
        int32_t set = part->live[place];
        if (part->state[set] == SET_FREE && sp_span(part, set).least == 0 &&
            !sp_is_divisible(of, set))
            part->state[set] = SET_OUT;
    }
    double taken_below = -INFINITY;
    bool is_short = true;
    for (int64_t reach = size; is_short; reach *= 4) {
        double ceiling = sp_guess_ceiling(owner, within, priced, (int32_t)MIN(reach, INT32_MAX));
        int32_t found = sp_list_cheap_sets(owner, within, priced, ceiling);
        for (int32_t place = 0; place < found; place++) {
            int32_t set = priced->listed[place];
            if (priced->reduced[set] > taken_below && takes(of, set, wanted, reach == size))
                part->state[set] = SET_FREE;
            sp_spend(owner, 5 + sp_length(of->items_of, set) + sp_weights_in(of, set));
        }
        taken_below = MAX(taken_below, ceiling);
        is_short = false;
        for (int32_t row = 0; row < sp_num_rows(of) && reach < within->num_live; row++)
            is_short |= wanted[row] > 0;
    }
}

/* The cheapest set that holds an item alone is a way out of any dead end at that item. */
static void keep_singletons(run *owner, arena *memory, domain *part, const domain *within) {
    const model *of = within->model;
    int32_t *cheapest = NEW(memory, int32_t, of->num_items);
    memset(cheapest, -1, (size_t)of->num_items * sizeof(int32_t));
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (sp_length(of->items_of, set) != 1 || within->state[set] != SET_FREE)
            continue;
        int32_t *known = &cheapest[sp_list(of->items_of, set)[0]];
        *known = *known < 0 || of->costs[set] < of->costs[*known] ? set : *known;
    }
    for (int32_t item = 0; item < of->num_items; item++)
        if (cheapest[item] >= 0 && of->lower[item] > 0)
            part->state[cheapest[item]] = SET_FREE;
    sp_spend(owner, 2 * (int64_t)within->num_live);
}

core sp_core_of(run *owner, model_memory memory, domain *part, const double *multipliers) {
    if (!sp_propagate(owner, part))
        return (core){NULL, NULL};
    derived smaller = sp_restrict(owner, memory, part, NULL);
    smaller.model->is_partial = true;
    smaller.model->witness = NULL;
    core made = {smaller.model, NEW_ZEROS(memory.bulk, double, sp_num_rows(smaller.model))};
    for (int32_t row = 0; multipliers && row < sp_num_rows(part->model); row++)
        if (smaller.row_at[row] != NO_ITEM)
            made.multipliers[smaller.row_at[row]] = multipliers[row];
    return made;
}

core sp_cheap_core(run *owner, arena *memory, const domain *within, const prices *priced,
                   selection kept, double size) {
    arena *scratch = sp_arena_open(owner);
    domain part = sp_domain_new(scratch, within->model);
    sp_domain_copy(&part, within);
    if (size < (1 - LEAST_PART_LEFT_OUT) * within->num_live) {
        leave_out_dear_sets(owner, scratch, &part, within, priced, (int32_t)MAX(size, 1));
        keep_singletons(owner, scratch, &part, within);
    }
    for (int32_t place = 0; place < kept.count; place++)
        part.state[kept.sets[place]] = within->state[kept.sets[place]];
    core made = sp_core_of(owner, (model_memory){memory, memory}, &part, priced->multipliers);
    sp_arena_close(scratch);
    return made;
}
