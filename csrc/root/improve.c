/* The heuristics' schedule. Every budget is a multiple of the work of some exact step, so that the
 * heuristics cannot make an easy problem slow. */
#include "root/improve.h"

#include "heuristics/agreement.h"
#include "heuristics/patterns.h"
#include "heuristics/squeezing.h"

/* The first dive, and the first local search, may cost this many times the LP. */
#define DIVE_WORK 4.0
#define FIRST_WALK_WORK 0.3
/* After an LP that cost this many passes over the model, a greedy solution is cheap beside it. */
#define PASSES_FOR_GREED 400
/* The search for a first solution begins after about 5 ms, and gets this part of the work. */
#define WORK_BEFORE_FIRST 5000000
#define FIRST_PART 0.25
/* Once that is more than a few milliseconds, it gets only this part of the further work. */
#define LATER_FIRST_PART 0.03
/* Beside a search that needs no solution, improving one gets this part. */
#define BRIEF_PART 0.05
/* An LP that has to be interrupted is unlikely to lead to a proof, so its part falls
 * with each turn, until the heuristics get this many times as much. */
#define ROUGH_SHARE 2.0
#define FIRST_ROUGH_SHARE 0.125
/* Local search is much the best on covers and packings, and seldom on other pure models. */
#define SQUEEZING_PRIOR 12.0
#define AGREEMENT_PRIOR 2.0
#define PURE_WALK_PRIOR 0.1
/* After this many tries in a row find no symmetry, the model is taken to have none. */
#define MOST_PATTERN_FAILURES 10
/* Where they apply, dives gain several times as fast as exact neighbourhoods. */
#define DIVED_PRIOR 2.0
/* In a short solve, a turn that closes less than this part of the gap earns no longer one. */
#define LEAST_USEFUL_GAIN 0.03
/* A long turn is shared out in pieces of this much work, each by what the last ones gained. */
#define LONGEST_SHARING 400000000.0
/* An LP of about 50 ms is dear. A turn that leaves more than this part of the gap is a miss. */
#define DEAR_LP 50000000
#define VERY_WIDE_GAP 0.2
#define GAP_LEFT_BY_MISS 0.99
#define MOST_MISSES 3
/* Where the gap is more than the bound itself, no proof is in sight. */
#define MOST_MISSES_FAR_OFF 15
/* While the bound stays at its first whole value, the tree is the worse way to find a solution. */
#define AIMING_SHARE 4.0
/* In a long solve with a gap this wide, the best solution is probably far from the good ones, and
 * fresh dives are worth a try. */
#define WIDE_GAP 0.05
/* Half a Lagrangian dive is worth nothing. So it waits until it is owed this many passes over the
 * model, and then runs to its end. */
#define PASSES_FOR_DIVE 200

improver sp_improver_new(subsolver solve) {
    return (improver){.around = sp_neighbourhoods_new(solve, false),
                      .far_around = sp_neighbourhoods_new(solve, true),
                      .agreed = sp_neighbourhoods_new(solve, false),
                      .effort = sp_effort_new(),
                      .rough_share = FIRST_ROUGH_SHARE};
}

void sp_improver_close(improver *self) {
    sp_walker_close(&self->walker);
}

void sp_find_first(improver *self, root *top, const prices *priced, int64_t started) {
    run *owner = top->owner;
    int64_t before = owner->work, work = before - started;
    if (top->best->best || top->model->is_partial ||
        !sp_use(owner, USE_FIRST_SOLUTION, work > WORK_BEFORE_FIRST))
        return;
    double budget =
        MIN(FIRST_PART * (double)work, WORK_BEFORE_FIRST + LATER_FIRST_PART * (double)work);
    budget -= (double)self->first_work;
    self->walker.ends_at_first = true;
    sp_attempt_local_search(top, &self->walker, priced, budget);
    self->walker.ends_at_first = false;
    self->first_work += owner->work - before;
}

/* A neighbourhood is a whole solve, with a model and an LP of its own. */
static bool may_solve_neighbourhood(const run *owner) {
    return sp_allowed(owner, USE_NEIGHBOURHOODS) && sp_has_room_to_double(owner);
}

