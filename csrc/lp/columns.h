/* The columns that the simplex works on: a slack for each row, then a choice of sets.
 * The simplex calls a column's number a variable. */
#ifndef SETPART_LP_COLUMNS_H
#define SETPART_LP_COLUMNS_H

#include "lp/weight_rows.h"

#define NO_MEMBER INT32_MAX

typedef struct columns {
    run *owner;
    arena *memory;
    const model *model;
    int32_t first_set; /* the variable after the slacks and their padding */
    int32_t num_sets;
    int32_t count;        /* of variables, padded to whole vectors */
    int32_t *member;      /* for each variable: a set, ~row, or NO_MEMBER for padding */
    int32_t *variable_of; /* for each set of the model; 0 if it is not loaded */
    packed_sets packed;   /* one or the other, as the model has bitsets or not */
    bitsets bits;
    int32_t *item_starts, *item_variables; /* each item's sets; made when first needed */
    bool has_item_lists;
    weight_rows weights;

    vector row; /* the last product */
    bool row_is_listed;
} columns;

columns sp_columns_new(run *owner, arena *memory, const model *of);

/* Replaces the loaded sets. Their variables are numbered afresh. */
void sp_columns_load(columns *self, const int32_t *sets, int32_t count);

/* Sets `row` to the product of `by_row` with each variable's column. If `may_list`, a sparse
 * product is worked out row by row and has its indices listed. */
void sp_columns_multiply(columns *self, const vector *by_row, bool may_list);

/* Adds `amount` times a variable's column to a vector over the rows. */
static inline void sp_columns_add(const columns *self, int32_t variable, double amount,
                                  vector *target) {
    if (variable < self->first_set)
        sp_vector_add(target, variable, amount);
    else
        sp_vector_add_set(target, self->model, self->member[variable], amount);
}

static inline int32_t sp_variable_of(const columns *self, int32_t member) {
    return member < 0 ? ~member : self->variable_of[member];
}

#endif
