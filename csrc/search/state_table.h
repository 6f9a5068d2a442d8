/* The states that the stack search has finished with. Two paths that leave the same items open have
 * the same ways to go on, so the later one is of use only if it is cheaper, or leaves more
 * room in some limit.
 *
 * It is a cache: a state may be forgotten, but keys are stored whole and never mistaken. */
#ifndef SETPART_SEARCH_STATE_TABLE_H
#define SETPART_SEARCH_STATE_TABLE_H

#include "model/model.h"

typedef struct search_state {
    const uint32_t *open;
    double value;
    int32_t num_sets; /* 0 if their number is not limited */
    const double *totals;
} search_state;

typedef struct state_table {
    run *owner;
    arena *memory;
    int32_t num_words;
    int32_t fewest_sets; /* below this many, using fewer sets is no advantage */
    int32_t num_limits;
    const span *ends;
    char *slots;
    int64_t num_slots, num_visits;
} state_table;

/* Whether a state as good was visited before. If not, remembers this one. */
bool sp_visit_state(state_table *self, search_state state);

#endif
