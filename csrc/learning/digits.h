/* A model with whole ranges, as one whose sets are used 0 or 1 times. A set with a range becomes
 * digits that are worth 1, 2, 4 and so on uses above its fewest, and the last takes what is left.
 */
#ifndef SETPART_LEARNING_DIGITS_H
#define SETPART_LEARNING_DIGITS_H

#include "model/domain.h"

/* No end of a range may be further from 0. Clauses say little about the digits of a long one. */
#define MOST_SPELT_USES 255

/* One set's uses, apart from its first digit, which keeps the set's own number. */
typedef struct spelling {
    int32_t set, first_more, num_more;
    double least;
} spelling;

typedef struct digits {
    int32_t num_sets, num_spelt; /* of the first model */
    spelling *list;              /* by range */
    double *worth;               /* by digit */
} digits;

/* Returns a domain of a model with the same rows, whose values are no higher, and the same if the
 * costs are whole and small. That is put in `scratch`, and the way back in `memory`. */
domain sp_spell_ranges(run *owner, arena *memory, arena *scratch, const domain *within,
                       digits *made);

/* Adds the uses that these digits stand for, in rising order. */
void sp_read_digits(const digits *self, const bool *is_true, basket *chosen);

#endif
