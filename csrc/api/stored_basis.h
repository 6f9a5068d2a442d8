/* A basis as the caller keeps it between two relaxations: one opaque number for each of the
 * problem's rows. Sets keep their numbers when a problem is extended, and rows are in the caller's
 * order. */
#ifndef SETPART_API_STORED_BASIS_H
#define SETPART_API_STORED_BASIS_H

#include "lp/relaxation.h"
#include "model/prepare.h"

typedef struct basis_terms {
    const setpart_problem *problem;
    const preparation *prepared;
    double cost_unit;
} basis_terms;

/* The items, the count and the limits. */
static inline int32_t sp_num_callers_rows(const setpart_problem *problem) {
    return problem->num_items + 1 + problem->rules.num_limits;
}

/* What a multiplier of the model is multiplied by, to be a dual of one of the caller's rows. */
static inline double sp_row_factor(const preparation *prepared, int32_t row) {
    return prepared->row_factors ? prepared->row_factors[row] : 1;
}

/* Never stops the run. */
void sp_store_basis(basis_terms terms, const simplex *solved, int64_t *stored);

/* The numbers may come from anywhere. What does not fit gives way to slacks. */
warm_start sp_restore_basis(arena *memory, basis_terms terms, const int64_t *stored);

#endif