static void find_quickly(improver *self, root *top, int64_t lp_work) {
    run *owner = top->owner;
    double budget = DIVE_WORK * (double)lp_work;
    int64_t num_found = top->best->num_offered;
    if (may_solve_neighbourhood(owner) && sp_is_nearly_whole(top) && !top->model->is_partial)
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
    if (!sp_has_coarse_costs(top) || (!top->best->best && !sp_is_pure(top->model)))
        sp_attempt_dive(top, INFINITY, budget);
    if (!is_greed_first && !top->best->best)
        sp_attempt_greed(top, &top->lp->prices);
    if (sp_forced(owner, USE_LAGRANGIAN_DIVE) && !top->model->is_partial)
        sp_attempt_lagrangian_dive(top, &top->lp->prices);
    /* The gap of a cover, or under limits, is wide, so a better solution fixes many more sets. */
    bool is_wanted = !top->model->is_partial && (!top->best->best || !sp_is_pure(top->model) ||
                                                 sp_forced(owner, USE_LOCAL_SEARCH));
    if (is_wanted || sp_suits_squeezing(top->model))
        sp_attempt_local_search(top, &self->walker, &top->lp->prices,
                                FIRST_WALK_WORK * (double)lp_work);
}

static bool has_neighbourhoods(const root *top) {
    return top->best->best && may_solve_neighbourhood(top->owner) &&
           top->best->model->num_items > 0;
}

static void search_around(neighbourhoods *around, root *top, const prices *priced, double budget) {
    if (has_neighbourhoods(top))
        sp_search_neighbourhoods(top->owner, around, &top->domain, priced, top->best,
                                 sp_root_deadline(top, budget));
}

static bool has_patterns(const improver *self, const root *top) {
    const model *of = top->best->model;
    return sp_use(top->owner, USE_PATTERNS, sp_is_long(top->owner->work)) &&
           self->pattern_failures < MOST_PATTERN_FAILURES && sp_is_pure(of) && !of->given &&
           sp_suits_squeezing(of);
}

static void try_patterns(improver *self, root *top, double budget) {
    int64_t deadline = sp_root_deadline(top, budget);
    while (top->owner->work < deadline && has_patterns(self, top) && !sp_is_proved(top->best))
        self->pattern_failures =
            sp_try_pattern(top->owner, top->best, top->deadline) ? 0 : self->pattern_failures + 1;
}

/* How far each heuristic suits the model and the state of the solve. */
static void find_priors(const improver *self, const root *top, double *priors) {
    const incumbent *best = top->best;
    bool is_long = sp_is_long(top->owner->work), squeezes = sp_suits_squeezing(top->model);
    bool is_wide = is_long && best->cutoff - best->bound > WIDE_GAP * fabs(best->bound);
    bool dives = sp_suits_lagrangian_dive(top);
    priors[WALKING] = squeezes                               ? SQUEEZING_PRIOR
                      : best->best && sp_is_pure(top->model) ? PURE_WALK_PRIOR
                                                             : 1;
    priors[EXACT_NEIGHBOURHOODS] = has_neighbourhoods(top);
    bool goes_far =
        has_neighbourhoods(top) && dives && sp_use(top->owner, USE_LAGRANGIAN_DIVE, is_long);
    priors[AGREEMENT] = best->best && top->status == LP_SOLVED &&
                                may_solve_neighbourhood(top->owner) && !sp_is_pure(top->model)
                            ? AGREEMENT_PRIOR
                            : 0;
    priors[DIVED_NEIGHBOURHOODS] = goes_far ? DIVED_PRIOR : 0;
    priors[PATTERNS] = has_patterns(self, top) ? SQUEEZING_PRIOR : 0;
    priors[FRESH_DIVES] = is_wide && !squeezes && (dives || top->status == LP_SOLVED) ? 0.5 : 0;
}

static double least_budget(const root *top, heuristic which) {
    bool is_whole_dive = which == FRESH_DIVES && sp_suits_lagrangian_dive(top);
    return is_whole_dive ? PASSES_FOR_DIVE * (double)sp_pass_work(top->model) : 0;
}

static void run_heuristic(improver *self, root *top, const prices *priced, heuristic which) {
    double budget = self->effort.credits[which];
    if (which == WALKING)
        sp_attempt_local_search(top, &self->walker, priced, budget);
    else if (which == PATTERNS)
        try_patterns(self, top, budget);
    else if (which == EXACT_NEIGHBOURHOODS)
        search_around(&self->around, top, priced, budget);
    else if (which == AGREEMENT)
        sp_search_agreement(top->owner, &self->agreed, &top->domain, top->lp, self->tree_levels,
                            top->best, sp_root_deadline(top, budget));
    else if (which == DIVED_NEIGHBOURHOODS)
        search_around(&self->far_around, top, priced, budget);
    else if (sp_suits_lagrangian_dive(top))
        sp_attempt_lagrangian_dive(top, priced);
    else
        sp_attempt_dive_by_pairs(top, budget);
}

