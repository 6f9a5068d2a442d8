/* Joining each orbit of a symmetry into one set gives a smaller model, which may have symmetries of
 * its own. Whatever sets are joined, a solution of the smaller model is one of the first. */
#include "heuristics/patterns.h"

#include "base/sort.h"
#include "heuristics/squeezing.h"
#include "heuristics/symmetry.h"

/* A model is made up to this many times smaller. */
#define MOST_SHRINKING 60.0
/* A symmetry is of use if it leaves at most this part of the sets. */
#define MOST_PART_LEFT 0.6
/* Its powers have shorter orbits, and those up to this one are tried. */
#define HIGHEST_POWER 60
/* A walk ends after this many passes' work without a gain. Within this part of the best value, it
 * has this many times as long. */
#define IDLE_PASSES 100
#define NEAR_BEST 0.04
#define NEAR_BEST_PATIENCE 10
#define FIRST_WEIGHT 100

typedef struct pattern {
    run *owner;
    arena *memory;
    incumbent *best;
    const model *joined;
    int32_t *joined_set; /* for each set of the incumbent's model; -1 if it is left out */
} pattern;

/* Numbers the orbits of a power of the symmetry, and says how many they are. */
static int32_t number_orbits(const int32_t *image, int32_t count, int32_t power,
                             int32_t *orbit_of) {
    int32_t num_orbits = 0;
    memset(orbit_of, -1, (size_t)count * sizeof(int32_t));
    for (int32_t first = 0; first < count; first++) {
        if (orbit_of[first] >= 0)
            continue;
        int32_t length = 1;
        for (int32_t set = image[first]; set != first; set = image[set])
            length++;
        int32_t pieces = (int32_t)sp_common_divisor(length, power);
        for (int32_t step = 0, set = first; step < length; step++, set = image[set])
            orbit_of[set] = num_orbits + step % pieces;
        num_orbits += pieces;
    }
    return num_orbits;
}

/* The orbits of a random symmetry, about `fewest` of them or more. Returns how many, or 0. */
static int32_t find_orbits(pattern *self, double fewest, int32_t *orbit_of) {
    int32_t count = self->joined->num_sets, *image = NEW(self->memory, int32_t, count);
    if (!sp_find_symmetry(self->owner, self->joined, image))
        return 0;
    for (int32_t power = 1; power <= HIGHEST_POWER; power++) {
        int32_t num_orbits = number_orbits(image, count, power, orbit_of);
        sp_spend(self->owner, 10 * (int64_t)count);
        if (num_orbits <= MOST_PART_LEFT * count && num_orbits >= fewest)
            return num_orbits;
    }
    return 0;
}

/* Leaves out each orbit that holds an item twice, if the item has an upper limit. */
static int32_t drop_crowded_orbits(pattern *self, lists sets_of, int32_t *orbit_of,
                                   int32_t num_orbits) {
    const model *of = self->joined;
    int32_t *last_item = NEW_ZEROS(self->memory, int32_t, num_orbits); /* from 1 */
    int32_t *renamed = NEW_ZEROS(self->memory, int32_t, num_orbits), count = 0;
    for (int32_t item = 0; item < of->num_items; item++)
        FOR_EACH (set, sets_of, item) {
            if (last_item[orbit_of[set]] == item + 1 && of->lower[item] == 0 &&
                of->upper[item] < of->num_sets)
                renamed[orbit_of[set]] = -1;
            last_item[orbit_of[set]] = item + 1;
        }
    for (int32_t orbit = 0; orbit < num_orbits; orbit++)
        renamed[orbit] = renamed[orbit] < 0 ? -1 : count++;
    for (int32_t set = 0; set < of->num_sets; set++)
        orbit_of[set] = renamed[orbit_of[set]];
    sp_spend(self->owner, 2 * sp_pass_work(of));
    return count;
}

/* The items by a hash of their limits and orbits, so that those which are now alike are together.
 */
static ranked *sort_items(pattern *self, lists sets_of, const int32_t *orbit_of) {
    const model *of = self->joined;
    ranked *sorted = NEW(self->memory, ranked, of->num_items);
    for (int32_t item = 0; item < of->num_items; item++) {
        uint64_t hash = sp_hash(~((uint64_t)of->lower[item] << 32 | (uint64_t)of->upper[item]));
        FOR_EACH (set, sets_of, item)
            hash += orbit_of[set] < 0 ? 0 : sp_hash((uint64_t)orbit_of[set]);
        sorted[item] = (ranked){(double)(hash >> 11), item};
        sp_spend(self->owner, 10 + 3 * (int64_t)sp_length(sets_of, item));
    }
    sp_sort(self->owner, sorted, of->num_items);
    return sorted;
}

