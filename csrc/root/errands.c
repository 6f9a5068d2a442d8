/* A helper's root has no LP, so it goes by the multipliers of the calling thread's. */
#include "root/errands.h"

/* Below this share, the tree is getting somewhere, and all helpers stay with it. */
#define LEAST_SHARE_FOR_ERRANDS 1.0
/* They also stay while the gap is under this part of the bound, as a proof is then likely, until
 * the solve is this many times as old as one that counts as long. */
#define NARROW_GAP 0.05
#define PATIENCE_WITH_NARROW_GAP 20

/* What the helpers start from. It never changes. */
typedef struct briefing {
    domain domain;
    const double *multipliers;
    subsolver solve;
} briefing;

typedef struct runner {
    root root;
    prices priced;
    improver improver;
} runner;

static runner *new_runner(const briefing *given, incumbent *best) {
    const model *of = given->domain.model;
    runner *self = NEW(best->memory, runner, 1);
    *self = (runner){sp_root_open(best->owner, of, best, given->solve, INT64_MAX),
                     sp_prices_new(best->memory, of), sp_improver_new(given->solve)};
    self->root.status = LP_UNFINISHED;
    sp_domain_copy(&self->root.domain, &given->domain);
    COPY(self->priced.multipliers, given->multipliers, sp_num_rows(of));
    sp_price(best->owner, &self->root.domain, &self->priced);
    sp_raise_bound(best, of, self->priced.bound);
    return self;
}

static void run_errand(const void *context, void **state, incumbent *best, int64_t work) {
    runner *self = *state = *state ? *state : new_runner(context, best);
    sp_share_among_heuristics(&self->improver, &self->root, &self->priced, (double)work);
}

static bool is_proof_far(const incumbent *best) {
    bool is_narrow = best->cutoff - best->bound < NARROW_GAP * fabs(best->bound);
    return sp_is_long(best->owner->work / (is_narrow ? PATIENCE_WITH_NARROW_GAP : 1));
}

void sp_send_errands(tree *self, const root *top, const improver *leading) {
    double share = leading->effort.share;
    bool pays = is_proof_far(top->best) && share >= LEAST_SHARE_FOR_ERRANDS;
    if (!self->team || top->model->is_partial)
        return;
    if (sp_use(top->owner, USE_ERRANDS, pays) && !self->briefing) {
        briefing *made = NEW(self->memory, briefing, 1);
        *made = (briefing){
            sp_domain_new(self->memory, top->model),
            NEW_COPY(self->memory, double, top->lp->prices.multipliers, sp_num_rows(top->model)),
            top->solve};
        sp_domain_copy(&made->domain, &top->domain);
        self->briefing = made;
    }
    sp_team_set_errand(self->team, (errand){run_errand, self->briefing,
                                            sp_use(top->owner, USE_ERRANDS, pays) ? share : 0});
}
