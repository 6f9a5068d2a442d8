/* A node branches on the vertices of its shortest open edge, or on those that hit enough edges to
 * be the best of a solution, whichever are fewer. A vertex that was tried is not allowed again. The
 * last two choices need no node: the last vertex is in all the edges that are left.
 *
 * Most time goes on the last three choices. These are judged by a sample of the shortest open
 * edges, which takes one word for each vertex and rules out nearly all of them. */
#include "covering/dense_search.h"

#include "base/bit_rows.h"
#include "base/sort.h"

/* With fewer ones than this part, the matrices would take more memory than the cover does. */
#define LEAST_DENSITY 0.02
/* Edges are in order of length, so the shortest that is open is most likely among the first few.
 * A node looks at this many, times four for each choice that it has left beyond two. */
#define EDGES_COMPARED 16
/* If the sample leaves more, an edge is likely to have fewer. */
#define MOST_CANDIDATES 32
#define NO_SAMPLE INT32_MAX

typedef struct dense_node {
    uint64_t *open, *allowed; /* edges, and vertices */
    int32_t *degrees;         /* by allowed vertex: its open edges */
    int32_t *branches, num_branches, next;
    double part_left; /* of the whole search */
} dense_node;

struct dense_search {
    run *owner;
    const model_cover *cover;
    int64_t weight;
    int32_t vertex_words, edge_words;
    uint64_t *vertices_of, *edges_of;
    dense_node path[MOST_DENSE_CHOICES + 1];
    int32_t depth; /* -1 once it is over */
    bool has_begun, *is_chosen;
    int32_t chosen[MOST_DENSE_CHOICES + 1];
    int32_t *sorted, *counts; /* the allowed vertices by falling degree, and scratch for that */
    int32_t num_sorted;
    uint64_t *common;
    uint64_t *sample,
        whole_sample;     /* by vertex: the sampled edges that it is in; and all of them */
    int32_t sample_depth; /* of the node on the path that took it, or NO_SAMPLE */
    uint64_t *candidates;
    double part_done;
};

static uint64_t *vertices_of(const dense_search *self, int32_t edge) {
    return self->vertices_of + (int64_t)edge * self->vertex_words;
}

static uint64_t *edges_of(const dense_search *self, int32_t vertex) {
    return self->edges_of + (int64_t)vertex * self->edge_words;
}

static void fill_matrices(dense_search *self, arena *memory) {
    const cover *of = &self->cover->graph;
    self->vertices_of = NEW_ZEROS(memory, uint64_t, (int64_t)of->num_edges * self->vertex_words);
    self->edges_of = NEW_ZEROS(memory, uint64_t, (int64_t)of->num_vertices * self->edge_words);
    ranked *order = NEW(memory, ranked, of->num_edges);
    for (int32_t edge = 0; edge < of->num_edges; edge++)
        order[edge] = (ranked){sp_length(of->vertices_of, edge), edge};
    sp_sort(self->owner, order, of->num_edges);
    for (int32_t edge = 0; edge < of->num_edges; edge++) {
        FOR_EACH (vertex, of->vertices_of, order[edge].index) {
            sp_row_add(vertices_of(self, edge), vertex);
            sp_row_add(edges_of(self, vertex), edge);
        }
        sp_spend(self->owner, 4 * (int64_t)order[edge].key);
    }
}

