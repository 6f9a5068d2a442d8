/* From a solution of a reduced cover to one of the cover that it came from. */
#ifndef SETPART_COVERING_WAY_BACK_H
#define SETPART_COVERING_WAY_BACK_H

#include "base/arena.h"

typedef enum choice_rule { CHOSEN_ALWAYS, CHOSEN_WITH, CHOSEN_WITHOUT } choice_rule;

/* A vertex that was removed is chosen if any of its steps says so. */
typedef struct back_step {
    int32_t vertex;
    choice_rule rule;
    int32_t other; /* one that was still there */
} back_step;

typedef struct way_back {
    arena *memory;
    back_step *steps;
    int32_t count, room;
} way_back;

static inline void sp_note_step(way_back *self, int32_t vertex, choice_rule rule, int32_t other) {
    if (self->count == self->room)
        RESERVE(self->memory, self->steps, self->room = 2 * self->room + 64);
    self->steps[self->count++] = (back_step){vertex, rule, other};
}

/* `is_chosen` must be false for every vertex that was removed. */
static inline void sp_walk_back(const way_back *self, bool *is_chosen) {
    for (int32_t place = self->count - 1; place >= 0; place--) {
        back_step step = self->steps[place];
        is_chosen[step.vertex] |=
            step.rule == CHOSEN_ALWAYS || is_chosen[step.other] == (step.rule == CHOSEN_WITH);
    }
}

#endif
