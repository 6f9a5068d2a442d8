/* Choosing what to rewrite, and in which order. */
#include "restate/restate.h"

#include "model/witness.h"
#include "restate/edits.h"
#include "restate/symmetry.h"

/* Items with more sets than this, on average, are the body of a wide model, and are not copied. */
#define LONGEST_MEAN_ITEM 40
/* Clashes are written out pair by pair only where there are more items than this part of the sets.
 */
#define ITEMS_PER_SET_FOR_CLIQUES 0.5
/* A model of items alone is rewritten only if cliques save this part of them. */
#define LEAST_SAVED_PART 0.1
#define MOST_ROUNDS 4
/* A wider model lists its sets outright, and has no colours or machines to swap. */
#define MOST_SETS_PER_ROW 100
#define MOST_PURE_SETS_PER_ROW 4

/* Whether most items need several sets, so that equal sets may be of use. */
static bool needs_many(const model *of) {
    int32_t count = 0;
    for (int32_t item = 0; item < of->num_items; item++)
        count += of->lower[item] > 1;
    return count > of->num_items / 2;
}

static bool may_have_cliques(const model *of) {
    int32_t count = 0;
    for (int32_t item = 0; item < of->num_items; item++)
        count += of->lower[item] != of->upper[item];
    return count > ITEMS_PER_SET_FOR_CLIQUES * of->num_sets &&
           sp_num_entries(of) <= LONGEST_MEAN_ITEM * (int64_t)of->num_items;
}

/* Returns whether there were enough copies to hide a symmetry, or which rows are items. */
static bool merge_copies(draft *self, bool keeps_all) {
    const model *of = self->source;
    bool merges = sp_use(self->owner, USE_MERGING, !sp_is_pure(of) || needs_many(of));
    int32_t num_dropped = merges ? sp_merge_equal_rows(self) : 0;
    num_dropped += merges ? sp_drop_sums(self) : 0;
    int64_t num_changes = self->num_changes;
    sp_tidy_rows(self);
    if (!merges)
        return false;
    num_dropped += self->num_changes > num_changes ? sp_merge_equal_rows(self) : 0;
    bool has_many = num_dropped > LEAST_SAVED_PART * sp_num_rows(of);
    if (keeps_all || !sp_merge_equal_sets(self))
        return has_many;
    sp_tidy_rows(self);
    return true;
}

/* Returns whether the model is better for it. */
static bool edit(draft *self, bool keeps_all) {
    run *owner = self->owner;
    bool is_needed = !sp_is_pure(self->source) || sp_forced(owner, USE_RESTATING);
    for (int64_t round = 0, before = -1;
         is_needed && round < MOST_ROUNDS && self->num_changes > before; round++) {
        before = self->num_changes;
        sp_simplify_sets(self, keeps_all);
        if (self->num_changes > before)
            sp_tidy_rows(self);
    }
    if (is_needed && sp_add_total_capacity(self))
        sp_tidy_rows(self);
    if (is_needed)
        sp_split_big_rows(self);
    if (sp_allowed(owner, USE_CLIQUES))
        is_needed |= sp_merge_cliques(self) > LEAST_SAVED_PART * self->source->num_items;
    if (is_needed && sp_allowed(owner, USE_COMPLEMENTS))
        sp_complement_sets(self);
    return is_needed;
}

static bool has_new_item(const draft *self) {
    for (int32_t row = self->has_items ? self->source->num_items : 0; row < self->num_rows; row++)
        if (sp_is_unit_row(self, &self->rows[row]))
            return true;
    return false;
}

void sp_restate_uses(const restatement *self, double *uses) {
    const model *of = self->model;
    sp_step_forward(&self->steps, uses);
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t range = sp_range_of(of, set);
        uint8_t state = of->given ? of->given[set] : SET_FREE;
        span allowed =
            range >= 0 ? of->ranges.spans[range] : (span){state == SET_IN, state != SET_OUT};
        uses[set] = sp_is_divisible(of, set) ? uses[set] : sp_nearest_integer(uses[set]);
        uses[set] = MAX(allowed.least, MIN(uses[set], allowed.most));
    }
}

