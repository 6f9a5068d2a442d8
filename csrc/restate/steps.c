/* Recording steps, and taking them in either direction. */
#include "restate/steps.h"

#include "base/numbers.h"

void sp_add_step(step_list *self, step added) {
    if (added.terms)
        added.terms = NEW_COPY(self->memory, row_term, added.terms, added.num_terms);
    RESERVE(self->memory, self->list, (int64_t)self->count + 1)[self->count] = added;
    self->count++;
}

void sp_step_forward(const step_list *self, double *uses) {
    for (int32_t place = 0; place < self->count; place++) {
        const step *taken = &self->list[place];
        double *own = &uses[taken->set];
        if (taken->kind == STEP_MERGE)
            uses[taken->keeper] += *own;
        *own = taken->kind == STEP_COMPLEMENT ? 1 - *own
               : taken->kind == STEP_SCALE    ? *own * taken->amount
                                              : 0;
    }
}

static double solve_for_set(const step *taken, const double *uses) {
    careful_sum rest = {taken->amount, 0};
    double weight = 1;
    for (const row_term *part = taken->terms; part < taken->terms + taken->num_terms; part++)
        if (part->set == taken->set)
            weight = part->weight;
        else
            sp_add(&rest, -part->weight * uses[part->set]);
    return MAX(taken->uses.least, MIN(sp_total(rest) / weight, taken->uses.most));
}

void sp_step_back(const step_list *self, double *uses) {
    for (int32_t place = self->count - 1; place >= 0; place--) {
        const step *taken = &self->list[place];
        double *own = &uses[taken->set];
        if (taken->kind == STEP_COMPLEMENT) {
            *own = 1 - *own;
        } else if (taken->kind == STEP_SCALE) {
            *own /= taken->amount;
        } else if (taken->kind == STEP_SUBSTITUTE) {
            *own = solve_for_set(taken, uses);
        } else {
            *own = MAX(uses[taken->keeper] - taken->amount, 0);
            uses[taken->keeper] -= *own;
        }
    }
}
