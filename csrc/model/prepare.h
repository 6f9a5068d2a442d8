/* From the caller's problem to the solver's first model. Sets keep their numbers. */
#ifndef SETPART_MODEL_PREPARE_H
#define SETPART_MODEL_PREPARE_H

#include "model/costs.h"
#include "model/problem.h"

typedef enum purpose {
    FOR_SOLVING, /* items that no set holds may go */
    FOR_NAMING,  /* every row stays, and no range rests on a row, so that rows can be left out */
    FOR_RELAXING /* every row stays, and every set is divisible */
} purpose;

typedef struct preparation {
    model model;
    bool has_count;   /* the number of sets is the model's last item */
    bool is_hopeless; /* some range holds no whole number */
    /* By the caller's items, then the count, then the limits. Both are NULL for a plain problem,
     * whose rows keep their order. */
    int32_t *row_of;     /* the model's row, or -1 for a count that cannot bind */
    double *row_factors; /* by which that row is the caller's, multiplied */
    double *use_units;   /* by set: the caller's uses in one of the model's; NULL if all are 1 */
} preparation;

/* With the problem's own costs, in the model's units of use. */
preparation sp_prepare(run *owner, arena *memory, const setpart_problem *problem, purpose why);

/* The same, for a problem that is not plain. */
preparation sp_prepare_limits(run *owner, arena *memory, const setpart_problem *problem,
                              purpose why);

/* Gives the model costs to minimise. `may_shift` allows taking out a price that all sets share. */
cost_scale sp_normalise_costs(run *owner, arena *memory, const setpart_problem *problem,
                              preparation *target, bool may_shift);

/* The model's row for one of the caller's, numbered as in `row_of`, or -1. */
static inline int32_t sp_prepared_row(const preparation *self, int32_t row) {
    return self->row_of ? self->row_of[row] : row < self->model.num_items ? row : -1;
}

static inline double sp_callers_uses(const preparation *self, selection chosen, int32_t place) {
    return sp_uses_at(chosen, place) * (self->use_units ? self->use_units[chosen.sets[place]] : 1);
}

/* For a selection in the model's units. */
double sp_callers_objective(const setpart_problem *problem, const preparation *self,
                            selection chosen);

/* Fills `converted` with a selection in the caller's units of use, or else in the model's. */
selection sp_convert_uses(const preparation *self, selection chosen, bool to_caller,
                          basket *converted);

/* An item's ends. Those above the number of sets all mean the same, and so fit in 32 bits. */
static inline void sp_set_item_ends(int32_t *lower, int32_t *upper, int64_t least, int64_t most,
                                    int32_t num_sets) {
    *lower = (int32_t)(least <= num_sets ? least : (int64_t)num_sets + 1);
    *upper = (int32_t)(most <= num_sets ? most : num_sets);
    *upper = *upper < *lower ? *lower : *upper;
}

#endif
