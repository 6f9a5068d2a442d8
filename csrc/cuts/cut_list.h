/* Cuts with whole weights, as they are found. Each says that its total is at most `upper`. */
#ifndef SETPART_CUTS_CUT_LIST_H
#define SETPART_CUTS_CUT_LIST_H

#include "lp/relaxation.h"

typedef struct cut {
    row_term *terms;
    int32_t count;
    double upper;
    double depth; /* how far the levels lie beyond it */
} cut;

typedef struct cut_list {
    run *owner;
    arena *memory;
    const domain *within; /* the cuts hold for this domain only */
    const double *levels; /* by set */
    cut *list;
    int32_t count;
} cut_list;

/* For a solved relaxation of the domain. */
cut_list sp_cut_list_new(run *owner, arena *memory, const relaxation *lp, const domain *within);

/* Keeps a copy if the levels break it, with smaller weights if they are large. All must be whole
 * numbers below 2^53. Changes `terms`. */
void sp_propose_cut(cut_list *self, row_term *terms, int32_t count, double upper);

/* Keeps the deepest that are unlike each other, up to these numbers of cuts and of terms. */
void sp_choose_cuts(cut_list *self, int32_t most_cuts, int64_t most_terms);

#endif
