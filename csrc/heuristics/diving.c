/* Each step leaves its other side in a pool. After a dead end the nearest few are tried, and then
 * one at random, since the mistake was probably made far above. */
#include "heuristics/diving.h"

#include "lp/relaxation.h"
#include "search/handoff.h"

#define NEAR_RETRIES 2
/* Levels are blurred by this much, so that no two dives are alike. */
#define LEVEL_NOISE 0.1
/* Putting in more than one set a step saves solves, and these are all but certain. */
#define CERTAIN_LEVEL 0.9

typedef struct dive {
    run *owner;
    arena *memory;
    incumbent *best;
    double ceiling;
    int64_t deadline;
    relaxation *lp;
    domain place;
    handoff to_stack;
    int32_t depth, num_retries;
} dive;

static int32_t choose_set(dive *self) {
    const relaxation *lp = self->lp;
    int32_t chosen = -1;
    double highest = 0;
    for (int32_t place = 0; place < lp->num_support; place++) {
        double level = lp->levels[place] + LEVEL_NOISE * sp_random_fraction(&self->owner->random);
        if (sp_is_fractional(lp->levels[place]) && level > highest &&
            self->place.state[lp->support[place]] == SET_FREE) {
            chosen = lp->support[place];
            highest = level;
        }
    }
    return chosen;
}

typedef enum step_outcome { STEP_TAKEN, STEP_DEAD_END, STEP_LAST } step_outcome;

static step_outcome take_step(dive *self, int32_t *chosen) {
    relaxation *lp = self->lp;
    incumbent *best = self->best;
    int64_t started = self->owner->work, num_found = best->num_offered;
    double ceiling = MIN(self->ceiling, best->cutoff);
    if (!sp_propagate(self->owner, &self->place))
        return STEP_DEAD_END;
    lp_status status = sp_relaxation_solve(lp, &self->place, ceiling, self->deadline);
    if (status != LP_SOLVED)
        return status == LP_HOPELESS ? STEP_DEAD_END : STEP_LAST;
    if (lp->num_fractional == 0) {
        sp_offer(best, lp->model, lp->support, lp->num_support);
        return STEP_LAST;
    }
    sp_fix_by_cost(self->owner, &self->place, &lp->prices, ceiling);
    sp_note_node_work(&self->to_stack, self->owner->work - started);
    bool is_finished = isfinite(ceiling) && sp_hand_off(self->owner, &self->to_stack, &self->place,
                                                        &lp->prices, best, ceiling);
    if (best->num_offered > num_found)
        return STEP_LAST;
    return is_finished || (*chosen = choose_set(self)) < 0 ? STEP_DEAD_END : STEP_TAKEN;
}

void sp_dive(run *owner, const domain *within, const warm_start *start, incumbent *best,
             double ceiling, int64_t deadline) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    dive self = {.owner = owner,
                 .memory = memory,
                 .best = best,
                 .ceiling = ceiling,
                 .deadline = deadline,
                 .lp = sp_relaxation_new(owner, memory, of),
                 .place = sp_domain_new(memory, of),
                 .to_stack = sp_handoff_new(of)};
    domain before = sp_domain_new(memory, of);
    basis basis_before = sp_warm_start_new(memory, of->num_items).basis;
    sp_domain_copy(&self.place, within);
    sp_relaxation_start_warm(self.lp, within, start);
    int32_t chosen = -1, last = -1, failures = 0;
    while (owner->work < deadline) {
        step_outcome outcome = take_step(&self, &chosen);
        if (outcome == STEP_LAST)
            break;
        if (outcome == STEP_TAKEN) {
            sp_domain_copy(&before, &self.place);
            sp_relaxation_save(self.lp, basis_before);
            self.place.state[last = chosen] = SET_IN;
            self.depth++;
        } else if (last >= 0 && failures++ < NEAR_RETRIES + self.depth / 2) {
            sp_domain_copy(&self.place, &before);
            self.place.state[last] = SET_OUT;
            last = -1;
            sp_relaxation_resume(self.lp, &self.place, basis_before);
        } else if (self.depth > 0) {
            sp_domain_copy(&self.place, within);
            sp_relaxation_resume(self.lp, within, start->basis);
            self.depth = failures = 0;
            last = -1;
        } else {
            break;
        }
    }
    sp_arena_close(memory);
}
