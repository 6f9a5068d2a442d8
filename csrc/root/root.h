/* The top of the search: the present model, its domain and its LP.
 *
 * The domain always holds a best solution among those within the cutoff, or all of them if several
 * are wanted. Every step that returns `progress` says whether that leaves anything to search. */
#ifndef SETPART_ROOT_ROOT_H
#define SETPART_ROOT_ROOT_H

#include "lp/relaxation.h"
#include "model/incumbent.h"

typedef enum progress { STILL_OPEN, FINISHED } progress;

typedef struct root {
    run *owner;
    incumbent *best;
    subsolver solve;
    int64_t deadline; /* in the run's work */

    model_memory memory;
    const model *model;
    domain domain;
    relaxation *lp; /* NULL until it is first solved on this model */
    lp_status status;
    bool shuns_weights;      /* cuts with weights were tried, and did not pay */
    int32_t num_ranges;      /* at first; 0 if the model is not to be restated again */
    bool has_shed_penalties; /* see strict.h */
    double cut_gain;         /* of the last rounds of cuts */
    int32_t insistence;      /* how often a tree was given up for more cuts */
    warm_start start;        /* from the last LP; its arrays are NULL if there was none */
} root;

root sp_root_open(run *owner, const model *of, incumbent *best, subsolver solve, int64_t deadline);
void sp_root_close(root *self);

/* The deadline of a step with this budget. */
static inline int64_t sp_root_deadline(const root *self, double budget) {
    return MIN(sp_deadline(self->owner, (int64_t)MIN(budget, 1e18)), self->deadline);
}

static inline bool sp_root_is_late(const root *self) {
    return self->owner->work >= self->deadline;
}

/* Whether all but a few of the first model's ranges are gone, if `more` go now. */
static inline bool sp_has_shed_ranges(const root *self, int32_t more) {
    return self->num_ranges > 1 && self->model->ranges.count - more <= self->num_ranges / 8 &&
           self->deadline == INT64_MAX && !self->model->is_partial &&
           sp_wants_only_best(self->best);
}

/* Goes on with a derived model, whose bulk is in `bulk`, and frees that of the present one. */
void sp_root_move(root *self, derived to, arena *bulk);

/* Goes on with what the domain leaves open. See sp_restrict for `implied_by`. */
progress sp_root_restrict(root *self, const int32_t *implied_by);

/* For a new root. If limits or ranges decide any set, goes on with the rest. */
progress sp_root_propagate(root *self);

/* Sets the LP up, unless that is done. It makes no pivot. */
void sp_root_start_lp(root *self);

/* Solves the LP, or goes on with it, until the run's work reaches `deadline`. */
progress sp_root_relax(root *self, int64_t deadline);

/* The prices that the LP started from, for use while it is unfinished. */
prices sp_root_rough_prices(root *self, arena *memory);

/* Decides sets by their reduced costs. Needs the LP. */
progress sp_root_fix(root *self);

#endif