dense_search *sp_dense_search_new(run *owner, arena *memory, const model_cover *of, double cutoff) {
    int32_t size = of->graph.num_vertices, num_edges = of->graph.num_edges;
    int64_t weight = sp_common_weight(&of->graph);
    if (weight == 0 || sp_most_vertices(&of->graph, weight, cutoff) > MOST_DENSE_CHOICES ||
        of->graph.vertices_of.starts[num_edges] < LEAST_DENSITY * size * num_edges)
        return NULL;
    dense_search *self = NEW(memory, dense_search, 1);
    *self = (dense_search){.owner = owner,
                           .cover = of,
                           .weight = weight,
                           .vertex_words = sp_row_words(size),
                           .edge_words = sp_row_words(num_edges),
                           .is_chosen = NEW(memory, bool, size),
                           .sorted = NEW(memory, int32_t, size),
                           .counts = NEW(memory, int32_t, num_edges + 2),
                           .sample = NEW(memory, uint64_t, 64 * sp_row_words(size)),
                           .sample_depth = NO_SAMPLE,
                           .candidates = NEW(memory, uint64_t, sp_row_words(size)),
                           .common = NEW(memory, uint64_t, sp_row_words(size))};
    fill_matrices(self, memory);
    for (int32_t depth = 0; depth <= MOST_DENSE_CHOICES; depth++)
        self->path[depth] = (dense_node){.open = NEW(memory, uint64_t, self->edge_words),
                                         .allowed = NEW(memory, uint64_t, self->vertex_words),
                                         .degrees = NEW(memory, int32_t, size),
                                         .branches = NEW(memory, int32_t, size),
                                         .part_left = 1};
    sp_row_fill(self->path[0].open, num_edges);
    /* A vertex in no edge may stand for a set that is decided, so it must not fill a spare place.
     */
    CLEAR(self->path[0].allowed, self->vertex_words);
    for (int32_t place = 0; place < of->graph.vertices_of.starts[num_edges]; place++)
        sp_row_add(self->path[0].allowed, of->graph.vertices_of.entries[place]);
    return self;
}

double sp_dense_part_done(const dense_search *self) {
    return self->part_done;
}

static void offer(dense_search *self, int32_t count, incumbent *best) {
    CLEAR(self->is_chosen, self->cover->graph.num_vertices);
    for (int32_t place = 0; place < count; place++)
        self->is_chosen[self->chosen[place]] = true;
    if (!sp_offer_cover(self->cover, self->is_chosen, best))
        sp_fault(self->owner, "a hitting set is no solution");
}

static int32_t choices_left(const dense_search *self, const incumbent *best) {
    return sp_most_vertices(&self->cover->graph, self->weight, best->cutoff) - self->depth;
}

static const uint64_t *shortest_edge(dense_search *self, const dense_node *node, int32_t left) {
    int32_t most = (int32_t)EDGES_COMPARED << 2 * MIN(MAX(left - 2, 0), 4), num_seen = 0;
    int32_t shortest = 0, least = INT32_MAX;
    for (int32_t word = 0; word < self->edge_words; word++) {
        for (uint64_t bits = node->open[word]; bits && num_seen < most; bits &= bits - 1) {
            int32_t edge = 64 * word + sp_first_one(bits);
            int32_t length =
                sp_count_common(vertices_of(self, edge), node->allowed, self->vertex_words);
            shortest = length < least ? edge : shortest;
            least = MIN(least, length);
            num_seen++;
        }
    }
    sp_spend(self->owner, 20 + num_seen * (4 + 2 * (int64_t)self->vertex_words));
    return vertices_of(self, shortest);
}

/* Whether an allowed vertex is in every open edge that `first` misses, which is so if there are
 * none. Leaves those that are in `common`. */
static bool has_partner(dense_search *self, const dense_node *node, int32_t first) {
    int32_t words = self->vertex_words;
    const uint64_t *hit = edges_of(self, first), *before = node->allowed;
    for (int32_t word = 0; word < self->edge_words; word++) {
        for (uint64_t bits = node->open[word] & ~hit[word]; bits; bits &= bits - 1) {
            const uint64_t *row = vertices_of(self, 64 * word + sp_first_one(bits));
            uint64_t any = 0;
            for (int32_t part = 0; part < words; part++)
                any |= self->common[part] = before[part] & row[part];
            self->owner->work += 3 + words;
            before = self->common;
            if (!any)
                return false;
        }
    }
    if (before != self->common)
        CLEAR(self->common, words);
    return true;
}

