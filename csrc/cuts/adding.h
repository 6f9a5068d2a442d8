/* Cuts are items or limits that every solution meets anyway. So the rest of the solver needs to
 * know nothing about them: they only give the bound more multipliers. */
#ifndef SETPART_CUTS_ADDING_H
#define SETPART_CUTS_ADDING_H

#include "cuts/cut_list.h"
#include "cuts/odd_subsets.h"

/* A cut of all 1s, or of all -1s, is an item. */
bool sp_is_item_cut(const model *of, const cut *added);

/* The model with the same sets, the new cuts, and only those of its old cuts whose multipliers are
 * not 0. Without `multipliers`, all of them stay. */
derived sp_with_cuts(run *owner, model_memory memory, const model *of, const double *multipliers,
                     odd_subsets subsets, const cut *cuts, int32_t num_cuts);

#endif
