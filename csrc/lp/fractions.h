/* The fractional part of an LP solution, listed by set and by item. Cuts and branches start here.
 */
#ifndef SETPART_LP_FRACTIONS_H
#define SETPART_LP_FRACTIONS_H

#include "lp/relaxation.h"

/* Sets and items are numbered afresh. Of items that have the same fractional sets and the same
 * kind of limit, one stands for all. Cuts are left out. */
typedef struct fractions {
    int32_t num_sets, num_items;
    int32_t *set_at, *item_at; /* their numbers in the model */
    double *levels;
    bool *is_single; /* by item: it has room for one more set only */
    lists items_of, sets_of;
} fractions;

/* `covered` says how often the sets that are in cover each item, or is NULL for never. */
fractions sp_fractions(run *owner, arena *memory, const relaxation *lp, const int32_t *covered);

#endif