static bool is_worth_drafting_items(run *owner, const model *of) {
    if (sp_forced(owner, USE_RESTATING))
        return sp_allowed(owner, USE_SIFTING); /* so that tests take both ways */
    if (sp_is_pure(of))
        return may_have_cliques(of) || needs_many(of);
    return sp_num_entries(of) <= LONGEST_MEAN_ITEM * (int64_t)of->num_items + sp_num_weights(of) ||
           needs_many(of);
}

static bool may_be_symmetric(const model *of) {
    return of->num_sets <=
           (sp_is_pure(of) ? MOST_PURE_SETS_PER_ROW : MOST_SETS_PER_ROW) * (int64_t)sp_num_rows(of);
}

static void impose_order(draft *self, const domain *all, ordering order) {
    for (int32_t set = 0; set < self->num_sets; set++)
        self->spans[set] = sp_span(all, set);
    for (int32_t place = 0; place < order.count; place++)
        sp_add_row(self,
                   (row_term[]){{order.list[place].follower, 1}, {order.list[place].leader, -1}}, 2,
                   -INFINITY, 0);
    sp_tidy_rows(self);
}

/* Returns whether a solution may have been lost to another that is numbered differently. */
static bool rewrite(run *owner, arena *scratch, domain *all, bool keeps_all, bool seeks_swaps,
                    restatement *made) {
    const model *of = all->model;
    bool has_items = is_worth_drafting_items(owner, of), is_drafted = has_items || !sp_is_pure(of);
    if (!sp_is_pure(of) && (of->ranges.count > 0 || has_items) &&
        (made->is_infeasible = !sp_propagate(owner, all)))
        return false;
    draft edited =
        is_drafted ? sp_draft_new(owner, scratch, all, has_items, &made->steps) : (draft){0};
    made->is_half_done = is_drafted && merge_copies(&edited, keeps_all);
    ordering order =
        seeks_swaps && !made->is_half_done ? sp_break_symmetry(owner, scratch, all) : (ordering){0};
    /* Rows of both signs would take a pure model off its fast paths. */
    order.count = sp_is_pure(of) && !sp_forced(owner, USE_SYMMETRY) ? 0 : order.count;
    bool is_ordered = order.count + order.num_put_out > 0;
    if ((!is_drafted && !is_ordered) ||
        (made->is_infeasible = is_ordered && !sp_propagate(owner, all)))
        return false;
    edited = is_drafted ? edited : sp_draft_new(owner, scratch, all, has_items, &made->steps);
    if (is_ordered)
        impose_order(&edited, all, order);
    bool is_better = made->is_half_done || (edit(&edited, keeps_all) &&
                                            (edited.num_changes > 0 || has_new_item(&edited)));
    made->is_infeasible = edited.is_infeasible;
    if ((is_better || is_ordered) && !made->is_infeasible)
        made->model = sp_model_of_draft(&edited, made->steps.memory);
    return is_ordered;
}

restatement sp_restate(run *owner, arena *memory, const model *of, bool keeps_all) {
    restatement made = {.steps = {.memory = memory}};
    bool seeks_swaps = !keeps_all && sp_use(owner, USE_SYMMETRY, may_be_symmetric(of));
    if (!sp_allowed(owner, USE_RESTATING) ||
        (sp_is_pure(of) && !seeks_swaps && !is_worth_drafting_items(owner, of)))
        return made;
    arena *scratch = sp_arena_open(owner);
    domain all = sp_domain_new(scratch, of);
    bool is_ordered = rewrite(owner, scratch, &all, keeps_all, seeks_swaps, &made);
    sp_arena_close(scratch);
    if (made.model && of->witness && !is_ordered) {
        double *witness = NEW_COPY(memory, double, of->witness, of->num_sets);
        sp_restate_uses(&made, witness);
        made.model->witness = witness;
        sp_check_witness_fits(owner, made.model, "restating lost the witness");
    }
    return made;
}
