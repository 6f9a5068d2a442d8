/* Keeping one of the many orders in which interchangeable things can be numbered.
 *
 * Any solution can be renumbered so that a chosen set has the most uses in its orbit. The same then
 * goes for the swaps that leave that set alone, and so on (Liberti and Ostrowski; Salvagnin). */
#ifndef SETPART_RESTATE_SYMMETRY_H
#define SETPART_RESTATE_SYMMETRY_H

#include "model/domain.h"

/* `follower` has no more uses than `leader`. */
typedef struct precedence {
    int32_t leader, follower;
} precedence;

typedef struct ordering {
    int32_t count, num_put_out;
    precedence *list;
} ordering;

/* A follower that clashes with its leader is put out, and the others are listed. Keeps a best
 * solution. */
ordering sp_break_symmetry(run *owner, arena *memory, domain *within);

#endif
