/* Choosing which heuristic to run, and for how long. */
#ifndef SETPART_ROOT_IMPROVE_H
#define SETPART_ROOT_IMPROVE_H

#include "heuristics/neighbourhoods.h"
#include "root/attempts.h"
#include "root/effort.h"

typedef struct improver {
    neighbourhoods around, far_around, agreed; /* solved exactly, and by dives */
    walker walker;
    effort effort;
    const double *tree_levels; /* by set; NULL outside a turn beside the tree */
    double rough_share;
    int32_t pattern_failures; /* in a row */
    int64_t first_work;       /* spent in sp_find_first */
} improver;

improver sp_improver_new(subsolver solve);
void sp_improver_close(improver *self);

/* Between the steps of an exact search that began at the work `started`. If that has gone on for a
 * while with no solution, a small share of its work goes to finding one. */
void sp_find_first(improver *self, root *top, const prices *priced, int64_t started);

/* The first heuristics, after the first LP, which cost `lp_work`. */
void sp_find_solutions(improver *self, root *top, int64_t lp_work);

/* The slower ones, after a stretch of `tree_work`. They need the LP's prices. */
void sp_improve(improver *self, root *top, int64_t tree_work);

/* The same, while the LP is unfinished and there are only `rough` prices. */
void sp_improve_roughly(improver *self, root *top, const prices *rough, int64_t lp_work);

/* Gives each heuristic its part of `budget`. It needs no LP. */
void sp_share_among_heuristics(improver *self, root *top, const prices *priced, double budget);

/* Beside a search that needs no solution, so that a time limit still finds one. */
void sp_improve_briefly(improver *self, root *top, int64_t search_work);

#endif
