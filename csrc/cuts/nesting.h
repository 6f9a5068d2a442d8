/* Odd subsets that take in the older cuts that they touch, as blossoms do in a matching. Two more
 * items that one chosen set holds leave a cut just as broken, and the LP can no longer step round
 * it inside the old one. */
#ifndef SETPART_CUTS_NESTING_H
#define SETPART_CUTS_NESTING_H

#include "cuts/odd_subsets.h"

odd_subsets sp_nest_subsets(run *owner, arena *memory, const relaxation *lp, odd_subsets found);

#endif
