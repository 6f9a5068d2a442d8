/* Applying the rules to a fixpoint. The queue follows each change to its neighbours, and a sweep
 * over all vertices then finds what changed further away. */
#include "covering/reduced.h"

#include "base/sort.h"
#include "covering/rules.h"

/* The cheapest first. */
static bool (*const rules[])(hypergraph *, int32_t) = {
    sp_take_if_plain, sp_remove_wider_edges, sp_drop_if_dominated, sp_remove_by_neighbours,
    sp_take_if_unconfined};

static void reduce(hypergraph *self, int64_t deadline) {
    for (int64_t num_changes = -1; num_changes < self->num_changes;) {
        num_changes = self->num_changes;
        for (int32_t vertex = 0; vertex < self->num_vertices; vertex++)
            sp_queue_vertex(self, vertex);
        while (self->num_queued > 0 && self->owner->work < deadline) {
            int32_t vertex = sp_next_queued(self);
            sp_spend(self->owner, 10);
            for (size_t rule = 0; rule < sizeof rules / sizeof *rules; rule++)
                if (self->edges_of[vertex].count == 0 || rules[rule](self, vertex))
                    break;
        }
        if (num_changes == self->num_changes && self->owner->work < deadline &&
            sp_allowed(self->owner, USE_CROWNS))
            sp_take_crowns(self, deadline);
    }
}

static reduced_cover extract(const hypergraph *from, arena *memory, int32_t most_entries) {
    int32_t *vertex_of = NEW(memory, int32_t, from->num_vertices), num_sets = 0, num_items = 0;
    int32_t *item_of = NEW(from->memory, int32_t, from->num_edges);
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)from->num_vertices + 1);
    int32_t *entries = NEW(memory, int32_t, most_entries);
    double *costs = NEW(memory, double, from->num_vertices);
    for (int32_t edge = 0; edge < from->num_edges; edge++)
        item_of[edge] = from->vertices_of[edge].count > 0 ? num_items++ : -1;
    for (int32_t vertex = 0; vertex < from->num_vertices; vertex++) {
        members edges = from->edges_of[vertex];
        if (edges.count == 0)
            continue;
        for (int32_t place = 0; place < edges.count; place++)
            entries[starts[num_sets] + place] = item_of[edges.entries[place]];
        sp_sort_indices(entries + starts[num_sets], edges.count);
        starts[num_sets + 1] = starts[num_sets] + edges.count;
        costs[num_sets] = (double)from->weights[vertex];
        vertex_of[num_sets++] = vertex;
        sp_spend(from->owner, 10 + 10 * (int64_t)edges.count);
    }
    int32_t *lower = NEW(memory, int32_t, num_items), *upper = NEW(memory, int32_t, num_items);
    for (int32_t item = 0; item < num_items; item++) {
        lower[item] = 1;
        upper[item] = num_sets;
    }
    model made = {.num_items = num_items,
                  .num_sets = num_sets,
                  .items_of = {starts, entries},
                  .costs = costs,
                  .lower = lower,
                  .upper = upper,
                  .offset = (double)from->offset};
    return (reduced_cover){made, vertex_of, from->num_vertices, from->back};
}

reduced_cover sp_reduce_cover(run *owner, arena *memory, const cover *of, int64_t deadline) {
    arena *scratch = sp_arena_open(owner);
    hypergraph graph = sp_hypergraph_new(owner, scratch, of);
    graph.back.memory = memory;
    reduce(&graph, deadline);
    reduced_cover found = extract(&graph, memory, of->vertices_of.starts[of->num_edges]);
    sp_arena_close(scratch);
    return found;
}

void sp_expand_solution(const reduced_cover *self, selection chosen, bool *is_chosen) {
    CLEAR(is_chosen, self->num_vertices);
    for (int32_t place = 0; place < chosen.count; place++)
        is_chosen[self->vertex_of[chosen.sets[place]]] = true;
    sp_walk_back(&self->back, is_chosen);
}
