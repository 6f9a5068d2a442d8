/* Rounds of reductions, for as long as they pay. */
#include "root/simplify.h"

#include "learning/encoding.h"
#include "learning/probing.h"
#include "model/witness.h"
#include "presolve/components.h"
#include "presolve/reductions.h"

#define MOST_REDUCTION_ROUNDS 6
/* Another round follows if the last removed this part of the entries. */
#define LEAST_REDUCTION 0.05
/* The searches of a round may cost this many passes over the model. */
#define PASSES_PER_ROUND 20
/* Probing gets this part of the budget, once that is enough passes to repay setting it up. Without
 * limits, the search for sets that shut an item out finds nearly as much for less. */
#define PROBING_PART 0.1
#define LEAST_PROBING_PASSES 30

/* Returns whether anything was found. */
static bool find_reductions(root *self, reduction *found) {
    sp_reduce_nested_items(found);
    if (sp_wants_only_best(self->best)) {
        sp_reduce_duplicate_sets(found);
        sp_reduce_dominated_sets(found);
    }
    sp_reduce_blocking_sets(found);
    sp_compact(&self->domain);
    bool has_any = !sp_is_untouched(&self->domain);
    for (int32_t item = 0; item < self->model->num_items; item++)
        has_any |= found->implied_by[item] != NO_ITEM;
    return has_any;
}

static progress reduce(root *self, bool is_restricted) {
    run *owner = self->owner;
    const model *of = self->model;
    arena *memory = sp_arena_open(owner);
    reduction found = {.owner = owner,
                       .memory = memory,
                       .model = of,
                       .sets_of = sp_sets_of_items(owner, memory, of),
                       .state = self->domain.state,
                       .implied_by = NEW(memory, int32_t, of->num_items),
                       .deadline = sp_deadline(owner, PASSES_PER_ROUND * sp_pass_work(of))};
    for (int32_t item = 0; item < of->num_items; item++)
        found.implied_by[item] = NO_ITEM;
    bool has_any = find_reductions(self, &found);
    sp_check_witness(owner, of, self->best->cutoff, of->witness && !found.swapped_witness,
                     sp_holds_witness(&self->domain), "presolve lost the witness");
    progress result =
        has_any || !is_restricted ? sp_root_restrict(self, found.implied_by) : STILL_OPEN;
    sp_arena_close(memory);
    return result;
}

static progress probe(root *self, int64_t budget) {
    const model *of = self->model;
    double work = PROBING_PART * (double)budget;
    bool pays = of->limits.count > of->limits.num_cuts && !of->is_partial &&
                work >= LEAST_PROBING_PASSES * (double)sp_pass_work(of);
    if (!sp_use(self->owner, USE_PROBING, pays) || !sp_can_encode(of))
        return STILL_OPEN;
    bool held_witness = sp_holds_witness(&self->domain);
    bool is_feasible = sp_probe(self->owner, &self->domain,
                                pays ? (int64_t)work : PASSES_PER_ROUND * sp_pass_work(of));
    sp_check_witness(self->owner, of, self->best->cutoff, held_witness,
                     is_feasible && sp_holds_witness(&self->domain), "probing lost the witness");
    return is_feasible ? STILL_OPEN : FINISHED;
}

static progress settle_components(root *self, int64_t budget) {
    if (!sp_allowed(self->owner, USE_COMPONENTS) || !sp_wants_only_best(self->best))
        return STILL_OPEN;
    if (!sp_settle_components(self->owner, &self->domain, self->best, self->solve, budget,
                              self->deadline))
        return FINISHED;
    return sp_is_untouched(&self->domain) ? STILL_OPEN : sp_root_restrict(self, NULL);
}

progress sp_simplify(root *self, int64_t budget) {
    if (probe(self, budget))
        return FINISHED;
    bool is_restricted = !sp_is_untouched(&self->domain);
    if (is_restricted && sp_root_restrict(self, NULL))
        return FINISHED;
    for (int32_t round = 0; round < MOST_REDUCTION_ROUNDS && sp_allowed(self->owner, USE_PRESOLVE);
         round++) {
        int32_t before = sp_num_entries(self->model);
        if (reduce(self, is_restricted || round > 0))
            return FINISHED;
        if (sp_num_entries(self->model) >= (1 - LEAST_REDUCTION) * before)
            break;
    }
    return settle_components(self, budget);
}
