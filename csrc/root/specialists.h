/* The rivals that suit one structure far better than the LP tree does. A turn repeats some of the
 * last one's work, so each must be longer. Each returns whether the solve is over. */
#ifndef SETPART_ROOT_SPECIALISTS_H
#define SETPART_ROOT_SPECIALISTS_H

#include "root/rivals.h"

/* Gives a share to each that suits the root's model, and none to the others. Needs the LP. */
void sp_choose_specialists(rivals *all, root *top);

bool sp_take_loading_turn(rivals *all, root *top, int64_t deadline);
bool sp_take_linked_turn(rivals *all, root *top, int64_t deadline);
bool sp_take_strict_turn(rivals *all, root *top, int64_t deadline);

#endif