/* Gives the joined model one of each kind of item. */
static void join_items(pattern *self, lists sets_of, const int32_t *orbit_of, model *made) {
    const model *of = self->joined;
    arena *memory = self->memory;
    const ranked *sorted = sort_items(self, sets_of, orbit_of);
    int32_t *lower = NEW(memory, int32_t, of->num_items),
            *upper = NEW(memory, int32_t, of->num_items);
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)of->num_items + 1), filled = 0;
    int32_t *entries = NEW(memory, int32_t, sp_num_entries(of));
    int32_t *last_place = NEW_ZEROS(memory, int32_t, made->num_sets); /* from 1 */
    for (int32_t place = 0; place < of->num_items; place++) {
        int32_t item = sorted[place].index;
        if (place > 0 && sorted[place].key == sorted[place - 1].key)
            continue;
        FOR_EACH (set, sets_of, item)
            if (orbit_of[set] >= 0 && last_place[orbit_of[set]] <= place) {
                last_place[orbit_of[set]] = place + 1;
                entries[filled++] = orbit_of[set];
            }
        lower[made->num_items] = of->lower[item];
        upper[made->num_items] = MIN(of->upper[item], MAX(made->num_sets, 1));
        starts[++made->num_items] = filled;
    }
    made->lower = lower;
    made->upper = upper;
    made->items_of = sp_transpose(self->owner, memory, (lists){starts, entries}, made->num_items,
                                  made->num_sets);
}

static void join_orbits(pattern *self, int32_t *orbit_of, int32_t num_orbits) {
    const model *of = self->joined;
    lists sets_of = sp_sets_of_items(self->owner, self->memory, of);
    model *made = NEW(self->memory, model, 1);
    *made = (model){.num_sets = drop_crowded_orbits(self, sets_of, orbit_of, num_orbits),
                    .offset = of->offset};
    double *costs = NEW_ZEROS(self->memory, double, made->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++)
        if (orbit_of[set] >= 0)
            costs[orbit_of[set]] += of->costs[set];
    made->costs = costs;
    join_items(self, sets_of, orbit_of, made);
    for (int32_t set = 0; set < self->best->model->num_sets; set++)
        if (self->joined_set[set] >= 0)
            self->joined_set[set] = orbit_of[self->joined_set[set]];
    self->joined = made;
}

static void offer_whole_orbits(void *listener, const solution *added) {
    pattern *self = listener;
    if (!added || added->value > self->best->cutoff)
        return;
    const model *of = self->best->model;
    int32_t *sets = NEW(self->memory, int32_t, of->num_sets), count = 0;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (sp_find_index(added->chosen.sets, added->chosen.count, self->joined_set[set]) >= 0)
            sets[count++] = set;
    sp_spend(self->owner, 20 * (int64_t)of->num_sets);
    sp_offer(self->best, of, sets, count);
    sp_release(self->memory, sets);
}

static void walk_while_gaining(pattern *self, int64_t deadline) {
    run *owner = self->owner;
    incumbent *own = sp_incumbent_new(owner, self->memory, self->joined, self->best->scale, 1);
    own->on_change = offer_whole_orbits;
    own->listener = self;
    walk among_orbits = sp_walk_new(owner, self->memory, self->joined);
    among_orbits.random = sp_hash(++owner->random);
    sp_begin_squeezing(&among_orbits, FIRST_WEIGHT);
    for (int32_t idle = 0; owner->work < deadline && !sp_is_proved(self->best);) {
        int64_t num_found = own->num_offered;
        int64_t end = sp_deadline(owner, IDLE_PASSES * sp_pass_work(self->joined));
        sp_squeeze(&among_orbits, own, MIN(end, deadline));
        idle = own->num_offered > num_found ? 0 : idle + 1;
        bool is_near = own->cutoff <= self->best->cutoff + NEAR_BEST * fabs(self->best->cutoff);
        if (owner->work < end || idle >= (is_near ? NEAR_BEST_PATIENCE : 1))
            break;
    }
}

bool sp_try_pattern(run *owner, incumbent *best, int64_t deadline) {
    const model *of = best->model;
    pattern self = {.owner = owner, .memory = sp_arena_open(owner), .best = best, .joined = of};
    self.joined_set = NEW(self.memory, int32_t, of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++)
        self.joined_set[set] = set;
    /* Squaring leans to the smaller groups, among which sizes differ more. */
    double fraction = sp_random_fraction(&owner->random);
    double fewest = of->num_sets / (2 + MOST_SHRINKING * fraction * fraction);
    int32_t *orbit_of = NEW(self.memory, int32_t, of->num_sets);
    for (int32_t count; self.joined->num_sets >= MAX(2 * fewest, 2) &&
                        (count = find_orbits(&self, fewest, orbit_of));)
        join_orbits(&self, orbit_of, count);
    bool is_joined = self.joined != of;
    if (is_joined && self.joined->num_sets > 0)
        walk_while_gaining(&self, deadline);
    sp_arena_close(self.memory);
    return is_joined;
}
