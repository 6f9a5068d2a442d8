/* An order of the items in which few sets at a time are partly covered. A search that follows it
 * fails early, and meets the same states again and again. */
#ifndef SETPART_LISTING_ORDER_H
#define SETPART_LISTING_ORDER_H

#include "model/domain.h"

/* The given order or a breadth-first one, whichever keeps each set's items closer together. The
 * domain must be compact. */
int32_t *sp_order_items(run *owner, arena *memory, const domain *within);

#endif
