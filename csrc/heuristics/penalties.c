/* After Umetani's weighting search. Here a weight is its row's multiplier plus a surcharge, so the
 * walk sees reduced costs, and needs only a small surcharge to reach a solution. */
#include "heuristics/penalties.h"

#include "heuristics/moves.h"

/* A weight rises by this part of the mean surcharge. */
#define RISE_PART 0.4
/* The surcharges keep this part when they fall. */
#define KEPT_PART 0.6
/* The first surcharge, as a part of the mean reduced cost. */
#define FIRST_SURCHARGE 0.3
/* A set that was moved stays as it is for up to this many steps. */
#define LONGEST_TABU 4
/* A step with no move seldom counts, or a tabu would be over before it had any effect. */
#define IDLE_STEP_CHANCE 0.1
/* A round ends with a few passes over the model, so its steps get this many passes' work. */
#define PASSES_PER_ROUND 4
/* A broken limit's toll, as a part of the surcharge on a typical breach. */
#define TOLL_PART 0.5
/* While falls do not help, the weights also dip below the multipliers, by this part more each time
 * and up to this part. Otherwise no move might ever break a row. */
#define DIP_PART 0.005
#define DEEPEST_DIP 0.1
/* To leave a solution, the best of this many moves is made. */
#define SAMPLED_PUSHES 20
/* Surcharges that have grown this many times with no fall have drowned the costs, and begin again.
 * They may then grow further, in case that was too little, but stay finite. */
#define FIRST_GROWTH 100.0
#define FURTHER_GROWTH 1.5
#define MOST_GROWTH 1e12

typedef struct sides {
    double *under, *over;
} sides;

static sides weights_of(const walk *self, int32_t row) {
    if (row < self->model->num_items)
        return (sides){&self->items[row].under, &self->items[row].over};
    walk_limit *limit = &self->limits[row - self->model->num_items];
    return (sides){&limit->under, &limit->over};
}

typedef struct rescaling {
    double kept, added, dip;
} rescaling;

/* Returns the row's surcharge for a typical breach. */
static double rescale_row(walk *self, const penalties *state, int32_t row, rescaling by) {
    sides weights = weights_of(self, row);
    span ends = sp_row_ends(self->model, row);
    double *weight_of[] = {weights.under, weights.over}, unit = state->units[row];
    bool exists[] = {isfinite(ends.least), isfinite(ends.most)};
    bool is_equality = ends.least == ends.most;
    double sum = 0, highest = 0;
    for (int side = 0; side < 2; side++) {
        double base = side == 0 ? state->multipliers[row] : -state->multipliers[row];
        base = is_equality ? base : MAX(base, 0);
        double surcharge = by.kept * (*weight_of[side] - base) + by.added / unit;
        surcharge = is_equality ? surcharge : MAX(-base, surcharge - by.dip * base);
        *weight_of[side] = base + surcharge;
        sum += exists[side] ? fabs(surcharge) : 0;
        highest = exists[side] ? MAX(highest, surcharge) : highest;
    }
    if (row >= self->model->num_items && !is_equality)
        self->limits[row - self->model->num_items].toll = TOLL_PART * unit * highest;
    return unit * sum / (exists[0] && exists[1] ? 2 : 1);
}

/* Also sets the rise by the surcharges that are left. */
static void rescale(walk *self, penalties *state, rescaling by) {
    int32_t num_rows = sp_num_rows(self->model);
    double sum = 0;
    for (int32_t row = 0; row < num_rows; row++)
        sum += rescale_row(self, state, row, by);
    state->rise = MAX(state->least_rise, RISE_PART * sum / MAX(num_rows, 1));
    sp_spend(self->owner, 15 * (int64_t)num_rows);
    sp_walk_refresh(self);
}

static double penalty_of(const walk *self, int32_t row) {
    if (row >= self->model->num_items) {
        const walk_limit *limit = &self->limits[row - self->model->num_items];
        return sp_limit_penalty(limit, limit->total);
    }
    double excess = sp_walk_excess(self, row);
    return excess * (excess > 0 ? self->items[row].over : -self->items[row].under);
}

static double penalised_value(const walk *self) {
    double sum = self->value;
    for (int32_t place = 0; place < self->broken.count; place++)
        sum += penalty_of(self, self->broken.entries[place]);
    sp_spend(self->owner, 8 * (int64_t)self->broken.count);
    return sum;
}

