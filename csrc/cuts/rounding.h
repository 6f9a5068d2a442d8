/* Mixed-integer rounding of a sum of rows, in whole numbers below 2^53, and so with no error. */
#ifndef SETPART_CUTS_ROUNDING_H
#define SETPART_CUTS_ROUNDING_H

#include "cuts/cut_list.h"
#include "cuts/whole_rows.h"

typedef struct multiple {
    int32_t row;
    double times; /* a whole number, for the row's whole weights */
} multiple;

typedef struct rounder {
    cut_list *found;
    const model *model;
    whole_rows all, used; /* of the live sets, and of those that are not at a least use of 0 */
    double *totals;       /* by row, at the levels */
    vector sum;           /* by set */
    row_term *terms;
    int64_t terms_left; /* working a dense cut out is dear, so none is proposed beyond these */
} rounder;

rounder sp_rounder_new(cut_list *found, whole_rows all);

/* An end, made whole if it is not, and the direction in which the rest of the range lies. */
typedef struct anchor {
    double end, direction;
} anchor;

static inline anchor sp_nearer_end(span ends, double value) {
    if (ends.most - value < value - ends.least)
        return (anchor){ceil(ends.most), -1};
    return (anchor){floor(ends.least), 1};
}

/* In the row's whole weights. */
anchor sp_anchor_of_row(const rounder *self, int32_t row);

/* How far the levels would break the cut from dividing this sum by `divisor`, judged by the sets
 * that are used alone. Above 0 if they do. */
double sp_try_rounding(rounder *self, const multiple *rows, int32_t count, double divisor);

/* Works the cut out over all the sets, and proposes it. */
void sp_propose_rounding(rounder *self, const multiple *rows, int32_t count, double divisor);

#endif
