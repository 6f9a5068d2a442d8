/* Sets and rows are the nodes of a graph, and each node's hash takes in its neighbours' round by
 * round. Two sets that stay alike are each marked in a copy of the hashes. Where the copies then
 * differ, a swap must take each node to the one that has its hash in the other copy. */
#include "restate/swaps.h"

#include "base/sort.h"

#define MOST_HASH_ROUNDS 24
#define MOST_SWAPS 200
/* A symmetry that matters moves at least this part of the rows. */
#define LEAST_ALIKE_PART 0.1
/* The search ends after this many failures, or this much work in passes over the model, or in all.
 */
#define MOST_FAILURES 4
#define MOST_PASSES 4000
#define MOST_WORK 200000000

typedef struct finder {
    run *owner;
    arena *memory;
    const domain *within;
    const model *model;
    int32_t num_nodes; /* the sets, then the rows */
    uint64_t *hashes, *marked[2];
    ranked *order[2];
    int32_t *image;
    int32_t *leader; /* by set: a union-find of those that the swaps so far join */
    double *column;  /* by row; all zero between uses */
} finder;

static uint64_t mix(uint64_t hash, double value) {
    return sp_hash(hash + sp_bits_of(value + 0.0));
}

static double key_of(uint64_t hash) {
    return (double)(int64_t)(hash >> 11);
}

static void spread_hashes(finder *self, uint64_t *hashes) {
    const model *of = self->model;
    uint64_t *rows = hashes + of->num_sets;
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, of->items_of, set)
            rows[item] += hashes[set];
        FOR_EACH_WEIGHT (row, weight, of, set)
            rows[of->num_items + row] += mix(hashes[set], weight);
    }
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        rows[row] = sp_hash(rows[row]);
    for (int32_t set = 0; set < of->num_sets; set++) {
        uint64_t hash = hashes[set];
        FOR_EACH (item, of->items_of, set)
            hash += rows[item];
        FOR_EACH_WEIGHT (row, weight, of, set)
            hash += mix(rows[of->num_items + row], weight);
        hashes[set] = sp_hash(hash);
    }
    sp_spend(self->owner, 2 * sp_pass_work(of));
}

/* How many rows have the hash of an earlier one. */
static int32_t count_alike_rows(finder *self) {
    int32_t num_rows = sp_num_rows(self->model), count = 0;
    uint64_t *slots = NEW_ZEROS(self->memory, uint64_t, 2 * (int64_t)num_rows + 1);
    for (int32_t row = 0; row < num_rows; row++) {
        uint64_t hash = self->hashes[self->model->num_sets + row] | 1;
        int64_t slot = (int64_t)((hash >> 32) * (2 * (uint64_t)num_rows) >> 32);
        while (slots[slot] && slots[slot] != hash)
            slot = slot == 2 * (int64_t)num_rows ? 0 : slot + 1;
        count += slots[slot] == hash;
        slots[slot] = hash;
    }
    sp_release(self->memory, slots);
    sp_spend(self->owner, 8 * (int64_t)num_rows);
    return count;
}

/* Returns whether enough rows stay alike. */
static bool settle_hashes(finder *self) {
    const model *of = self->model;
    for (int32_t set = 0; set < of->num_sets; set++) {
        span uses = sp_span(self->within, set);
        self->hashes[set] =
            mix(sp_bits_of(uses.most) + 3 * sp_bits_of(uses.least + 0.0) + sp_is_divisible(of, set),
                of->costs[set]);
    }
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        self->hashes[of->num_sets + row] =
            mix(mix(row < of->num_items, sp_row_ends(of, row).least), sp_row_ends(of, row).most);
    for (int32_t round = 0, before = -1; round < MOST_HASH_ROUNDS; round++) {
        spread_hashes(self, self->hashes);
        int32_t count = count_alike_rows(self);
        if (count <= LEAST_ALIKE_PART * sp_num_rows(of) && !sp_forced(self->owner, USE_SYMMETRY))
            return false;
        if (count == before)
            break;
        before = count;
    }
    return true;
}

/* Fills `image` with a renumbering of the nodes, or returns false. */
static bool guess_swap(finder *self, int32_t first, int32_t second) {
    for (int side = 0; side < 2; side++) {
        COPY(self->marked[side], self->hashes, self->num_nodes);
        self->marked[side][side ? second : first] += 1;
    }
    int32_t count = 0;
    for (int32_t round = 0, before = -1; count > before && round < MOST_HASH_ROUNDS; round++) {
        spread_hashes(self, self->marked[0]);
        spread_hashes(self, self->marked[1]);
        before = count;
        for (int32_t node = count = 0; node < self->num_nodes; node++) {
            self->image[node] = node;
            self->order[0][count] = (ranked){key_of(self->marked[0][node]), node};
            self->order[1][count] = (ranked){key_of(self->marked[1][node]), node};
            count += self->marked[0][node] != self->marked[1][node];
        }
    }
    sp_sort(self->owner, self->order[0], count);
    sp_sort(self->owner, self->order[1], count);
    for (int32_t place = 0; place < count; place++) {
        ranked from = self->order[0][place], to = self->order[1][place];
        if (from.key != to.key ||
            (from.index < self->model->num_sets) != (to.index < self->model->num_sets))
            return false;
        self->image[from.index] = to.index;
    }
    return true;
}

