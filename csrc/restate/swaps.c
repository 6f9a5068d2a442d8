/* Sets and rows are the nodes of a graph, and each node's hash takes in its neighbours' round by
 * round. Sets that stay alike may be exchanged by a swap. */
#include "restate/swaps.h"

#include "restate/guessing.h"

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
    uint64_t *hashes; /* the sets, then the rows */
} finder;

static uint64_t mix(uint64_t hash, double value) {
    return sp_hash(hash + sp_bits_of(value + 0.0));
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

/* Each set is tried against the next that is alike. So interchangeable things form a chain, and
 * those further on can still be swapped once the first is held. */
static swaps find_chains(finder *self, arena *memory) {
    int32_t num_sets = self->model->num_sets, failures = 0;
    guesser guesses = sp_guesser_new(self->owner, self->memory, self->within, self->hashes);
    ranked *by_hash = NEW(self->memory, ranked, num_sets);
    int32_t *leader = NEW(self->memory, int32_t, num_sets); /* of those that the swaps join */
    swaps found = {0, NEW(memory, swap, MOST_SWAPS)};
    for (int32_t set = 0; set < num_sets; set++)
        by_hash[leader[set] = set] = (ranked){sp_key_of_hash(self->hashes[set]), set};
    sp_sort(self->owner, by_hash, num_sets);
    int64_t deadline =
        sp_deadline(self->owner, MIN(MOST_PASSES * sp_pass_work(self->model), MOST_WORK));
    for (int32_t place = 1; place < num_sets && failures < MOST_FAILURES + found.count &&
                            found.count < MOST_SWAPS && self->owner->work < deadline;
         place++) {
        int32_t first = by_hash[place - 1].index, second = by_hash[place].index;
        if (by_hash[place - 1].key != by_hash[place].key ||
            self->within->state[first] != SET_FREE ||
            sp_find_leader(leader, first) == sp_find_leader(leader, second))
            continue;
        swap guessed = sp_guess_swap(&guesses, memory, first, second);
        for (int32_t moved = 0; moved < guessed.count; moved++)
            leader[sp_find_leader(leader, guessed.sets[moved])] =
                sp_find_leader(leader, guessed.images[moved]);
        /* A few twins are better merged. */
        if (guessed.count > (sp_forced(self->owner, USE_SYMMETRY) ? 0 : 2))
            found.list[found.count++] = guessed;
        else
            failures++;
    }
    return found;
}

swaps sp_find_swaps(run *owner, arena *memory, const domain *within) {
    const model *of = within->model;
    if ((double)sp_num_entries(of) + sp_num_weights(of) > INT32_MAX / 2)
        return (swaps){0, NULL};
    arena *scratch = sp_arena_open(owner);
    finder self = {owner, scratch, within, of,
                   NEW(scratch, uint64_t, (int64_t)of->num_sets + sp_num_rows(of))};
    swaps found = settle_hashes(&self) ? find_chains(&self, memory) : (swaps){0, NULL};
    sp_arena_close(scratch);
    return found;
}
