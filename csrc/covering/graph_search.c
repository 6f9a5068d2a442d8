/* A node trims its graph and lists the vertices that its bound cannot account for. Each of those is
 * chosen in a child, and then left out. */
#include "covering/graph_search.h"

#include "covering/clique_bound.h"
#include "covering/orbits.h"
#include "covering/trimming.h"

/* A child with k branches after it is guessed to be this number over itself plus k of what is left.
 */
#define CHILD_SKEW 2.0
/* Symmetry is looked for once a child has cost this many passes over its parent's graph, and the
 * look may then cost this many times the child. Without symmetry it ends after two passes. */
#define PASSES_BEFORE_ORBITS 30
#define ORBIT_WORK 4

typedef struct graph_node {
    named_graph named;
    uint64_t *alive;
    int32_t *branches, num_branches; /* taken from the end */
    int32_t num_chosen, num_steps;   /* on the way here */
    int64_t child_started;           /* in the search's own work */
    double part_left;                /* of the whole search */
} graph_node;

struct graph_search {
    run *owner;
    arena *memory;
    const model_cover *cover;
    int64_t weight;
    trimmer trimmer;
    clique_bound *bound;
    graph_node *path;
    int32_t depth; /* -1 once it is over */
    bool has_begun, *is_chosen;
    uint64_t *scratch;
    int64_t work_elsewhere; /* of the run's */
    int64_t paused_at;
    double part_done;
};

graph_search *sp_graph_search_new(run *owner, arena *memory, const model_cover *of) {
    const cover *edges = &of->graph;
    int32_t size = edges->num_vertices, words = sp_row_words(size);
    bool is_graph = size <= MOST_GRAPH_VERTICES && sp_common_weight(edges) > 0;
    for (int32_t edge = 0; edge < edges->num_edges; edge++)
        is_graph &= sp_length(edges->vertices_of, edge) == 2;
    if (!is_graph)
        return NULL;
    graph_search *self = NEW(memory, graph_search, 1);
    *self = (graph_search){.owner = owner,
                           .memory = memory,
                           .cover = of,
                           .weight = sp_common_weight(edges),
                           .trimmer = sp_trimmer_new(owner, memory, size),
                           .bound = sp_clique_bound_new(owner, memory, size),
                           .path = NEW_ZEROS(memory, graph_node, size + 1),
                           .is_chosen = NEW(memory, bool, size),
                           .scratch = NEW(memory, uint64_t, words)};
    named_graph *whole = &self->path[0].named;
    whole->graph = (bit_graph){size, words, NEW_ZEROS(memory, uint64_t, (int64_t)size *words)};
    whole->names = NEW(memory, int32_t, size);
    for (int32_t vertex = 0; vertex < size; vertex++)
        whole->names[vertex] = vertex;
    for (int32_t edge = 0; edge < edges->num_edges; edge++) {
        const int32_t *ends = sp_list(edges->vertices_of, edge);
        sp_row_add(sp_neighbours(&whole->graph, ends[0]), ends[1]);
        sp_row_add(sp_neighbours(&whole->graph, ends[1]), ends[0]);
    }
    self->path[0].part_left = 1;
    sp_spend(owner, 8 * (int64_t)edges->num_edges);
    return self;
}

double sp_graph_part_done(const graph_search *self) {
    return self->part_done;
}

static void offer(graph_search *self, incumbent *best) {
    int32_t size = self->cover->graph.num_vertices;
    CLEAR(self->is_chosen, size);
    sp_walk_back(&self->trimmer.back, self->is_chosen);
    for (int32_t vertex = 0; vertex < size; vertex++)
        self->is_chosen[vertex] = !self->is_chosen[vertex];
    if (!sp_offer_cover(self->cover, self->is_chosen, best))
        sp_fault(self->owner, "an independent set is no solution");
}

/* Makes the last node of the path from the `alive` vertices of a graph, which may be its own. */
static void open_node(graph_search *self, const named_graph *from, const uint64_t *alive,
                      incumbent *best) {
    graph_node *node = &self->path[self->depth];
    const cover *edges = &self->cover->graph;
    const bit_graph *graph = &node->named.graph;
    node->num_chosen += sp_trim_graph(&self->trimmer, from, alive, &node->named);
    node->num_steps = self->trimmer.back.count;
    RESERVE(self->memory, node->alive, graph->words);
    RESERVE(self->memory, node->branches, graph->size);
    sp_row_fill(node->alive, graph->size);
    int32_t wanted = edges->num_vertices - sp_most_vertices(edges, self->weight, best->cutoff);
    if (node->num_chosen >= wanted && graph->size == 0)
        offer(self, best);
    node->num_branches =
        sp_list_excess(self->bound, graph, wanted - node->num_chosen - 1, node->branches);
}

static void open_child(graph_search *self, incumbent *best) {
    graph_node *node = &self->path[self->depth++], *child = node + 1;
    int32_t vertex = node->branches[node->num_branches - 1], name = node->named.names[vertex];
    const uint64_t *around = sp_neighbours(&node->named.graph, vertex);
    for (int32_t word = 0; word < node->named.graph.words; word++)
        self->scratch[word] = node->alive[word] & ~around[word];
    sp_row_remove(self->scratch, vertex);
    sp_note_step(&self->trimmer.back, name, CHOSEN_ALWAYS, name);
    node->child_started = self->owner->work - self->work_elsewhere;
    child->num_chosen = node->num_chosen + 1;
    child->part_left = node->part_left * CHILD_SKEW / (CHILD_SKEW + node->num_branches - 1);
    node->part_left -= child->part_left;
    open_node(self, &node->named, self->scratch, best);
}

/* Leaves out the vertex whose child is over, with all that a symmetry makes the same. */
static void close_branch(graph_search *self, incumbent *best) {
    graph_node *node = &self->path[self->depth];
    run *owner = self->owner;
    int32_t vertex = node->branches[--node->num_branches], num_removed = 1;
    int64_t child_work = owner->work - self->work_elsewhere - node->child_started;
    int64_t pass = node->named.num_ends + 100 * (int64_t)node->named.graph.size;
    self->trimmer.back.count = node->num_steps;
    if (sp_use(owner, USE_ORBITS, child_work > PASSES_BEFORE_ORBITS * pass))
        num_removed = sp_remove_orbit(
            owner, &node->named.graph, node->alive, vertex,
            sp_deadline(owner, ORBIT_WORK * MAX(child_work, PASSES_BEFORE_ORBITS * pass)));
    sp_row_remove(node->alive, vertex);
    if (num_removed > 1)
        open_node(self, &node->named, node->alive, best);
}

bool sp_search_graph(graph_search *self, incumbent *best, int64_t deadline) {
    self->work_elsewhere += self->owner->work - self->paused_at;
    if (!self->has_begun) {
        sp_row_fill(self->scratch, self->cover->graph.num_vertices);
        open_node(self, &self->path[0].named, self->scratch, best);
        self->has_begun = true;
    }
    while (self->depth >= 0 && self->owner->work < deadline) {
        if (self->path[self->depth].num_branches > 0) {
            open_child(self, best);
            continue;
        }
        self->part_done += self->path[self->depth].part_left;
        if (--self->depth >= 0)
            close_branch(self, best);
    }
    self->paused_at = self->owner->work;
    return self->depth < 0;
}
