/* The first `allowed` cliques are free. A vertex of a later one is placed only if choosing it would
 * empty a clique, by unit propagation (Li and Quan). The cliques that took part then form a group,
 * of which one is lost, so the bound has not risen.
 *
 * A group is not used up. Once as many of its cliques are empty as it is known to lose, the others
 * propagate again, and a conflict joins groups into one that loses one more than they did together.
 */
#include "covering/clique_bound.h"

#define NO_CLIQUE (-1)

/* A clique that is in no group is a group that loses nothing. */
typedef struct clique {
    int32_t start, size; /* among the members */
    int32_t leader, next_in_group;
    int32_t losses;               /* for a leader */
    int64_t traced_in, joined_in; /* the test and the placing that last reached it */
} clique;

/* What a test changes. */
typedef struct tally {
    int16_t num_open;
    int16_t num_spare; /* for a leader: how many more cliques of its group may be empty */
} tally;

struct clique_bound {
    run *owner;
    const bit_graph *graph;
    clique *cliques;
    tally *tallies, *first_tallies;
    int32_t num_cliques, num_members;
    int32_t *members, *clique_of;
    int32_t *closed_by; /* by vertex: the clique whose choice ruled it out */
    int32_t *queue, num_queued, *joined, num_joined;
    uint64_t *unplaced, *placed, *open;
    int64_t num_tests, num_placings, work;
};

clique_bound *sp_clique_bound_new(run *owner, arena *memory, int32_t most_vertices) {
    clique_bound *self = NEW(memory, clique_bound, 1);
    int32_t words = sp_row_words(most_vertices);
    *self = (clique_bound){.owner = owner,
                           .cliques = NEW_ZEROS(memory, clique, most_vertices),
                           .tallies = NEW(memory, tally, most_vertices),
                           .first_tallies = NEW(memory, tally, most_vertices),
                           .members = NEW(memory, int32_t, most_vertices),
                           .clique_of = NEW(memory, int32_t, most_vertices),
                           .closed_by = NEW(memory, int32_t, most_vertices),
                           .queue = NEW(memory, int32_t, most_vertices),
                           .joined = NEW(memory, int32_t, most_vertices),
                           .unplaced = NEW(memory, uint64_t, words),
                           .placed = NEW(memory, uint64_t, words),
                           .open = NEW(memory, uint64_t, words)};
    return self;
}

/* Takes a clique from the unplaced vertices, writes it after the members, and says its size. */
static int32_t grow_clique(clique_bound *self) {
    int32_t words = self->graph->words, size = 0;
    uint64_t *candidates = COPY(self->open, self->unplaced, words);
    for (int32_t word = 0; word < words; word++) {
        while (candidates[word]) {
            int32_t vertex = 64 * word + sp_first_one(candidates[word]);
            const uint64_t *around = sp_neighbours(self->graph, vertex);
            for (int32_t later = word; later < words; later++)
                candidates[later] &= around[later];
            sp_row_remove(self->unplaced, vertex);
            self->members[self->num_members + size++] = vertex;
        }
    }
    self->work += 10 + size * (10 + words);
    return size;
}

static int32_t place_clique(clique_bound *self, int32_t size) {
    int32_t index = self->num_cliques++;
    self->cliques[index] = (clique){self->num_members, size, index, NO_CLIQUE, 0, 0, 0};
    self->first_tallies[index] = (tally){(int16_t)size, 0};
    for (; size > 0; size--) {
        int32_t vertex = self->members[self->num_members++];
        self->clique_of[vertex] = index;
        sp_row_add(self->placed, vertex);
    }
    return index;
}

/* Rules out the vertex's neighbours. Returns a clique that is empty and may not be, if any. */
static int32_t choose(clique_bound *self, int32_t vertex, int32_t chooser) {
    tally *tallies = self->tallies;
    FOR_EACH_COMMON (closed, sp_neighbours(self->graph, vertex), self->open, self->graph->words) {
        int32_t index = self->clique_of[closed], leader = self->cliques[index].leader;
        sp_row_remove(self->open, closed);
        self->closed_by[closed] = chooser;
        self->work += 8;
        if (--tallies[index].num_open > 0) {
            self->queue[self->num_queued] = index;
            self->num_queued += (tallies[index].num_open == 1) & (tallies[leader].num_spare == 0);
        } else if (--tallies[leader].num_spare < 0) {
            return index;
        } else if (tallies[leader].num_spare == 0) {
            for (index = leader; index != NO_CLIQUE; index = self->cliques[index].next_in_group)
                if (tallies[index].num_open == 1)
                    self->queue[self->num_queued++] = index;
        }
    }
    return NO_CLIQUE;
}