/* Vertices of which any last two include one: those in half of the sampled edges that are open, if
 * they are few, or else those of an edge. */
static const uint64_t *find_candidates(dense_search *self, const dense_node *node) {
    if (self->sample_depth != self->depth - 1)
        return shortest_edge(self, node, 2);
    const int32_t *degrees = self->path[self->sample_depth].degrees;
    uint64_t rest = self->whole_sample & ~self->sample[self->chosen[self->sample_depth]];
    int32_t half = (sp_count_ones(rest) + 1) / 2, count = 0, place = 0;
    CLEAR(self->candidates, self->vertex_words);
    for (; place < self->num_sorted && degrees[self->sorted[place]] >= half; place++) {
        if (sp_count_ones(self->sample[self->sorted[place]] & rest) < half)
            continue;
        sp_row_add(self->candidates, self->sorted[place]);
        count++;
    }
    self->owner->work += 3 * place;
    return count <= MOST_CANDIDATES ? self->candidates : shortest_edge(self, node, 2);
}

/* For a node with two choices left at most. */
static void finish_node(dense_search *self, dense_node *node, incumbent *best) {
    const uint64_t *candidates = find_candidates(self, node);
    FOR_EACH_COMMON (first, candidates, node->allowed, self->vertex_words) {
        sp_row_remove(node->allowed, first);
        if (!has_partner(self, node, first))
            continue;
        int32_t second = sp_first_common(self->common, self->common, self->vertex_words);
        self->chosen[self->depth] = first;
        self->chosen[self->depth + 1] = second;
        if (choices_left(self, best) >= 1 + (second >= 0))
            offer(self, self->depth + 1 + (second >= 0), best);
    }
}

/* Turns a square of bits about its diagonal, by swapping ever smaller blocks. */
static void transpose_square(uint64_t *rows) {
    uint64_t low = UINT32_MAX;
    for (int32_t width = 32; width > 0; width /= 2, low ^= low << width) {
        for (int32_t start = 0; start < 64; start += 2 * width) {
            for (int32_t row = start; row < start + width; row++) {
                uint64_t swapped = (rows[row] >> width ^ rows[row + width]) & low;
                rows[row] ^= swapped << width;
                rows[row + width] ^= swapped;
            }
        }
    }
}

/* Returns the number of edges in it. */
static int32_t take_sample(dense_search *self, const dense_node *node) {
    int32_t count = 0, words = self->vertex_words;
    CLEAR(self->sample, 64 * words);
    for (int32_t word = 0; word < self->edge_words; word++) {
        for (uint64_t bits = node->open[word]; bits && count < 64; bits &= bits - 1, count++) {
            const uint64_t *row = vertices_of(self, 64 * word + sp_first_one(bits));
            for (int32_t part = 0; part < words; part++)
                self->sample[64 * part + count] = row[part];
        }
    }
    for (int32_t part = 0; part < words; part++)
        transpose_square(self->sample + 64 * part);
    sp_row_fill(&self->whole_sample, count);
    self->sample_depth = self->depth;
    sp_spend(self->owner, 400 * (int64_t)words);
    return count;
}

/* Fills `sorted`, and says how many allowed vertices may hit an open edge. */
static int32_t sort_by_degree(dense_search *self, dense_node *node, int32_t num_open) {
    bool is_sampled = self->sample_depth == self->depth;
    int32_t *counts = self->counts, count = 0, words = is_sampled ? 1 : self->edge_words;
    CLEAR(counts, num_open + 2);
    FOR_EACH_BIT (vertex, node->allowed, self->vertex_words) {
        node->degrees[vertex] = is_sampled
                                    ? sp_count_ones(self->sample[vertex])
                                    : sp_count_common(edges_of(self, vertex), node->open, words);
        counts[num_open - node->degrees[vertex] + 1]++;
        count++;
    }
    for (int32_t missed = 1; missed <= num_open; missed++)
        counts[missed] += counts[missed - 1];
    int32_t num_useful = is_sampled ? count : counts[num_open];
    FOR_EACH_BIT (vertex, node->allowed, self->vertex_words)
        self->sorted[counts[num_open - node->degrees[vertex]]++] = vertex;
    sp_spend(self->owner, 50 + num_open + count * (8 + 2 * (int64_t)words));
    return num_useful;
}

