/* Choosing a specialist, and its budget. */
#include "root/specialists.h"

#include "presolve/linked.h"
#include "search/loading.h"

#define SPECIALIST_SHARE 20.0
/* After a try that fails, all else gets this part of the work so far. */
#define REST_PART 0.25

progress sp_try_specialists(specialists *self, root *top, int64_t started) {
    run *owner = top->owner;
    if (owner->work - started < self->next_try || !sp_wants_only_best(top->best))
        return STILL_OPEN;
    if (self->model != top->model) {
        self->model = top->model;
        self->link =
            sp_allowed(owner, USE_LINKED_COMPONENTS) ? sp_find_link(owner, top->model) : -1;
        self->has_loads = !sp_is_pure(top->model) && sp_suits_loading(owner, &top->domain);
    }
    if (self->link < 0 && !self->has_loads)
        return STILL_OPEN;
    const prices *priced = &top->lp->prices;
    int64_t deadline = sp_root_deadline(top, SPECIALIST_SHARE * (double)(owner->work - started));
    bool is_over =
        self->has_loads
            ? sp_search_loadings(owner, &top->domain, priced, top->best, deadline)
            : sp_solve_linked(owner, top->model, self->link, priced->multipliers[self->link],
                              top->best, top->solve, deadline);
    self->next_try = (int64_t)((1 + REST_PART) * (double)(owner->work - started));
    return is_over || sp_is_proved(top->best) ? FINISHED : STILL_OPEN;
}
