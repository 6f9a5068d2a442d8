/* Vertices with at most two neighbours are chosen or folded; other rules cost more than they save.
 * The rest are numbered afresh, so that rows get shorter as the search goes down. */
#include "covering/trimming.h"

trimmer sp_trimmer_new(run *owner, arena *memory, int32_t most_vertices) {
    int64_t words = sp_row_words(most_vertices);
    return (trimmer){.owner = owner,
                     .memory = memory,
                     .back = {.memory = memory},
                     .graph = {.rows = NEW(memory, uint64_t, words *most_vertices)},
                     .alive = NEW(memory, uint64_t, words),
                     .names = NEW(memory, int32_t, most_vertices),
                     .degrees = NEW(memory, int32_t, most_vertices),
                     .place_of = NEW(memory, int32_t, most_vertices),
                     .counts = NEW(memory, int32_t, most_vertices + 1)};
}

static void remove_vertex(trimmer *self, int32_t vertex) {
    sp_row_remove(self->alive, vertex);
    FOR_EACH_COMMON (other, sp_neighbours(&self->graph, vertex), self->alive, self->graph.words)
        self->degrees[other]--;
    self->owner->work += 15 + 3 * self->degrees[vertex];
}

/* Either the vertex is chosen or both its neighbours are, and the first comes to stand for that. */
static void fold(trimmer *self, int32_t vertex, int32_t kept, int32_t merged) {
    int32_t words = self->graph.words;
    remove_vertex(self, merged);
    uint64_t *around = sp_neighbours(&self->graph, kept);
    FOR_EACH_COMMON (other, sp_neighbours(&self->graph, merged), self->alive, words) {
        bool is_new = !sp_row_has(around, other);
        sp_row_add(around, other);
        sp_row_add(sp_neighbours(&self->graph, other), kept);
        self->degrees[other] += is_new;
        self->degrees[kept] += is_new;
    }
    sp_note_step(&self->back, self->names[merged], CHOSEN_WITH, self->names[kept]);
    sp_note_step(&self->back, self->names[vertex], CHOSEN_WITHOUT, self->names[kept]);
}

static void trim_vertex(trimmer *self, int32_t vertex) {
    const uint64_t *around = sp_neighbours(&self->graph, vertex);
    int32_t ends[2], count = 0;
    FOR_EACH_COMMON (other, around, self->alive, self->graph.words)
        ends[count++] = other;
    remove_vertex(self, vertex);
    self->gain++;
    if (count == 2 && !sp_row_has(sp_neighbours(&self->graph, ends[0]), ends[1])) {
        fold(self, vertex, ends[0], ends[1]);
        return;
    }
    sp_note_step(&self->back, self->names[vertex], CHOSEN_ALWAYS, self->names[vertex]);
    while (count > 0)
        remove_vertex(self, ends[--count]);
}

static void renumber(trimmer *self, named_graph *to) {
    int32_t words = self->graph.words, size = 0, *counts = self->counts;
    CLEAR(counts, self->graph.size + 1);
    to->num_ends = 0;
    FOR_EACH_BIT (vertex, self->alive, words) {
        counts[self->degrees[vertex] + 1]++;
        to->num_ends += self->degrees[vertex];
        size++;
    }
    for (int32_t degree = 1; degree < size; degree++)
        counts[degree] += counts[degree - 1];
    FOR_EACH_BIT (vertex, self->alive, words)
        self->place_of[vertex] = counts[self->degrees[vertex]]++;
    to->graph.size = size;
    to->graph.words = sp_row_words(size);
    RESERVE(self->memory, to->graph.rows, (int64_t)size * to->graph.words);
    RESERVE(self->memory, to->names, size);
    CLEAR(to->graph.rows, (int64_t)size * to->graph.words);
    FOR_EACH_BIT (vertex, self->alive, words) {
        uint64_t *row = sp_neighbours(&to->graph, self->place_of[vertex]);
        to->names[self->place_of[vertex]] = self->names[vertex];
        FOR_EACH_COMMON (other, sp_neighbours(&self->graph, vertex), self->alive, words)
            sp_row_add(row, self->place_of[other]);
    }
    sp_spend(self->owner, 100 + size * (20 + 10 * (int64_t)words) + 2 * to->num_ends);
}

int32_t sp_trim_graph(trimmer *self, const named_graph *from, const uint64_t *alive,
                      named_graph *to) {
    int32_t size = self->graph.size = from->graph.size;
    int32_t words = self->graph.words = from->graph.words;
    COPY(self->graph.rows, from->graph.rows, (int64_t)size * words);
    COPY(self->names, from->names, size);
    COPY(self->alive, alive, words);
    FOR_EACH_BIT (vertex, alive, words)
        self->degrees[vertex] = sp_count_common(sp_neighbours(&self->graph, vertex), alive, words);
    self->gain = 0;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        FOR_EACH_BIT (vertex, self->alive, words) {
            if (self->degrees[vertex] > 2 || !sp_row_has(self->alive, vertex))
                continue;
            trim_vertex(self, vertex);
            has_changed = true;
        }
        sp_spend(self->owner, 3 * (int64_t)size);
    }
    renumber(self, to);
    return self->gain;
}
