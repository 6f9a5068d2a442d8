/* What has been decided about each set, at one place in the search. */
#ifndef SETPART_MODEL_DOMAIN_H
#define SETPART_MODEL_DOMAIN_H

#include "base/numbers.h"
#include "model/model.h"

/* A set with a range is free while that holds two values, out at 0, and in at any other one. */
enum { SET_FREE, SET_IN, SET_OUT };

typedef struct domain {
    const model *model;
    uint8_t *state;
    /* In rising order: every set that is not out, and those put out since the last sp_compact. */
    int32_t *live, num_live;
    span *spans; /* by place among the model's ranges */
} domain;

/* Beyond this many uses, an end of a range is as good as none. */
#define FAR_END 1e7

/* The uses that a set may still have. */
static inline span sp_span(const domain *self, int32_t set) {
    int32_t range = sp_range_of(self->model, set);
    span uses = range < 0 ? (span){0, 1} : self->spans[range];
    if (self->state[set] == SET_FREE)
        return uses;
    return self->state[set] == SET_IN ? (span){uses.most, uses.most} : (span){0, 0};
}

/* Keeps only the uses within `to`, whose ends must be whole unless the set is divisible. Returns
 * false, with nothing changed, if that leaves none. */
bool sp_narrow(domain *self, int32_t set, span to);

/* The same for ends that were worked out, and may be anything. A divisible set takes one only in
 * place of a far end, and loosely, so that no LP solution comes to rest on a rounded number. */
bool sp_narrow_by_inference(domain *self, int32_t set, span to);

/* With nothing decided beyond what the model gives. */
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

/* Whether every set is free, in the whole of its range. The domain must be compact. */
static inline bool sp_is_untouched(const domain *self) {
    const range_block *ranges = &self->model->ranges;
    return self->num_live == self->model->num_sets && sp_next_in(self, 0) == self->num_live &&
           (ranges->count == 0 ||
            memcmp(self->spans, ranges->spans, (size_t)ranges->count * sizeof(span)) == 0);
}

/* Adds the sets that are in. */
void sp_list_in(const domain *self, basket *chosen);

/* Drops the sets that are out from the live list. */
void sp_compact(domain *self);

/* Writes how often the sets that are in cover each item, and how many free sets hold it.
 * `holders` may be NULL. */
void sp_count_coverage(run *owner, const domain *self, int32_t *covered, int32_t *holders);

/* Puts out the sets that no longer fit, and puts in those that a row cannot do without, and narrows
 * ranges, until little more follows. Returns false if there is no solution. Leaves the domain
 * compact. */
bool sp_propagate(run *owner, domain *self);

/* Narrows each range to what the cutoff leaves it, if every other set costs its least. Reduced
 * costs cannot see this for a basic set, such as a longest load. With `is_trial` it changes
 * nothing. Returns how many it narrows. */
int32_t sp_narrow_by_cutoff(run *owner, domain *self, double cutoff, bool is_trial);

/* A value that no solution in the domain exceeds. It is infinite only if some range is. */
double sp_highest_value(const domain *self);

#endif
