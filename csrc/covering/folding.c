/* The rules for a vertex whose edges are all pairs. It is needed just when one of its neighbours is
 * not chosen, and so are its twins, which have the same neighbours. */
#include "covering/rules.h"

/* The neighbours are the first of the hypergraph's `listed`, and the twins follow them. */
typedef struct neighbourhood {
    int32_t size, num_twins; /* the vertex is one of its own twins */
    int64_t stamp;           /* of the neighbours */
    int64_t weight, lightest;
    int32_t rarest; /* the neighbour with the fewest edges */
} neighbourhood;

static bool list_neighbours(hypergraph *self, int32_t vertex, neighbourhood *around) {
    members edges = self->edges_of[vertex];
    *around = (neighbourhood){.stamp = ++self->last_stamp, .lightest = INT64_MAX, .rarest = -1};
    for (int32_t place = 0; place < edges.count; place++) {
        int32_t partner = sp_partner(self, edges.entries[place], vertex);
        if (partner < 0 || self->stamps[partner] == around->stamp)
            return false;
        self->stamps[partner] = around->stamp;
        self->listed[around->size++] = partner;
        around->weight += self->weights[partner];
        around->lightest = MIN(around->lightest, self->weights[partner]);
        if (place == 0 || self->edges_of[partner].count < self->edges_of[around->rarest].count)
            around->rarest = partner;
    }
    return true;
}

/* Whether the vertex has a pair with each neighbour but itself. With `only`, it has no other edge.
 */
static bool is_joined_to_all(hypergraph *self, const neighbourhood *around, int32_t vertex,
                             bool only) {
    members edges = self->edges_of[vertex];
    int32_t wanted = around->size - (self->stamps[vertex] == around->stamp), count = 0, place = 0;
    if (only && edges.count != wanted)
        return false;
    /* A partner loses its mark meanwhile, so that a pair that occurs twice counts once. */
    for (; place < edges.count && edges.count - place >= wanted - count; place++) {
        int32_t partner = sp_partner(self, edges.entries[place], vertex);
        if (partner >= 0 && self->stamps[partner] == around->stamp) {
            self->stamps[partner] = 0;
            count++;
        }
    }
    for (int32_t next = 0; count > 0 && next < around->size; next++)
        self->stamps[self->listed[next]] = around->stamp;
    sp_spend(self->owner, 5 + 5 * (int64_t)place + (count > 0 ? around->size : 0));
    return count == wanted;
}

/* Returns their weight. */
static int64_t list_twins(hypergraph *self, neighbourhood *around) {
    members edges = self->edges_of[around->rarest];
    int64_t weight = 0, twin_stamp = ++self->last_stamp;
    for (int32_t place = 0; place < edges.count; place++) {
        int32_t other = sp_partner(self, edges.entries[place], around->rarest);
        if (other < 0 || self->stamps[other] >= around->stamp ||
            !is_joined_to_all(self, around, other, true))
            continue;
        self->stamps[other] = twin_stamp;
        self->listed[around->size + around->num_twins++] = other;
        weight += self->weights[other];
    }
    sp_spend(self->owner, 5 * (int64_t)edges.count);
    return weight;
}

/* With the twins and one neighbour, a solution does as well to have all the neighbours instead. So
 * it has all of them or none, and one vertex can stand for that choice. */
static void fold(hypergraph *self, const neighbourhood *around, int64_t twin_weight) {
    int32_t kept = self->listed[0];
    for (int32_t place = around->size; place < around->size + around->num_twins; place++) {
        sp_note_step(&self->back, self->listed[place], CHOSEN_WITHOUT, kept);
        sp_remove_with_edges(self, self->listed[place]);
    }
    for (int32_t place = 1; place < around->size; place++)
        sp_merge_vertices(self, kept, self->listed[place]);
    self->offset += twin_weight;
    if ((self->weights[kept] -= twin_weight) <= 0)
        sp_take_vertex(self, kept);
}

/* At most one of a clique is left out, so the vertex's cost is linear in theirs. */
static void pass_on_weight(hypergraph *self, const neighbourhood *around, int32_t vertex) {
    sp_remove_with_edges(self, vertex);
    for (int32_t place = 0; place < around->size; place++)
        sp_note_step(&self->back, vertex, CHOSEN_WITHOUT, self->listed[place]);
    for (int32_t place = 0; place < around->size; place++) {
        int32_t neighbour = self->listed[place];
        int64_t passed = MIN(self->weights[vertex], self->weights[neighbour]);
        self->offset += passed;
        if ((self->weights[neighbour] -= passed) == 0)
            sp_take_vertex(self, neighbour);
    }
}

bool sp_remove_by_neighbours(hypergraph *self, int32_t vertex) {
    neighbourhood around;
    if (!list_neighbours(self, vertex, &around))
        return false;
    bool is_clique = true;
    for (int32_t place = 0; place < around.size && is_clique; place++)
        is_clique = is_joined_to_all(self, &around, self->listed[place], false);
    if (is_clique) {
        pass_on_weight(self, &around, vertex);
        return true;
    }
    int64_t twin_weight = list_twins(self, &around);
    if (twin_weight < around.weight - around.lightest)
        return false;
    fold(self, &around, twin_weight);
    return true;
}
