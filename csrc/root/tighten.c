/* Rounds of cuts. Each makes a new model, and its LP starts from the last basis. */
#include "root/tighten.h"

#include "cuts/adding.h"

#define MOST_CUT_ROUNDS 30
/* No round starts after about a second, as the heuristics are waiting for their turn. */
#define MOST_CUT_WORK 500000000
/* A round adds up to this many cuts for each item, and all of them stay below this many. Cuts are
 * dense rows, so more would slow each node by more than they save. */
#define ROUND_CUTS_PER_ITEM 0.3
#define MOST_CUTS_PER_ITEM 1.0
/* Rounds end when one closes less than this part of the gap, or of what all have gained if no
 * solution is known. */
#define LEAST_GAP_CLOSED 0.02
#define LEAST_SHARE_OF_GAIN 0.05
/* A smaller model pays for itself once this part of the sets is out. */
#define PART_OUT_TO_RESTRICT 0.3

/* Returns false if there is none to add. */
static bool add_cuts(root *self) {
    const model *of = self->model;
    double num_items = of->num_items - of->num_cuts;
    double most =
        MIN(ROUND_CUTS_PER_ITEM * num_items + 2, MOST_CUTS_PER_ITEM * num_items - of->num_cuts);
    /* However dense the cuts are, the entries must stay countable. */
    most = MIN(most, (double)(INT32_MAX - sp_num_entries(of)) / (of->num_sets + 1.0) - 1);
    arena *memory = sp_arena_open(self->owner);
    odd_subsets found = sp_find_odd_subsets(self->owner, memory, self->lp, (int32_t)MAX(most, 0));
    if (found.count > 0) {
        model_memory next = {self->memory.lasting, sp_arena_open(self->owner)};
        sp_root_move(self, sp_with_cuts(self->owner, next, of, self->start.multipliers, found),
                     next.bulk);
    }
    sp_arena_close(memory);
    return found.count > 0;
}

static progress shed_fixed_sets(root *self) {
    if (sp_root_fix(self))
        return FINISHED;
    if (self->domain.num_live > (1 - PART_OUT_TO_RESTRICT) * self->model->num_sets)
        return STILL_OPEN;
    return sp_root_restrict(self, NULL) || sp_root_relax(self, self->deadline) ? FINISHED
                                                                               : STILL_OPEN;
}

progress sp_tighten(root *self) {
    if (!sp_allowed(self->owner, USE_CUTS))
        return STILL_OPEN;
    double first = self->lp->prices.bound;
    int64_t deadline = sp_root_deadline(self, MOST_CUT_WORK);
    for (int32_t round = 0; round < MOST_CUT_ROUNDS && self->status == LP_SOLVED; round++) {
        double before = self->lp->prices.bound, cutoff = self->best->cutoff;
        if (self->owner->work >= deadline || !add_cuts(self))
            break;
        if (sp_root_relax(self, self->deadline) || shed_fixed_sets(self))
            return FINISHED;
        double gain = self->lp->prices.bound - before;
        if (gain <= MIN(LEAST_GAP_CLOSED * (cutoff - before),
                        LEAST_SHARE_OF_GAIN * (before + gain - first)) ||
            gain <= 1e-4 * self->lp->simplex->cost_scale)
            break;
    }
    return STILL_OPEN;
}
