/* A few limits, carried by the stack search as running totals.
 *
 * A set that holds no item gives the search nothing to branch on. If no limit has two such sets,
 * each one's best uses follow from the totals at a leaf. */
#ifndef SETPART_SEARCH_STACK_LIMITS_H
#define SETPART_SEARCH_STACK_LIMITS_H

#include "model/domain.h"
#include "model/incumbent.h"

#define MOST_STACK_LIMITS 12

typedef struct stack_limits {
    int32_t count;
    span ends[MOST_STACK_LIMITS];     /* less the sets that are in */
    span hopeful[MOST_STACK_LIMITS];  /* a running total beyond these leads to no solution */
    double leeway[MOST_STACK_LIMITS]; /* for rounding */
    double *weights;                  /* `count` for each set of the search, by its number */
    int32_t lone_sets[MOST_STACK_LIMITS], num_lone;
    bool has_lone_set[MOST_STACK_LIMITS];
    double fixed_value, fixed_magnitude; /* of the offset, and the sets that are in */
} stack_limits;

static inline bool sp_is_lone(const model *of, int32_t set) {
    return sp_length(of->items_of, set) == 0 && !sp_is_pure_set(of, set);
}

/* Finds the lone sets. Returns false if they, or the limits, do not suit the search. Cuts are left
 * out. */
bool sp_begin_stack_limits(run *owner, const domain *within, bool wants_only_best,
                           stack_limits *made);

/* For these sets of the search, of which a negative one has no weights. */
void sp_weigh_stack_sets(run *owner, arena *memory, const domain *within, const int32_t *sets,
                         int32_t count, stack_limits *made);

/* Adds the weights of the set with this number. Returns false if no solution can follow. */
static inline bool sp_add_to_totals(const stack_limits *self, const double *totals, int32_t number,
                                    double *sums) {
    bool is_hopeful = true;
    for (int32_t row = 0; row < self->count; row++) {
        sums[row] = totals[row] + self->weights[(int64_t)number * self->count + row];
        is_hopeful &=
            (sums[row] >= self->hopeful[row].least) & (sums[row] <= self->hopeful[row].most);
    }
    return is_hopeful;
}

/* Writes the best uses of each lone set beside these totals, and returns their cost. That is
 * infinite if the limits cannot be met. */
double sp_complete_totals(const stack_limits *self, const domain *within, const double *totals,
                          double *uses);

#endif
