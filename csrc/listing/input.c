/* Narrowing the domain before a listing. Unlike presolve, this keeps every solution. */
#include "listing/input.h"

#include "listing/order.h"
#include "lp/relaxation.h"

/* Any multipliers are valid, so a long LP is cut short: after this much work, and these passes. */
#define LP_WORK 100000000
#define LP_PASSES 300
/* Up to here, every number of uses is a double. */
#define MOST_USES 1e15

static model with_limit(run *owner, arena *memory, const model *of, const double *weights_by_set,
                        limit_row ends) {
    int64_t room = (int64_t)sp_num_weights(of) + of->num_sets;
    int32_t *starts = NEW(memory, int32_t, of->num_sets + 1), filled = starts[0] = 0;
    int32_t *rows = NEW(memory, int32_t, room), added = of->limits.count;
    double *weights = NEW(memory, double, room);
    for (int32_t set = 0; set < of->num_sets; starts[++set] = filled) {
        FOR_EACH_WEIGHT (row, weight, of, set) {
            rows[filled] = row;
            weights[filled++] = weight;
        }
        rows[filled] = added;
        weights[filled] = weights_by_set[set];
        filled += weights_by_set[set] != 0;
        sp_spend(owner, 4 + 2 * (int64_t)sp_weights_in(of, set));
    }
    limit_row *list = NEW(memory, limit_row, added + 1);
    for (int32_t row = 0; row <= added; row++)
        list[row] = row < added ? of->limits.list[row] : ends;
    model made = *of;
    made.limits = (limit_block){added + 1, 0, list, {starts, rows}, weights};
    return made;
}

/* Counts the ends of ranges that are too far to list up to, and names the first set with one. */
static int32_t count_far_ends(listing_input *self) {
    const range_block *ranges = &self->model->ranges;
    int32_t count = 0;
    self->endless_set = -1;
    for (int32_t range = ranges->count - 1; range >= 0; range--) {
        span uses = sp_span(&self->domain, ranges->sets[range]);
        int32_t far = (uses.least < -MOST_USES) + (uses.most > MOST_USES);
        self->endless_set = far ? ranges->sets[range] : self->endless_set;
        count += far;
    }
    return count;
}

/* Goes on for as long as that gives more ranges an end. */
static bool propagate(run *owner, listing_input *self) {
    for (int32_t before = INT32_MAX, far;; before = far) {
        if (!sp_propagate(owner, &self->domain))
            return false;
        far = count_far_ends(self);
        if (far == 0 || far == before)
            return true;
    }
}

/* A solution exceeds the bound by the reduced cost of each use that is away from its cheap end. */
static void add_price_cut(run *owner, arena *memory, listing_input *self, const prices *priced) {
    const domain *within = &self->domain;
    double *weights = NEW_ZEROS(memory, double, self->model->num_sets);
    double end = sp_slack(priced, self->cutoff), magnitude = end;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (within->state[set] != SET_FREE)
            continue;
        span uses = sp_span(within, set);
        weights[set] = priced->reduced[set];
        double cheapest = weights[set] * (weights[set] > 0 ? uses.least : uses.most);
        end += cheapest;
        magnitude += fabs(cheapest);
    }
    limit_row ends = {-INFINITY, end + 1e-9 * magnitude, 0, false};
    self->priced = with_limit(owner, memory, &self->ruled, weights, ends);
    self->priced.limits.num_cuts = 1;
    self->item_prices = NEW_COPY(memory, double, priced->multipliers, self->model->num_items);
    sp_release(memory, weights);
}

/* Returns false if the LP shows that no solution is within the cutoff. */
static bool narrow_by_prices(run *owner, arena *memory, listing_input *self) {
    arena *scratch = sp_arena_open(owner);
    domain *within = &self->domain;
    within->model = self->model;
    relaxation *lp = sp_relaxation_new(owner, scratch, self->model);
    sp_relaxation_start(lp, within);
    int64_t deadline = sp_deadline(owner, LP_WORK + LP_PASSES * sp_pass_work(self->model));
    bool is_open = sp_relaxation_solve(lp, within, self->cutoff, deadline) != LP_HOPELESS;
    if (is_open) {
        sp_price(owner, within, &lp->prices);
        is_open = lp->prices.bound <= self->cutoff;
    }
    if (is_open && isfinite(lp->prices.bound)) {
        add_price_cut(owner, memory, self, &lp->prices);
        sp_fix_by_cost(owner, within, &lp->prices, self->cutoff);
    }
    sp_arena_close(scratch);
    within->model = &self->ruled;
    return is_open && propagate(owner, self);
}

void sp_prepare_listing(run *owner, arena *memory, listing_input *self) {
    const model *of = self->model;
    self->endless_set = -1;
    self->is_empty = self->cutoff == (double)-INFINITY;
    if (self->is_empty)
        return;
    bool has_cutoff = isfinite(self->cutoff), is_whole = self->scale.is_integral;
    limit_row ends = {-INFINITY, self->cutoff - of->offset, is_whole, is_whole};
    self->ruled = has_cutoff ? with_limit(owner, memory, of, of->costs, ends) : *of;
    self->priced = self->ruled;
    self->domain = sp_domain_new(memory, &self->ruled);
    self->is_empty = !propagate(owner, self);
    if (self->is_empty || self->endless_set >= 0)
        return;
    if (has_cutoff && self->domain.num_live > 0 && sp_allowed(owner, USE_COST_FIXING) &&
        sp_highest_value(&self->domain) > self->cutoff)
        self->is_empty = !narrow_by_prices(owner, memory, self);
    if (!self->is_empty)
        self->item_order = sp_order_items(owner, memory, &self->domain);
}
