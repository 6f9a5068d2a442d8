/* Gains are in the units of the costs, so a better solution and a higher bound can be compared. */
#include "root/effort.h"

/* The heuristics' share of the tree's work doubles with a success, and shrinks without one. */
#define FIRST_SHARE 0.3
#define SHARE_DECAY 0.7
#define LEAST_SHARE 0.05
#define MOST_SHARE 8.0
/* Under limits, the tree's own plunges find about as much as they do. */
#define MOST_SHARE_WITH_LIMITS 0.5
/* In a long solve of a pure model it stays this high, unless the tree is getting somewhere. */
#define LONG_SOLVE_SHARE 3.0
/* A proof is in sight if the gap is within this many times what the bound has lately gained. */
#define GAINS_TO_PROOF 10.0
#define SHARE_NEAR_PROOF 0.2
/* Heuristics that find nothing are still taken to be closing this part of the gap. */
#define PRESUMED_GAIN 0.02
/* This part of their work goes by the priors, so that one that has failed so far is tried again. */
#define PART_BY_PRIORS 0.4
/* One heuristic's early leaps say little of it once the solution is good, so among heuristics a
 * record fades this much at each turn. */
#define RECORD_KEPT 0.7

effort sp_effort_new(void) {
    return (effort){.share = FIRST_SHARE, .bound = -INFINITY};
}

/* Heuristics hardly shorten a proof that is under way, so their share is at most in proportion to
 * what each side has closed of the gap. */
static double largest_share(const effort *self, const incumbent *best) {
    if (!isfinite(best->cutoff))
        return 1;
    double most = sp_is_pure(best->model) ? MOST_SHARE : MOST_SHARE_WITH_LIMITS;
    if (best->cutoff - best->bound < GAINS_TO_PROOF * self->bound_gain)
        most = MIN(most, SHARE_NEAR_PROOF);
    double gain = PRESUMED_GAIN * (best->cutoff - best->bound + self->bound_gain);
    for (int which = 0; which < NUM_HEURISTICS && sp_is_long(best->owner->work); which++)
        gain += self->gains[which] * (1 - RECORD_KEPT);
    return self->bound_gain > 0 ? MIN(gain / self->bound_gain, most) : most;
}

double sp_begin_turn(effort *self, const incumbent *best, double root_bound, int64_t tree_work) {
    int64_t now = best->owner->work;
    bool is_long = sp_is_long(now);
    double from = MAX(self->bound, best->scale.is_integral ? ceil(root_bound) : root_bound);
    self->bound_gain *= is_long ? (double)self->last_turn / (double)now : 1;
    self->bound_gain += isfinite(best->bound - from) ? MAX(best->bound - from, 0) : 0;
    self->bound = best->bound;
    self->last_turn = now;
    self->share = MIN(MAX(self->share, is_long && sp_is_pure(best->model) ? LONG_SOLVE_SHARE : 0),
                      largest_share(self, best));
    self->share = MAX(self->share, LEAST_SHARE);
    return self->share * (double)tree_work;
}

void sp_end_turn(effort *self, bool has_succeeded) {
    self->share *= has_succeeded ? 2 : SHARE_DECAY;
}

void sp_share_out(effort *self, const double *priors, double budget) {
    double rates[NUM_HEURISTICS], all_rates = 0, all_priors = 0;
    for (int which = 0; which < NUM_HEURISTICS; which++) {
        rates[which] = priors[which] > 0 ? self->gains[which] / (self->works[which] + 1) : 0;
        all_rates += rates[which];
        all_priors += priors[which];
        self->gains[which] *= RECORD_KEPT;
        self->works[which] *= RECORD_KEPT;
    }
    double by_priors = all_rates > 0 ? PART_BY_PRIORS : 1;
    for (int which = 0; which < NUM_HEURISTICS && all_priors > 0; which++) {
        double part = by_priors * priors[which] / all_priors;
        part += all_rates > 0 ? (1 - by_priors) * rates[which] / all_rates : 0;
        self->credits[which] = priors[which] > 0 ? self->credits[which] + part * budget : 0;
    }
}

void sp_note_effort(effort *self, heuristic which, int64_t work, double gain) {
    self->credits[which] = MIN(self->credits[which] - (double)work, 0);
    self->works[which] += (double)work;
    self->gains[which] += isfinite(gain) ? gain : 0;
}
