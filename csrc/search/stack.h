/* The paper's stack search, on bitsets and reweighted costs. */
#ifndef SETPART_SEARCH_STACK_H
#define SETPART_SEARCH_STACK_H

#include "bound/prices.h"
#include "model/incumbent.h"

/* Offers the domain's solutions whose values are within both `ceiling`, which must be finite, and
 * the cutoff. Returns false if that is not finished when the run's work reaches `deadline`, or if
 * the domain does not suit this search. */
bool sp_stack_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                     double ceiling, int64_t deadline);

/* A part of a domain: what is left of it with some more sets in, and some out. */
typedef struct stack_part {
    const int32_t *in, *out;
    int32_t num_in, num_out;
    double bound; /* only a guide */
} stack_part;

/* The same search up to the cutoff, which must be finite. At the deadline it hands what is left to
 * `leave`, in parts that are each smaller than the domain. Returns false, with nothing done, if the
 * domain does not suit this search or has items that may stay uncovered. */
bool sp_stack_search_in_parts(run *owner, const domain *within, const prices *priced,
                              incumbent *best, int64_t deadline, void (*leave)(void *, stack_part),
                              void *argument);

#endif
