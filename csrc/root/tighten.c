/* Rounds of cuts. Each makes a new model, and its LP starts from the last basis. */
#include "root/tighten.h"

#include "cuts/round.h"
#include "root/attempts.h"

/* No round starts after about a second, as the heuristics are waiting for their turn. */
#define MOST_CUT_WORK 500000000
/* A round adds up to this many cuts for each row, and all of them stay below this many. Cuts are
 * dense rows, so more would slow each node by more than they save. */
#define ROUND_CUTS_PER_ROW 0.3
#define MOST_CUTS_PER_ROW 1.0
#define SPARE_CUTS 20
/* A round's weights may be this part of the model's size, and this many more. */
#define ROUND_TERMS_PER_ENTRY 1.0
#define SPARE_TERMS 5000
#define MOST_SUMS 100
/* A round pays if it closes this part of the gap, or gains this part of what all have gained. */
#define LEAST_GAP_CLOSED 0.02
#define LEAST_SHARE_OF_GAIN 0.05
/* Where the LP is nearly whole, any gain pays, as the next round may be the last. */
#define PATIENCE_NEAR_WHOLE 4
#define PATIENCE_WITH_LIMITS 2
#define PATIENCE_PER_INSISTENCE 10
/* Cuts with weights are dense. They get this many rounds to show that they repay that, in a tree
 * whose size has this natural logarithm. */
#define ROUNDS_ON_TRIAL 3
#define TREE_LOGARITHM 6.0
/* Of the objective. */
#define LIKELY_GAP_PART 0.2
/* A smaller model pays for itself once this part of the sets is out. */
#define PART_OUT_TO_RESTRICT 0.3

static void move_to_cuts(root *self, const double *multipliers, found_cuts found) {
    model_memory next = {self->memory.lasting, sp_arena_open(self->owner)};
    sp_root_move(self, sp_add_cuts(self->owner, next, &self->domain, multipliers, found),
                 next.bulk);
}

/* Whether most sets hold two items at most, apart from cuts, going by a few. */
static bool holds_pairs(const model *of) {
    enum { SAMPLED = 32 };
    int32_t count = 0;
    for (int64_t turn = 0; turn < SAMPLED && of->num_sets > 0; turn++) {
        int32_t set = (int32_t)(turn * of->num_sets / SAMPLED);
        count += sp_length(of->items_of, set) <= 2 ||
                 sp_list(of->items_of, set)[2] >= of->num_items - of->num_cuts;
    }
    return count > SAMPLED * 3 / 4;
}

/* Where cuts are short, dropping one saves little, and a degenerate LP soon breaks it again. */
static bool keeps_idle_cuts(const model *of) {
    return holds_pairs(of) && of->limits.num_cuts == 0 && of->num_cuts < 0.4 * of->num_items;
}

/* Returns false if there is none to add. */
static bool add_cuts(root *self) {
    const model *of = self->model;
    double num_cuts = of->num_cuts + of->limits.num_cuts, num_rows = sp_num_rows(of) - num_cuts;
    double spare = sp_has_own_limits(of) ? SPARE_CUTS : 0,
           size = sp_num_entries(of) + (double)sp_num_weights(of);
    double most = MIN(ROUND_CUTS_PER_ROW * num_rows + 2 + spare,
                      MOST_CUTS_PER_ROW * (num_rows + 5 * spare) - num_cuts);
    round_plan plan = {.takes_weights =
                           sp_has_own_limits(of) && (!self->shuns_weights || self->insistence > 0),
                       .nests = holds_pairs(of),
                       .most_cuts = (int32_t)most,
                       .most_terms = (int64_t)(ROUND_TERMS_PER_ENTRY * size + SPARE_TERMS),
                       .most_sums = MOST_SUMS};
    arena *memory = sp_arena_open(self->owner);
    found_cuts found = sp_find_cuts(self->owner, memory, self->lp, &self->domain, plan);
    if (found.subsets.count + found.count > 0)
        move_to_cuts(self, keeps_idle_cuts(of) ? NULL : self->start.multipliers, found);
    sp_arena_close(memory);
    return found.subsets.count + found.count > 0;
}

