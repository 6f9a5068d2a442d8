/* Reductions that come from how items relate. Cuts take no part: they must stay implied by the
 * other items, so they may not stand in for one. */
#include "base/numbers.h"
#include "presolve/reductions.h"

/* Keeps the entries of `items` that `set` holds too. Both are in rising order. */
static int32_t intersect(int32_t *items, int32_t count, lists items_of, int32_t set) {
    const int32_t *other = sp_list(items_of, set), *end = other + sp_length(items_of, set);
    int32_t kept = 0;
    for (int32_t place = 0; place < count && other < end;) {
        int32_t item = items[place], met = *other;
        items[kept] = item;
        kept += item == met;
        place += item <= met;
        other += met <= item;
    }
    return kept;
}

/* Lists the items, `inner` among them, that every free set of `inner` holds. */
static int32_t find_outer_items(reduction *self, int32_t inner, int32_t *outer) {
    lists items_of = self->model->items_of;
    const int32_t *sets = sp_list(self->sets_of, inner);
    int32_t num_sets = sp_length(self->sets_of, inner), count = -1;
    /* From both ends, since neighbouring sets tend to be alike. */
    for (int32_t turn = 0; turn < num_sets && count != 1; turn++) {
        int32_t set = sets[turn % 2 ? num_sets - 1 - turn / 2 : turn / 2];
        if (self->state[set] == SET_OUT)
            continue;
        if (count < 0)
            COPY(outer, sp_list(items_of, set), count = sp_length(items_of, set));
        else
            count = intersect(outer, count, items_of, set);
        sp_spend(self->owner, 10 + 2 * (int64_t)sp_length(items_of, set));
    }
    return count;
}

/* Puts out the sets of `outer` that do not hold `inner`. */
static void put_out_difference(reduction *self, int32_t outer, int32_t inner) {
    const int32_t *shared = sp_list(self->sets_of, inner);
    const int32_t *end = shared + sp_length(self->sets_of, inner);
    FOR_EACH (set, self->sets_of, outer) {
        while (shared < end && *shared < set)
            shared++;
        if (shared == end || *shared != set)
            self->state[set] = SET_OUT;
    }
    sp_spend(self->owner, 4 * (int64_t)sp_length(self->sets_of, outer));
}

/* `outer` is covered at least as often as `inner`. */
static void compare_items(reduction *self, int32_t inner, int32_t outer) {
    const int32_t *lower = self->model->lower, *upper = self->model->upper;
    bool is_filled = lower[inner] >= upper[outer];
    if (is_filled)
        put_out_difference(self, outer, inner);
    bool cannot_overflow = upper[outer] >= sp_length(self->sets_of, outer) ||
                           (is_filled && upper[inner] <= upper[outer]);
    if (lower[outer] <= lower[inner] && cannot_overflow)
        self->implied_by[outer] = inner;
    else if (lower[inner] == 0 && upper[outer] <= upper[inner])
        self->implied_by[inner] = outer;
}

void sp_reduce_nested_items(reduction *self) {
    int32_t num_items = self->model->num_items - self->model->num_cuts;
    int32_t *outer = NEW(self->memory, int32_t, self->model->num_items);
    for (int32_t inner = 0; inner < num_items && self->owner->work < self->deadline; inner++) {
        int32_t count = self->implied_by[inner] < 0 ? find_outer_items(self, inner, outer) : 0;
        for (int32_t place = 0; place < count && self->implied_by[inner] < 0; place++)
            if (outer[place] != inner && outer[place] < num_items &&
                self->implied_by[outer[place]] < 0)
                compare_items(self, inner, outer[place]);
    }
}

#define MOST_PROBED_SETS 64

typedef struct probe {
    int32_t sets[MOST_PROBED_SETS], count; /* the free sets of the item */
    uint64_t *clashes;                     /* by item: which of them it rules out, as bits */
} probe;

static bool list_free_sets(const reduction *self, int32_t item, probe *with) {
    with->count = 0;
    FOR_EACH (set, self->sets_of, item) {
        if (self->state[set] == SET_OUT)
            continue;
        if (with->count == MOST_PROBED_SETS)
            return false;
        with->sets[with->count++] = set;
    }
    return with->count > 0;
}

static int64_t count_neighbours(const reduction *self, int32_t set, int32_t probed) {
    int64_t count = 0;
    FOR_EACH (item, self->model->items_of, set)
        count +=
            item != probed && self->model->upper[item] == 1 ? sp_length(self->sets_of, item) : 0;
    return count;
}

static void put_out_blockers(reduction *self, int32_t probed, const probe *with) {
    lists items_of = self->model->items_of;
    /* A blocker clashes with each of the sets, so the one with the fewest neighbours lists all. */
    int32_t loneliest = -1;
    int64_t fewest = INT64_MAX;
    for (int32_t place = 0; place < with->count; place++) {
        int64_t count = count_neighbours(self, with->sets[place], probed);
        loneliest = count < fewest ? with->sets[place] : loneliest;
        fewest = MIN(fewest, count);
    }
    uint64_t all = UINT64_MAX >> (MOST_PROBED_SETS - with->count);
    FOR_EACH (shared, items_of, loneliest) {
        if (!with->clashes[shared])
            continue;
        FOR_EACH (set, self->sets_of, shared) {
            uint64_t ruled_out = 0;
            bool holds_probed = false;
            FOR_EACH (item, items_of, set) {
                ruled_out |= with->clashes[item];
                holds_probed |= item == probed;
            }
            if (ruled_out == all && !holds_probed)
                self->state[set] = SET_OUT;
        }
    }
    sp_spend(self->owner, 15 * fewest + 40 * with->count);
}

/* A set that clashes with every set of an item that must be covered is in no solution. */
void sp_reduce_blocking_sets(reduction *self) {
    const model *of = self->model;
    probe with = {.clashes = NEW_ZEROS(self->memory, uint64_t, of->num_items)};
    for (int32_t item = 0; item < of->num_items && self->owner->work < self->deadline; item++) {
        if (of->lower[item] == 0 || self->implied_by[item] >= 0 ||
            !list_free_sets(self, item, &with))
            continue;
        for (int32_t place = 0; place < with.count; place++)
            FOR_EACH (other, of->items_of, with.sets[place])
                with.clashes[other] |= (uint64_t)(other != item && of->upper[other] == 1) << place;
        put_out_blockers(self, item, &with);
        for (int32_t place = 0; place < with.count; place++)
            FOR_EACH (other, of->items_of, with.sets[place])
                with.clashes[other] = 0;
    }
}
