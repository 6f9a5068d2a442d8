/* After a dead end the last step is taken the other way. If that keeps failing, the mistake was
 * probably made far above, so the dive goes back to a random step and reverses that one. */
#include "heuristics/diving.h"

#include "heuristics/pairing.h"
#include "lp/offering.h"
#include "search/handoff.h"
#include "tree/nodes.h"

/* Every so many dead ends, the dive goes back further than one step. */
#define FAILURES_PER_JUMP 3
/* Steps below this depth cannot be gone back to, which bounds the memory. */
#define MOST_KEPT_STEPS (64)
/* Levels are blurred by this much, so that no two dives are alike. */
#define LEVEL_NOISE 0.1

typedef struct dive {
    run *owner;
    arena *memory;
    incumbent *best;
    double ceiling;
    int64_t deadline;
    bool joins_pairs;
    relaxation *lp;
    domain place, apart;
    handoff to_stack;
    node_pool spare;
    /* The other way of taking each step. The last place is written over. */
    tree_node *other_sides[MOST_KEPT_STEPS];
    int32_t depth;
} dive;

/* A place in the support, or -1. */
static int32_t choose_set(dive *self) {
    const relaxation *lp = self->lp;
    int32_t chosen = -1;
    double highest = 0;
    for (int32_t place = 0; place < lp->num_support; place++) {
        double noise = LEVEL_NOISE * sp_random_fraction(&self->owner->random);
        if (!sp_is_fractional_at(lp, place))
            continue;
        double level = lp->levels[place] - floor(lp->levels[place]) + noise;
        span uses = sp_span(&self->place, lp->support[place]);
        if (level > highest && uses.least < lp->levels[place] && lp->levels[place] < uses.most) {
            chosen = place;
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
        sp_offer_levels(lp, &self->place, best);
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

/* Steps by pairs if there are any, and otherwise by rounding up the level at `chosen`. */
static void go_down(dive *self, int32_t chosen) {
    run *owner = self->owner;
    self->depth = MIN(self->depth + 1, MOST_KEPT_STEPS);
    tree_node **other = &self->other_sides[self->depth - 1];
    if (!*other)
        *other = sp_node_new(&self->spare, self->memory);
    sp_relaxation_save(self->lp, (*other)->start);
    arena *scratch = sp_arena_open(owner);
    pairing pairs =
        self->joins_pairs ? sp_find_pairs(owner, scratch, self->lp) : (pairing){{-1, -1}, NULL};
    sp_domain_copy(&self->apart, &self->place);
    if (pairs.closest[0] >= 0) {
        sp_part_closest_pair(owner, &pairs, &self->apart);
        sp_join_pairs(owner, &pairs, &self->place);
    } else {
        double below = floor(self->lp->levels[chosen]);
        sp_narrow(&self->apart, self->lp->support[chosen], (span){-INFINITY, below});
        sp_narrow(&self->place, self->lp->support[chosen], (span){below + 1, INFINITY});
    }
    sp_node_store(*other, &self->apart);
    sp_arena_close(scratch);
    sp_spend(owner, 2 * (int64_t)self->place.num_live);
}

static void go_back(dive *self, int32_t depth) {
    const tree_node *other = self->other_sides[self->depth = depth];
    sp_node_load(other, &self->place);
    sp_relaxation_resume(self->lp, &self->place, other->start);
}

void sp_dive(run *owner, const domain *within, const warm_start *start, incumbent *best,
             double ceiling, bool joins_pairs, int64_t deadline, int64_t last_deadline) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    dive self = {.owner = owner,
                 .memory = memory,
                 .best = best,
                 .ceiling = ceiling,
                 .deadline = last_deadline,
                 .joins_pairs = sp_use(owner, USE_PAIR_BRANCHING, joins_pairs),
                 .lp = sp_relaxation_new(owner, memory, of),
                 .place = sp_domain_new(memory, of),
                 .apart = sp_domain_new(memory, of),
                 .to_stack = sp_handoff_new(of),
                 .spare = sp_pool_new(owner, of)};
    sp_domain_copy(&self.place, within);
    sp_relaxation_start_warm(self.lp, within, start);
    for (int32_t chosen = -1, failures = 0; owner->work < self.deadline;) {
        step_outcome outcome = take_step(&self, &chosen);
        if (outcome == STEP_LAST || (outcome == STEP_DEAD_END && self.depth == 0))
            break;
        if (outcome == STEP_DEAD_END)
            self.deadline = deadline;
        if (outcome == STEP_TAKEN)
            go_down(&self, chosen);
        else if (++failures % FAILURES_PER_JUMP != 0)
            go_back(&self, self.depth - 1);
        else
            go_back(&self, sp_random_below(&owner->random, self.depth));
    }
    sp_arena_close(memory);
}
