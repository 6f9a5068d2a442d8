/* The form in which the solver works: minimise, with a lower and an upper count for each item.
 *
 * Items are held only by sets that are used 0 or 1 times, so all that is known of items stays true
 * beside any limit. Where the caller's item has another kind of set, it is a limit here. The items
 * and then the limits are the model's rows, and each row has a multiplier.
 *
 * A limit on the number of sets is one more row, which every set is in. A cut is one more row
 * too. A model that was derived from another keeps the way back to it, and the same scale of
 * costs, so a solution has the same value in both. */
#ifndef SETPART_MODEL_MODEL_H
#define SETPART_MODEL_MODEL_H

#include "base/kernels.h"
#include "model/selection.h"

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

/* From the fewest uses to the most. Either end may be infinite. */
typedef struct span {
    double least, most;
} span;

/* One set's part in a row. */
typedef struct row_term {
    int32_t set;
    double weight;
} row_term;

typedef struct limit_row {
    double lower, upper; /* either may be infinite */
    double grain;        /* a power of two that divides every weight; 0 if they are not exact */
    bool is_whole;       /* no set is divisible either, so the totals and ends are multiples too */
} limit_row;

/* Weights are scaled to lie around 1, and none is 0. */
typedef struct limit_block {
    int32_t count;
    int32_t num_cuts; /* the last limits, which the other rows imply */
    const limit_row *list;
    lists of_set;          /* in rising order; NULL if there are no limits */
    const double *weights; /* beside those */
} limit_block;

/* Runs the next statement for each limit of a set, with the set's weight in it. */
#define FOR_EACH_WEIGHT(name, weight, of, set)                                                     \
    for (int32_t name##_place = (of)->limits.count ? (of)->limits.of_set.starts[set] : 0,          \
                 name##_end = (of)->limits.count ? (of)->limits.of_set.starts[(set) + 1] : 0;      \
         name##_place < name##_end; name##_place++)                                                \
        for (int32_t name = (of)->limits.of_set.entries[name##_place], name##_once = 1;            \
             name##_once;)                                                                         \
            for (double weight = (of)->limits.weights[name##_place]; name##_once; name##_once = 0)

/* The sets that are divisible, or may be used other than 0 or 1 times. */
typedef struct range_block {
    int32_t count, num_divisible;
    const int32_t *sets;     /* in rising order */
    const int32_t *place_of; /* by set: its place among them, or -1; NULL if there are none */
    const span *spans;       /* with whole ends, unless the set is divisible */
    const bool *is_divisible;
} range_block;

typedef struct model {
    int32_t num_items, num_sets;
    int32_t num_cuts; /* the last items, which the others imply */
    lists items_of;   /* for each set, in rising order */
    bitsets bits;     /* the same again, where that makes sums over the sets faster */
    const double *costs;
    const int32_t *lower, *upper; /* upper is at most num_sets, or 1 */
    double offset;                /* the cost of the sets that were fixed on the way here */

    limit_block limits;
    range_block ranges;
    const uint8_t *given; /* the state that each set starts in; NULL if all are free */

    const struct model *parent;
    const int32_t *origin; /* each set's number in the parent; NULL if it is the same */
    selection fixed;       /* the parent's sets that are part of every solution of this model */
    bool is_partial;       /* good solutions may have been left out, so its bounds prove nothing */

    /* For tests: each set's uses in an optimal solution that is still in this model, or NULL. */
    const double *witness;
} model;

static inline int32_t sp_num_rows(const model *self) {
    return self->num_items + self->limits.count;
}

static inline span sp_row_ends(const model *self, int32_t row) {
    if (row < self->num_items)
        return (span){self->lower[row], self->upper[row]};
    const limit_row *ends = &self->limits.list[row - self->num_items];
    return (span){ends->lower, ends->upper};
}

/* Whether it has no limits, and every set is used 0 or 1 times. */
static inline bool sp_is_pure(const model *self) {
    return self->limits.count == 0 && self->ranges.count == 0;
}

/* The set's place among the ranges, or -1 if it is used 0 or 1 times. */
static inline int32_t sp_range_of(const model *self, int32_t set) {
    return self->ranges.place_of ? self->ranges.place_of[set] : -1;
}

static inline bool sp_is_divisible(const model *self, int32_t set) {
    return sp_range_of(self, set) >= 0 && self->ranges.is_divisible[self->ranges.place_of[set]];
}

static inline int32_t sp_num_weights(const model *self) {
    return self->limits.count ? self->limits.of_set.starts[self->num_sets] : 0;
}

static inline int32_t sp_weights_in(const model *self, int32_t set) {
    return self->limits.count ? sp_length(self->limits.of_set, set) : 0;
}

/* Whether the items alone tell what the set can do in a solution. */
static inline bool sp_is_pure_set(const model *self, int32_t set) {
    return sp_weights_in(self, set) == 0 && sp_range_of(self, set) < 0;
}

static inline int32_t sp_num_entries(const model *self) {
    return self->items_of.starts[self->num_sets];
}

/* The work of one pass over every set's items. */
static inline int64_t sp_pass_work(const model *self) {
    return sp_num_entries(self) + 2 * (int64_t)sp_num_weights(self) + 4 * (int64_t)self->num_sets +
           sp_num_rows(self);
}

/* Whether the sets hold no more than about two and a half items each, as in a matching. */
static inline bool sp_has_short_sets(const model *self) {
    return sp_num_entries(self) + (double)sp_num_weights(self) <= 2.7 * self->num_sets;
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

/* Notes one set's range, while the sets are gone through in rising order. */
typedef struct range_list {
    arena *memory;
    int32_t count, num_divisible;
    int32_t *sets;
    span *spans;
    bool *is_divisible;
} range_list;

/* Does nothing for a whole set within 0 and 1. */
void sp_note_range(range_list *self, int32_t set, span uses, bool is_divisible);
range_block sp_finish_ranges(const range_list *self, int32_t num_sets);

/* Adds `bits`, if the sets are dense enough. */
void sp_add_bitsets(run *owner, arena *memory, model *self);

/* Turns lists of `num_targets` different entries inside out; each new list is in rising order. */
lists sp_transpose(run *owner, arena *memory, lists source, int32_t num_lists, int32_t num_targets);

/* The weights beside `source`, in the order of its transposed lists. */
double *sp_transpose_weights(arena *memory, lists source, const double *weights, int32_t num_lists,
                             lists transposed, int32_t num_targets);

/* For each item, the places in `sets` of those that hold it. */
lists sp_places_by_item(run *owner, arena *memory, const model *of, const int32_t *sets,
                        int32_t count);

/* For each item, the sets that hold it. */
static inline lists sp_sets_of_items(run *owner, arena *memory, const model *self) {
    return sp_transpose(owner, memory, self->items_of, self->num_sets, self->num_items);
}

#endif
