/* The linear relaxation of a domain, with a proved bound.
 *
 * The simplex sees only a working choice of sets (sifting) and of rows. Its duals then price all
 * the live sets, which gives the bound and the sets to add. Nothing that the simplex says is taken
 * on trust. */
#ifndef SETPART_LP_RELAXATION_H
#define SETPART_LP_RELAXATION_H

#include "bound/prices.h"
#include "lp/lazy_rows.h"
#include "model/incumbent.h"

/* A level this close to an integer counts as whole. */
#define WHOLE_TOLERANCE 1e-6

typedef enum lp_status {
    LP_SOLVED,     /* the prices and the levels are optimal, as far as the simplex can tell */
    LP_HOPELESS,   /* proved: the bound is above the cutoff, or infinite if there is no solution */
    LP_UNFINISHED, /* out of work; the bound still holds, and the next call goes on from here */
    LP_STALLED     /* in numerical trouble; the bound still holds */
} lp_status;

typedef struct relaxation {
    run *owner;
    arena *memory;
    const model *model;
    simplex *simplex; /* replaced whenever its rows are */
    lazy_rows rows;
    prices prices;

    /* The sets whose level is not 0, in rising order. Empty unless solved. */
    int32_t *support, num_support, num_fractional;
    double *levels;
    double value; /* their cost */

    int64_t num_solves;
    bool is_rough;        /* the simplex is on the changed LP of sp_simplex_start_from */
    int32_t working_size; /* how many sets the simplex should hold */
    int32_t *chosen;      /* scratch */
    ranked *candidates;
} relaxation;

relaxation *sp_relaxation_new(run *owner, arena *memory, const model *of);

/* One of these comes before the first solve. */
void sp_relaxation_start(relaxation *self, const domain *within);
void sp_relaxation_start_warm(relaxation *self, const domain *within, const warm_start *from);
void sp_relaxation_start_at(
    relaxation *self, const domain *within, const warm_start *from,
    const double *uses); /* with the levels, by set, that go with the basis */
void sp_relaxation_resume(relaxation *self, const domain *within, basis from);

static inline void sp_relaxation_save(const relaxation *self, basis into) {
    sp_simplex_get_basis(self->simplex, into.members, into.weights);
    sp_spread_basis(&self->rows, self->simplex, into);
}

/* Solves from where the last call ended, whatever has changed in the domain since. Gives up once
 * the run's work reaches `deadline`. */
lp_status sp_relaxation_solve(relaxation *self, const domain *within, double cutoff,
                              int64_t deadline);

/* After a solve: solves again without the perturbation, for a bound that is right to rounding. */
lp_status sp_relaxation_sharpen(relaxation *self, const domain *within, double cutoff);

static inline bool sp_is_fractional(double level) {
    return level > WHOLE_TOLERANCE && level < 1 - WHOLE_TOLERANCE;
}

/* Whether the set at this place of the support has a level that it cannot have in a solution. */
static inline bool sp_is_fractional_at(const relaxation *self, int32_t place) {
    double level = self->levels[place];
    if (sp_range_of(self->model, self->support[place]) < 0)
        return sp_is_fractional(level);
    return !sp_is_divisible(self->model, self->support[place]) &&
           sp_is_fractional(level - floor(level));
}

#endif
