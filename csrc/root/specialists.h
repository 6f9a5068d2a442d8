/* Searches that suit one structure far better than the LP tree does. Each try starts afresh, and
 * may cost many times all that came before it, so the tree and the heuristics still get their
 * turns. */
#ifndef SETPART_ROOT_SPECIALISTS_H
#define SETPART_ROOT_SPECIALISTS_H

#include "root/root.h"

typedef struct specialists {
    const model *model; /* the one that was last looked at */
    int32_t link;       /* see linked.h; -1 if there is none */
    bool has_loads;
    int64_t next_try; /* in the solve's work */
} specialists;

/* Needs the LP. `started` is the run's work when the solve began. */
progress sp_try_specialists(specialists *self, root *top, int64_t started);

#endif
