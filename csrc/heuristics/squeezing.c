/* After the row weighting of Gao, Yao, Weise and Li. On a packing, the same steps swap one set in
 * and one out, as Cai, Su, Luo and Sattar's search for vertex covers does. */
#include "heuristics/squeezing.h"

/* A set that was moved stays as it is for up to this many steps. */
#define LONGEST_TABU 5
/* Among many sets, a sample finds one to squeeze that is nearly as good as the best. */
#define MOST_SAMPLED_SETS 200

bool sp_suits_squeezing(const model *of) {
    bool is_cover = true, is_packing = true;
    for (int32_t item = 0; item < of->num_items - of->num_cuts; item++) {
        is_cover &= of->upper[item] >= of->num_sets;
        is_packing &= of->lower[item] == 0;
    }
    for (int32_t set = 0; set < of->num_sets && (is_cover || is_packing); set++) {
        is_cover &= of->costs[set] >= 0;
        is_packing &= of->costs[set] <= 0;
    }
    return (is_cover || is_packing) && of->ranges.count == 0 &&
           of->limits.count == of->limits.num_cuts;
}

void sp_begin_squeezing(walk *self, double first_weight) {
    const model *of = self->model;
    for (int32_t item = 0; item < of->num_items; item++) {
        self->items[item].under = self->items[item].over = first_weight;
        if (item >= of->num_items - of->num_cuts)
            self->items[item] = (walk_item){.lower = -1, .upper = INT32_MAX};
    }
    for (int32_t row = 0; row < of->limits.count; row++)
        self->limits[row] = (walk_limit){.lower = -INFINITY, .upper = INFINITY};
    self->steps = LONGEST_TABU + 1;
    sp_walk_refresh(self);
}

typedef struct choice {
    int32_t set;
    double merit;
    int64_t tabu_from;
} choice;

/* By the weight that it mends for its cost, and then by how long it has been left alone. */
static inline void consider(const walk *self, int32_t set, double mended, choice *best) {
    double cost = fabs(self->model->costs[set]) + 1e-100;
    if (mended < best->merit * cost || self->moved_at[set] >= best->tabu_from)
        return;
    double merit = mended / cost;
    if (merit > best->merit || best->set < 0 || self->moved_at[set] < self->moved_at[best->set])
        *best = (choice){set, merit, best->tabu_from};
}

static void flip(walk *self, int32_t set) {
    sp_walk_move(self, set, 1 - 2 * self->uses[set]);
}

/* The flip that lowers the value and breaks least. */
static int32_t choose_to_squeeze(walk *self) {
    const roster *costly = &self->costly;
    choice best = {-1, -INFINITY, self->steps};
    int32_t place = sp_random_below(&self->random, costly->count), first = place;
    int32_t count = MIN(costly->count, MOST_SAMPLED_SETS);
    for (int32_t left = count; left > 0; left--) {
        int32_t set = costly->entries[place];
        consider(self, set, -fabs(self->slopes[set]), &best);
        place = place + 1 < costly->count ? place + 1 : 0;
    }
    self->owner->work += 3 * count;
    return best.set >= 0 ? best.set : costly->entries[first];
}

static void mend_an_item(walk *self) {
    int32_t item = sp_walk_any(self, &self->broken);
    double uses = sp_walk_excess(self, item) > 0;
    choice best = {-1, -INFINITY, self->steps - 1 - sp_random_below(&self->random, LONGEST_TABU)};
    FOR_EACH (set, self->sets_of, item)
        if (self->uses[set] == uses)
            consider(self, set, fabs(self->slopes[set]), &best);
    sp_spend(self->owner, 30 + 4 * (int64_t)sp_length(self->sets_of, item));
    if (best.set >= 0)
        flip(self, best.set);
}

void sp_squeeze(walk *self, incumbent *best, int64_t deadline) {
    for (; self->owner->work < deadline && !sp_is_proved(best); self->steps++) {
        if (self->broken.count > 0) {
            mend_an_item(self);
        } else {
            int32_t set = self->costly.count > 0 ? choose_to_squeeze(self) : -1;
            if (set < 0 || self->slopes[set] != 0)
                sp_walk_offer(self, best);
            if (set < 0)
                return;
            flip(self, set);
        }
        if (self->value <= best->cutoff)
            continue;
        while (self->value > best->cutoff && self->costly.count > 0)
            flip(self, choose_to_squeeze(self));
        if (self->value > best->cutoff)
            return;
        for (int32_t place = 0; place < self->broken.count; place++)
            sp_walk_weigh(self, self->broken.entries[place], 1);
    }
    if (self->broken.count == 0)
        sp_walk_offer(self, best);
}