static double mean_reduced_cost(const walk *self, const double *multipliers) {
    const model *of = self->model;
    double sum = 0, costs = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        double reduced = of->costs[set];
        FOR_EACH (item, of->items_of, set)
            reduced -= multipliers[item];
        FOR_EACH_WEIGHT (row, weight, of, set)
            reduced -= weight * multipliers[of->num_items + row];
        sum += fabs(reduced) / MAX(1, sp_length(of->items_of, set) + sp_weights_in(of, set));
        costs += fabs(of->costs[set]);
    }
    sp_spend(self->owner, sp_pass_work(of));
    return costs > 0 ? MAX(sum, 1e-3 * costs) / of->num_sets : 1;
}

/* Gives each item one set, or returns false. */
static bool assign_all(walk *self) {
    for (int32_t item = 0; item < self->model->num_items; item++)
        while (sp_walk_excess(self, item) != 0) {
            move found = sp_find_mending_move(self, item, true, INT64_MAX);
            if (found.count == 0)
                return false;
            sp_make_move(self, &found);
        }
    return true;
}

static int32_t find_pinned(const model *of) {
    int32_t count = 0, last = -1;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0) {
            count++;
            last = set;
        }
    return count == 1 && sp_range_of(of, last) >= 0 ? last : -1;
}

penalties sp_begin_penalties(walk *self, arena *memory, const double *multipliers) {
    const model *of = self->model;
    double first = FIRST_SURCHARGE * mean_reduced_cost(self, multipliers);
    penalties state = {.multipliers = multipliers,
                       .units = NEW(memory, double, sp_num_rows(of)),
                       .pinned = find_pinned(of),
                       .least_rise = 1e-3 * first,
                       .first_surcharge = first,
                       .most_rise = FIRST_GROWTH * first,
                       .shifts = sp_allowed(self->owner, USE_SHIFTS) && sp_is_assignment(of)};
    for (int32_t item = 0; item < of->num_items; item++)
        state.units[item] = 1;
    for (int32_t row = 0; row < of->limits.count; row++) {
        double sum = 0;
        for (int32_t at = self->sets_in.starts[row]; at < self->sets_in.starts[row + 1]; at++)
            sum += fabs(self->weights_in[at]);
        double unit = sum > 0 ? sum / sp_length(self->sets_in, row) : 1;
        state.units[of->num_items + row] = unit;
    }
    rescale(self, &state, (rescaling){.added = first});
    self->steps = LONGEST_TABU + 1;
    state.shifts = state.shifts && assign_all(self);
    return state;
}

static move find_cheaper(walk *self, const penalties *state, int32_t set) {
    if (set == state->pinned)
        return (move){.change = INFINITY};
    return sp_find_move_of(self, set, self->model->costs[set] > 0 ? -1 : 1, state->shifts);
}

/* Makes the move that lowers a set's cost, if it gains even with the penalties. */
static void cheapen(walk *self, const penalties *state, int32_t set) {
    move found = find_cheaper(self, state, set);
    if (found.change < -1e-6 * state->least_rise)
        sp_make_move(self, &found);
    sp_spend(self->owner, 10);
}

/* A solution's divisible sets are made as cheap as its limits allow, and then it is offered. */
static void offer(walk *self, incumbent *best) {
    const range_block *ranges = &self->model->ranges;
    for (int32_t range = 0; range < ranges->count && ranges->num_divisible > 0; range++) {
        int32_t set = ranges->sets[range];
        if (!ranges->is_divisible[range] || self->costly.place_of[set] < 0)
            continue;
        move found = sp_find_move_of(self, set, self->model->costs[set] > 0 ? -1 : 1, false);
        if (sp_walk_limit_change(self, set, found.steps[0]) == 0)
            sp_make_move(self, &found);
    }
    sp_walk_offer(self, best);
}

static void cheapen_all(walk *self, const penalties *state, incumbent *best) {
    const roster *costly = &self->costly;
    int32_t first = sp_random_below(&self->random, costly->count);
    for (int32_t left = costly->count; left > 0 && costly->count > 0; left--)
        cheapen(self, state, costly->entries[((int64_t)first + left) % costly->count]);
    if (self->broken.count == 0)
        offer(self, best);
}

