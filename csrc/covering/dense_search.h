/* Branch-and-bound on bitsets, for a cover of long edges and equal weights that a few vertices hit.
 * The LP's bound is then far too low, and a node here costs a microsecond. */
#ifndef SETPART_COVERING_DENSE_SEARCH_H
#define SETPART_COVERING_DENSE_SEARCH_H

#include "covering/cover.h"

typedef struct dense_search dense_search;

/* It looks for no more vertices than this. */
#define MOST_DENSE_CHOICES 16

/* NULL if the cover is of another kind, or if the cutoff allows too many vertices. The cover must
 * outlast the search. */
dense_search *sp_dense_search_new(run *owner, arena *memory, const model_cover *of, double cutoff);

/* Goes on until the run's work reaches `deadline`. Returns whether it has offered the best solution
 * within the cutoff, or shown that there is none. */
bool sp_search_dense(dense_search *self, incumbent *best, int64_t deadline);

/* A rough guess at the part of the search that is behind it. */
double sp_dense_part_done(const dense_search *self);

#endif