/* The most edges that `wanted` vertices can hit, from this place in the sorted list on. */
static int64_t reach_from(const dense_search *self, const dense_node *node, int32_t first,
                          int32_t wanted, int32_t count) {
    int64_t total = 0;
    for (int32_t place = first; place < MIN(first + wanted, count); place++)
        total += node->degrees[self->sorted[place]];
    return total;
}

static void list_branches(dense_search *self, dense_node *node, int32_t num_open, int32_t left) {
    num_open = left == 3 ? take_sample(self, node) : num_open;
    int32_t count = sort_by_degree(self, node, num_open), num_leading = 0;
    int64_t least = num_open - reach_from(self, node, 0, left - 1, count);
    while (count > 0 && node->degrees[self->sorted[count - 1]] < least)
        count--;
    self->num_sorted = count;
    CLEAR(node->allowed, self->vertex_words);
    for (int32_t place = 0; place < count; place++)
        sp_row_add(node->allowed, self->sorted[place]);
    while (reach_from(self, node, num_leading, left, count) >= num_open)
        num_leading++;
    if (num_leading == 0)
        return;
    const uint64_t *edge = shortest_edge(self, node, left);
    bool is_by_edge = sp_count_common(edge, node->allowed, self->vertex_words) < num_leading;
    for (int32_t place = 0; place < (is_by_edge ? count : num_leading); place++)
        if (!is_by_edge || sp_row_has(edge, self->sorted[place]))
            node->branches[node->num_branches++] = self->sorted[place];
}

static void open_node(dense_search *self, incumbent *best) {
    dense_node *node = &self->path[self->depth];
    int32_t num_open = sp_count_common(node->open, node->open, self->edge_words);
    int32_t left = choices_left(self, best);
    node->num_branches = node->next = 0;
    self->sample_depth = self->sample_depth < self->depth ? self->sample_depth : NO_SAMPLE;
    sp_spend(self->owner, 50 + 3 * (int64_t)self->edge_words);
    if (num_open == 0 && left >= 0)
        offer(self, self->depth, best);
    else if (left > 2)
        list_branches(self, node, num_open, left);
    else if (left > 0)
        finish_node(self, node, best);
}

static void open_child(dense_search *self, incumbent *best) {
    dense_node *node = &self->path[self->depth], *child = node + 1;
    int32_t left = choices_left(self, best), num_later = node->num_branches - node->next - 1;
    int32_t vertex = self->chosen[self->depth++] = node->branches[node->next++];
    const uint64_t *hit = edges_of(self, vertex);
    for (int32_t word = 0; word < self->edge_words; word++)
        child->open[word] = node->open[word] & ~hit[word];
    sp_row_remove(node->allowed, vertex);
    COPY(child->allowed, node->allowed, self->vertex_words);
    /* As if the children chose among the later branches only. */
    child->part_left = node->part_left * MAX(left, 1) / (MAX(left, 1) + num_later);
    node->part_left -= child->part_left;
    open_node(self, best);
}

bool sp_search_dense(dense_search *self, incumbent *best, int64_t deadline) {
    if (!self->has_begun)
        open_node(self, best);
    self->has_begun = true;
    while (self->depth >= 0 && self->owner->work < deadline) {
        const dense_node *node = &self->path[self->depth];
        if (node->next < node->num_branches) {
            open_child(self, best);
        } else {
            self->part_done += node->part_left;
            self->depth--;
        }
    }
    return self->depth < 0;
}
