/* Costs to minimise, in their plainest form. */
#ifndef SETPART_MODEL_COSTS_H
#define SETPART_MODEL_COSTS_H

#include "model/model.h"

/* How a model's values relate to the caller's objective, and how finely they can differ. */
typedef struct cost_scale {
    double unit, shift; /* objective = unit * value + shift */
    bool is_integral;   /* every solution's value is an integer */
    double smallest;    /* the least magnitude of a cost that is not 0, if not is_integral */
    double error; /* the part of itself by which a cost may differ from the one that was typed */
} cost_scale;

/* Gives the model costs to minimise, as small integers where that is possible. `sign` is -1 if they
 * were to be maximised. The shift is 0. */
cost_scale sp_divide_costs(run *owner, arena *memory, model *target, double sign);

/* Takes out a price per item that all sets share, if there is one, and returns the new scale. With
 * `has_count`, the last item is in every set and has no price. */
cost_scale sp_remove_shared_price(run *owner, arena *memory, model *target, cost_scale scale,
                                  bool has_count);

/* A median magnitude, which a few prohibitive costs do not move; 1 if all are 0. */
double sp_typical_cost(run *owner, const double *costs, int32_t num_sets);

/* Whether the costs and the offset are integers, and every sum of them is exact. */
bool sp_has_whole_costs(const model *of);

#endif
