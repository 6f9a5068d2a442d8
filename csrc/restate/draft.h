/* A model while it is being rewritten: rows that can be edited, over sets that keep their numbers.
 *
 * Every edit keeps the solutions, or a best one where it says so, through the steps of steps.h. A
 * set that is fixed or substituted leaves its rows, and stays behind with one value. */
#ifndef SETPART_RESTATE_DRAFT_H
#define SETPART_RESTATE_DRAFT_H

#include "model/domain.h"
#include "restate/steps.h"

typedef struct draft_row {
    row_term *terms;
    int32_t count;
    bool is_exact; /* the weights are whole numbers */
    double lower, upper;
} draft_row;

typedef struct draft {
    run *owner;
    arena *memory;
    const model *source;
    bool has_items; /* among its rows; otherwise they stay as they are in the source */
    int32_t num_sets, num_rows;
    draft_row *rows;
    span *spans;
    bool *is_divisible;
    double *costs;
    careful_sum offset;
    bool has_whole_costs;
    step_list *steps;
    int64_t num_changes;
    bool is_infeasible;
} draft;

/* For a propagated domain. */
draft sp_draft_new(run *owner, arena *memory, const domain *within, bool has_items,
                   step_list *steps);

/* With the same sets. Rows of equal weights over sets that are used 0 or 1 times become items. */
model *sp_model_of_draft(const draft *self, arena *memory);

/* The terms are copied. Pointers to rows do not outlast this. */
void sp_add_row(draft *self, const row_term *terms, int32_t count, double lower, double upper);

static inline void sp_drop_row(draft_row *row) {
    *row = (draft_row){row->terms, 0, true, -INFINITY, INFINITY};
}

/* Lowers both ends by `amount`, rounding outwards. */
void sp_shift_row(draft_row *row, double amount);

void sp_negate_row(draft_row *row);

/* Whether the set is in items that are not among the rows, so that it must keep its meaning. */
static inline bool sp_is_pinned(const draft *self, int32_t set) {
    return !self->has_items && sp_length(self->source->items_of, set) > 0;
}

static inline bool sp_is_binary(const draft *self, int32_t set) {
    return self->spans[set].least == 0 && self->spans[set].most == 1 && !self->is_divisible[set];
}

/* Whether every weight is 1 or -1, and every set is used 0 or 1 times. */
bool sp_is_unit_row(const draft *self, const draft_row *row);

/* Each set's rows and its weights in them, as they are now. */
typedef struct draft_columns {
    lists rows_of;
    const double *weights;
} draft_columns;

draft_columns sp_draft_columns(const draft *self, arena *memory);

#endif
