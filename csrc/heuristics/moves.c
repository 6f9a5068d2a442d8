/* Single moves, shifts, and the chains of shifts of Yagiura, Ibaraki and Glover: an item that goes
 * where there is no room pushes another out. A chain is tried on the limits' totals alone. */
#include "heuristics/moves.h"

/* In a long row, only this many sets are tried. */
#define MOST_TRIED_SETS 100
/* A row that is broken by more uses than this is mended by half at once, and not use by use. */
#define MOST_SINGLE_USES 4
/* The search for a chain may cost this much work, as many short searches gain more than a few long.
 */
#define CHAIN_WORK 8000

bool sp_is_assignment(const model *of) {
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->lower[item] != 1 || of->upper[item] != 1)
            return false;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (sp_length(of->items_of, set) > 1)
            return false;
    return of->num_items > 0 && of->limits.count > 0;
}

typedef struct finder {
    walk *walk;
    bool shifts;
    int64_t tabu_from, deadline;
    int32_t longest;
    move path, best;
} finder;

static finder new_finder(walk *in, bool shifts, int64_t tabu_from) {
    return (finder){.walk = in,
                    .shifts = shifts,
                    .tabu_from = tabu_from,
                    .deadline = INT64_MAX,
                    .longest = 2,
                    .best = {.change = INFINITY}};
}

static void allow_chains(finder *self) {
    self->longest = LONGEST_MOVE;
    self->deadline = sp_deadline(self->walk->owner, CHAIN_WORK);
}

/* Keeps the path and one more step, if that is best. Ties go to the set that has rested longest. */
static inline void note(finder *self, int32_t set, double step, double change) {
    change += self->path.change;
    const int64_t *moved_at = self->walk->moved_at;
    if (change < self->best.change ||
        (change == self->best.change && self->best.count > 0 &&
         moved_at[set] < moved_at[self->best.sets[self->best.count - 1]])) {
        self->best = self->path;
        self->best.change = change;
        self->best.sets[self->best.count] = set;
        self->best.steps[self->best.count++] = step;
    }
}

static inline void add_to_totals(walk *in, int32_t set, double step) {
    FOR_EACH_WEIGHT (row, weight, in->model, set)
        in->limits[row].total += step * weight;
    in->owner->work += 5 + 2 * sp_weights_in(in->model, set);
}

static inline double shift_change(const walk *in, int32_t set, double step) {
    return step * in->model->costs[set] + sp_walk_limit_change(in, set, step);
}

static inline void push(finder *self, int32_t set, double step, double change) {
    self->path.change += change;
    self->path.sets[self->path.count] = set;
    self->path.steps[self->path.count++] = step;
    add_to_totals(self->walk, set, step);
}

static inline void pop(finder *self, double change) {
    self->path.change -= change;
    self->path.count--;
    add_to_totals(self->walk, self->path.sets[self->path.count],
                  -self->path.steps[self->path.count]);
}

static void try_limit(finder *self, int32_t row);

/* The path has just dropped a set of the item. If `set` takes its place, and would be a gain but
 * for one limit that it breaks, the chain goes on from that limit. */
static void try_arrival(finder *self, int32_t set) {
    walk *in = self->walk;
    double change = shift_change(in, set, 1), worst = 0;
    note(self, set, 1, change);
    if (self->path.count + 3 > self->longest || self->best.change < 0)
        return;
    int32_t worst_row = -1;
    FOR_EACH_WEIGHT (row, weight, in->model, set) {
        double penalty = sp_limit_penalty(&in->limits[row], in->limits[row].total + weight);
        worst_row = penalty > worst ? row : worst_row;
        worst = MAX(worst, penalty);
    }
    if (worst_row < 0 || self->path.change + change - worst >= 0)
        return;
    push(self, set, 1, change);
    try_limit(self, worst_row);
    pop(self, change);
}

/* Shifts the set's item to the set, or away from it if it is chosen. */
static void try_shifts(finder *self, int32_t set) {
    walk *in = self->walk;
    int32_t item = sp_list(in->model->items_of, set)[0], present = in->items[item].chosen;
    for (int32_t place = 0; place < self->path.count; place++)
        if (self->path.sets[place] == present)
            return;
    double change = shift_change(in, present, -1);
    push(self, present, -1, change);
    if (set != present)
        try_arrival(self, set);
    else
        FOR_EACH (other, in->sets_of, item)
            if (other != present && in->moved_at[other] < self->tabu_from)
                try_arrival(self, other);
    pop(self, change);
}

