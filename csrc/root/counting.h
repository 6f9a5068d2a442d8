/* Where each set costs a large fixed charge and little else, the LP's gap is mostly that it uses a
 * fraction of a set too few. Rounding their number up closes that part at once. */
#ifndef SETPART_ROOT_COUNTING_H
#define SETPART_ROOT_COUNTING_H

#include "root/root.h"

/* Needs the LP, and no cut. If the LP proves that the number cannot be rounded the cheap way, makes
 * the other way an item, and leaves the LP solved. */
progress sp_round_count(root *self);

#endif
