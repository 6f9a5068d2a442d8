/* The first model of a problem with uses or limits. An item, or the count, becomes a limit if it
 * has a set with a range. Decimal weights become whole numbers. */
#include "base/decimals.h"
#include "model/domain.h"
#include "model/prepare.h"
#include "model/scaling.h"

#define SCALING_ROUNDS 4

typedef struct preparer {
    run *owner;
    arena *memory;
    const setpart_problem *problem;
    purpose why;
    preparation made;
    range_list ranges;
    int32_t num_moved; /* the first limits, which were items or the count */
    limit_draft limits;
} preparer;

static lists callers_items(const preparer *self) {
    return (lists){self->problem->starts, self->problem->items};
}

static bool has_negative_uses(const setpart_problem *problem) {
    for (int32_t set = 0; problem->rules.min_uses && set < problem->num_sets; set++)
        if (problem->rules.min_uses[set] < 0)
            return true;
    return false;
}

/* An item with room for one use holds its sets to that, and may then stay an item. */
static bool is_held_to_one(const preparer *self, int32_t set) {
    FOR_EACH (item, callers_items(self), set)
        if (sp_problem_upper(self->problem, item) <= 1)
            return true;
    return false;
}

static void find_ranges(preparer *self) {
    const setpart_problem *problem = self->problem;
    if (!problem->rules.min_uses && !problem->rules.divisible)
        return;
    bool may_tighten = self->why != FOR_NAMING && !has_negative_uses(problem);
    uint8_t *given = NEW_ZEROS(self->memory, uint8_t, problem->num_sets);
    for (int32_t set = 0; set < problem->num_sets; set++) {
        span uses = {sp_min_uses(problem, set), sp_max_uses(problem, set)};
        bool divides = self->why == FOR_RELAXING || sp_problem_divides(problem, set);
        if (!divides)
            uses = (span){ceil(uses.least) + 0.0, floor(uses.most)};
        if (uses.least > uses.most) {
            self->made.is_hopeless = true;
            uses.most = uses.least;
        }
        if (may_tighten && uses.most > 1 && uses.least == 0 && is_held_to_one(self, set))
            uses.most = 1;
        /* To the LP, and once it is fixed, a set between whole ends is like any other. */
        if ((self->why == FOR_RELAXING || uses.least == uses.most) &&
            (uses.least == 0 || uses.least == 1) && (uses.most == 0 || uses.most == 1))
            divides = false;
        sp_note_range(&self->ranges, set, uses, divides);
        if (uses.least == uses.most) {
            given[set] = uses.most == 0 ? SET_OUT : SET_IN;
            self->made.model.given = given;
        }
        sp_spend(self->owner, 10);
    }
    self->made.model.ranges = sp_finish_ranges(&self->ranges, problem->num_sets);
}

static void note_row(preparer *self, int32_t row, bool is_moved, int32_t *lower, int32_t *upper) {
    const setpart_problem *problem = self->problem;
    bool is_count = row == problem->num_items;
    int64_t least = is_count ? problem->min_sets : sp_problem_lower(problem, row);
    int64_t most = is_count ? problem->max_sets : sp_problem_upper(problem, row);
    if (is_moved) {
        self->limits.list[self->num_moved] =
            (limit_row){is_count && least == 0 ? (double)-INFINITY : (double)least,
                        most == SETPART_UNLIMITED ? (double)INFINITY : (double)most, 1, true};
        self->made.row_of[row] = ~self->num_moved++;
    } else {
        int32_t item = self->made.row_of[row] = self->made.model.num_items++;
        sp_set_item_ends(&lower[item], &upper[item], least, most, problem->num_sets);
    }
}

/* Leaves `row_of` with an item's number, or the complement of a limit's. Returns whether the count
 * is a row. */
