/* The best solutions known for a model, and the bound on those that are not yet known.
 *
 * A search looks only for solutions whose value is at most `cutoff`, and may drop whatever has a
 * proved bound above it. All tolerance is in that one number. */
#ifndef SETPART_MODEL_INCUMBENT_H
#define SETPART_MODEL_INCUMBENT_H

#include "base/numbers.h"
#include "model/costs.h"
#include "model/validity.h"

typedef struct solution {
    struct solution *next_alike; /* in the same slot of the table */
    uint64_t hash;
    double value;
    double cutoff; /* what another solution must not exceed, to count as better */
    int64_t serial;
    bool is_exact;    /* nothing lies between its cutoff and its value */
    selection chosen; /* in rising order */
} solution;

/* Has the last word on a solution of a model that only stands for the caller's problem to a
 * tolerance. It may be called from any thread, with that thread's run. */
typedef struct judge {
    bool (*admits)(const void *context, run *owner, selection chosen); /* NULL admits all */
    const void *context;
} judge;

typedef struct incumbent incumbent;

struct incumbent {
    run *owner;
    arena *memory;
    const model *model;
    cost_scale scale;
    double tolerance; /* relative; for costs that are not integers */
    double cutoff;
    double true_cutoff; /* the same, but with no ceiling */
    double bound;
    /* The bound holds only up to `doubt`, where some part of the search was closed without proof,
     * and only to within `leeway`, where some part was solved to a tolerance of its own. */
    double doubt, leeway;
    double
        sure_bound; /* from an exact search of another model, so that no tolerance comes off it */
    double blur;    /* what rounding in divisible sets may cost, however small the value is */
    const solution *best; /* NULL until there is one */

    int64_t wanted, count, num_offered;
    solution **worst_first; /* a heap */
    solution **table;       /* to know a solution that is found twice */
    int64_t table_size;
    basket lifted;
    validator checks;
    judge judge;

    /* Told of each solution that is kept, and with NULL of each better bound. May stop the run. */
    void (*on_change)(void *listener, const solution *added);
    void *listener;
};

/* The whole solver, as its own parts call it on smaller models. It offers the model's solutions
 * that are within the cutoff, and returns false if the run's work reaches `deadline` first. */
typedef bool (*subsolver)(run *owner, const model *of, incumbent *best, int64_t deadline);

incumbent *sp_incumbent_new(run *owner, arena *memory, const model *of, cost_scale scale,
                            int64_t wanted);

/* Offers sets of `from`, which is the incumbent's model or was derived from it. Returns false if
 * they are not a solution; a solution is kept if it is new and within the cutoff. */
bool sp_offer_uses(incumbent *self, const model *from, selection chosen);

static inline bool sp_offer(incumbent *self, const model *from, const int32_t *sets,
                            int32_t count) {
    return sp_offer_uses(self, from, (selection){sets, NULL, count});
}

/* Writes a selection of `from` in the sets of its ancestor `to`, in rising order. */
void sp_lift(const model *from, const model *to, selection chosen, basket *lifted);

/* Records that a part of `from` with this bound was closed, though the bound does not settle it. */
static inline void sp_note_doubt(incumbent *self, const model *from, double bound) {
    if (from == self->model || !from->is_partial)
        self->doubt = MIN(self->doubt, bound);
}

/* Whether a part with this bound is settled, as nearly as rounding in divisible sets allows. */
bool sp_is_beyond_doubt(const incumbent *self, double bound);

/* What no solution is below, with every tolerance taken off. */
double sp_true_bound(const incumbent *self);

/* Records that `from` has no solution below `bound` that has not been offered. */
void sp_raise_bound(incumbent *self, const model *from, double bound);

/* Until the next call, searches look no higher than `ceiling`, and so prove no bound beyond it.
 * What they drop meanwhile must not stay dropped. */
static inline void sp_set_ceiling(incumbent *self, double ceiling) {
    self->cutoff = MIN(self->true_cutoff, ceiling);
}

static inline bool sp_is_proved(const incumbent *self) {
    return self->bound > self->true_cutoff || self->bound == (double)INFINITY;
}

/* Whether a part of the search with this bound can be dropped. */
static inline bool sp_is_hopeless(const incumbent *self, double bound) {
    return bound > self->cutoff || bound == (double)INFINITY;
}

/* Whether a selection that meets every row of a derived model is sure to be admitted. */
static inline bool sp_has_no_tolerance(const incumbent *self) {
    return sp_is_pure(self->model) && !self->judge.admits;
}

/* Whether one of two equally good solutions may be lost. */
static inline bool sp_wants_only_best(const incumbent *self) {
    return self->wanted == 1;
}

#endif
