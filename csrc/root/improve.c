/* The heuristics' schedule. Every budget is a multiple of the work of some exact step, so that the
 * heuristics cannot make an easy problem slow. */
#include "root/improve.h"

#include "root/attempts.h"

/* The first dive, and the first local search, may cost this many times the LP. */
#define DIVE_WORK 4.0
#define FIRST_WALK_WORK 0.3
/* After an LP that cost this many passes over the model, a greedy solution is cheap beside it. */
#define PASSES_FOR_GREED 400
/* The heuristics' share of the tree's work doubles with a success, and shrinks without one. */
#define FIRST_SHARE 0.3
#define SHARE_DECAY 0.7
#define LEAST_SHARE 0.05
#define MOST_SHARE 8.0
/* It is at most 1 once the tree has closed this part of the gap, or while there is no solution. */
#define GAP_CLOSED_AT_EQUAL_SHARE 0.02
/* After about half a second it stays this high, unless the tree is getting somewhere. */
#define LONG_SOLVE 300000000
#define LONG_SOLVE_SHARE 3.0
/* An LP that has to be interrupted is unlikely to lead to a proof, so it gets the smaller part. */
#define ROUGH_SHARE 2.0
/* Where local search applies, it finds more than neighbourhoods do. */
#define WALK_PART 0.6
/* While the bound stays at its first whole value, the tree is the worse way to find a solution. */
#define AIMING_SHARE 4.0
/* In a long solve with a gap this wide, the best solution is probably far from the good ones, and
 * fresh dives get this part of the work of its neighbourhoods. */
#define WIDE_GAP 0.05
#define DIVE_PART 0.6

improver sp_improver_new(subsolver solve) {
    return (improver){sp_neighbourhoods_new(solve), FIRST_SHARE};
}

static void find_quickly(root *top, int64_t lp_work) {
    run *owner = top->owner;
    double budget = DIVE_WORK * (double)lp_work;
    int64_t num_found = top->best->num_offered;
    if (sp_allowed(owner, USE_NEIGHBOURHOODS) && sp_is_nearly_whole(top) && !top->model->is_partial)
        sp_mend_fractions(owner, top->lp, &top->domain, top->best, top->solve,
                          sp_root_deadline(top, budget));
    if (top->best->num_offered > num_found)
        return;
    bool is_greed_first =
        sp_use(owner, USE_GREEDY, lp_work / PASSES_FOR_GREED > sp_pass_work(top->model));
    if (is_greed_first)
        sp_attempt_greed(top, &top->lp->prices);
    if (sp_has_coarse_costs(top))
        sp_attempt_bound(top, budget);
    else
        sp_attempt_dive(top, INFINITY, budget);
    if (!is_greed_first && !top->best->best)
        sp_attempt_greed(top, &top->lp->prices);
    /* A cover's gap is wide, so a better solution fixes many more sets. */
    sp_attempt_local_search(top, FIRST_WALK_WORK * (double)lp_work);
}

/* Heuristics hardly shorten a proof that is under way, so their share is capped by how much of the
 * gap the tree has closed. */
static double largest_share(const root *top) {
    double first = top->lp->prices.bound, cutoff = top->best->cutoff;
    if (!isfinite(cutoff))
        return 1;
    first = top->best->scale.is_integral ? ceil(first) : first;
    double closed = (top->best->bound - first) / (cutoff - first);
    return closed > 0 ? MIN(GAP_CLOSED_AT_EQUAL_SHARE / closed, MOST_SHARE) : MOST_SHARE;
}

static void search_neighbourhoods(improver *self, root *top, const prices *priced, double budget) {
    if (top->best->best && sp_allowed(top->owner, USE_NEIGHBOURHOODS) &&
        top->best->model->num_items > 0)
        sp_search_neighbourhoods(top->owner, &self->around, &top->domain, priced, top->best,
                                 sp_root_deadline(top, budget));
}

void sp_improve_roughly(improver *self, root *top, const prices *rough, int64_t lp_work) {
    if (top->model->is_partial)
        return;
    sp_attempt_anything(top, rough, 0.1 * (double)lp_work);
    search_neighbourhoods(self, top, rough, ROUGH_SHARE * (double)lp_work);
}

void sp_improve(improver *self, root *top, int64_t tree_work) {
    incumbent *best = top->best;
    int64_t num_found = best->num_offered;
    double largest = largest_share(top);
    bool is_long = top->owner->work > LONG_SOLVE;
    self->share = MIN(MAX(self->share, is_long ? LONG_SOLVE_SHARE : 0), largest);
    self->share = MAX(self->share, LEAST_SHARE);
    double budget = self->share * (double)tree_work;
    if (top->model->is_partial)
        return;
    if (sp_attempt_local_search(top, WALK_PART * budget)) {
        budget *= 1 - WALK_PART;
    } else if (sp_has_coarse_costs(top) && best->bound < top->lp->prices.bound + 1) {
        sp_attempt_bound(top, AIMING_SHARE * (double)tree_work);
    } else if (is_long && best->cutoff - best->bound > WIDE_GAP * fabs(best->bound)) {
        sp_attempt_dive_by_pairs(top, DIVE_PART * budget);
        budget *= 1 - DIVE_PART;
    }
    if (!best->best) {
        sp_attempt_dive(top, INFINITY, budget);
        sp_attempt_anything(top, &top->lp->prices, budget);
    }
    search_neighbourhoods(self, top, &top->lp->prices, budget);
    self->share *= best->num_offered > num_found ? 2 : SHARE_DECAY;
}

void sp_find_solutions(improver *self, root *top, int64_t lp_work) {
    /* Where one LP takes this long, a dive would take many times as long. */
    if (lp_work > LONG_SOLVE && top->best->best && !sp_is_nearly_whole(top))
        sp_improve(self, top, lp_work);
    else
        find_quickly(top, lp_work);
}

void sp_improve_briefly(improver *self, root *top, int64_t search_work) {
    if (!top->best->best)
        find_quickly(top, search_work / 10);
    search_neighbourhoods(self, top, &top->lp->prices, LEAST_SHARE * (double)search_work);
}
