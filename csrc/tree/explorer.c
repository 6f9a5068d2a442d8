/* Bounding and splitting nodes. */
#include "tree/explorer.h"

#include "lp/offering.h"
#include "model/some_rows.h"
#include "model/witness.h"
#include "tree/stack_node.h"

/* A child whose estimate is within this part of the gap from the best waiting node is taken at
 * once, since its basis is at hand and solutions lie deep. */
#define PLUNGE_PART 0.3
/* A plunge into ranges with no end might never come back. After this many such steps it turns
 * towards 0, and among equal nodes those nearer to 0 are taken first. */
#define MOST_ENDLESS_STEPS 100
/* The perturbation alone can move the LP by this part of a typical cost. */
#define NOISE_IN_GAIN 1e-4

explorer sp_explorer_new(run *owner, arena *memory, node_pool *pool, lists sets_of,
                         incumbent *best) {
    const model *of = pool->model;
    return (explorer){.owner = owner,
                      .memory = memory,
                      .pool = pool,
                      .best = best,
                      .relaxed = sp_node_lp_new(owner, memory, of, pool->multipliers),
                      .brancher = sp_brancher_new(owner, memory, of, sets_of),
                      .to_stack = sp_handoff_new(of),
                      .without_weighted_cuts = sp_without_weighted_cuts(owner, memory, of),
                      .level_sums = sp_is_pure(of) ? NULL : NEW_ZEROS(memory, double, of->num_sets),
                      .place = sp_domain_new(memory, of),
                      .sibling = sp_domain_new(memory, of)};
}

static void sum_levels(explorer *self) {
    const relaxation *lp = self->relaxed.lp;
    for (int32_t place = 0; place < lp->num_support; place++)
        self->level_sums[lp->support[place]] += lp->levels[place];
    self->num_summed++;
}

bool sp_take_mean_levels(explorer *self, double *levels) {
    if (self->num_summed == 0)
        return false;
    for (int32_t set = 0; set < self->place.model->num_sets; set++) {
        levels[set] = self->level_sums[set] / self->num_summed;
        self->level_sums[set] /= 2;
    }
    self->num_summed /= 2;
    return true;
}

static bool propagate(explorer *self) {
    domain plain = self->place;
    plain.model = self->without_weighted_cuts;
    bool is_feasible = sp_propagate(self->owner, &plain);
    self->place.num_live = plain.num_live;
    return is_feasible;
}

static void learn_gain(explorer *self, lp_status status) {
    const tree_node *node = self->current;
    double value = status == LP_SOLVED ? self->relaxed.lp->value : self->best->cutoff;
    if (node->made_by.level >= 0 && status != LP_STALLED && isfinite(value))
        sp_record_gain(&self->brancher.history, &node->made_by, node->side,
                       value - node->parent_value);
}

/* Branching cannot make up for a stalled LP where only divisible sets are left, and the trouble
 * mostly lies in the basis that it began with. */
static lp_status solve_from_slacks(explorer *self) {
    int32_t num_rows = sp_num_rows(self->relaxed.lp->model);
    basis slacks = {NEW(self->memory, int32_t, num_rows), NULL};
    for (int32_t row = 0; row < num_rows; row++)
        slacks.members[row] = ~row;
    sp_relaxation_resume(self->relaxed.lp, &self->place, slacks);
    sp_release(self->memory, slacks.members);
    return sp_relaxation_solve(self->relaxed.lp, &self->place, self->best->cutoff, INT64_MAX);
}

/* Returns false if nothing is left to find in the domain. */
static bool bound_node(explorer *self) {
    relaxation *lp = self->relaxed.lp;
    incumbent *best = self->best;
    lp_status status = sp_relaxation_solve(lp, &self->place, best->cutoff, INT64_MAX);
    if (status == LP_STALLED && lp->model->ranges.num_divisible > 0)
        status = solve_from_slacks(self);
    learn_gain(self, status);
    sp_note_binding_cuts(&self->relaxed);
    if (status == LP_SOLVED)
        status = sp_offer_relaxation(lp, &self->place, best);
    self->is_solved = status == LP_SOLVED;
    if (sp_is_hopeless(best, lp->prices.bound))
        return false;
    if (self->is_solved && self->level_sums)
        sum_levels(self);
    sp_pool_raise(self->pool, self->current, lp->prices.bound);
    self->num_fixed = sp_fix_by_cost(self->owner, &self->place, &lp->prices, best->cutoff);
    return true;
}