static bool sort_rows(preparer *self) {
    const setpart_problem *problem = self->problem;
    int32_t num_items = problem->num_items, num_moved = 1;
    bool *is_moved = NEW_ZEROS(self->memory, bool, num_items + 1);
    for (int32_t range = 0; range < self->ranges.count; range++)
        FOR_EACH (item, callers_items(self), self->ranges.sets[range]) {
            num_moved += !is_moved[item];
            is_moved[item] = true;
        }
    is_moved[num_items] = self->ranges.count > 0;
    bool counts = problem->min_sets > 0 ||
                  problem->max_sets < (is_moved[num_items] ? SETPART_UNLIMITED : problem->num_sets);
    int32_t *lower = NEW(self->memory, int32_t, num_items + 1);
    int32_t *upper = NEW(self->memory, int32_t, num_items + 1);
    self->limits.list = NEW(self->memory, limit_row, num_moved + problem->rules.num_limits);
    for (int32_t row = 0; row < num_items + counts; row++)
        note_row(self, row, is_moved[row], lower, upper);
    self->made.model.lower = lower;
    self->made.model.upper = upper;
    self->made.has_count = counts && !is_moved[num_items];
    self->limits.count = self->num_moved + problem->rules.num_limits;
    return counts;
}

static void list_items(preparer *self) {
    model *of = &self->made.model;
    of->items_of = callers_items(self);
    if (self->num_moved == 0 && !self->made.has_count)
        return;
    int32_t *starts = NEW(self->memory, int32_t, of->num_sets + 1), filled = starts[0] = 0;
    int32_t *items = NEW(self->memory, int32_t, self->problem->num_entries + of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, callers_items(self), set) {
            items[filled] = self->made.row_of[item];
            filled += self->made.row_of[item] >= 0;
        }
        if (self->made.has_count)
            items[filled++] = of->num_items - 1;
        starts[set + 1] = filled;
        sp_spend(self->owner, 4 + sp_length(callers_items(self), set));
    }
    of->items_of = (lists){starts, items};
}

static void list_weights(preparer *self, bool weighs_count) {
    const setpart_problem *problem = self->problem;
    const problem_rules *rules = &problem->rules;
    int64_t room = (int64_t)rules->num_weights + (self->num_moved > 0 ? problem->num_entries : 0) +
                   (weighs_count ? problem->num_sets : 0);
    int32_t *starts = NEW(self->memory, int32_t, problem->num_sets + 1), filled = starts[0] = 0;
    int32_t *rows = NEW(self->memory, int32_t, room);
    double *weights = self->limits.weights = NEW(self->memory, double, room);
    for (int32_t set = 0; set < problem->num_sets; set++) {
        if (self->num_moved > 0)
            FOR_EACH (item, callers_items(self), set) {
                rows[filled] = ~self->made.row_of[item];
                weights[filled] = 1;
                filled += self->made.row_of[item] < 0;
            }
        if (weighs_count) {
            rows[filled] = self->num_moved - 1;
            weights[filled++] = 1;
        }
        for (int32_t at = rules->starts ? rules->starts[set] : 0;
             rules->starts && at < rules->starts[set + 1]; at++) {
            double factor = rules->factors[rules->limits[at]], weight = rules->weights[at];
            rows[filled] = self->num_moved + rules->limits[at];
            weights[filled] = factor > 0 ? sp_in_decimal_units(weight, factor) : weight;
            filled += weight != 0;
        }
        starts[set + 1] = filled;
        sp_spend(self->owner, 6 + 4 * (int64_t)(filled - starts[set]));
    }
    self->limits.of_set = (lists){starts, rows};
}

/* An upper end, in the units of the weights. Whole sets with weights that are not exact get a part
 * of the tolerance, so that three thirds make 1. */
static double upper_end(double end, double factor, bool has_divisible, span magnitudes) {
    if (!isfinite(end))
        return end;
    if (factor > 0)
        return has_divisible ? sp_meant_units(end, factor) : sp_decimal_floor(end, factor);
    if (has_divisible || magnitudes.most == 0)
        return end;
    return end + MAX(LIMIT_TOLERANCE / 2 * MAX(fabs(end), magnitudes.least),
                     16 * DBL_EPSILON * magnitudes.most);
}

