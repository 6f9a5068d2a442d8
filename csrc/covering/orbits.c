/* Two colourings start from the two vertices that are to be matched. Each is refined by the colours
 * of neighbours, and one vertex of a shared colour is singled out, until every colour is one
 * vertex's. Nothing is undone, so a symmetry may be missed, but each that is used is checked. */
#include "covering/orbits.h"

#include "base/sort.h"

/* After this many vertices that look alike but cannot be matched, the rest are not tried. */
#define MOST_FAILURES 3

typedef struct colouring {
    uint64_t *colours;
    ranked *sorted; /* the alive vertices, by colour */
} colouring;

typedef struct matcher {
    run *owner;
    const bit_graph *graph;
    const uint64_t *alive;
    int32_t count;
    int64_t deadline;
    colouring plain, from, to;
    uint64_t *sums;
    int32_t *image, *leaders;
} matcher;

static int32_t sort_colours(matcher *self, colouring *of) {
    int32_t count = 0, num_colours = 0;
    FOR_EACH_BIT (vertex, self->alive, self->graph->words)
        of->sorted[count++] = (ranked){(double)(of->colours[vertex] >> 11), vertex};
    sp_sort(self->owner, of->sorted, count);
    for (int32_t place = 0; place < count; place++)
        num_colours += place == 0 || of->sorted[place].key != of->sorted[place - 1].key;
    return num_colours;
}

/* Returns the number of colours, once that has stopped growing. */
static int32_t refine(matcher *self, colouring *of) {
    int32_t words = self->graph->words;
    for (int32_t before = 0;;) {
        FOR_EACH_BIT (vertex, self->alive, words) {
            uint64_t sum = sp_hash(of->colours[vertex]);
            int64_t work = 10 + 5 * words;
            FOR_EACH_COMMON (other, sp_neighbours(self->graph, vertex), self->alive, words) {
                sum += of->colours[other];
                work++;
            }
            self->sums[vertex] = sp_hash(sum);
            sp_spend(self->owner, work);
        }
        COPY(of->colours, self->sums, self->graph->size);
        int32_t count = sort_colours(self, of);
        if (count <= before || count == self->count || self->owner->work >= self->deadline)
            return count;
        before = count;
    }
}

static bool is_symmetry(matcher *self) {
    for (int32_t place = 0; place < self->count; place++)
        self->image[self->from.sorted[place].index] = self->to.sorted[place].index;
    FOR_EACH_BIT (vertex, self->alive, self->graph->words) {
        const uint64_t *wanted = sp_neighbours(self->graph, self->image[vertex]);
        FOR_EACH_COMMON (other, sp_neighbours(self->graph, vertex), self->alive, self->graph->words)
            if (!sp_row_has(wanted, self->image[other]))
                return false;
        sp_spend(self->owner, 10 + self->count / 2);
    }
    return true;
}

/* Leaves a symmetry in `image`. Its other choices are random, so that a few give a whole orbit. */
static bool match(matcher *self, int32_t first, int32_t second) {
    const ranked *from = self->from.sorted, *to = self->to.sorted;
    COPY(self->from.colours, self->plain.colours, self->graph->size);
    COPY(self->to.colours, self->plain.colours, self->graph->size);
    for (int32_t round = 0; round < self->count && self->owner->work < self->deadline; round++) {
        self->from.colours[first] = sp_hash(self->from.colours[first]);
        self->to.colours[second] = sp_hash(self->to.colours[second]);
        int32_t num_colours = refine(self, &self->from), start = 0, size = 1;
        if (refine(self, &self->to) != num_colours || from[0].key != to[0].key)
            return false;
        if (num_colours == self->count)
            return is_symmetry(self);
        while (from[start].key != from[start + 1].key)
            start++;
        while (start + size < self->count && from[start + size].key == from[start].key)
            size++;
        first = from[start].index;
        second = to[start + sp_random_below(&self->owner->random, size)].index;
    }
    return false;
}

static int32_t leader_of(const matcher *self, int32_t vertex) {
    while (self->leaders[vertex] != vertex)
        vertex = self->leaders[vertex] = self->leaders[self->leaders[vertex]];
    return vertex;
}

static colouring new_colouring(arena *memory, int32_t size) {
    return (colouring){NEW_ZEROS(memory, uint64_t, size), NEW(memory, ranked, size)};
}

int32_t sp_remove_orbit(run *owner, const bit_graph *graph, uint64_t *alive, int32_t vertex,
                        int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    int32_t size = graph->size, words = graph->words, num_failures = 0, num_removed = 0;
    matcher self = {.owner = owner,
                    .graph = graph,
                    .alive = alive,
                    .count = sp_count_common(alive, alive, words),
                    .deadline = deadline,
                    .plain = new_colouring(memory, size),
                    .from = new_colouring(memory, size),
                    .to = new_colouring(memory, size),
                    .sums = NEW_ZEROS(memory, uint64_t, size),
                    .image = NEW(memory, int32_t, size),
                    .leaders = NEW(memory, int32_t, size)};
    for (int32_t other = 0; other < size; other++) {
        self.leaders[other] = other;
        self.plain.colours[other] = sp_hash(0);
    }
    refine(&self, &self.plain);
    FOR_EACH_BIT (other, alive, words) {
        if (self.plain.colours[other] != self.plain.colours[vertex] ||
            num_failures == MOST_FAILURES || leader_of(&self, other) == leader_of(&self, vertex))
            continue;
        if (!match(&self, vertex, other)) {
            num_failures++;
            continue;
        }
        FOR_EACH_BIT (moved, alive, words) {
            int32_t leader = leader_of(&self, self.image[moved]);
            self.leaders[leader_of(&self, moved)] = leader;
        }
    }
    FOR_EACH_BIT (other, alive, words) {
        if (leader_of(&self, other) != leader_of(&self, vertex))
            continue;
        sp_row_remove(alive, other);
        num_removed++;
    }
    sp_arena_close(memory);
    return num_removed;
}