static void share_once(improver *self, root *top, const prices *priced, double budget) {
    double priors[NUM_HEURISTICS];
    find_priors(self, top, priors);
    sp_share_out(&self->effort, priors, budget);
    for (int which = NUM_HEURISTICS - 1; which >= 0; which--) {
        if (self->effort.credits[which] <= least_budget(top, (heuristic)which) ||
            sp_is_proved(top->best))
            continue;
        int64_t started = top->owner->work;
        double cutoff = top->best->cutoff;
        run_heuristic(self, top, priced, (heuristic)which);
        sp_note_effort(&self->effort, (heuristic)which, top->owner->work - started,
                       cutoff - top->best->cutoff);
    }
}

void sp_share_among_heuristics(improver *self, root *top, const prices *priced, double budget) {
    for (; budget > 0 && !sp_root_is_late(top) && !sp_is_proved(top->best);
         budget -= LONGEST_SHARING)
        share_once(self, top, priced, MIN(budget, LONGEST_SHARING));
}

void sp_improve_roughly(improver *self, root *top, const prices *rough, int64_t lp_work) {
    if (top->model->is_partial)
        return;
    sp_attempt_anything(top, rough, 0.1 * (double)lp_work);
    sp_share_among_heuristics(self, top, rough, self->rough_share * (double)lp_work);
    self->rough_share = MIN(2 * self->rough_share, ROUGH_SHARE);
}

void sp_improve(improver *self, root *top, int64_t tree_work) {
    incumbent *best = top->best;
    int64_t num_found = best->num_offered;
    if (top->model->is_partial)
        return;
    double cutoff = best->cutoff;
    double budget = sp_begin_turn(&self->effort, best, top->lp->prices.bound, tree_work);
    if (sp_has_coarse_costs(top) && best->bound < top->lp->prices.bound + 1 &&
        !sp_suits_squeezing(top->model))
        sp_attempt_bound(top, AIMING_SHARE * (double)tree_work);
    if (!best->best) {
        sp_attempt_dive(top, INFINITY, budget);
        sp_attempt_anything(top, &top->lp->prices, budget);
    }
    sp_share_among_heuristics(self, top, &top->lp->prices, budget);
    bool is_slight = !sp_is_long(top->owner->work) &&
                     cutoff - best->cutoff < LEAST_USEFUL_GAIN * (cutoff - best->bound);
    sp_end_turn(&self->effort, best->num_offered > num_found && !is_slight);
}

/* Beside a dear LP and a very wide gap, cuts and the tree will be slow and gain little. So the
 * heuristics go on first, for as long as they gain. */
static void narrow_wide_gap(improver *self, root *top, int64_t lp_work) {
    const incumbent *best = top->best;
    if (lp_work < DEAR_LP || top->model->is_partial || !best->best)
        return;
    for (int32_t misses = 0; !sp_root_is_late(top);) {
        double gap = best->cutoff - best->bound;
        int32_t most_misses = gap > fabs(best->bound) ? MOST_MISSES_FAR_OFF : MOST_MISSES;
        if (!(gap > VERY_WIDE_GAP * fabs(best->bound)) || !isfinite(gap) || misses >= most_misses)
            return;
        share_once(self, top, &top->lp->prices, MIN(DIVE_WORK * (double)lp_work, LONGEST_SHARING));
        misses = best->cutoff - best->bound < GAP_LEFT_BY_MISS * gap ? 0 : misses + 1;
    }
}

void sp_find_solutions(improver *self, root *top, int64_t lp_work) {
    /* Where one LP takes this long, a dive would take many times as long. */
    if (sp_is_long(lp_work) && top->best->best && !sp_is_nearly_whole(top))
        sp_improve(self, top, lp_work);
    else
        find_quickly(self, top, lp_work);
    if (!sp_suits_squeezing(top->model))
        narrow_wide_gap(self, top, lp_work);
}

void sp_improve_briefly(improver *self, root *top, int64_t search_work) {
    if (!top->best->best)
        find_quickly(self, top, search_work / 10);
    search_around(&self->around, top, &top->lp->prices, BRIEF_PART * (double)search_work);
}
