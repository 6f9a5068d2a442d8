/* The rules that compare one edge, or one vertex, with another. */
#include "covering/rules.h"

/* A chain of swaps is followed this far. Longer ones are rare, and each link costs a search. */
#define LONGEST_CHAIN 8

bool sp_take_if_plain(hypergraph *self, int32_t vertex) {
    members edges = self->edges_of[vertex];
    bool is_plain = self->weights[vertex] <= 0;
    for (int32_t place = 0; place < edges.count; place++)
        is_plain |= self->vertices_of[edges.entries[place]].count == 1;
    sp_spend(self->owner, 20 + 6 * (int64_t)edges.count);
    if (is_plain)
        sp_take_vertex(self, vertex);
    return is_plain;
}

static int32_t count_marked(hypergraph *self, int32_t edge, int64_t stamp) {
    members of = self->vertices_of[edge];
    int32_t count = 0;
    for (int32_t place = 0; place < of.count; place++)
        count += self->stamps[of.entries[place]] == stamp;
    self->owner->work += 5 + of.count;
    return count;
}

static void remove_edges_around(hypergraph *self, int32_t edge) {
    members inner = self->vertices_of[edge];
    const members *rarest = &self->edges_of[inner.entries[0]];
    int64_t stamp = ++self->last_stamp;
    for (int32_t place = 0; place < inner.count; place++) {
        self->stamps[inner.entries[place]] = stamp;
        if (self->edges_of[inner.entries[place]].count < rarest->count)
            rarest = &self->edges_of[inner.entries[place]];
    }
    for (int32_t place = rarest->count - 1; place >= 0; place--) {
        int32_t other = rarest->entries[place];
        if (other != edge && count_marked(self, other, stamp) == inner.count)
            sp_remove_edge(self, other);
    }
    sp_spend(self->owner, 10 + 3 * (int64_t)inner.count);
}

bool sp_remove_wider_edges(hypergraph *self, int32_t vertex) {
    const members *edges = &self->edges_of[vertex];
    int64_t num_changes = self->num_changes;
    for (int32_t place = 0; place < edges->count; place++) {
        int32_t edge = edges->entries[place];
        if (!self->has_shrunk[edge])
            continue;
        self->has_shrunk[edge] = false;
        remove_edges_around(self, edge);
    }
    return self->num_changes > num_changes;
}

bool sp_drop_if_dominated(hypergraph *self, int32_t vertex) {
    members edges = self->edges_of[vertex];
    /* A rival's stamp rises by one with each edge, for as long as it is in them all. */
    int64_t first = self->last_stamp + 1;
    self->last_stamp += edges.count;
    for (int32_t passed = 0; passed < edges.count; passed++) {
        members of = self->vertices_of[edges.entries[passed]];
        bool has_rival = false;
        for (int32_t place = 0; place < of.count; place++) {
            int32_t other = of.entries[place];
            if (passed > 0 ? self->stamps[other] == first + passed - 1
                           : other != vertex && self->weights[other] <= self->weights[vertex]) {
                self->stamps[other] = first + passed;
                has_rival = true;
            }
        }
        sp_spend(self->owner, 5 + 2 * (int64_t)of.count);
        if (!has_rival)
            return false;
    }
    sp_drop_vertex(self, vertex);
    return true;
}

/* Supposing that no best solution has the first vertex: those that none has, and their partners,
 * which all have. After Xiao and Nagamochi, but with weights and with edges of any size. */
typedef struct confinement {
    int32_t left_out[LONGEST_CHAIN], count;
    int64_t out_stamp, in_stamp;
} confinement;

enum { SWAP_IS_FREE = -1, SWAP_IS_UNCLEAR = -2 };

static void leave_out(hypergraph *self, confinement *known, int32_t vertex) {
    members edges = self->edges_of[vertex];
    known->left_out[known->count++] = vertex;
    self->stamps[vertex] = known->out_stamp;
    for (int32_t place = 0; place < edges.count; place++) {
        int32_t partner = sp_partner(self, edges.entries[place], vertex);
        if (partner >= 0)
            self->stamps[partner] = known->in_stamp;
    }
}

/* The one vertex whose absence stops `entering` from taking the place of its partner `leaving`. */
static int32_t find_obstacle(hypergraph *self, const confinement *known, int32_t entering,
                             int32_t leaving) {
    members edges = self->edges_of[leaving];
    int32_t obstacle = SWAP_IS_FREE;
    self->stamps[entering] = known->in_stamp;
    for (int32_t place = 0; place < edges.count && obstacle != SWAP_IS_UNCLEAR; place++) {
        if (count_marked(self, edges.entries[place], known->in_stamp) > 1)
            continue;
        int32_t partner = sp_partner(self, edges.entries[place], leaving);
        bool is_first = obstacle == SWAP_IS_FREE && partner >= 0;
        obstacle =
            is_first && self->stamps[partner] != known->out_stamp ? partner : SWAP_IS_UNCLEAR;
    }
    self->stamps[entering] = known->out_stamp;
    return obstacle;
}

bool sp_take_if_unconfined(hypergraph *self, int32_t vertex) {
    confinement known = {.out_stamp = self->last_stamp + 1, .in_stamp = self->last_stamp + 2};
    self->last_stamp += 2;
    leave_out(self, &known, vertex);
    for (int32_t next = 0; next < known.count; next++) {
        int32_t entering = known.left_out[next];
        members edges = self->edges_of[entering];
        sp_spend(self->owner, 10 + 10 * (int64_t)edges.count);
        for (int32_t place = 0; place < edges.count; place++) {
            int32_t leaving = sp_partner(self, edges.entries[place], entering);
            if (leaving < 0 || self->weights[leaving] < self->weights[entering])
                continue;
            int32_t obstacle = find_obstacle(self, &known, entering, leaving);
            if (obstacle == SWAP_IS_FREE) {
                sp_take_vertex(self, vertex);
                return true;
            }
            if (obstacle >= 0 && known.count < LONGEST_CHAIN)
                leave_out(self, &known, obstacle);
        }
    }
    return false;
}