static progress shed_fixed_sets(root *self) {
    if (sp_root_fix(self))
        return FINISHED;
    if (self->domain.num_live > (1 - PART_OUT_TO_RESTRICT) * self->model->num_sets)
        return STILL_OPEN;
    return sp_root_restrict(self, NULL) || sp_root_relax(self, self->deadline) ? FINISHED
                                                                               : STILL_OPEN;
}

/* A first solution under limits is often poor, and says little of how far the bound has to go. */
static double likely_gap(const root *self, double bound) {
    const incumbent *best = self->best;
    double likely = MAX(LIKELY_GAP_PART * fabs(bound + best->scale.shift / best->scale.unit),
                        self->lp->simplex->cost_scale);
    return isfinite(best->cutoff) ? MIN(best->cutoff - bound, likely) : best->cutoff;
}

static int32_t full_patience(const root *self) {
    return sp_has_own_limits(self->model)
               ? PATIENCE_WITH_LIMITS + PATIENCE_PER_INSISTENCE * self->insistence
               : 1;
}

/* How many more rounds may fail to pay, after one that went from `before`. */
static int32_t patience_after(const root *self, int32_t patience, double first, double before) {
    double gain = self->lp->prices.bound - before;
    bool is_near =
        sp_is_nearly_whole(self) || (sp_is_pure(self->model) && holds_pairs(self->model));
    double least =
        is_near ? 0
                : MIN(LEAST_GAP_CLOSED * (sp_is_pure(self->model) ? self->best->cutoff - before
                                                                  : likely_gap(self, before)),
                      LEAST_SHARE_OF_GAIN * (before + gain - first));
    if (!(gain > MAX(least, 1e-4 * self->lp->simplex->cost_scale)))
        return patience - 1;
    return is_near ? MAX(PATIENCE_NEAR_WHOLE, full_patience(self)) : full_patience(self);
}

/* Closing a part of the gap takes about that part off the logarithm of the tree's size, while each
 * node costs more by as much as the model has grown. */
static bool do_weights_pay(const root *self, double first, double first_size) {
    double bound = self->lp->prices.bound, gap = likely_gap(self, first);
    if (!isfinite(gap) || self->insistence > 0 || self->model->limits.num_cuts == 0)
        return true;
    return (bound - first) / gap * TREE_LOGARITHM >=
           log((double)sp_pass_work(self->model) / self->model->num_sets / first_size);
}

static progress drop_weighted_cuts(root *self) {
    double *multipliers =
        self->start.multipliers + sp_num_rows(self->model) - self->model->limits.num_cuts;
    CLEAR(multipliers, self->model->limits.num_cuts);
    self->shuns_weights = true;
    move_to_cuts(self, self->start.multipliers, NO_CUTS);
    return sp_root_relax(self, self->deadline);
}

progress sp_tighten(root *self) {
    if (!sp_allowed(self->owner, USE_CUTS))
        return STILL_OPEN;
    double first = self->lp->prices.bound;
    double first_size = (double)sp_pass_work(self->model) / self->model->num_sets;
    int64_t deadline = sp_root_deadline(self, MOST_CUT_WORK * (1 + 3.0 * self->insistence));
    int32_t num_rounds = 0, patience = full_patience(self);
    while (patience > 0 && self->status == LP_SOLVED && self->owner->work < deadline) {
        double before = self->lp->prices.bound;
        if (!sp_has_room_to_double(self->owner) || !add_cuts(self))
            break;
        if (sp_root_relax(self, self->deadline) || shed_fixed_sets(self))
            return FINISHED;
        patience = patience_after(self, patience, first, before);
        if (++num_rounds >= ROUNDS_ON_TRIAL && !do_weights_pay(self, first, first_size))
            break;
    }
    self->cut_gain = 0;
    if (self->status == LP_SOLVED && !do_weights_pay(self, first, first_size))
        return drop_weighted_cuts(self);
    self->cut_gain = isfinite(first) ? MAX(self->lp->prices.bound - first, 0) : 0;
    if (self->status == LP_SOLVED && self->model->limits.num_cuts > 0) { /* some are slack by now */
        move_to_cuts(self, self->start.multipliers, NO_CUTS);
        return sp_root_relax(self, self->deadline);
    }
    return STILL_OPEN;
}
