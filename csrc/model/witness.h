/* A check for tests. Given an optimal solution, the solver confirms after each step that it has not
 * lost that solution while it was still looking for one so good. Without one, nothing is done. */
#ifndef SETPART_MODEL_WITNESS_H
#define SETPART_MODEL_WITNESS_H

#include "model/domain.h"

/* Whether the model has a witness, and the domain allows it. */
bool sp_holds_witness(const domain *within);

/* The witness's value, rounded up. The model must have one. */
double sp_witness_value(const model *of);

/* Ends the run with a fault if a step lost a witness that is within the cutoff. `held` is whether
 * the domain held it before the step, and `kept` whether anything that is left does. */
void sp_check_witness(run *owner, const model *of, double cutoff, bool held, bool kept,
                      const char *step);

/* Ends the run with a fault if the model has a witness that is not one of its solutions. */
void sp_check_witness_fits(run *owner, const model *of, const char *step);

#endif