/* Makes the best of a sample of the moves that lower the value, whatever it breaks. */
static void push_down(walk *self, const penalties *state) {
    move best = {.change = INFINITY};
    self->steps++;
    for (int32_t left = MIN(self->costly.count, SAMPLED_PUSHES); left > 0; left--) {
        int32_t set = sp_walk_any(self, &self->costly);
        if (self->moved_at[set] >= self->steps - 2)
            continue;
        move found = find_cheaper(self, state, set);
        best = found.change < best.change ? found : best;
    }
    sp_make_move(self, &best);
    sp_spend(self->owner, 50);
}

/* Mends a broken row if that gains, and otherwise weighs it more. Then tries to save a cost. */
static void take_step(walk *self, const penalties *state) {
    int32_t row = sp_walk_any(self, &self->broken);
    int64_t tabu_from = self->steps - sp_random_below(&self->random, LONGEST_TABU);
    move found = sp_find_mending_move(self, row, state->shifts, tabu_from);
    self->steps += found.change < 0 || sp_random_fraction(&self->random) < IDLE_STEP_CHANCE;
    if (found.change < 0)
        sp_make_move(self, &found);
    else
        sp_walk_weigh(self, row, state->rise / state->units[row]);
    if (self->costly.count == 0 || self->broken.count == 0)
        return;
    int32_t set = sp_walk_any(self, &self->costly);
    if (self->moved_at[set] < tabu_from)
        cheapen(self, state, set);
}

/* Keeps each set with a range below the uses at which it alone would pass the cutoff. */
static void cap_ranges(walk *self, const penalties *state, const incumbent *best) {
    const model *of = self->model;
    double room = best->cutoff - of->offset;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0)
            room -= of->costs[set] *
                    (of->costs[set] > 0 ? self->spans[set].least : self->spans[set].most);
    for (int32_t range = 0; range < of->ranges.count && isfinite(room) && room >= 0; range++) {
        int32_t set = of->ranges.sets[range];
        span *uses = &self->spans[set];
        if (of->costs[set] == 0)
            continue;
        double length = room / fabs(of->costs[set]);
        length = of->ranges.is_divisible[range] ? length * (1 - 1e-6) : floor(length);
        if (of->costs[set] > 0)
            uses->most = MIN(uses->most, uses->least + length);
        else
            uses->least = MAX(uses->least, uses->most - length);
        double wanted = set == state->pinned ? copysign(INFINITY, of->costs[set]) : self->uses[set];
        double step = MAX(uses->least, MIN(wanted, uses->most)) - self->uses[set];
        if (step != 0)
            sp_walk_move(self, set, step);
    }
    sp_spend(self->owner, 2 * (int64_t)of->num_sets);
}

static void end_round(walk *self, penalties *state, bool falls) {
    state->num_falls = falls ? state->num_falls + (state->num_falls < INT32_MAX) : 0;
    rescaling by = {.kept = falls ? KEPT_PART : 1,
                    .dip = MIN(DIP_PART * state->num_falls, DEEPEST_DIP)};
    if (state->rise > state->most_rise) {
        by = (rescaling){.added = state->first_surcharge};
        state->most_rise = MIN(FURTHER_GROWTH * state->most_rise, MOST_GROWTH * state->least_rise);
    }
    rescale(self, state, by);
}

void sp_lower_penalties(walk *self, penalties *state, incumbent *best, int64_t deadline) {
    run *owner = self->owner;
    int64_t round_work = PASSES_PER_ROUND * sp_pass_work(self->model);
    for (double capped_at = INFINITY; owner->work < deadline && !sp_is_proved(best);) {
        if (self->model->ranges.count > 0 && best->cutoff < capped_at)
            cap_ranges(self, state, best);
        capped_at = best->cutoff;
        int64_t end = MIN(deadline, sp_deadline(owner, round_work));
        while (self->broken.count > 0 && owner->work < end)
            take_step(self, state);
        bool is_solution = self->broken.count == 0;
        if (is_solution) {
            offer(self, best);
            push_down(self, state);
        }
        end_round(self, state,
                  is_solution || (state->pinned < 0 && penalised_value(self) > best->cutoff));
        cheapen_all(self, state, best);
        sp_spend(owner, 100);
    }
}
