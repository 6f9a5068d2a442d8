/* Choosing the leaders. The best are those that shut their orbits out, are heavy, and are close to
 * earlier ones: in a colouring, that begins with a large clique. */
#include "restate/symmetry.h"

#include "base/sort.h"
#include "restate/swaps.h"

typedef struct breaker {
    run *owner;
    arena *memory;
    domain *within;
    const model *model;
    int32_t *moved, num_moved; /* the sets that the swaps in hand move */
    int32_t *orbit_of;         /* by set: a union-find */
    int32_t *num_moves;        /* by set: how many of the swaps move it */
    bool *is_closed;           /* by orbit: two of its sets clash */
    bool *is_near;             /* by item: an earlier orbit holds it */
    int32_t *keeper_of;        /* by orbit: scratch */
    ordering made;
} breaker;

static bool holds(const model *of, int32_t set, int32_t item) {
    return sp_find_index(sp_list(of->items_of, set), sp_length(of->items_of, set), item) >= 0;
}

/* An item with room for one that both sets hold, or -1. */
static int32_t clash_of(const model *of, int32_t first, int32_t second) {
    FOR_EACH (item, of->items_of, first)
        if (of->upper[item] == 1 && holds(of, second, item))
            return item;
    return -1;
}

static void count_moves(breaker *self, swaps left) {
    for (int32_t place = 0; place < self->num_moved; place++)
        self->num_moves[self->moved[place]] = 0;
    self->num_moved = 0;
    for (const swap *each = left.list; each < left.list + left.count; each++) {
        for (int32_t place = 0; place < each->count; place++) {
            self->moved[self->num_moved] = each->sets[place];
            self->num_moved += self->num_moves[each->sets[place]]++ == 0;
        }
        sp_spend(self->owner, 20 * (int64_t)each->count);
    }
}

static void find_orbits(breaker *self, swaps left) {
    count_moves(self, left);
    for (int32_t place = 0; place < self->num_moved; place++) {
        self->orbit_of[self->moved[place]] = self->moved[place];
        self->is_closed[self->moved[place]] = false;
    }
    for (const swap *each = left.list; each < left.list + left.count; each++)
        for (int32_t place = 0; place < each->count; place++)
            self->orbit_of[sp_find_leader(self->orbit_of, each->sets[place])] =
                sp_find_leader(self->orbit_of, each->images[place]);
    for (int32_t place = 0; place < self->num_moved; place++) {
        int32_t set = self->moved[place];
        int32_t orbit = self->orbit_of[set] = sp_find_leader(self->orbit_of, set);
        if (orbit != set && !self->is_closed[orbit])
            self->is_closed[orbit] = clash_of(self->model, set, orbit) >= 0;
        sp_spend(self->owner, 10 + 6 * (int64_t)sp_length(self->model->items_of, set));
    }
}

static double merit_of(const breaker *self, int32_t set) {
    const model *of = self->model;
    double merit = 0;
    FOR_EACH (item, of->items_of, set)
        merit += self->is_near[item] ? 1e3 : 1;
    for (int32_t place = 0; place < sp_weights_in(of, set); place++)
        merit += fabs(of->limits.weights[of->limits.of_set.starts[set] + place]);
    /* A leader at the end of a chain of swaps leaves the most of them. */
    return (self->is_closed[self->orbit_of[set]] ? 1e12 : 0) - 1e8 * self->num_moves[set] + merit;
}

/* -1 if no set that is moved is free. */
static int32_t choose_leader(const breaker *self) {
    int32_t leader = -1;
    double most = -INFINITY;
    for (int32_t place = 0; place < self->num_moved; place++) {
        int32_t set = self->moved[place];
        double merit =
            self->within->state[set] == SET_FREE ? merit_of(self, set) : (double)-INFINITY;
        leader = merit > most || (merit == most && set < leader) ? set : leader;
        most = MAX(most, merit);
    }
    return leader;
}

static void put_out(breaker *self, int32_t set) {
    self->made.num_put_out += self->within->state[set] == SET_FREE;
    self->within->state[set] = SET_OUT;
}

/* Returns the item by which the leader shuts a follower out, or -1. */
static int32_t follow_leader(breaker *self, int32_t leader) {
    const model *of = self->model;
    int32_t shutting = -1;
    for (int32_t place = 0; place < self->num_moved; place++) {
        int32_t set = self->moved[place];
        if (self->orbit_of[set] != self->orbit_of[leader])
            continue;
        FOR_EACH (item, of->items_of, set)
            self->is_near[item] = true;
        if (set == leader || self->within->state[set] != SET_FREE)
            continue;
        int32_t item = clash_of(of, leader, set);
        shutting = MAX(shutting, item);
        if (item >= 0) {
            put_out(self, set);
        } else {
            RESERVE(self->memory, self->made.list, self->made.count + 1)
            [self->made.count] = (precedence){leader, set};
            self->made.count++;
        }
    }
    return shutting;
}

