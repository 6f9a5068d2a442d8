/* A model as a formula, in which variable k says whether set k is chosen. Ranges are first written
 * in digits, each of which counts as a set. */
#ifndef SETPART_LEARNING_ENCODING_H
#define SETPART_LEARNING_ENCODING_H

#include "learning/digits.h"
#include "learning/formula.h"
#include "model/domain.h"
#include "model/incumbent.h"

/* A row in whole numbers, with each negative weight made positive by negating its literal. Its ends
 * lie within 0 and `total`, unless they cannot be met. */
typedef struct literal_row {
    term *terms;
    int32_t count;
    int64_t lower, upper, total;
    double grain; /* what a weight of 1 stands for */
    bool is_cut;
} literal_row;

typedef struct encoding {
    formula *formula;
    const model *stand_in; /* for offers and bounds */
    digits spelt;
    int32_t num_sets; /* with the digits */
    /* Scratch. */
    bool *is_true;
    basket chosen;
    term *terms;
} encoding;

/* Whether every range is whole and short, and every limit can be written in whole numbers. */
bool sp_can_encode(const model *of);

/* One for each row of a model with no ranges. A cut that is not whole comes out empty. */
literal_row *sp_literal_rows(run *owner, arena *memory, const model *of);

/* With the domain's decisions, and no rows yet. `within` is changed to a domain with no ranges,
 * which lasts as long as `scratch`. */
encoding sp_encoding_new(run *owner, arena *memory, arena *scratch, domain *within);

/* Unless they are NO_LITERAL, `above_lower` must be true for the row's total to exceed its lower
 * end, and `below_upper` for it to fall short of its upper end. */
void sp_encode_row(encoding *self, const literal_row *row, literal above_lower,
                   literal below_upper);

/* Offers the assignment that satisfied the formula, and says whether it is a solution. */
bool sp_offer_assignment(encoding *self, incumbent *best);

/* Rules out the choice of sets that was last offered, and no other. */
void sp_forbid_assignment(encoding *self);

#endif