static void describe(explorer *self, tree_node *node, const branch *split, int side) {
    double value =
        self->relaxed.lp->num_support > 0 ? self->relaxed.lp->value : self->current->bound;
    node->made_by = *split;
    node->side = side;
    node->parent_value = value;
    node->estimate = value + split->gains[side];
}

static void store(explorer *self, tree_node *node, const domain *source) {
    sp_node_store(node, source);
    sp_save_start(&self->relaxed, node);
    sp_spend(self->owner, 2 * (int64_t)source->num_live + 2 * (int64_t)sp_num_rows(source->model));
}

static bool is_endless(const explorer *self, const branch *split, int side) {
    if (split->second >= 0)
        return false;
    span uses = sp_decided_span(&self->place, split, side, split->first);
    return uses.most - uses.least > FAR_END;
}

/* Leaves one side in the pool, and narrows the current node to the other. */
static void split_node(explorer *self, const branch *split, bool held_witness) {
    bool dives = !isfinite(self->best->cutoff) && split->level > 0.3;
    int side = dives || split->gains[SIDE_UP] <= split->gains[SIDE_DOWN] ? SIDE_UP : SIDE_DOWN;
    if (is_endless(self, split, side) && ++self->endless_steps > MOST_ENDLESS_STEPS)
        side = split->threshold < 0 ? SIDE_UP : SIDE_DOWN;
    double distance = is_endless(self, split, !side) ? fabs(split->threshold) : 0;
    sp_domain_copy(&self->sibling, &self->place);
    sp_take_side(&self->brancher, &self->sibling, split, !side);
    sp_take_side(&self->brancher, &self->place, split, side);
    sp_check_witness(self->owner, self->place.model, self->best->cutoff, held_witness,
                     sp_holds_witness(&self->place) || sp_holds_witness(&self->sibling),
                     "a node lost the witness");
    tree_node *other = sp_node_new(self->pool, self->memory);
    other->bound = self->current->bound;
    describe(self, other, split, !side);
    other->estimate +=
        1e-9 * distance * (self->relaxed.lp->simplex->cost_scale + fabs(other->estimate));
    store(self, other, &self->sibling);
    sp_pool_put(self->pool, other);
    describe(self, self->current, split, side);
}

/* Whether the LP has found the node's best solution, and its bound falls short only by rounding. */
static bool is_all_but_proved(const explorer *self) {
    return self->place.model->ranges.num_divisible > 0 && self->relaxed.lp->num_fractional == 0 &&
           sp_is_beyond_doubt(self->best, self->current->bound);
}

/* With only divisible sets free, a node has one solution that counts. Returns whether the LP has
 * found it, and the bound proves that. */
static bool offer_only_solution(explorer *self) {
    const incumbent *best = self->best;
    double value = self->relaxed.lp->value;
    double allowed = best->scale.is_integral
                         ? 0.5
                         : LOSS_TO_ROUNDING * (fabs(value) + best->scale.smallest) + best->blur;
    return self->is_solved && self->relaxed.lp->num_fractional == 0 &&
           value - self->current->bound <= allowed &&
           sp_offer_levels(self->relaxed.lp, &self->place, self->best);
}

/* For a node that is not split. */
static void finish_leaf(explorer *self) {
    const domain *place = &self->place;
    basket chosen = {.memory = sp_arena_open(self->owner)};
    sp_list_in(place, &chosen);
    if (chosen.count == place->num_live)
        sp_offer_uses(self->best, place->model, sp_basket_view(&chosen));
    else if (sp_wants_only_best(self->best) || !offer_only_solution(self))
        sp_note_doubt(self->best, place->model, self->current->bound);
    sp_arena_close(chosen.memory);
}

static bool hand_to_stack(explorer *self) {
    domain with_cuts = self->place;
    with_cuts.model = self->relaxed.lp->model;
    return sp_hand_off(self->owner, &self->to_stack, &with_cuts, &self->relaxed.lp->prices,
                       self->best, self->best->cutoff);
}

