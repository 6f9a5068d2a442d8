/* Cuts are items with an upper limit that every solution meets anyway. So the rest of the solver
 * needs to know nothing about them: they only give the network bound more multipliers. */
#ifndef SETPART_CUTS_ADDING_H
#define SETPART_CUTS_ADDING_H

#include "cuts/odd_subsets.h"

/* The model with the same sets, a cut for each subset, and only those of its old cuts whose
 * multipliers are not 0. */
derived sp_with_cuts(run *owner, model_memory memory, const model *of, const double *multipliers,
                     odd_subsets subsets);

#endif
