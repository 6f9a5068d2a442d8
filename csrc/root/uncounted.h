/* A limit on the number of sets is an item in every set. That makes a sparse LP dense and joins all
 * components, and often for nothing, as the best solution meets the limit anyway. */
#ifndef SETPART_ROOT_UNCOUNTED_H
#define SETPART_ROOT_UNCOUNTED_H

#include "root/root.h"

/* For a root with every set free. If it is tall and has such an item, solves it briefly without. */
progress sp_try_uncounted(root *self);

#endif