static void set_ends(preparer *self) {
    const problem_rules *rules = &self->problem->rules;
    limit_draft *limits = &self->limits;
    bool *has_divisible = NEW_ZEROS(self->memory, bool, limits->count);
    span *magnitudes = NEW(self->memory, span, limits->count);
    for (int32_t row = 0; row < limits->count; row++)
        magnitudes[row] = (span){INFINITY, 0};
    for (int32_t at = 0; at < limits->of_set.starts[limits->num_sets]; at++) {
        span *seen = &magnitudes[limits->of_set.entries[at]];
        *seen = (span){MIN(seen->least, fabs(limits->weights[at])),
                       MAX(seen->most, fabs(limits->weights[at]))};
    }
    for (int32_t range = 0; range < self->ranges.count; range++)
        FOR_EACH (row, limits->of_set, self->ranges.sets[range])
            has_divisible[row] |= self->ranges.is_divisible[range];
    for (int32_t row = 0; row < limits->count; row++) {
        int32_t own = row - self->num_moved;
        bool divides = has_divisible[row] || self->why == FOR_RELAXING;
        if (own >= 0) {
            double factor = rules->factors[own];
            limits->list[row] = (limit_row){
                -upper_end(-rules->lower[own], factor, divides, magnitudes[row]),
                upper_end(rules->upper[own], factor, divides, magnitudes[row]), factor > 0, false};
        }
        limits->list[row].is_whole = limits->list[row].grain > 0 && !divides;
    }
}

static void use_units(preparer *self, double *units) {
    model *of = &self->made.model;
    double *costs = NEW_COPY(self->memory, double, of->costs, of->num_sets);
    for (int32_t range = 0; range < self->ranges.count; range++) {
        int32_t set = self->ranges.sets[range];
        self->ranges.spans[range].least /= units[set];
        self->ranges.spans[range].most /= units[set];
        costs[set] *= units[set];
    }
    of->costs = costs;
    self->made.use_units = units;
}

/* Returns each limit's factor. */
static double *scale(preparer *self) {
    const model *of = &self->made.model;
    double *factors = NEW(self->memory, double, self->limits.count);
    for (int32_t row = 0, own = -self->num_moved; row < self->limits.count; row++, own++)
        factors[row] = own < 0 ? 1 : MAX(self->problem->rules.factors[own], 1);
    sp_scale_limits(self->owner, &self->limits, factors);
    if (of->ranges.num_divisible == 0)
        return factors;
    double *units = NEW(self->memory, double, of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++)
        units[set] = 1;
    int32_t round = 0;
    for (; round < SCALING_ROUNDS &&
           sp_scale_divisible_sets(self->owner, &self->limits, &of->ranges, units);
         round++)
        sp_scale_limits(self->owner, &self->limits, factors);
    if (round > 0)
        use_units(self, units);
    return factors;
}

static void finish_row_map(preparer *self, bool counts, const double *factors) {
    preparation *made = &self->made;
    int32_t count_row = self->problem->num_items;
    for (int32_t row = 0; row <= count_row + self->problem->rules.num_limits; row++) {
        int32_t code = row > count_row               ? ~(self->num_moved + row - count_row - 1)
                       : row == count_row && !counts ? 0
                                                     : made->row_of[row];
        made->row_factors[row] = code < 0 ? factors[~code] : 1;
        made->row_of[row] = code < 0 ? made->model.num_items + ~code : code;
    }
    if (!counts)
        made->row_of[count_row] = -1;
}

preparation sp_prepare_limits(run *owner, arena *memory, const setpart_problem *problem,
                              purpose why) {
    int64_t num_rows = (int64_t)problem->num_items + 1 + problem->rules.num_limits;
    preparer self = {.owner = owner,
                     .memory = memory,
                     .problem = problem,
                     .why = why,
                     .made = {.model = {.num_sets = problem->num_sets, .costs = problem->costs},
                              .row_of = NEW(memory, int32_t, num_rows),
                              .row_factors = NEW(memory, double, num_rows)},
                     .ranges = {.memory = memory},
                     .limits = {.num_sets = problem->num_sets}};
    find_ranges(&self);
    bool counts = sort_rows(&self);
    list_items(&self);
    list_weights(&self, counts && !self.made.has_count);
    set_ends(&self);
    finish_row_map(&self, counts, scale(&self));
    if (self.limits.count > 0)
        self.made.model.limits = (limit_block){self.limits.count, 0, self.limits.list,
                                               self.limits.of_set, self.limits.weights};
    return self.made;
}
