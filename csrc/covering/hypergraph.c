/* Edges and vertices list each other, and every change keeps the two in step. */
#include "covering/hypergraph.h"

static members *list_members(arena *memory, lists of, int32_t count) {
    members *made = NEW(memory, members, count);
    int32_t *entries = NEW_COPY(memory, int32_t, of.entries, of.starts[count]);
    for (int32_t index = 0; index < count; index++)
        made[index] = (members){entries + of.starts[index], sp_length(of, index)};
    return made;
}

hypergraph sp_hypergraph_new(run *owner, arena *memory, const cover *of) {
    int32_t count = of->num_vertices;
    lists edges_of = sp_transpose(owner, memory, of->vertices_of, of->num_edges, count);
    hypergraph self = {.owner = owner,
                       .memory = memory,
                       .num_vertices = count,
                       .num_edges = of->num_edges,
                       .edges_of = list_members(memory, edges_of, count),
                       .vertices_of = list_members(memory, of->vertices_of, of->num_edges),
                       .weights = NEW_COPY(memory, int64_t, of->weights, count),
                       .offset = of->offset,
                       .back = {.memory = memory},
                       .queue = NEW(memory, int32_t, count),
                       .is_queued = NEW_ZEROS(memory, bool, count),
                       .has_shrunk = NEW(memory, bool, of->num_edges),
                       .stamps = NEW_ZEROS(memory, int64_t, count),
                       .listed = NEW(memory, int32_t, count)};
    memset(self.has_shrunk, true, (size_t)of->num_edges);
    return self;
}

void sp_queue_vertex(hypergraph *self, int32_t vertex) {
    if (self->is_queued[vertex])
        return;
    self->is_queued[vertex] = true;
    self->queue[(self->queue_start + self->num_queued++) % self->num_vertices] = vertex;
}

int32_t sp_next_queued(hypergraph *self) {
    int32_t vertex = self->queue[self->queue_start];
    self->queue_start = (self->queue_start + 1) % self->num_vertices;
    self->num_queued--;
    self->is_queued[vertex] = false;
    return vertex;
}

/* Looks from the end, where those who empty a list take from. */
static void remove_member(hypergraph *self, members *from, int32_t member) {
    int32_t place = --from->count;
    while (from->entries[place] != member)
        place--;
    from->entries[place] = from->entries[from->count];
    self->num_changes++;
    sp_spend(self->owner, 15 + from->count - place);
}

static void note_shrinking(hypergraph *self, int32_t edge) {
    members of = self->vertices_of[edge];
    self->has_shrunk[edge] = true;
    for (int32_t place = 0; place < of.count; place++)
        sp_queue_vertex(self, of.entries[place]);
    sp_spend(self->owner, 3 * (int64_t)of.count);
}

void sp_remove_edge(hypergraph *self, int32_t edge) {
    for (members *of = &self->vertices_of[edge]; of->count > 0;) {
        int32_t vertex = of->entries[--of->count];
        remove_member(self, &self->edges_of[vertex], edge);
        sp_queue_vertex(self, vertex);
    }
}

void sp_remove_with_edges(hypergraph *self, int32_t vertex) {
    for (const members *of = &self->edges_of[vertex]; of->count > 0;)
        sp_remove_edge(self, of->entries[of->count - 1]);
}

void sp_take_vertex(hypergraph *self, int32_t vertex) {
    sp_note_step(&self->back, vertex, CHOSEN_ALWAYS, vertex);
    self->offset += self->weights[vertex];
    sp_remove_with_edges(self, vertex);
}

void sp_drop_vertex(hypergraph *self, int32_t vertex) {
    for (members *of = &self->edges_of[vertex]; of->count > 0;) {
        int32_t edge = of->entries[--of->count];
        remove_member(self, &self->vertices_of[edge], vertex);
        note_shrinking(self, edge);
    }
}

void sp_merge_vertices(hypergraph *self, int32_t kept, int32_t merged) {
    members *into = &self->edges_of[kept], *from = &self->edges_of[merged];
    if (from->count > 0) {
        int32_t *entries = NEW(self->memory, int32_t, (int64_t)into->count + from->count);
        into->entries = COPY(entries, into->entries, into->count);
    }
    while (from->count > 0) {
        int32_t edge = from->entries[--from->count];
        members *of = &self->vertices_of[edge];
        remove_member(self, of, merged);
        int32_t place = 0;
        while (place < of->count && of->entries[place] != kept)
            place++;
        if (place == of->count) {
            of->entries[of->count++] = kept;
            into->entries[into->count++] = edge;
        }
    }
    for (int32_t place = 0; place < into->count; place++)
        note_shrinking(self, into->entries[place]);
    self->weights[kept] += self->weights[merged];
    sp_note_step(&self->back, merged, CHOSEN_WITH, kept);
}
