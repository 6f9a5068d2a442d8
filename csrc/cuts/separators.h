/* The kinds of cut that have weights or name their sets. Each proposes those that it finds. */
#ifndef SETPART_CUTS_SEPARATORS_H
#define SETPART_CUTS_SEPARATORS_H

#include "cuts/rounding.h"

/* Gomory's cuts, from up to `most` rows of the simplex's inverse. */
void sp_find_gomory_cuts(rounder *with, relaxation *lp, int32_t most);

/* Up to `most` from halving sums of rows. */
void sp_find_half_cuts(rounder *with, int32_t most);

/* From each limit by itself, divided by one of its weights. */
void sp_find_limit_roundings(rounder *with);

/* Lifted cover cuts, from each whole limit by itself. */
void sp_find_cover_cuts(cut_list *found, whole_rows rows, const prices *priced);

/* Sets of which any two share an item with room for one. `rows` may be left empty, to be made if
 * needed. */
void sp_find_clique_cuts(cut_list *found, whole_rows rows, const relaxation *lp);

#endif
