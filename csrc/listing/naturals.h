/* Natural numbers of any size. */
#ifndef SETPART_LISTING_NATURALS_H
#define SETPART_LISTING_NATURALS_H

#include "base/arena.h"

/* In base 2^32, least digit first. The last is never 0, so zero has none. */
typedef struct natural {
    uint32_t *digits;
    int32_t length;
} natural;

/* Each target starts as all zeros, grows within `memory`, and may not share its digits. */
void sp_natural_set(arena *memory, natural *target, uint64_t value);
void sp_natural_add(arena *memory, natural *target, natural term);

/* `spare` is scratch. */
void sp_natural_multiply(run *owner, arena *memory, natural *target, natural factor,
                         natural *spare);

/* Rounded, and at most DBL_MAX. */
double sp_natural_size(natural value);

#endif
