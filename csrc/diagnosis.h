/* Narrowing a model with no solution down to the items that are the cause. */
#ifndef SETPART_DIAGNOSIS_H
#define SETPART_DIAGNOSIS_H

#include "model/model.h"

/* Kept true at every moment, so that it is of use after a stop. */
typedef struct diagnosis {
    bool is_known;   /* the marked items cannot all be met */
    bool is_minimal; /* and none of them can be left out */
    bool *marks;     /* by item */
} diagnosis;

/* Returns with `found` minimal, or not known if the model has a solution. Costs play no part. */
void sp_diagnose(run *owner, arena *memory, const model *of, diagnosis *found);

#endif
