/* From the caller's problem to the solver's first model. Sets keep their numbers. */
#ifndef SETPART_MODEL_PREPARE_H
#define SETPART_MODEL_PREPARE_H

#include "model/model.h"
#include "model/problem.h"

/* How a model's values relate to the caller's objective, and how finely they can differ. */
typedef struct cost_scale {
    double unit, shift; /* objective = unit * value + shift */
    bool is_integral;   /* every cost in the model is an integer */
    double smallest;    /* the least magnitude of a cost that is not 0, if not is_integral */
} cost_scale;

/* The items and limits, with the problem's own costs. If `keeps_items`, items keep their numbers;
 * otherwise those that no set holds may go. The count, if it can bind, comes after them. */
model sp_model_of_problem(run *owner, arena *memory, const setpart_problem *problem,
                          bool keeps_items);

/* Gives the model costs to minimise, as small integers where that is possible. `may_shift` allows
 * taking out a price per item that all sets share. */
cost_scale sp_normalise_costs(run *owner, arena *memory, const setpart_problem *problem,
                              model *target, bool may_shift);

#endif