static bool are_equal(span first, span second) {
    return first.least == second.least && first.most == second.most;
}

static void write_column(finder *self, int32_t set, double factor) {
    const model *of = self->model;
    FOR_EACH (item, of->items_of, set)
        self->column[item] = factor;
    FOR_EACH_WEIGHT (row, weight, of, set)
        self->column[of->num_items + row] = factor * weight;
}

static bool keeps_set(finder *self, int32_t set) {
    const model *of = self->model;
    const int32_t *rows = self->image + of->num_sets;
    int32_t other = self->image[set];
    bool keeps = of->costs[set] == of->costs[other] &&
                 sp_is_divisible(of, set) == sp_is_divisible(of, other) &&
                 are_equal(sp_span(self->within, set), sp_span(self->within, other)) &&
                 sp_length(of->items_of, set) == sp_length(of->items_of, other) &&
                 sp_weights_in(of, set) == sp_weights_in(of, other);
    write_column(self, other, 1);
    FOR_EACH (item, of->items_of, set)
        keeps &= self->column[rows[item] - of->num_sets] == 1;
    FOR_EACH_WEIGHT (row, weight, of, set)
        keeps &= self->column[rows[of->num_items + row] - of->num_sets] == weight;
    write_column(self, other, 0);
    return keeps;
}

static bool is_symmetry(finder *self) {
    const model *of = self->model;
    bool keeps = true;
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        keeps &= are_equal(sp_row_ends(of, row),
                           sp_row_ends(of, self->image[of->num_sets + row] - of->num_sets));
    for (int32_t set = 0; set < of->num_sets && keeps; set++)
        keeps = keeps_set(self, set);
    sp_spend(self->owner, 4 * sp_pass_work(of));
    return keeps;
}

/* Each set is tried against the next that is alike. So interchangeable things form a chain, and
 * those further on can still be swapped once the first is held. */
static swaps find_chains(finder *self, arena *memory) {
    int32_t num_sets = self->model->num_sets, failures = 0;
    ranked *by_hash = NEW(self->memory, ranked, num_sets);
    swaps found = {0, NEW(memory, int32_t *, MOST_SWAPS)};
    for (int32_t set = 0; set < num_sets; set++)
        by_hash[self->leader[set] = set] = (ranked){key_of(self->hashes[set]), set};
    sp_sort(self->owner, by_hash, num_sets);
    int64_t deadline =
        sp_deadline(self->owner, MIN(MOST_PASSES * sp_pass_work(self->model), MOST_WORK));
    for (int32_t place = 1; place < num_sets && failures < MOST_FAILURES + found.count &&
                            found.count < MOST_SWAPS && self->owner->work < deadline;
         place++) {
        int32_t first = by_hash[place - 1].index, second = by_hash[place].index;
        if (by_hash[place - 1].key != by_hash[place].key ||
            self->within->state[first] != SET_FREE ||
            sp_find_leader(self->leader, first) == sp_find_leader(self->leader, second))
            continue;
        if (!guess_swap(self, first, second) || !is_symmetry(self)) {
            failures++;
            continue;
        }
        int32_t num_moved = 0;
        for (int32_t set = 0; set < num_sets; set++) {
            num_moved += self->image[set] != set;
            self->leader[sp_find_leader(self->leader, set)] =
                sp_find_leader(self->leader, self->image[set]);
        }
        /* A few twins are better merged. */
        if (num_moved > 2 || sp_forced(self->owner, USE_SYMMETRY))
            found.images[found.count++] = NEW_COPY(memory, int32_t, self->image, num_sets);
        else
            failures++;
    }
    return found;
}

swaps sp_find_swaps(run *owner, arena *memory, const domain *within) {
    const model *of = within->model;
    arena *scratch = sp_arena_open(owner);
    int32_t count = of->num_sets + sp_num_rows(of);
    finder self = {.owner = owner,
                   .memory = scratch,
                   .within = within,
                   .model = of,
                   .num_nodes = count,
                   .hashes = NEW(scratch, uint64_t, count)};
    swaps found = {0, NULL};
    if (settle_hashes(&self)) {
        for (int side = 0; side < 2; side++) {
            self.marked[side] = NEW(scratch, uint64_t, count);
            self.order[side] = NEW(scratch, ranked, count);
        }
        self.image = NEW(scratch, int32_t, count);
        self.leader = NEW(scratch, int32_t, of->num_sets);
        self.column = NEW_ZEROS(scratch, double, sp_num_rows(of));
        found = find_chains(&self, memory);
    }
    sp_arena_close(scratch);
    return found;
}
