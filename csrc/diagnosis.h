/* Narrowing a model with no solution down to the rows that are the cause. */
#ifndef SETPART_DIAGNOSIS_H
#define SETPART_DIAGNOSIS_H

#include "model/model.h"

/* Kept true at every moment, so that it is of use after a stop. */
typedef struct diagnosis {
    bool is_known;    /* the marked rows cannot all be met */
    bool is_minimal;  /* and none of them can be left out */
    bool is_doubtful; /* some trial ended with neither a solution nor a proof */
    bool *marks;      /* by row */
} diagnosis;

/* Returns with `found` minimal, or not known if the model has a solution. Costs play no part. */
void sp_diagnose(run *owner, arena *memory, const model *of, diagnosis *found);

#endif
