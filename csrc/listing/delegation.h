/* Handing a part of a listing to the whole solver, where the plain search finds nothing in it. */
#ifndef SETPART_LISTING_DELEGATION_H
#define SETPART_LISTING_DELEGATION_H

#include "listing/input.h"
#include "listing/ledger.h"

typedef struct findings {
    selection *solutions; /* in rising order, and not yet judged */
    int32_t count;
    bool is_complete; /* the part has no others */
} findings;

/* Solves the ledger as it was at `mark`, for about `budget` of work. What it finds is put in
 * `memory`, and is never more than a few thousand solutions. */
findings sp_delegate(const listing_input *input, const ledger *from, int64_t mark, int64_t budget,
                     arena *memory);

#endif
