/* Listing the fractions. Items are compared by a hash of their sets: a collision would only hide a
 * candidate. */
#include "lp/fractions.h"

static bool has_room_for_one(const model *of, const int32_t *covered, int32_t item) {
    return of->upper[item] - (covered ? covered[item] : 0) == 1;
}

/* Returns each item's new number plus one, or 0. */
static int32_t *choose_items(run *owner, arena *memory, const relaxation *lp,
                             const int32_t *covered, fractions *made) {
    const model *of = lp->model;
    int32_t num_items = of->num_items - of->num_cuts, count = 0;
    uint32_t *hashes = NEW_ZEROS(memory, uint32_t, of->num_items);
    for (int32_t place = 0; place < made->num_sets; place++) {
        uint32_t hash = (uint32_t)sp_hash((uint64_t)made->set_at[place]);
        FOR_EACH (item, of->items_of, made->set_at[place])
            hashes[item] += hash;
    }
    ranked *alike = NEW(memory, ranked, num_items);
    for (int32_t item = 0; item < num_items; item++)
        if (hashes[item])
            alike[count++] =
                (ranked){2.0 * hashes[item] + has_room_for_one(of, covered, item), item};
    sp_sort(owner, alike, count);
    int32_t *number_of = NEW_ZEROS(memory, int32_t, of->num_items);
    made->item_at = NEW(memory, int32_t, count);
    made->is_single = NEW(memory, bool, count);
    for (int32_t place = 0; place < count; place++) {
        if (place > 0 && alike[place].key == alike[place - 1].key)
            continue;
        made->item_at[made->num_items] = alike[place].index;
        made->is_single[made->num_items] = has_room_for_one(of, covered, alike[place].index);
        number_of[alike[place].index] = ++made->num_items;
    }
    return number_of;
}

fractions sp_fractions(run *owner, arena *memory, const relaxation *lp, const int32_t *covered) {
    lists items_of = lp->model->items_of;
    fractions made = {.set_at = NEW(memory, int32_t, lp->num_fractional),
                      .levels = NEW(memory, double, lp->num_fractional)};
    int32_t num_entries = 0, filled = 0;
    for (int32_t place = 0; place < lp->num_support; place++) {
        if (!sp_is_fractional_at(lp, place))
            continue;
        made.set_at[made.num_sets] = lp->support[place];
        made.levels[made.num_sets++] = lp->levels[place];
        num_entries += sp_length(items_of, lp->support[place]);
    }
    const int32_t *number_of = choose_items(owner, memory, lp, covered, &made);
    int32_t *starts = NEW_ZEROS(memory, int32_t, made.num_sets + 1);
    int32_t *entries = NEW(memory, int32_t, num_entries);
    for (int32_t set = 0; set < made.num_sets; set++) {
        FOR_EACH (item, items_of, made.set_at[set]) {
            entries[filled] = number_of[item] - 1;
            filled += number_of[item] > 0;
        }
        starts[set + 1] = filled;
    }
    made.items_of = (lists){starts, entries};
    made.sets_of = sp_transpose(owner, memory, made.items_of, made.num_sets, made.num_items);
    sp_spend(owner, 4 * (int64_t)num_entries + 2 * (int64_t)lp->model->num_items);
    return made;
}
