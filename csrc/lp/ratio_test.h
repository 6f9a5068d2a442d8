/* The dual ratio test: how far the duals move, and which variable enters the basis. */
#ifndef SETPART_LP_RATIO_TEST_H
#define SETPART_LP_RATIO_TEST_H

#include "lp/simplex.h"

typedef struct dual_step {
    int32_t entering; /* -1 if nothing limits the step, so that the LP is infeasible */
    double length;
    double gain;       /* in the objective */
    int32_t num_flips; /* the variables passed on the way are the first of `found` */
} dual_step;

/* For the row in `columns`, whose basic variable is `violation` above its upper bound if `sign` is
 * 1, or below its lower bound if it is -1. */
dual_step sp_ratio_test(simplex *self, double sign, double violation);

#endif
