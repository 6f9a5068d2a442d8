/* Following the binding cuts from a subset's sets to the pairs that they hold. */
#include "cuts/nesting.h"

typedef struct nester {
    run *owner;
    arena *memory;
    const relaxation *lp;
    lists places_of;  /* by item: places in the support */
    int32_t *seen_by; /* by item: the last subset, from 1, that took it in, or followed it if it is
                         a cut */
    int32_t *items, filled;
} nester;

static void take_item(nester *self, int32_t item, int32_t mark) {
    RESERVE(self->memory, self->items, self->filled + 1)[self->filled] = item;
    self->filled++;
    self->seen_by[item] = mark;
}

/* Takes the set's items, if it is chosen and holds just two, neither of them taken yet. */
static void take_pair(nester *self, int32_t place, int32_t mark) {
    const model *of = self->lp->model;
    int32_t set = self->lp->support[place], first_cut = of->num_items - of->num_cuts;
    const int32_t *items = sp_list(of->items_of, set);
    int32_t size = sp_length(of->items_of, set);
    if (self->lp->levels[place] < 1 - WHOLE_TOLERANCE || size < 2 || items[1] >= first_cut ||
        (size > 2 && items[2] < first_cut))
        return;
    for (int side = 0; side < 2; side++)
        if (of->upper[items[side]] != 1 || self->seen_by[items[side]] == mark)
            return;
    take_item(self, items[0], mark);
    take_item(self, items[1], mark);
}

static void follow_cuts(nester *self, int32_t item, int32_t mark) {
    const model *of = self->lp->model;
    FOR_EACH (place, self->places_of, item)
        FOR_EACH (cut, of->items_of, self->lp->support[place]) {
            if (cut < of->num_items - of->num_cuts || self->seen_by[cut] == mark ||
                self->lp->prices.multipliers[cut] == 0)
                continue;
            self->seen_by[cut] = mark;
            FOR_EACH (other, self->places_of, cut)
                take_pair(self, other, mark);
            sp_spend(self->owner, 10 * (int64_t)sp_length(self->places_of, cut));
        }
}

odd_subsets sp_nest_subsets(run *owner, arena *memory, const relaxation *lp, odd_subsets found) {
    const model *of = lp->model;
    nester self = {owner,
                   memory,
                   lp,
                   sp_places_by_item(owner, memory, of, lp->support, lp->num_support),
                   NEW_ZEROS(memory, int32_t, of->num_items),
                   NULL,
                   0};
    int32_t *starts = NEW_ZEROS(memory, int32_t, found.count + 1);
    for (int32_t subset = 0; subset < found.count; starts[++subset] = self.filled) {
        FOR_EACH (item, found.items, subset)
            take_item(&self, item, subset + 1);
        for (int32_t next = starts[subset]; next < self.filled; next++)
            follow_cuts(&self, self.items[next], subset + 1);
    }
    return (odd_subsets){found.count, {starts, self.items}};
}
