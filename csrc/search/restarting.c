/* Depth-first search with a trail. It branches on the item with the fewest spare sets for its
 * weight (the dom/wdeg rule of Boussemart, Hemery, Lecoutre and Sais). A path's reduced costs count
 * against the slack, and sets that no longer fit in the rest of it are put out. */
#include "search/restarting.h"

#include "base/sort.h"

/* Each run may meet this many times the dead ends of the last, so one of them will finish. */
#define FIRST_DEAD_ENDS 200.0
#define RESTART_GROWTH 1.1
/* At a restart, weights keep this part of what they have gained. */
#define WEIGHT_MEMORY 0.7

typedef struct decision {
    int32_t set;
    int32_t trail_length, num_open, num_fitting; /* as they were before it */
    double spent;
} decision;

typedef struct walker {
    run *owner;
    const model *model;
    const prices *priced;
    incumbent *best;
    double ceiling, spent;
    lists sets_of;
    bool *is_free;
    int32_t *covered;
    int32_t *spare; /* by item: its sets that are in or free, less its lower limit */
    float *weights;
    int32_t *open, *place_in_open, num_open; /* the items that are short */
    ranked *by_cost; /* the free sets, of which the first `num_fitting` may fit */
    int32_t num_fitting;
    int32_t *trail, trail_length; /* the sets that were put out */
    decision *path;
    int32_t *chosen, num_chosen, num_given;
} walker;

bool sp_suits_restarting(const run *owner, const model *of, const incumbent *best) {
    return sp_wants_only_best(best) && sp_allowed(owner, USE_RESTARTING_SEARCH) && sp_is_pure(of) &&
           !sp_has_negative_costs(of);
}

static inline void put_out(walker *self, int32_t set) {
    int32_t *spare = self->spare;
    self->is_free[set] = false;
    self->trail[self->trail_length++] = set;
    FOR_EACH (item, self->model->items_of, set)
        spare[item]--;
    sp_spend(self->owner, 14 + sp_length(self->model->items_of, set));
}

static void close_item(walker *self, int32_t item) {
    /* It stays just past the end, so that restoring the count reopens it. */
    int32_t place = self->place_in_open[item], last = self->open[--self->num_open];
    self->open[self->place_in_open[last] = place] = last;
    self->open[self->place_in_open[item] = self->num_open] = item;
}

static void put_out_holders(walker *self, int32_t item) {
    FOR_EACH (set, self->sets_of, item)
        if (self->is_free[set])
            put_out(self, set);
    self->owner->work += 5 + sp_length(self->sets_of, item);
}

/* Returns false if the slack is used up. */
static bool put_out_dear_sets(walker *self) {
    double slack = sp_slack(self->priced, MIN(self->ceiling, self->best->cutoff));
    slack -= self->spent * (1 - 1e-9); /* the margin is for the rounding of the sum */
    for (; self->num_fitting > 0 && self->by_cost[self->num_fitting - 1].key > slack;
         self->num_fitting--)
        if (self->is_free[self->by_cost[self->num_fitting - 1].index])
            put_out(self, self->by_cost[self->num_fitting - 1].index);
    return slack >= 0;
}

static void put_in(walker *self, int32_t set) {
    self->is_free[set] = false;
    self->chosen[self->num_chosen++] = set;
    FOR_EACH (item, self->model->items_of, set) {
        if (++self->covered[item] == self->model->lower[item])
            close_item(self, item);
        if (self->covered[item] == self->model->upper[item])
            put_out_holders(self, item);
    }
}

static void decide(walker *self, int32_t set) {
    sp_count_node(self->owner);
    self->path[self->num_chosen] =
        (decision){set, self->trail_length, self->num_open, self->num_fitting, self->spent};
    self->spent += MAX(self->priced->reduced[set], 0);
    put_in(self, set);
}

static void restore_trail(walker *self, int32_t length) {
    int32_t *spare = self->spare;
    while (self->trail_length > length) {
        int32_t set = self->trail[--self->trail_length];
        self->is_free[set] = true;
        FOR_EACH (item, self->model->items_of, set)
            spare[item]++;
        sp_spend(self->owner, 1); /* put_out has paid, but a long trail must not delay a stop */
    }
}

/* Undoes the last decision, and returns its set. */
static int32_t undo(walker *self) {
    const decision *last = &self->path[--self->num_chosen];
    restore_trail(self, last->trail_length);
    FOR_EACH (item, self->model->items_of, last->set)
        self->covered[item]--;
    self->is_free[last->set] = true;
    self->num_open = last->num_open;
    self->num_fitting = last->num_fitting;
    self->spent = last->spent;
    return last->set;
}