static inline double within_span(const walk *in, int32_t set, double step) {
    double uses = in->uses[set];
    return MAX(in->spans[set].least - uses, MIN(step, in->spans[set].most - uses));
}

/* The step of a set with a range, when `wanted` would mend a row exactly. */
static double step_towards(const walk *in, int32_t set, double wanted) {
    if (!sp_is_divisible(in->model, set))
        wanted = fabs(wanted) > MOST_SINGLE_USES ? trunc(wanted / 2) : copysign(1, wanted);
    return within_span(in, set, wanted);
}

static void try_limit(finder *self, int32_t row) {
    walk *in = self->walk;
    const model *of = in->model;
    double excess = sp_walk_excess(in, of->num_items + row);
    int32_t length = sp_length(in->sets_in, row), first = in->sets_in.starts[row];
    int32_t place = sp_random_below(&in->random, length), left = length;
    for (int32_t tried = 0; left > 0 && tried < MOST_TRIED_SETS; left--) {
        place = place + 1 < length ? place + 1 : 0;
        int32_t set = in->sets_in.entries[first + place];
        double weight = in->weights_in[first + place];
        bool adds = (excess > 0) != (weight > 0);
        if (in->uses[set] == (adds ? in->spans[set].most : in->spans[set].least) ||
            in->moved_at[set] >= self->tabu_from)
            continue;
        tried++;
        if (self->shifts && sp_length(of->items_of, set) > 0) {
            try_shifts(self, set);
            if (in->owner->work > self->deadline)
                break;
        } else if (self->path.count == 0) {
            double step =
                sp_range_of(of, set) < 0 ? 2.0 * adds - 1 : step_towards(in, set, -excess / weight);
            note(self, set, step, sp_walk_change(in, set, step));
        }
    }
    in->owner->work += 20 + 4 * (int64_t)(length - left);
}

static void try_item(finder *self, int32_t item) {
    walk *in = self->walk;
    double uses = sp_walk_excess(in, item) > 0, step = 1 - 2 * uses;
    const double *costs = in->model->costs;
    FOR_EACH (set, in->sets_of, item) {
        if (in->uses[set] != uses || in->moved_at[set] >= self->tabu_from)
            continue;
        double change = step * (costs[set] + in->slopes[set]);
        note(self, set, step, in->limits ? change + sp_walk_limit_change(in, set, step) : change);
    }
    in->owner->work += 20 + 3 * (int64_t)sp_length(in->sets_of, item);
}

move sp_find_mending_move(walk *self, int32_t row, bool shifts, int64_t tabu_from) {
    finder search = new_finder(self, shifts, tabu_from);
    if (row < self->model->num_items)
        try_item(&search, row);
    else
        try_limit(&search, row - self->model->num_items);
    if (shifts && row >= self->model->num_items && search.best.change >= 0) {
        allow_chains(&search);
        try_limit(&search, row - self->model->num_items);
    }
    sp_spend(self->owner, 30);
    return search.best;
}

/* How far a divisible set can go before it breaks a limit that has room now. */
static double step_to_next_end(const walk *self, int32_t set, double sign) {
    double length = FAR_END;
    FOR_EACH_WEIGHT (row, weight, self->model, set) {
        const walk_limit *limit = &self->limits[row];
        double room = sign * weight > 0 ? limit->upper - limit->total : limit->total - limit->lower;
        if (room > limit->leeway)
            length = MIN(length, room / fabs(weight));
    }
    return sign * length;
}

move sp_find_move_of(walk *self, int32_t set, double sign, bool shifts) {
    if (shifts && sp_length(self->model->items_of, set) > 0) {
        finder search = new_finder(self, true, INT64_MAX);
        allow_chains(&search);
        try_shifts(&search, set);
        return search.best;
    }
    double step = sp_is_divisible(self->model, set) ? step_to_next_end(self, set, sign) : sign;
    step = within_span(self, set, step);
    return (move){step == 0 ? (double)INFINITY : sp_walk_change(self, set, step), 1, {set}, {step}};
}

void sp_make_move(walk *self, const move *made) {
    for (int32_t place = 0; place < made->count; place++)
        sp_walk_move(self, made->sets[place], made->steps[place]);
}
