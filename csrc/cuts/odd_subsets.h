/* Finding odd-subset cuts. Take an odd number k of items that are each covered at most once. At
 * most (k - 1) / 2 chosen sets can hold two or more of them. With k = 3 these are the subset-row
 * cuts of Jepsen, Petersen, Spoorendonk and Pisinger. */
#ifndef SETPART_CUTS_ODD_SUBSETS_H
#define SETPART_CUTS_ODD_SUBSETS_H

#include "lp/relaxation.h"

typedef struct odd_subsets {
    int32_t count;
    lists items;
} odd_subsets;

#define NO_SUBSETS ((odd_subsets){0, {(const int32_t[]){0}, NULL}})

/* Up to `most` subsets whose cuts the solved relaxation breaks, worst first. */
odd_subsets sp_find_odd_subsets(run *owner, arena *memory, const relaxation *lp, int32_t most);

#endif
