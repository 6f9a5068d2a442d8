/* The search for an assignment that meets a formula: decide, propagate, learn and restart. */
#ifndef SETPART_LEARNING_SATISFY_H
#define SETPART_LEARNING_SATISFY_H

#include "learning/formula.h"

typedef enum verdict { UNDECIDED, SATISFIED, CONTRADICTED } verdict;

typedef struct question {
    literal_list assumed; /* taken as true for this search only */
    int64_t deadline;     /* in the run's work */
    int64_t most_conflicts;
    int32_t most_calm; /* give up after this many choices in a row that meet no conflict */
} question;

static inline question sp_question(literal_list assumed, int64_t deadline) {
    return (question){assumed, deadline, INT64_MAX, INT32_MAX};
}

/* Returns with nothing decided. If SATISFIED, sp_was_true gives the assignment. If CONTRADICTED,
 * `core` gets assumptions that cannot all hold: none, if the formula is refuted. */
verdict sp_satisfy(formula *self, question asked, literal_list *core);

static inline bool sp_was_true(const formula *self, literal of) {
    return self->values[of] ? self->values[of] > 0
                            : sp_literal(sp_variable(of), self->phases[sp_variable(of)]) == of;
}

#endif
