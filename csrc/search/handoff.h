/* Deciding when the stack search should take over from the LP. It learns the size of domain that
 * the stack search finishes for about the price of a few LPs. */
#ifndef SETPART_SEARCH_HANDOFF_H
#define SETPART_SEARCH_HANDOFF_H

#include "search/stack.h"

typedef struct handoff {
    double reach;     /* the most live sets that are worth a try */
    double node_work; /* a running average of what the LP spends on a node */
    double least_budget;
} handoff;

handoff sp_handoff_new(const model *of);

void sp_note_node_work(handoff *self, int64_t work);

/* Returns whether the stack search has offered all of the domain's solutions up to `ceiling`. */
bool sp_hand_off(run *owner, handoff *self, const domain *within, const prices *priced,
                 incumbent *best, double ceiling);

#endif
