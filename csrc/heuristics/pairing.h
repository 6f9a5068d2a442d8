/* A gentler step for a dive than putting a set in: make items that the LP mostly keeps together
 * share their set. That leaves the choice of set open, so a tight problem stays solvable longer. */
#ifndef SETPART_HEURISTICS_PAIRING_H
#define SETPART_HEURISTICS_PAIRING_H

#include "lp/relaxation.h"

typedef struct pairing {
    int32_t closest[2]; /* the pair that is most often together, but not always; -1 if none is */
    int32_t *group_of;  /* by item: one item of the group that it is to share a set with */
} pairing;

/* From a solved LP. Only items that are covered exactly once are paired. */
pairing sp_find_pairs(run *owner, arena *memory, const relaxation *lp);

/* Puts out the sets that hold part of a group and not all of it. */
void sp_join_pairs(run *owner, const pairing *self, domain *within);

/* Puts out the sets that hold both of the closest pair. */
void sp_part_closest_pair(run *owner, const pairing *self, domain *within);

#endif
