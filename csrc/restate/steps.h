/* The way between the uses of a model and those of its restated form. */
#ifndef SETPART_RESTATE_STEPS_H
#define SETPART_RESTATE_STEPS_H

#include "model/model.h"

typedef enum step_kind {
    STEP_COMPLEMENT, /* the new uses are 1 less the old */
    STEP_SCALE,      /* the new uses are `amount` times the old */
    STEP_SUBSTITUTE, /* the terms, among which the set is, sum to `amount` */
    STEP_MERGE       /* `keeper`, which had at most `amount` uses, takes over those of the set */
} step_kind;

typedef struct step {
    step_kind kind;
    int32_t set, keeper, num_terms;
    double amount;
    span uses; /* of a substituted set */
    const row_term *terms;
} step;

typedef struct step_list {
    arena *memory;
    step *list;
    int32_t count;
} step_list;

/* The terms are copied. */
void sp_add_step(step_list *self, step added);

/* Both change uses in place, by set. */
void sp_step_forward(const step_list *self, double *uses);
void sp_step_back(const step_list *self, double *uses);

#endif