static int32_t open_member(const clique_bound *self, int32_t index) {
    const int32_t *member = self->members + self->cliques[index].start;
    while (!sp_row_has(self->open, *member))
        member++;
    return *member;
}

static int32_t propagate(clique_bound *self, int32_t vertex) {
    COPY(self->open, self->placed, self->graph->words);
    COPY(self->tallies, self->first_tallies, self->num_cliques);
    self->num_queued = 0;
    for (int32_t index = 0; index < self->num_cliques; index++)
        if (self->cliques[index].size == 1 &&
            self->tallies[self->cliques[index].leader].num_spare == 0)
            self->queue[self->num_queued++] = index;
    int32_t empty = choose(self, vertex, NO_CLIQUE);
    for (int32_t next = 0; next < self->num_queued && empty == NO_CLIQUE; next++)
        empty = choose(self, open_member(self, self->queue[next]), self->queue[next]);
    self->work += 30 + self->num_cliques + 15 * self->num_queued;
    return empty;
}

static void trace_later(clique_bound *self, int32_t index) {
    if (index == NO_CLIQUE || self->cliques[index].traced_in == self->num_tests)
        return;
    self->cliques[index].traced_in = self->num_tests;
    self->queue[self->num_queued++] = index;
}

/* Notes the groups that it took to empty this clique. */
static void trace(clique_bound *self, int32_t empty) {
    self->num_tests++;
    self->num_queued = 0;
    trace_later(self, empty);
    for (int32_t next = 0; next < self->num_queued; next++) {
        const clique *traced = &self->cliques[self->queue[next]];
        for (int32_t place = traced->start; place < traced->start + traced->size; place++)
            if (!sp_row_has(self->open, self->members[place]))
                trace_later(self, self->closed_by[self->members[place]]);
        clique *leader = &self->cliques[traced->leader];
        for (int32_t index = traced->leader; leader->losses > 0 && index != NO_CLIQUE;
             index = self->cliques[index].next_in_group)
            if (self->tallies[index].num_open == 0)
                trace_later(self, index);
        if (leader->joined_in != self->num_placings)
            self->joined[self->num_joined++] = traced->leader;
        leader->joined_in = self->num_placings;
    }
    self->work += 30 * self->num_queued;
}

static void join_groups(clique_bound *self, int32_t leader) {
    clique *cliques = self->cliques, *last = &cliques[leader];
    cliques[leader].losses = 1;
    for (int32_t place = 0; place < self->num_joined; place++) {
        last->next_in_group = self->joined[place];
        cliques[leader].losses += cliques[self->joined[place]].losses;
        while (last->next_in_group != NO_CLIQUE)
            (last = &cliques[last->next_in_group])->leader = leader;
    }
    self->first_tallies[leader].num_spare = (int16_t)cliques[leader].losses;
}

int32_t sp_list_excess(clique_bound *self, const bit_graph *graph, int32_t allowed,
                       int32_t *excess) {
    self->graph = graph;
    self->num_cliques = self->num_members = 0;
    self->work = 0;
    sp_row_fill(self->unplaced, graph->size);
    CLEAR(self->placed, graph->words);
    int32_t count = 0;
    for (int32_t size; (size = grow_clique(self)) > 0;) {
        if (self->num_cliques < allowed) {
            place_clique(self, size);
            continue;
        }
        int32_t *members = self->members + self->num_members, num_placed = 0;
        self->num_placings++;
        self->num_joined = 0;
        for (int32_t place = 0; place < size; place++) {
            int32_t empty = propagate(self, members[place]);
            if (empty == NO_CLIQUE) {
                excess[count++] = members[place];
            } else {
                trace(self, empty);
                members[num_placed++] = members[place];
            }
        }
        if (num_placed > 0)
            join_groups(self, place_clique(self, num_placed));
    }
    sp_spend(self->owner, self->work);
    return count;
}
