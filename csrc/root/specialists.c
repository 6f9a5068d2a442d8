/* Which specialists suit a model, and their turns. */
#include "root/specialists.h"

#include "root/strict.h"
#include "search/loading.h"

#define SPECIALIST_SHARE 20.0
/* The best solution may have to pay a penalty, and then the strict search only helps the proof. */
#define STRICT_SHARE 1.0

static void set_share(rival *self, bool suits, double share) {
    self->share = suits ? share : 0;
}

/* Only penalties that the LP can do without, and that no solution has done without yet. */
static void choose_strict(rivals *all, const root *top) {
    const incumbent *best = top->best;
    rival *self = &all->each[BY_STRICTNESS];
    if (top->deadline < INT64_MAX || !sp_allowed(top->owner, USE_STRICTNESS))
        return;
    all->strict_ceiling = sp_strict_ceiling(top->owner, best);
    set_share(self, best->cutoff > all->strict_ceiling && best->bound <= all->strict_ceiling,
              STRICT_SHARE);
}

void sp_choose_specialists(rivals *all, root *top) {
    run *owner = top->owner;
    const model *of = top->model;
    if (all->last_model == of || !sp_wants_only_best(top->best))
        return;
    if (!all->last_model)
        choose_strict(all, top);
    all->last_model = of;
    all->link = sp_allowed(owner, USE_LINKED_COMPONENTS) ? sp_find_link(owner, of) : -1;
    set_share(&all->each[BY_LINKED_PARTS], all->link >= 0, SPECIALIST_SHARE);
    set_share(&all->each[BY_LOADING], !sp_is_pure(of) && sp_suits_loading(owner, &top->domain),
              SPECIALIST_SHARE);
}

bool sp_take_loading_turn(rivals *all, root *top, int64_t deadline) {
    (void)all;
    return sp_search_loadings(top->owner, &top->domain, &top->lp->prices, top->best, deadline);
}

bool sp_take_linked_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_LINKED_PARTS];
    if (sp_renew_rival(self, top))
        all->linked = sp_linker_new(top->owner, self->memory, top->model, all->link,
                                    top->lp->prices.multipliers[all->link], top->best);
    if (all->linked)
        return sp_solve_linked(all->linked, top->solve, deadline);
    sp_drop_rival(self); /* a lower cutoff may yet make its sums safe */
    return false;
}

bool sp_take_strict_turn(rivals *all, root *top, int64_t deadline) {
    const incumbent *best = top->best;
    bool is_over = best->bound > all->strict_ceiling ||
                   (best->cutoff > all->strict_ceiling &&
                    sp_search_strictly(top, all->strict_ceiling, deadline));
    top->has_shed_penalties = best->cutoff <= all->strict_ceiling;
    if (is_over || top->has_shed_penalties)
        all->each[BY_STRICTNESS].share = 0;
    return false;
}
