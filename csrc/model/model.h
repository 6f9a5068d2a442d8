/* The form in which the solver works: minimise, with a lower and an upper count for each item.
 *
 * A limit on the number of sets is one more item, which every set holds. A cut is one more item
 * too. A model that was derived from another keeps the way back to it, and the same scale of
 * costs, so a solution has the same value in both. */
#ifndef SETPART_MODEL_MODEL_H
#define SETPART_MODEL_MODEL_H

#include "base/arena.h"
#include "base/kernels.h"

/* Lists of indices, end to end: list k is entries[starts[k]] to entries[starts[k + 1] - 1]. */
typedef struct lists {
    const int32_t *starts;
    const int32_t *entries;
} lists;

/* Runs the next statement with `name` as each entry of one list. `break` does not work in it. */
#define FOR_EACH(name, of, index)                                                                  \
    for (const int32_t *name##_cursor = (of).entries + (of).starts[index],                         \
                       *name##_end = (of).entries + (of).starts[(index) + 1];                      \
         name##_cursor < name##_end; name##_cursor++)                                              \
        for (int32_t name = *name##_cursor, name##_once = 1; name##_once; name##_once = 0)

static inline int32_t sp_length(lists of, int32_t index) {
    return of.starts[index + 1] - of.starts[index];
}

static inline const int32_t *sp_list(lists of, int32_t index) {
    return of.entries + of.starts[index];
}

typedef struct model {
    int32_t num_items, num_sets;
    int32_t num_cuts; /* the last items, which the others imply */
    lists items_of;   /* for each set, in rising order */
    bitsets bits;     /* the same again, where that makes sums over the sets faster */
    const double *costs;
    const int32_t *lower, *upper; /* upper is at most num_sets, or 1 */
    double offset;                /* the cost of the sets that were fixed on the way here */

    const struct model *parent;
    const int32_t *origin; /* each set's number in the parent; NULL if it is the same */
    const int32_t *fixed;  /* the parent's sets that are part of every solution of this model */
    int32_t num_fixed;
    bool is_partial; /* good solutions may have been left out, so its bounds prove nothing */

    /* For tests: marks the sets of an optimal solution that is still in this model, or is NULL. */
    const uint8_t *witness;
} model;

static inline int32_t sp_num_entries(const model *self) {
    return self->items_of.starts[self->num_sets];
}

/* The work of one pass over every set's items. */
static inline int64_t sp_pass_work(const model *self) {
    return sp_num_entries(self) + 4 * (int64_t)self->num_sets + self->num_items;
}

/* Whether the sets hold no more than about two and a half items each, as in a matching. */
static inline bool sp_has_short_sets(const model *self) {
    return sp_num_entries(self) <= 2.7 * self->num_sets;
}

static inline bool sp_has_negative_costs(const model *self) {
    for (int32_t set = 0; set < self->num_sets; set++)
        if (self->costs[set] < 0)
            return true;
    return false;
}

/* The number that a set has in a model from which `self` was derived. */
static inline int32_t sp_ancestor_set(const model *self, const model *ancestor, int32_t set) {
    for (; self != ancestor; self = self->parent)
        set = self->origin ? self->origin[set] : set;
    return set;
}

/* Adds `bits`, if the sets are dense enough. */
void sp_add_bitsets(run *owner, arena *memory, model *self);

/* Turns lists of `num_targets` different entries inside out; each new list is in rising order. */
lists sp_transpose(run *owner, arena *memory, lists source, int32_t num_lists, int32_t num_targets);

/* For each item, the places in `sets` of those that hold it. */
lists sp_places_by_item(run *owner, arena *memory, const model *of, const int32_t *sets,
                        int32_t count);

/* For each item, the sets that hold it. */
static inline lists sp_sets_of_items(run *owner, arena *memory, const model *self) {
    return sp_transpose(owner, memory, self->items_of, self->num_sets, self->num_items);
}

#endif
