/* A set's score only gets worse as items fill, so the heap is brought up to date lazily. */
#include "heuristics/greedy.h"

#include "base/sort.h"

typedef struct greedy {
    run *owner;
    const model *model;
    const double *multipliers;
    int32_t *covered;
    int64_t shortfall;
    ranked *chosen; /* by falling cost, once sorted */
    int32_t num_chosen;
} greedy;

/* Lower is better; infinite if the set does not fit or is of no use. */
static double score_of(const greedy *self, int32_t set) {
    const model *of = self->model;
    double reduced = of->costs[set];
    int32_t num_short = 0;
    sp_spend(self->owner, 20 + 2 * (int64_t)sp_length(of->items_of, set));
    FOR_EACH (item, of->items_of, set) {
        if (self->covered[item] >= of->upper[item])
            return INFINITY;
        bool is_short = self->covered[item] < of->lower[item];
        reduced -= is_short || self->multipliers[item] < 0 ? self->multipliers[item] : 0;
        num_short += is_short;
    }
    if (num_short == 0)
        return of->costs[set] < 0 ? reduced : (double)INFINITY;
    return reduced > 0 ? reduced / num_short : reduced * num_short;
}

static void choose(greedy *self, int32_t set) {
    FOR_EACH (item, self->model->items_of, set)
        self->shortfall -= self->covered[item]++ < self->model->lower[item];
    self->chosen[self->num_chosen++] = (ranked){-self->model->costs[set], set};
}

static void fill(greedy *self, ranked *heap, int32_t count, bool has_gains) {
    sp_make_heap(heap, count);
    while (count > 0 && (self->shortfall > 0 || has_gains)) {
        double score = score_of(self, heap[0].index);
        if (score <= heap[0].key)
            choose(self, heap[0].index);
        if (score <= heap[0].key || score == (double)INFINITY)
            heap[0] = heap[--count];
        else
            heap[0].key = score;
        sp_sift_down(heap, count, 0);
        sp_spend(self->owner, 80);
    }
}

/* Drops the sets that others have made needless, dearest first, and lists the rest. */
static int32_t list_needed(greedy *self, int32_t *sets) {
    const model *of = self->model;
    int32_t count = 0;
    sp_sort(self->owner, self->chosen, self->num_chosen);
    for (int32_t place = 0; place < self->num_chosen; place++) {
        int32_t set = self->chosen[place].index;
        bool is_needed = of->costs[set] < 0;
        FOR_EACH (item, of->items_of, set)
            is_needed |= self->covered[item] <= of->lower[item];
        if (is_needed)
            sets[count++] = set;
        else
            FOR_EACH (item, of->items_of, set)
                self->covered[item]--;
    }
    return count;
}

void sp_greedy(run *owner, const domain *within, const double *multipliers, incumbent *best) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    greedy self = {.owner = owner,
                   .model = of,
                   .multipliers = multipliers,
                   .covered = NEW_ZEROS(memory, int32_t, of->num_items),
                   .chosen = NEW(memory, ranked, within->num_live)};
    for (int32_t item = 0; item < of->num_items; item++)
        self.shortfall += of->lower[item];
    FOR_EACH_IN (set, within)
        choose(&self, set);
    ranked *heap = NEW(memory, ranked, within->num_live);
    int32_t count = 0;
    bool has_gains = false;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        heap[count] =
            (ranked){within->state[set] == SET_FREE ? score_of(&self, set) : (double)INFINITY, set};
        count += heap[count].key < (double)INFINITY;
        has_gains |= of->costs[set] < 0;
    }
    fill(&self, heap, count, has_gains);
    int32_t *sets = NEW(memory, int32_t, self.num_chosen);
    if (self.shortfall == 0)
        sp_offer(best, of, sets, list_needed(&self, sets));
    sp_arena_close(memory);
}