/* An item that cannot be met comes first, and then one with no set to spare. */
static int32_t most_urgent_item(const walker *self) {
    int32_t chosen = self->open[0];
    float most = -1;
    for (int32_t place = 0; place < self->num_open; place++) {
        int32_t item = self->open[place], spare = self->spare[item];
        if (spare < 0)
            return item;
        float urgency = self->weights[item] / ((float)spare + 1e-6f);
        chosen = urgency > most ? item : chosen;
        most = MAX(most, urgency);
    }
    return chosen;
}

static int32_t cheapest_set(walker *self, int32_t item) {
    double least = INFINITY,
           blur = sp_slack(self->priced, self->ceiling) / (self->num_open + 1) + 1e-200;
    int32_t chosen = -1;
    FOR_EACH (set, self->sets_of, item) {
        if (!self->is_free[set])
            continue;
        double cost = self->priced->reduced[set] + blur * sp_random_fraction(&self->owner->random);
        chosen = cost < least ? set : chosen;
        least = MIN(least, cost);
    }
    sp_spend(self->owner, 50 + 3 * (int64_t)self->num_open + sp_length(self->sets_of, item));
    return chosen;
}

/* Takes one decision. Returns false at a dead end, or after offering a solution. */
static bool advance(walker *self) {
    if (!put_out_dear_sets(self))
        return false;
    if (self->num_open == 0) {
        sp_offer(self->best, self->model, self->chosen, self->num_chosen);
        return false;
    }
    int32_t item = most_urgent_item(self);
    if (self->spare[item] < 0) {
        self->weights[item]++;
        return false;
    }
    decide(self, cheapest_set(self, item));
    return true;
}

static bool explore(walker *self, int64_t deadline) {
    double allowance = FIRST_DEAD_ENDS, left = allowance;
    while (self->owner->work < deadline) {
        if (advance(self))
            continue;
        if (self->num_chosen == self->num_given || sp_is_proved(self->best))
            return true;
        put_out(self, undo(self));
        sp_spend(self->owner, 50 + (int64_t)self->num_open);
        if (--left > 0)
            continue;
        while (self->num_chosen > self->num_given)
            undo(self);
        for (int32_t item = 0; item < self->model->num_items; item++)
            self->weights[item] = 1 + (float)WEIGHT_MEMORY * (self->weights[item] - 1);
        left = allowance *= RESTART_GROWTH;
    }
    return false;
}

/* Returns false if the sets that are in already break a limit. */
static bool set_up(walker *self, arena *memory, const domain *within) {
    const model *of = self->model;
    for (int32_t item = 0; item < of->num_items; item++) {
        self->spare[item] = sp_length(self->sets_of, item) - of->lower[item];
        self->weights[item] = 1;
        if (of->lower[item] > 0)
            self->open[self->place_in_open[item] = self->num_open++] = item;
    }
    self->by_cost = NEW(memory, ranked, of->num_sets);
    memset(self->is_free, true, (size_t)of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (within->state[set] == SET_OUT)
            put_out(self, set);
        else if (within->state[set] == SET_FREE && self->priced->reduced[set] > 0)
            self->by_cost[self->num_fitting++] = (ranked){self->priced->reduced[set], set};
        sp_spend(self->owner, 5);
    }
    sp_sort(self->owner, self->by_cost, self->num_fitting);
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->upper[item] == 0)
            put_out_holders(self, item);
    FOR_EACH_IN (set, within) {
        if (!self->is_free[set])
            return false;
        put_in(self, set);
    }
    self->num_given = self->num_chosen;
    return true;
}

bool sp_restarting_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                          double ceiling, int64_t deadline) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    walker self = {.owner = owner,
                   .model = of,
                   .priced = priced,
                   .best = best,
                   .ceiling = ceiling,
                   .sets_of = sp_sets_of_items(owner, memory, of),
                   .is_free = NEW(memory, bool, of->num_sets),
                   .covered = NEW_ZEROS(memory, int32_t, of->num_items),
                   .spare = NEW(memory, int32_t, of->num_items),
                   .weights = NEW(memory, float, of->num_items),
                   .open = NEW(memory, int32_t, of->num_items),
                   .place_in_open = NEW(memory, int32_t, of->num_items),
                   .trail = NEW(memory, int32_t, of->num_sets),
                   .path = NEW(memory, decision, of->num_sets),
                   .chosen = NEW(memory, int32_t, of->num_sets)};
    bool is_finished = !set_up(&self, memory, within) || explore(&self, deadline);
    sp_arena_close(memory);
    return is_finished;
}
