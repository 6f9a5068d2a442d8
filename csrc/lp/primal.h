/* Primal pivots. When a few sets are added to a solved LP, the old vertex is still within its
 * bounds and near the new optimum, which dual steps would first walk away from. */
#ifndef SETPART_LP_PRIMAL_H
#define SETPART_LP_PRIMAL_H

#include "lp/simplex.h"

/* For a simplex that was loaded with `keeps_values`, which this ends. Takes primal pivots for as
 * long as that is easy. However far it gets, sp_simplex_solve can go on from there. */
void sp_simplex_climb(simplex *self);

#endif
