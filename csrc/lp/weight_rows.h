/* The weights of the loaded sets, limit by limit. A well-filled limit is stored in full. */
#ifndef SETPART_LP_WEIGHT_ROWS_H
#define SETPART_LP_WEIGHT_ROWS_H

#include "lp/vector.h"

typedef struct weight_rows {
    int32_t first, count; /* the variables of the sets, padded to whole vectors */
    int32_t *starts;      /* by limit, in `variables` and `values` */
    int32_t *variables;
    double *values;
    int64_t *full_at; /* by limit: its place in `full`, or -1 */
    double *full;
} weight_rows;

/* `member` gives the set of each variable from `first` on. */
void sp_weight_rows_load(run *owner, arena *memory, weight_rows *self, const model *of,
                         const int32_t *member, int32_t first, int32_t num_sets);

/* The work of adding one limit's row, in entries. */
static inline int32_t sp_weight_row_length(const weight_rows *self, int32_t limit) {
    return self->full_at[limit] >= 0 ? self->count : self->starts[limit + 1] - self->starts[limit];
}

/* Adds `factor` times one limit's row to `target`, by variable. Returns the work. A row that is
 * stored in full cannot have its indices listed. */
int64_t sp_add_weight_row(const kernels *fast, const weight_rows *self, int32_t limit,
                          double factor, vector *target, bool lists_indices);

#endif
