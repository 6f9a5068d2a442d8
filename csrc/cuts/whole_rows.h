/* The rows of a model, each with its sets and its weights as whole numbers. */
#ifndef SETPART_CUTS_WHOLE_ROWS_H
#define SETPART_CUTS_WHOLE_ROWS_H

#include "model/model.h"

typedef struct whole_rows {
    int32_t *starts;
    row_term *terms;
} whole_rows;

/* Of the listed sets only. A limit whose weights are not exact is left empty. */
whole_rows sp_whole_rows(run *owner, arena *memory, const model *of, const int32_t *sets,
                         int32_t count);

/* What a row's whole weights count in, or 0 if it has none. */
static inline double sp_grain_of(const model *of, int32_t row) {
    return row < of->num_items ? 1 : of->limits.list[row - of->num_items].grain;
}

#define FOR_EACH_TERM(part, rows, row)                                                             \
    for (const row_term *part = (rows).terms + (rows).starts[row],                                 \
                        *part##_end = (rows).terms + (rows).starts[(row) + 1];                     \
         part < part##_end; part++)

#endif