/* Returns false if nothing is left to find in the domain. */
static bool cut_node(explorer *self) {
    run *owner = self->owner;
    if (!self->is_solved || self->relaxed.lp->num_fractional == 0 ||
        self->place.model->is_partial || !sp_is_round_due(owner, &self->pace))
        return true;
    int64_t started = owner->work;
    double before = self->relaxed.lp->value, cutoff = self->best->cutoff;
    self->current->made_by.level = -1; /* its gain is already on record */
    bool is_alive = !sp_cut_node(&self->relaxed, &self->place) || bound_node(self);
    double gain = (self->is_solved ? self->relaxed.lp->value : cutoff) - before;
    bool is_real = isfinite(gain) && gain > NOISE_IN_GAIN * self->relaxed.lp->simplex->cost_scale;
    sp_note_yield(&self->pace.rounds, is_real ? gain : 0, owner->work - started);
    return is_alive;
}

/* Returns false if the node is finished, and true if it has become a part of itself. */
static bool visit(explorer *self, bool is_resumed) {
    run *owner = self->owner;
    domain *place = &self->place;
    bool held_witness = sp_holds_witness(place);
    int64_t started = owner->work;
    sp_count_node(owner);
    sp_narrow_by_cutoff(owner, place, self->best->cutoff, false);
    bool is_alive = propagate(self);
    if (is_alive && is_resumed)
        sp_resume_start(&self->relaxed, place, self->current);
    if (is_alive)
        sp_drop_idle_cuts(&self->relaxed, place);
    is_alive = is_alive && bound_node(self);
    int64_t bounding_work = owner->work - started;
    is_alive = is_alive && !hand_to_stack(self) && cut_node(self);
    is_alive = is_alive && !sp_solve_if_split(owner, &self->to_parts, place, self->best,
                                              self->to_stack.node_work);
    started = owner->work;
    branch split;
    if (is_alive && !is_all_but_proved(self) &&
        sp_choose_branch(&self->brancher, self->relaxed.lp, place, self->best->cutoff, &split)) {
        split_node(self, &split, held_witness);
        int64_t work = bounding_work + owner->work - started;
        sp_note_node_work(&self->to_stack, work);
        sp_note_yield(&self->pace.branches, sqrt(split.gains[SIDE_DOWN] * split.gains[SIDE_UP]),
                      work);
        return true;
    }
    if (is_alive && self->num_fixed > 0 && place->model->ranges.num_divisible > 0) {
        self->current->made_by.level = -1; /* the LP has yet to see what is left */
        return true;
    }
    if (is_alive)
        finish_leaf(self);
    /* With several solutions wanted, the witness stays within the cutoff after it is found. */
    sp_check_witness(owner, place->model, self->best->cutoff,
                     held_witness && sp_wants_only_best(self->best) &&
                         !(is_alive && isfinite(self->best->doubt)),
                     false, "pruning lost the witness");
    return false;
}

static bool is_worth_following(explorer *self) {
    double best_waiting = sp_pool_best_estimate(self->pool), cutoff = self->best->cutoff;
    return !isfinite(cutoff) || !isfinite(best_waiting) ||
           self->current->estimate <= best_waiting + PLUNGE_PART * MAX(cutoff - best_waiting, 0);
}

bool sp_plunge(explorer *self, int64_t deadline) {
    tree_node *node = self->current = sp_pool_take(self->pool);
    if (!node)
        return false;
    self->endless_steps = 0;
    bool is_alive = !sp_is_hopeless(self->best, node->bound);
    if (is_alive) {
        sp_node_load(node, &self->place);
        is_alive =
            !(self->pool->is_for_stack && sp_visit_with_stack(self, deadline)) && visit(self, true);
    }
    while (is_alive && self->owner->work < deadline && is_worth_following(self))
        is_alive = visit(self, false);
    if (is_alive)
        store(self, node, &self->place);
    if (self->best->doubt < (double)INFINITY)
        sp_pool_doubt(self->pool, self->best->doubt);
    self->current = NULL;
    (is_alive ? sp_pool_put : sp_pool_close)(self->pool, node);
    sp_spend(self->owner, 100);
    return true;
}
