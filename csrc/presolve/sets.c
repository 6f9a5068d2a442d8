/* Reductions that replace a set by one that is at least as good. */
#include "base/numbers.h"
#include "presolve/reductions.h"

static bool has_upper_limit(const reduction *self, int32_t item) {
    return self->model->upper[item] < sp_length(self->sets_of, item);
}

static void drop(reduction *self, int32_t set, bool ties) {
    const double *witness = self->model->witness;
    self->state[set] = SET_OUT;
    self->swapped_witness |= ties && witness && witness[set] != 0;
}

/* Whether a solution never needs this set beside another that holds all of its items. Either an
 * item has no room for both, or this one would be of no use. */
static bool is_needed_once(const reduction *self, int32_t set) {
    bool is_useless_twice = self->model->costs[set] >= 0;
    FOR_EACH (item, self->model->items_of, set) {
        if (self->model->upper[item] <= 1)
            return true;
        is_useless_twice &= self->model->lower[item] <= 1;
    }
    return is_useless_twice;
}

static bool have_same_items(lists items_of, int32_t first, int32_t second) {
    return sp_length(items_of, first) == sp_length(items_of, second) &&
           memcmp(sp_list(items_of, first), sp_list(items_of, second),
                  (size_t)sp_length(items_of, first) * sizeof(int32_t)) == 0;
}

void sp_reduce_duplicate_sets(reduction *self) {
    enum { MOST_TRIES = 8 }; /* so that sets made to collide cannot make this slow */
    const model *of = self->model;
    int64_t num_slots = 2 * (int64_t)of->num_sets + 1;
    int32_t *slots = NEW_ZEROS(self->memory, int32_t, num_slots + MOST_TRIES); /* set + 1 */
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (self->state[set] != SET_FREE || !sp_is_pure_set(of, set))
            continue;
        uint64_t hash = 0;
        FOR_EACH (item, of->items_of, set)
            hash = hash * 0x9e3779b97f4a7c15u + (uint64_t)item + 1;
        int32_t *slot = slots + ((sp_hash(hash) >> 32) * (uint64_t)num_slots >> 32), tries = 1;
        for (; *slot && tries < MOST_TRIES && !have_same_items(of->items_of, *slot - 1, set);
             tries++)
            slot++;
        sp_spend(self->owner, 20 + 2 * sp_length(of->items_of, set));
        if (!*slot || tries == MOST_TRIES) {
            *slot = set + 1;
            continue;
        }
        int32_t cheaper = of->costs[set] < of->costs[*slot - 1] ? set : *slot - 1;
        int32_t dearer = set + (*slot - 1) - cheaper;
        if (is_needed_once(self, dearer))
            drop(self, dearer, of->costs[dearer] == of->costs[cheaper] || of->costs[dearer] == 0);
        *slot = cheaper + 1;
    }
}

/* Whether `larger` holds all of the `size` marked items, and beyond them only items that may be
 * covered any number of times. */
static bool can_stand_in(const reduction *self, int32_t larger, const bool *marks, int32_t size) {
    FOR_EACH (item, self->model->items_of, larger) {
        if (!marks[item] && has_upper_limit(self, item))
            return false;
        size -= marks[item];
    }
    return size == 0;
}

static void look_for_stand_in(reduction *self, int32_t set, bool *marks) {
    const model *of = self->model;
    int32_t size = sp_length(of->items_of, set), scarcest = sp_list(of->items_of, set)[0];
    int64_t work = 20;
    FOR_EACH (item, of->items_of, set) {
        marks[item] = true;
        if (sp_length(self->sets_of, item) < sp_length(self->sets_of, scarcest))
            scarcest = item;
    }
    FOR_EACH (other, self->sets_of, scarcest) {
        work += 3;
        if (of->costs[other] > of->costs[set] || sp_length(of->items_of, other) <= size ||
            self->state[other] == SET_OUT || self->state[set] == SET_OUT ||
            !sp_is_pure_set(of, other))
            continue;
        work += 10 + size;
        if (can_stand_in(self, other, marks, size))
            drop(self, set, of->costs[other] == of->costs[set] || of->costs[set] == 0);
    }
    FOR_EACH (item, of->items_of, set)
        marks[item] = false;
    sp_spend(self->owner, work);
}

void sp_reduce_dominated_sets(reduction *self) {
    const model *of = self->model;
    bool has_cover_items = false, *marks = NEW_ZEROS(self->memory, bool, of->num_items);
    for (int32_t item = 0; item < of->num_items; item++)
        has_cover_items |= of->upper[item] > 1 && !has_upper_limit(self, item);
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (self->state[set] != SET_FREE || !sp_is_pure_set(of, set))
            continue;
        bool is_empty = sp_length(of->items_of, set) == 0;
        if (is_empty && of->costs[set] < 0)
            self->state[set] = SET_IN;
        else if (is_empty)
            drop(self, set, of->costs[set] == 0);
        else if (has_cover_items && self->owner->work < self->deadline && is_needed_once(self, set))
            look_for_stand_in(self, set, marks);
    }
}

bool sp_sizes_forbid(const model *of) {
    int64_t needed = 0;
    for (int32_t item = 0; item < of->num_items; item++)
        needed += of->lower[item] == of->upper[item] ? of->lower[item] : 0;
    /* Only the items whose coverage is fixed are counted. */
    int32_t divisor = 0;
    for (int32_t set = 0; set < of->num_sets && divisor != 1; set++) {
        int32_t size = 0;
        FOR_EACH (item, of->items_of, set)
            size += of->lower[item] == of->upper[item];
        divisor = (int32_t)sp_common_divisor(divisor, size);
    }
    return divisor > 1 && needed % divisor != 0;
}