static bool is_moved_by_any(swaps all, int32_t set) {
    for (const swap *each = all.list; each < all.list + all.count; each++)
        if (sp_find_index(each->sets, each->count, set) >= 0)
            return true;
    return false;
}

/* A solution has at most one set of the item, so one renumbering serves all the orbits that lie
 * within it, if the leader's does. Each keeps only a set that the `left` swaps do not move. So the
 * first customer goes to the first vehicle, whichever road it is reached by. */
static void shut_out_alongside(breaker *self, int32_t leader, int32_t item, swaps left) {
    enum { NONE_YET = -1, STRAYS = -2 };
    for (int32_t place = 0; place < self->num_moved; place++)
        self->keeper_of[self->moved[place]] = NONE_YET;
    self->keeper_of[self->orbit_of[leader]] = leader;
    for (int32_t place = 0; place < self->num_moved; place++) {
        int32_t set = self->moved[place], *keeper = &self->keeper_of[self->orbit_of[set]];
        if (!holds(self->model, set, item) || self->within->state[set] == SET_IN)
            *keeper = STRAYS;
        else if (*keeper == NONE_YET && !is_moved_by_any(left, set))
            *keeper = set;
    }
    if (self->keeper_of[self->orbit_of[leader]] == STRAYS)
        return;
    for (int32_t place = 0; place < self->num_moved; place++) {
        int32_t set = self->moved[place], keeper = self->keeper_of[self->orbit_of[set]];
        if (keeper >= 0 && keeper != set)
            put_out(self, set);
    }
}

static void use_up(breaker *self, swaps left) {
    while (left.count > 0) {
        find_orbits(self, left);
        int32_t leader = choose_leader(self), kept = 0;
        if (leader < 0)
            return;
        int32_t item = follow_leader(self, leader);
        for (const swap *each = left.list; each < left.list + left.count; each++)
            if (sp_find_index(each->sets, each->count, leader) < 0)
                left.list[kept++] = *each;
        left.count = kept;
        if (item >= 0)
            shut_out_alongside(self, leader, item, left);
    }
}

/* Swaps that have no set in common, even through others, are used up apart. */
static void use_up_by_groups(breaker *self, arena *scratch, swaps all) {
    int32_t *group_of = self->orbit_of;
    for (int32_t set = 0; set < self->model->num_sets; set++)
        group_of[set] = set;
    for (const swap *each = all.list; each < all.list + all.count; each++)
        for (int32_t place = 1; place < each->count; place++)
            group_of[sp_find_leader(group_of, each->sets[place])] =
                sp_find_leader(group_of, each->sets[0]);
    ranked *by_group = NEW(scratch, ranked, all.count);
    for (int32_t number = 0; number < all.count; number++)
        by_group[number] = (ranked){sp_find_leader(group_of, all.list[number].sets[0]), number};
    sp_sort(self->owner, by_group, all.count);
    swaps group = {0, NEW(scratch, swap, all.count)};
    for (int32_t place = 0; place < all.count; place++) {
        group.list[group.count++] = all.list[by_group[place].index];
        if (place + 1 < all.count && by_group[place + 1].key == by_group[place].key)
            continue;
        use_up(self, group);
        group.count = 0;
    }
}

ordering sp_break_symmetry(run *owner, arena *memory, domain *within) {
    const model *of = within->model;
    arena *scratch = sp_arena_open(owner);
    breaker self = {.owner = owner, .memory = memory, .within = within, .model = of};
    swaps all = sp_find_swaps(owner, scratch, within);
    if (all.count > 0) {
        self.moved = NEW(scratch, int32_t, of->num_sets);
        self.orbit_of = NEW(scratch, int32_t, of->num_sets);
        self.keeper_of = NEW(scratch, int32_t, of->num_sets);
        self.num_moves = NEW_ZEROS(scratch, int32_t, of->num_sets);
        self.is_closed = NEW(scratch, bool, of->num_sets);
        self.is_near = NEW_ZEROS(scratch, bool, of->num_items);
        use_up_by_groups(&self, scratch, all);
    }
    sp_arena_close(scratch);
    sp_compact(within);
    return self.made;
}
