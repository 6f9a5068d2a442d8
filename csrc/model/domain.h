/* What has been decided about each set, at one place in the search. */
#ifndef SETPART_MODEL_DOMAIN_H
#define SETPART_MODEL_DOMAIN_H

#include "model/model.h"

enum { SET_FREE, SET_IN, SET_OUT };

typedef struct domain {
    const model *model;
    uint8_t *state;
    /* In rising order: every set that is not out, and those put out since the last sp_compact. */
    int32_t *live, num_live;
} domain;

/* Every set free. */
domain sp_domain_new(arena *memory, const model *of);
void sp_domain_copy(domain *target, const domain *source);

/* The first set from `set` on that is in, or the number of sets. */
static inline int32_t sp_next_in(const domain *self, int32_t set) {
    const uint8_t *found = memchr(self->state + set, SET_IN, (size_t)(self->model->num_sets - set));
    return found ? (int32_t)(found - self->state) : self->model->num_sets;
}

#define FOR_EACH_IN(set, within)                                                                   \
    for (int32_t set = sp_next_in(within, 0); set < (within)->model->num_sets;                     \
         set = sp_next_in(within, set + 1))

/* Whether every set is free. The domain must be compact. */
static inline bool sp_is_untouched(const domain *self) {
    return self->num_live == self->model->num_sets && sp_next_in(self, 0) == self->num_live;
}

/* Drops the sets that are out from the live list. */
void sp_compact(domain *self);

/* Writes how often the sets that are in cover each item, and how many free sets hold it.
 * `holders` may be NULL. */
void sp_count_coverage(run *owner, const domain *self, int32_t *covered, int32_t *holders);

/* Puts out the sets that no longer fit, and puts in those that an item cannot do without, until
 * nothing more follows. Returns false if there is no solution. Leaves the domain compact. */
bool sp_propagate(run *owner, domain *self);

/* A value that no solution in the domain exceeds. */
double sp_highest_value(const domain *self);

#endif
