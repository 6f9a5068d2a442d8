/* After the row weighting of Gao, Yao, Weise and Li. The selection is kept within the cutoff, so
 * that meeting every limit makes it a better solution. */
#include "heuristics/local_search.h"

/* A set that was flipped stays as it is for up to this many steps. */
#define LONGEST_TABU 3
/* In a large selection, a sample finds a set to drop that is nearly as good as the best. */
#define MOST_SAMPLED_SETS 200

/* A list that can drop any entry at once. */
typedef struct roster {
    int32_t *entries, *place_of, count;
} roster;

typedef struct walk {
    run *owner;
    const model *model;
    lists sets_of;
    roster chosen, broken;
    bool *is_chosen;
    int64_t *scores; /* by set: the weight of limits that flipping it would mend, less those it
                        would break */
    int64_t *flipped_at, steps;
    int64_t *weights;
    int32_t *covered;
    double value;
} walk;

bool sp_suits_local_search(const model *of) {
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->upper[item] < of->num_sets)
            return false;
    return sp_is_pure(of) && !sp_has_negative_costs(of);
}

static void enrol(roster *self, int32_t entry, bool joins) {
    if (joins) {
        self->entries[self->place_of[entry] = self->count++] = entry;
        return;
    }
    int32_t last = self->entries[--self->count];
    self->entries[self->place_of[last] = self->place_of[entry]] = last;
}

/* What one more set, and one fewer, would do for an item: 1 mends, -1 breaks. */
typedef struct effects {
    int32_t of_adding, of_dropping;
} effects;

static effects effects_on(const walk *self, int32_t item) {
    int32_t covered = self->covered[item];
    int32_t lower = self->model->lower[item], upper = self->model->upper[item];
    return (effects){(covered < lower) - (covered >= upper),
                     (covered > upper) - (covered <= lower)};
}

static void add_to_scores(walk *self, int32_t item, int64_t of_adding, int64_t of_dropping) {
    if (of_adding == 0 && of_dropping == 0)
        return;
    FOR_EACH (set, self->sets_of, item)
        self->scores[set] += self->is_chosen[set] ? of_dropping : of_adding;
    self->owner->work += 10 + sp_length(self->sets_of, item);
}

static void flip(walk *self, int32_t set) {
    int32_t change = self->is_chosen[set] ? -1 : 1;
    int64_t score = self->scores[set];
    FOR_EACH (item, self->model->items_of, set) {
        effects before = effects_on(self, item);
        self->covered[item] += change;
        effects after = effects_on(self, item);
        add_to_scores(self, item, self->weights[item] * (after.of_adding - before.of_adding),
                      self->weights[item] * (after.of_dropping - before.of_dropping));
        bool is_broken = after.of_adding > 0 || after.of_dropping > 0;
        if (is_broken != (before.of_adding > 0 || before.of_dropping > 0))
            enrol(&self->broken, item, is_broken);
    }
    self->scores[set] = -score;
    enrol(&self->chosen, set, self->is_chosen[set] = change > 0);
    self->flipped_at[set] = self->steps;
    self->value += change * self->model->costs[set];
    sp_spend(self->owner, 20 + 10 * (int64_t)sp_length(self->model->items_of, set));
}

static void weigh_more(walk *self, int32_t item) {
    effects now = effects_on(self, item);
    self->weights[item]++;
    add_to_scores(self, item, now.of_adding, now.of_dropping);
}

typedef struct choice {
    int32_t set;
    double merit;
    int64_t tabu_from;
} choice;

/* By score for its cost, and then by how long it has been left alone. */
static inline void consider(const walk *self, int32_t set, choice *best) {
    double cost = self->model->costs[set];
    double merit = (double)self->scores[set] / (cost > 0 ? cost : 1e-100);
    if (merit < best->merit || self->flipped_at[set] >= best->tabu_from)
        return;
    if (merit > best->merit || best->set < 0 || self->flipped_at[set] < self->flipped_at[best->set])
        *best = (choice){set, merit, best->tabu_from};
}

static void drop_cheapest_loss(walk *self) {
    const roster *chosen = &self->chosen;
    choice best = {-1, -INFINITY, self->steps};
    int32_t place = sp_random_below(&self->owner->random, chosen->count), first = place;
    for (int32_t left = MIN(chosen->count, MOST_SAMPLED_SETS); left > 0; left--) {
        consider(self, chosen->entries[place], &best);
        place = place + 1 < chosen->count ? place + 1 : 0;
    }
    self->owner->work += 4 * MIN(chosen->count, MOST_SAMPLED_SETS);
    flip(self, best.set >= 0 ? best.set : chosen->entries[first]);
}

/* Flips a set of one broken item. Returns whether that was a gain. */
static bool mend_an_item(walk *self) {
    uint64_t *random = &self->owner->random;
    int32_t item = self->broken.entries[sp_random_below(random, self->broken.count)];
    bool is_over = self->covered[item] > self->model->upper[item];
    choice best = {-1, -INFINITY, self->steps - 1 - sp_random_below(random, LONGEST_TABU)};
    FOR_EACH (set, self->sets_of, item)
        if (self->is_chosen[set] == is_over)
            consider(self, set, &best);
    sp_spend(self->owner, 30 + 4 * (int64_t)sp_length(self->sets_of, item));
    if (best.set >= 0)
        flip(self, best.set);
    if (best.merit <= 0)
        weigh_more(self, item);
    return best.merit > 0;
}

static roster new_roster(arena *memory, int32_t size) {
    return (roster){NEW(memory, int32_t, size), NEW(memory, int32_t, size), 0};
}

static walk begin_walk(run *owner, arena *memory, const model *of) {
    walk self = {.owner = owner,
                 .model = of,
                 .sets_of = sp_sets_of_items(owner, memory, of),
                 .chosen = new_roster(memory, of->num_sets),
                 .broken = new_roster(memory, of->num_items),
                 .is_chosen = NEW_ZEROS(memory, bool, of->num_sets),
                 .scores = NEW_ZEROS(memory, int64_t, of->num_sets),
                 .flipped_at = NEW_ZEROS(memory, int64_t, of->num_sets),
                 .steps = LONGEST_TABU + 1,
                 .weights = NEW_ZEROS(memory, int64_t, of->num_items),
                 .covered = NEW_ZEROS(memory, int32_t, of->num_items),
                 .value = of->offset};
    for (int32_t item = 0; item < of->num_items; item++) {
        weigh_more(&self, item);
        if (of->lower[item] > 0)
            enrol(&self.broken, item, true);
        sp_spend(owner, 10);
    }
    return self;
}

void sp_local_search(run *owner, const model *of, incumbent *best, int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    walk self = begin_walk(owner, memory, of);
    for (; owner->work < deadline && !sp_is_proved(best) && of->offset <= best->cutoff;
         self.steps++) {
        if (self.broken.count > 0) {
            mend_an_item(&self);
        } else {
            sp_offer(best, of, self.chosen.entries, self.chosen.count);
            if (self.chosen.count == 0)
                break;
            drop_cheapest_loss(&self);
        }
        bool is_at_cutoff = self.value > best->cutoff;
        while (self.value > best->cutoff && self.chosen.count > 0)
            drop_cheapest_loss(&self);
        for (int32_t place = 0; is_at_cutoff && place < self.broken.count; place++)
            weigh_more(&self, self.broken.entries[place]);
    }
    sp_arena_close(memory);
}
