/* Solving with the basis matrix. A small basis keeps its inverse, and a large one an LU.
 *
 * The basis has one member at each position. A member is a set's number, or ~row for that row's
 * slack, whose column is the unit vector. */
#ifndef SETPART_LP_FACTOR_FACTOR_H
#define SETPART_LP_FACTOR_FACTOR_H

#include "lp/vector.h"
#include "model/model.h"

/* The vectors of one change of basis. Those marked "solved" come in by row, and are multiplied by
 * the inverse of the basis as it was before. */
typedef struct exchange {
    int32_t position;
    vector inverse_row; /* in: the row of the inverse at `position`, by row */
    vector column;      /* solved: the entering member's */
    vector flips;       /* solved: the change from variables that went to their other bound */
    vector product;     /* out: `inverse_row`, solved; for the steepest-edge weights */
} exchange;

typedef struct basis_factor basis_factor;

typedef struct factor_methods {
    /* Factors `members`, and reorders them. A member that depends on others gives way to a slack.
     * Unless `afresh`, what is known of the last basis may be used. */
    void (*rebuild)(basis_factor *self, int32_t *members, bool afresh);
    /* From rows to positions, and from positions to rows. */
    void (*solve)(basis_factor *self, vector *values);
    void (*solve_transposed)(basis_factor *self, vector *values);
    /* Fills the cleared `row` with the row of the inverse at `position`. */
    void (*inverse_row)(basis_factor *self, int32_t position, vector *row);
    /* Solves the vectors and puts `member` in the basis. If the pivot turns out to be too small,
     * the factor must be rebuilt afresh or restored. */
    void (*exchange)(basis_factor *self, exchange *step, int32_t member);
    /* Writes the squared norm of each row of the inverse. NULL where that would be slow. */
    void (*exact_weights)(basis_factor *self, double *weights);
    /* Restoring undoes every exchange since saving. There must be no rebuild in between. */
    void (*save)(basis_factor *self);
    void (*restore)(basis_factor *self);
} factor_methods;

struct basis_factor {
    const factor_methods *methods;
    bool is_due;    /* rebuilding afresh would now pay, in speed or accuracy */
    bool is_sparse; /* rows of the inverse may be sparse enough to be worth exploiting */
};

/* A dense factor starts as the basis of all slacks, in order. A sparse one must first be rebuilt.
 */
basis_factor *sp_dense_factor_new(run *owner, arena *memory, const model *of);
basis_factor *sp_sparse_factor_new(run *owner, arena *memory, const model *of);

/* A smaller pivot means that a member depends on the others. */
#define SINGULAR_PIVOT 1e-8

#endif
