/* Raising the root's bound with cuts. */
#ifndef SETPART_ROOT_TIGHTEN_H
#define SETPART_ROOT_TIGHTEN_H

#include "root/root.h"

/* Adds rounds of cuts while they pay. Needs the LP, and leaves it solved. */
progress sp_tighten(root *self);

#endif
