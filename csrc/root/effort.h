/* Sharing work by what it has lately gained: between the tree and the heuristics, and among these.
 * "Lately" is about the last half of the solve, so no horizon has to suit every size of problem. */
#ifndef SETPART_ROOT_EFFORT_H
#define SETPART_ROOT_EFFORT_H

#include "model/incumbent.h"

typedef enum heuristic {
    WALKING,
    EXACT_NEIGHBOURHOODS,
    DIVED_NEIGHBOURHOODS,
    AGREEMENT,
    FRESH_DIVES,
    PATTERNS,
    NUM_HEURISTICS
} heuristic;

typedef struct effort {
    double share; /* the heuristics' work, for each unit of the tree's */
    double gains[NUM_HEURISTICS], works[NUM_HEURISTICS]; /* lately */
    double credits[NUM_HEURISTICS]; /* work that is owed to each, or by it if negative */
    double bound, bound_gain;       /* at the last turn, and its rise lately */
    int64_t last_turn;              /* in the run's work */
} effort;

effort sp_effort_new(void);

/* Begins the heuristics' turn, and says how much work they get after `tree_work`. `root_bound` is
 * that from which the tree started. */
double sp_begin_turn(effort *self, const incumbent *best, double root_bound, int64_t tree_work);
void sp_end_turn(effort *self, bool has_succeeded);

/* Adds `budget` to the credits. `priors` says how far each heuristic suits the model, or 0. */
void sp_share_out(effort *self, const double *priors, double budget);

/* Records a heuristic's work, and by how much it lowered the cutoff. */
void sp_note_effort(effort *self, heuristic which, int64_t work, double gain);

/* Whether the solve has gone on for about half a second. */
static inline bool sp_is_long(int64_t work) {
    return work > 300000000;
}

#endif
