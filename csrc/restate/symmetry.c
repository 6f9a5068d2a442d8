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
    swaps left;
    int32_t *orbit_of;   /* by set: a union-find */
    int32_t *num_moves;  /* by set: how many of the swaps move it */
    int32_t *item_orbit; /* by item: the orbit of the last set that was seen in it */
    bool *is_closed;     /* by orbit: two of its sets clash */
    bool *is_near;       /* by item: an earlier orbit holds it */
    ordering made;
} breaker;

static void find_orbits(breaker *self) {
    const model *of = self->model;
    for (int32_t set = 0; set < of->num_sets; set++)
        self->orbit_of[set] = set;
    CLEAR(self->num_moves, of->num_sets);
    CLEAR(self->is_closed, of->num_sets);
    for (int32_t swap = 0; swap < self->left.count; swap++) {
        const int32_t *image = self->left.images[swap];
        for (int32_t set = 0; set < of->num_sets; set++) {
            if (image[set] == set)
                continue;
            self->num_moves[set]++;
            self->orbit_of[sp_find_leader(self->orbit_of, set)] =
                sp_find_leader(self->orbit_of, image[set]);
        }
        sp_spend(self->owner, of->num_sets);
    }
    memset(self->item_orbit, -1, (size_t)of->num_items * sizeof(int32_t));
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t orbit = self->orbit_of[set] = sp_find_leader(self->orbit_of, set);
        if (self->num_moves[set] == 0)
            continue;
        FOR_EACH (item, of->items_of, set) {
            self->is_closed[orbit] |= self->item_orbit[item] == orbit && of->upper[item] == 1;
            self->item_orbit[item] = orbit;
        }
    }
    sp_spend(self->owner, 3 * sp_pass_work(of));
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

static bool clash(const model *of, int32_t first, int32_t second) {
    FOR_EACH (item, of->items_of, first)
        if (of->upper[item] == 1 && sp_find_index(sp_list(of->items_of, second),
                                                  sp_length(of->items_of, second), item) >= 0)
            return true;
    return false;
}

static void follow_leader(breaker *self, int32_t leader) {
    const model *of = self->model;
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (self->orbit_of[set] != self->orbit_of[leader])
            continue;
        FOR_EACH (item, of->items_of, set)
            self->is_near[item] = true;
        if (set == leader || self->within->state[set] != SET_FREE)
            continue;
        if (clash(of, leader, set)) {
            self->within->state[set] = SET_OUT;
            self->made.num_put_out++;
        } else {
            RESERVE(self->memory, self->made.list, self->made.count + 1)
            [self->made.count] = (precedence){leader, set};
            self->made.count++;
        }
    }
    int32_t kept = 0;
    for (int32_t swap = 0; swap < self->left.count; swap++)
        if (self->left.images[swap][leader] == leader)
            self->left.images[kept++] = self->left.images[swap];
    self->left.count = kept;
}

ordering sp_break_symmetry(run *owner, arena *memory, domain *within) {
    const model *of = within->model;
    arena *scratch = sp_arena_open(owner);
    breaker self = {.owner = owner,
                    .memory = memory,
                    .within = within,
                    .model = of,
                    .left = sp_find_swaps(owner, scratch, within)};
    if (self.left.count > 0) {
        self.orbit_of = NEW(scratch, int32_t, of->num_sets);
        self.num_moves = NEW(scratch, int32_t, of->num_sets);
        self.item_orbit = NEW(scratch, int32_t, of->num_items);
        self.is_closed = NEW(scratch, bool, of->num_sets);
        self.is_near = NEW_ZEROS(scratch, bool, of->num_items);
    }
    while (self.left.count > 0) {
        find_orbits(&self);
        int32_t leader = -1;
        double most = -INFINITY;
        for (int32_t set = 0; set < of->num_sets; set++) {
            double merit = self.num_moves[set] > 0 && within->state[set] == SET_FREE
                               ? merit_of(&self, set)
                               : (double)-INFINITY;
            leader = merit > most ? set : leader;
            most = MAX(most, merit);
        }
        if (leader < 0)
            break;
        follow_leader(&self, leader);
    }
    sp_arena_close(scratch);
    sp_compact(within);
    return self.made;
}
