/* What listing and counting start from: a finite domain, in which the cutoff is one more limit. */
#ifndef SETPART_LISTING_INPUT_H
#define SETPART_LISTING_INPUT_H

#include "model/domain.h"
#include "model/incumbent.h"

typedef struct listing_input {
    /* In. No set may be divisible. */
    const model *model;
    cost_scale scale;
    double cutoff; /* in the model's units, and whole if its values are; infinite for none */
    judge judge;   /* decides where rounding leaves a limit or the cutoff in doubt */

    /* Out. All three models number their sets alike. */
    model ruled;  /* the cutoff is its last limit */
    model priced; /* with one more, a cut: the reduced costs must fit under the cutoff */
    const double *item_prices; /* the multipliers behind that cut; NULL if there is none */
    domain domain;
    const int32_t *item_order; /* see order.h */
    bool is_empty;             /* there is no solution */
    int32_t endless_set;       /* one whose uses have no finite range, or -1 */
} listing_input;

/* Fills in the second part. A search may start only if it is not empty and has no endless set. */
void sp_prepare_listing(run *owner, arena *memory, listing_input *self);

#endif
