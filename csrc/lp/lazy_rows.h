/* Where rows far outnumber those that bind, as when each set is linked to another, the simplex
 * holds only those that have lately bound or been broken. The others have a multiplier of 0 and a
 * basic slack, so its bounds and its bases are also those of the whole model. */
#ifndef SETPART_LP_LAZY_ROWS_H
#define SETPART_LP_LAZY_ROWS_H

#include "lp/simplex.h"
#include "lp/warm_start.h"

typedef struct lazy_rows {
    run *owner;
    const model *model;
    bool is_used;                 /* if not, the simplex always has every row */
    arena *memory;                /* of the simplex and its model, once they have been replaced */
    int32_t *row_of;              /* by row of the simplex: the model's row */
    int32_t *row_at;              /* the other way, or NO_ITEM */
    int64_t *needed_at;           /* by row: the last solve that needed it */
    int64_t num_solves, patience; /* a row goes after this many solves without it */
    int64_t changing_work, solving_work; /* since the patience was last set */
    vector totals;                       /* scratch */
    basis whole, held;
} lazy_rows;

lazy_rows sp_lazy_rows_new(run *owner, arena *memory, const model *of);

/* For new ones, on a model that has gained or lost some rows. The new rows are needed. */
void sp_carry_needs(lazy_rows *self, const lazy_rows *from, const int32_t *row_at);

static inline int32_t sp_model_row(const lazy_rows *self, int32_t row) {
    return self->row_of ? self->row_of[row] : row;
}

/* Each of these two returns `lp`, or a new simplex that takes its place, with nothing loaded. */
simplex *sp_choose_first_rows(lazy_rows *self, arena *memory, simplex *lp);
simplex *sp_choose_rows(lazy_rows *self, arena *memory, simplex *lp, basis *from); /* restates it */

/* Returns whether the solved simplex breaks a row that it does not hold. If so, its rows must be
 * chosen again. */
bool sp_note_broken_rows(lazy_rows *self, const simplex *lp);

void sp_note_solve(lazy_rows *self, const simplex *lp, int64_t work);

/* Restate what is by the rows of the simplex, in place, for those of the model. */
void sp_spread_basis(const lazy_rows *self, const simplex *lp, basis spread);
void sp_spread_multipliers(const lazy_rows *self, const simplex *lp, double *multipliers);

#endif
