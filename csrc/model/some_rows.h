/* A model with the same sets as another, and only some of its rows. */
#ifndef SETPART_MODEL_SOME_ROWS_H
#define SETPART_MODEL_SOME_ROWS_H

#include "model/derive.h"

/* `row_at` gives each row its new number, in the same order, or NO_ITEM. */
model *sp_with_rows(run *owner, arena *memory, const model *of, const int32_t *row_at);

/* `of` itself, if it has none. */
const model *sp_without_weighted_cuts(run *owner, arena *memory, const model *of);

#endif
