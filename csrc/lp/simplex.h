/* A dual simplex, with steepest-edge pricing and bound flipping.
 *
 * Each row reads: its sets + its slack = 0, with the slack between minus its ends. Any basis is
 * dual feasible once each variable sits at the bound that its reduced cost prefers, and where that
 * bound is infinite, it sits at the edge of a box instead. That is why there is no first phase:
 * adding sets, changing bounds and changing costs can all be followed by more dual steps. */
#ifndef SETPART_LP_SIMPLEX_H
#define SETPART_LP_SIMPLEX_H

#include "base/sort.h"
#include "lp/columns.h"
#include "lp/factor/factor.h"
#include "model/domain.h"

#define PRIMAL_TOLERANCE 1e-8
#define LEAST_PIVOT 1e-7
#define POSITIONS_PER_BLOCK 64
/* Small enough to cost no digit that matters, and large enough for most LPs. */
#define FIRST_BOX 1e4

/* All that a pivot or a change of bounds alters, apart from the factor. */
typedef struct vertex {
    /* By variable. */
    double *cost, *reduced;
    double *direction; /* 1 at the lower bound, -1 at the upper, 0 if basic or fixed */
    double *lower, *upper;
    int32_t *position; /* -1 unless basic */
    /* By position. */
    int32_t *variable;
    double *value, *least, *most;
    double *weight; /* the squared norm of that row of the inverse */
    double *merit;  /* the squared violation over the weight */
    /* By block of positions: the one with the most merit, or -1 if that must be found again. */
    int32_t *best_in_block;
    double objective;
    double tolerance; /* a smaller violation is none */
} vertex;

typedef struct simplex {
    run *owner;
    arena *memory;
    const model *model;
    int32_t size; /* the number of rows */
    columns columns;
    basis_factor *factor;
    vertex now, saved;
    bool keeps_values;  /* while set, loading moves no variable to its other bound */
    bool ignores_fixed; /* while set, resetting the costs gives none to a fixed variable */
    bool is_trial;      /* between sp_simplex_save and sp_simplex_keep */
    exchange step;
    vector duals;
    double ray_sign;

    double cost_scale;   /* a typical cost */
    double perturbation; /* relative */
    double dual_tolerance, dual_noise;
    double least_pivot; /* smaller entries of a row count as zero */
    double box; /* how far from its other bound, or from 0, an infinite one is taken to be */
    double largest_move; /* since the values were last worked out anew */
    int64_t iterations;
    int32_t *members; /* scratch, by position */
    int32_t *found;   /* scratch, by variable */
    ranked *breakpoints;
} simplex;

typedef enum simplex_status {
    SIMPLEX_OPTIMAL,
    SIMPLEX_INFEASIBLE, /* the ray is ray_sign times step.inverse_row */
    SIMPLEX_ABOVE_LIMIT,
    SIMPLEX_UNFINISHED /* out of iterations, or in numerical trouble */
} simplex_status;

/* With the basis of all slacks, and no sets loaded. */
simplex *sp_simplex_new(run *owner, arena *memory, const model *of);

/* Makes these the first duals of a new simplex. A row with unequal ends takes `unequal_part`
 * of its multiplier. That changes the LP, by keeping the dual from coming nearer to 0, until the
 * costs are next reset. Returns whether the LP has changed. */
bool sp_simplex_start_from(simplex *self, const double *multipliers, double unequal_part);

/* Lets items with equal limits go short, at `penalty` above their present duals, so that a
 * choice of sets with no solution still has useful duals. A penalty of 0 ends that. */
void sp_simplex_soften(simplex *self, double penalty);

/* Loads these sets, which must include the basic ones, with their bounds from `within`. */
void sp_simplex_load(simplex *self, const int32_t *sets, int32_t count, const domain *within);

/* Loads only the sets of a basis, and moves to it. `weights` may be NULL. */
void sp_simplex_load_basis(simplex *self, const int32_t *members, const float *weights,
                           const domain *within);
void sp_simplex_get_basis(const simplex *self, int32_t *members, float *weights);

/* Changes the bounds of a loaded set. sp_simplex_solve takes it from there. */
void sp_simplex_decide(simplex *self, int32_t variable, span uses);

/* For a new simplex. */
void sp_simplex_set_perturbation(simplex *self, double perturbation);

/* Resets the costs with a new perturbation. */
void sp_simplex_perturb(simplex *self, double perturbation);
double sp_simplex_cost(const simplex *self, int32_t set);

/* Pivots until optimal, or until the objective passes `limit`. */
simplex_status sp_simplex_solve(simplex *self, double limit, int64_t most_iterations);

/* The end of a pivot, once the factor has made the exchange in `step`. The leaving variable goes to
 * its upper bound if `sign` is 1, and to its lower bound if it is -1. */
void sp_simplex_swap(simplex *self, int32_t entering, double sign);

/* Works out all values anew. */
void sp_simplex_refresh(simplex *self);

/* Corrects the basic values by how far they miss the rows, for the digits that the factor lost. */
void sp_simplex_refine(simplex *self);

/* Rebuilds the factor, and works out all values anew. */
void sp_simplex_rebuild(simplex *self);

/* Whether a variable at the edge of the box would go further: for a better objective, or with
 * `along_ray`, to mend the row that was found infeasible. */
bool sp_simplex_leans_on_box(const simplex *self, bool along_ray);

/* Works out `duals` from the basis. */
void sp_simplex_find_duals(simplex *self);

/* Trials: after saving, each restore returns to the saved vertex, and keeping ends the trials. */
void sp_simplex_save(simplex *self);
void sp_simplex_restore(simplex *self);

static inline void sp_simplex_keep(simplex *self) {
    self->is_trial = false;
}

static inline double sp_simplex_value(const simplex *self, int32_t variable) {
    const vertex *now = &self->now;
    if (now->position[variable] >= 0)
        return now->value[now->position[variable]];
    double direction = now->direction[variable];
    double near = direction < 0 ? now->upper[variable] : now->lower[variable];
    if (isfinite(near))
        return near;
    double far = direction < 0 ? now->lower[variable] : now->upper[variable];
    return (far * direction < 0 ? far : 0) - direction * self->box;
}

/* Call after any change to the value, bounds or weight at a position. */
static inline void sp_update_merit(vertex *at, int32_t position) {
    double below = at->least[position] - at->value[position];
    double above = at->value[position] - at->most[position];
    double violation = MAX(below, above);
    double merit = violation * violation / at->weight[position];
    at->merit[position] = violation > at->tolerance ? merit : 0;
    at->best_in_block[(uint32_t)position / POSITIONS_PER_BLOCK] = -1;
}

#endif
