/* One place in a depth-first search: each set's uses, and what each item and limit still allows.
 * A change is followed up at the cost of what it touches, and can be taken back. */
#ifndef SETPART_LISTING_LEDGER_H
#define SETPART_LISTING_LEDGER_H

#include "listing/whole_limits.h"

typedef struct item_account {
    int32_t need, room; /* the fewest and the most further sets; `need` may be negative */
    int32_t holders;    /* the free sets that hold it */
} item_account;

typedef struct change {
    whole_span before;
    int32_t set;
} change;

typedef struct ledger {
    run *owner;
    arena *memory;
    const model *model;
    whole_span *uses;
    item_account *items;
    lists holders; /* by item: the sets that were free at the start */
    whole_limits limits;
    int64_t *item_prices; /* in the units of the last limit; may be NULL */

    int32_t *free_sets, *free_place, num_free; /* in no order */
    int32_t *chosen, num_chosen;               /* the sets that are fixed at a use other than 0 */
    change *trail;
    int64_t num_changes, trail_room;

    int32_t *due_items, num_due_items; /* rows that may have something to say of their sets */
    int32_t *due_limits, num_due_limits;
    bool is_broken; /* some row cannot be met */
} ledger;

/* Two parts of a set's uses. `item` is the one that the split serves, or -1. */
typedef struct split {
    int32_t set, item;
    whole_span first, second;
} split;

/* Returns false if there is no solution. `of` has the sets and items of the domain's model. With
 * `item_prices`, its last limit is the cut of listing_input. */
bool sp_ledger_open(ledger *self, run *owner, arena *memory, const model *of, const domain *within,
                    const double *item_prices);

/* Narrows a free set's uses, and all that follows. Returns false if that leaves no solution, and
 * then only sp_ledger_undo may come next. */
bool sp_ledger_narrow(ledger *self, int32_t set, whole_span to);

/* Goes back to when `num_changes` was `mark`. */
void sp_ledger_undo(ledger *self, int64_t mark);

/* Whether every limit that is not exact is sure to hold. */
bool sp_ledger_is_sure(const ledger *self);

/* These need a free set in the item, or in the limit. */
split sp_split_item(const ledger *self, int32_t item);
split sp_split_limit(const ledger *self, int32_t limit);
split sp_split_set(const ledger *self, int32_t set);

static inline bool sp_is_free(const ledger *self, int32_t set) {
    return self->uses[set].least != self->uses[set].most;
}

/* Whether some choice of the free sets would break it. */
static inline bool sp_item_binds(item_account item) {
    return item.need > 0 || item.room < item.holders;
}

/* How few ways there are to serve an item that binds. One with no need comes after all others. */
static inline int32_t sp_item_choices(item_account item) {
    return item.need > 0 ? item.holders - item.need + 1 : INT32_MAX - 1;
}

#endif
