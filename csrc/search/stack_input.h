/* A domain and its prices, restated for the stack search as an exact partition in small integers.
 *
 * An item that may stay uncovered gets a filler: a set of that item alone, which costs what the
 * bound would lose. Costs are reduced costs rounded down, so the restatement only underestimates.
 */
#ifndef SETPART_SEARCH_STACK_INPUT_H
#define SETPART_SEARCH_STACK_INPUT_H

#include "base/kernels.h"
#include "bound/prices.h"
#include "search/stack_limits.h"

#define FILLER (-1)

typedef struct stack_input {
    int32_t num_items, num_words;
    set_list sets;
    int32_t *set_of;                /* by the number in a tag: the model's set, or FILLER */
    int32_t *decided, num_decided;  /* the sets that the domain has put in */
    int32_t fewest_sets, most_sets; /* of the others, not counting fillers */
    bool has_optional_items;
    stack_limits limits;
    double scale; /* integer units for each unit of cost */
} stack_input;

/* Whether every item that is left allows at most one more set, apart from a count of the sets,
 * and the items and limits are few enough. */
bool sp_suits_stack(run *owner, const domain *within, const incumbent *best);

/* Takes the sets that can be part of a solution of value at most `ceiling`. Returns false if the
 * domain does not suit the stack search. */
bool sp_make_stack_input(run *owner, arena *memory, const domain *within, const prices *priced,
                         const incumbent *best, double ceiling, stack_input *input);

#endif
