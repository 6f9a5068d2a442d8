/* The changes of basis since the last decomposition, in product form. Each is the solved column
 * of the member that came in. Undoing changes is just forgetting them. */
#ifndef SETPART_LP_FACTOR_ETAS_H
#define SETPART_LP_FACTOR_ETAS_H

#include "lp/vector.h"

typedef struct eta {
    int32_t position;
    int32_t count; /* of its entries, or -1 if it is stored in full */
    int64_t first_value, first_index;
    double scale; /* one over the pivot */
} eta;

typedef struct etas {
    run *owner;
    arena *memory;
    int32_t length; /* of a full column, in whole vectors */
    eta *list;
    int32_t count;
    double *values;
    int32_t *indices;
    int64_t num_values, num_indices;
} etas;

void sp_etas_append(etas *self, const vector *column, int32_t position);

/* Keeps only the first `count`. */
void sp_etas_truncate(etas *self, int32_t count);

/* Both return the work done. `marks` gets a bit for each value that may have changed; it may be
 * NULL. */
int64_t sp_etas_apply(const etas *self, double *values, uint32_t *marks);
int64_t sp_etas_apply_transposed(const etas *self, vector *values);

#endif
