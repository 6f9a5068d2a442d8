/* Covers, graphs and packings: their reductions and each of their searches, against an oracle. */
#include "covering/dense_search.h"
#include "covering/graph_search.h"
#include "covering/orbits.h"
#include "covering/reduced.h"
#include "covering/rules.h"
#include "learning/cores.h"
#include "support.h"

#define MOST_VERTICES 64
#define MOST_EDGES 2100
#define BIT(vertex) ((uint64_t)1 << (vertex))

/* A hitting set problem, and then its model. As a packing, that chooses the other vertices. */
static struct {
    int32_t size, num_edges;
    uint64_t edges[MOST_EDGES], best;
    int32_t weights[MOST_VERTICES], least;
    bool is_packing;
    int32_t starts[MOST_VERTICES + 1], items[MOST_VERTICES * MOST_EDGES];
    int32_t lower[MOST_EDGES], upper[MOST_EDGES];
    double costs[MOST_VERTICES], optimum;
    model model;
} drawn;

static int32_t size_of(uint64_t vertices) {
    return sp_count_ones(vertices);
}

static void add_edge(uint64_t vertices) {
    drawn.edges[drawn.num_edges++] = vertices;
}

static void begin_cover(int32_t size, int32_t lightest, int32_t heaviest) {
    drawn.size = size;
    drawn.num_edges = 0;
    for (int32_t vertex = 0; vertex < size; vertex++)
        drawn.weights[vertex] = draw(lightest, heaviest);
}

static void add_random_edges(int32_t count, int32_t shortest, int32_t longest) {
    for (; count > 0; count--) {
        uint64_t edge = 0;
        for (int32_t size = draw(shortest, longest); size_of(edge) < MIN(size, drawn.size);)
            edge |= BIT(draw(0, drawn.size - 1));
        add_edge(edge);
    }
}

/* A new vertex with the same edges as an old one, and perhaps a pair with it. */
static void add_twin(void) {
    int32_t old = draw(0, drawn.size - 1), twin = drawn.size++;
    drawn.weights[twin] = drawn.weights[draw(0, twin - 1)];
    for (int32_t edge = drawn.num_edges - 1; edge >= 0; edge--)
        if (drawn.edges[edge] & BIT(old))
            add_edge(drawn.edges[edge] ^ BIT(old) ^ BIT(twin));
    if (draw(0, 3) == 0)
        add_edge(BIT(old) | BIT(twin));
}

/* The oracle: it branches on a shortest edge, and counts edges that share no vertex. */
static void hit_edges(uint64_t chosen, uint64_t allowed, int32_t weight, int32_t lightest) {
    uint64_t shortest = 0, used = 0;
    int32_t bound = weight;
    for (int32_t edge = 0; edge < drawn.num_edges; edge++) {
        uint64_t left = drawn.edges[edge] & allowed;
        if (drawn.edges[edge] & chosen)
            continue;
        if (!left)
            return;
        shortest = !shortest || size_of(left) < size_of(shortest) ? left : shortest;
        bound += left & used ? 0 : lightest;
        used |= left & used ? 0 : left;
    }
    if (bound >= drawn.least)
        return;
    if (!shortest) {
        drawn.least = weight;
        drawn.best = chosen;
    }
    for (int32_t vertex = 0; vertex < drawn.size; vertex++)
        if (shortest & BIT(vertex))
            hit_edges(chosen | BIT(vertex), allowed &= ~BIT(vertex), weight + drawn.weights[vertex],
                      lightest);
}

static void finish_cover(void) {
    int32_t lightest = INT32_MAX, total = 0, count = 0;
    drawn.is_packing = draw(0, 2) == 0;
    for (int32_t vertex = 0; vertex < drawn.size; vertex++) {
        lightest = MIN(lightest, drawn.weights[vertex]);
        total += drawn.weights[vertex];
        drawn.costs[vertex] = drawn.is_packing ? -drawn.weights[vertex] : drawn.weights[vertex];
        for (int32_t edge = 0; edge < drawn.num_edges; edge++)
            if (drawn.edges[edge] & BIT(vertex))
                drawn.items[count++] = edge;
        drawn.starts[vertex + 1] = count;
    }
    for (int32_t edge = 0; edge < drawn.num_edges; edge++) {
        drawn.lower[edge] = !drawn.is_packing;
        drawn.upper[edge] = drawn.is_packing ? size_of(drawn.edges[edge]) - 1 : drawn.size;
    }
    drawn.least = INT32_MAX;
    hit_edges(0, UINT64_MAX, 0, lightest);
    drawn.optimum = drawn.least - (drawn.is_packing ? total : 0);
    drawn.model = (model){.num_items = drawn.num_edges,
                          .num_sets = drawn.size,
                          .items_of = {drawn.starts, drawn.items},
                          .costs = drawn.costs,
                          .lower = drawn.lower,
                          .upper = drawn.upper};
}

static void draw_sparse_cover(int32_t most_vertices) {
    int32_t size = draw(2, most_vertices), heaviest = draw(0, 1) ? 1 : draw(2, 9);
    begin_cover(size, draw(0, 5) > 0, heaviest);
    add_random_edges(draw(size / 2, 3 * size), 2, 2);
    add_random_edges(draw(0, 1) ? 0 : draw(1, size), draw(0, 9) ? 3 : 1, 4);
    for (int32_t twins = draw(-2, 3); twins > 0; twins--)
        add_twin();
    finish_cover();
}

/* The same model with decided sets among its own, which spread those over several words of bits.
 * Each has an item of its own, so that a solution which overrules it is refused. */
static const model *pad_model(arena *memory) {
    int32_t spacing = draw(2, 6), count = drawn.size * spacing, num_items = drawn.num_edges;
    int32_t *starts = NEW_ZEROS(memory, int32_t, count + 1), filled = 0;
    int32_t *items = NEW(memory, int32_t, drawn.starts[drawn.size] + count);
    int32_t *lower = COPY(NEW(memory, int32_t, num_items + count), drawn.lower, num_items);
    int32_t *upper = COPY(NEW(memory, int32_t, num_items + count), drawn.upper, num_items);
    double *costs = NEW_ZEROS(memory, double, count);
    uint8_t *given = NEW_ZEROS(memory, uint8_t, count);
    for (int32_t edge = 0; edge < num_items && !drawn.is_packing; edge++)
        upper[edge] = count;
    for (int32_t set = 0; set < count; starts[++set] = filled) {
        if (set % spacing == spacing - 1) {
            costs[set] = drawn.costs[set / spacing];
            FOR_EACH (item, drawn.model.items_of, set / spacing)
                items[filled++] = item;
            continue;
        }
        given[set] = draw(0, 1) ? SET_IN : SET_OUT;
        lower[num_items] = given[set] == SET_IN;
        upper[num_items] = given[set] == SET_IN ? count : 0;
        items[filled++] = num_items++;
    }
    model padded = {.num_items = num_items,
                    .num_sets = count,
                    .items_of = {starts, items},
                    .costs = costs,
                    .lower = lower,
                    .upper = upper,
                    .given = given};
    return NEW_COPY(memory, model, &padded, 1);
}

typedef struct bench {
    run owner;
    arena *memory;
    domain all;
    incumbent *best;
    model_cover read;
} bench;

/* The cutoff is often just at the optimum, or just below it, where a wrong bound shows. */
static void open_bench(bench *self, bool is_padded) {
    sp_run_begin(&self->owner);
    self->memory = sp_arena_open(&self->owner);
    const model *of = is_padded ? pad_model(self->memory) : &drawn.model;
    self->all = sp_domain_new(self->memory, of);
    self->best = sp_incumbent_new(&self->owner, self->memory, of,
                                  (cost_scale){.unit = 1, .is_integral = true}, 1);
    self->best->cutoff = self->best->true_cutoff = drawn.optimum + draw(-1, 2);
    CHECK(sp_read_cover(&self->owner, self->memory, &self->all, INT32_MAX, &self->read));
}

static void close_bench(bench *self, double first_cutoff) {
    CHECK((self->best->best != NULL) == (first_cutoff >= drawn.optimum));
    CHECK(!self->best->best || self->best->best->value == drawn.optimum);
    CHECK(self->best->bound <= drawn.optimum);
    sp_run_end(&self->owner);
}

/* Solves what the reductions leave with the oracle, and says how many vertices that was. */
static int32_t check_reductions(int64_t deadline) {
    bench at;
    open_bench(&at, false);
    at.best->cutoff = at.best->true_cutoff = INFINITY;
    reduced_cover left = sp_reduce_cover(&at.owner, at.memory, &at.read.graph, deadline);
    drawn.size = left.model.num_sets;
    drawn.num_edges = left.model.num_items;
    CLEAR(drawn.edges, drawn.num_edges);
    for (int32_t set = 0; set < drawn.size; set++) {
        drawn.weights[set] = (int32_t)left.model.costs[set];
        FOR_EACH (item, left.model.items_of, set)
            drawn.edges[item] |= BIT(set);
    }
    drawn.least = INT32_MAX;
    hit_edges(0, UINT64_MAX, 0, 0);
    CHECK(left.model.offset + drawn.least == drawn.optimum);
    int32_t sets[MOST_VERTICES], count = 0;
    FOR_EACH_BIT (set, &drawn.best, 1)
        sets[count++] = set;
    bool is_chosen[MOST_VERTICES];
    sp_expand_solution(&left, (selection){sets, NULL, count}, is_chosen);
    CHECK(sp_offer_cover(&at.read, is_chosen, at.best));
    close_bench(&at, INFINITY);
    return drawn.size;
}

void test_cover_reductions(void) {
    draw_sparse_cover(16);
    check_reductions(draw(0, 5) ? INT64_MAX : draw(0, 20000));
    /* Nothing is left of a weighted tree, of a cycle, or of all pairs between two groups. */
    int32_t size = draw(3, 14), kind = draw(0, 2), num_first = draw(1, size - 1);
    begin_cover(size, 1, kind == 1 ? 1 : 9);
    for (int32_t vertex = 0; vertex < size; vertex++) {
        if (kind == 0 && vertex > 0)
            add_edge(BIT(vertex) | BIT(draw(0, vertex - 1)));
        if (kind == 1)
            add_edge(BIT(vertex) | BIT((vertex + 1) % size));
        for (int32_t other = num_first; kind == 2 && vertex < num_first && other < size; other++)
            add_edge(BIT(vertex) | BIT(other));
    }
    finish_cover();
    CHECK(check_reductions(INT64_MAX) == 0);
}

/* Takes crowns until none is left. Says how many vertices stay, and leaves them to the oracle. */
static int32_t check_crowns(int64_t deadline) {
    bench at;
    open_bench(&at, false);
    hypergraph graph = sp_hypergraph_new(&at.owner, at.memory, &at.read.graph);
    for (int64_t num_changes = -1; num_changes < graph.num_changes;) {
        num_changes = graph.num_changes;
        sp_take_crowns(&graph, deadline);
    }
    uint64_t taken = 0, left = 0;
    int32_t weight = 0, least = drawn.least;
    for (int32_t place = 0; place < graph.back.count; place++) {
        taken |= BIT(graph.back.steps[place].vertex);
        weight += drawn.weights[graph.back.steps[place].vertex];
    }
    for (int32_t edge = 0; edge < drawn.num_edges; edge++)
        left |= drawn.edges[edge] & taken ? 0 : drawn.edges[edge];
    drawn.least = INT32_MAX;
    hit_edges(taken, UINT64_MAX, weight, 0);
    CHECK(drawn.least == least);
    sp_run_end(&at.owner);
    return size_of(left);
}

/* Pairs between two groups, and then perhaps others. With no others, the LP decides every vertex.
 */
void test_crowns(void) {
    int32_t size = draw(4, 22), num_first = draw(1, size - 1), num_others = draw(-3, 4);
    begin_cover(size, draw(0, 5) > 0, draw(0, 1) ? 1 : 9);
    for (int32_t count = draw(size, 3 * size); count > 0; count--)
        add_edge(BIT(draw(0, num_first - 1)) | BIT(draw(num_first, size - 1)));
    add_random_edges(num_others, 2, 3);
    finish_cover();
    check_crowns(draw(0, 5000));
    CHECK(check_crowns(INT64_MAX) == 0 || num_others > 0);
    draw_sparse_cover(16);
    check_crowns(INT64_MAX);
}

/* Each search is stopped and resumed many times. */
static int64_t soon(const bench *at) {
    return at->owner.work + draw(1, 20000);
}

static void check_graph_search(bool forces_orbits) {
    bench at;
    open_bench(&at, draw(0, 1));
    at.owner.switches.forced = (uint64_t)forces_orbits << USE_ORBITS;
    double cutoff = at.best->cutoff;
    graph_search *search = sp_graph_search_new(&at.owner, at.memory, &at.read);
    CHECK(search);
    while (!sp_search_graph(search, at.best, soon(&at)))
        CHECK(sp_graph_part_done(search) <= 1.001);
    close_bench(&at, cutoff);
}

static void check_dense_search(void) {
    bench at;
    open_bench(&at, draw(0, 1));
    double cutoff = at.best->cutoff;
    dense_search *search = sp_dense_search_new(&at.owner, at.memory, &at.read, cutoff);
    CHECK(search || at.all.model != &drawn.model); /* padding may leave too few ones */
    if (!search) {
        sp_run_end(&at.owner);
        return;
    }
    while (!sp_search_dense(search, at.best, soon(&at)))
        CHECK(sp_dense_part_done(search) <= 1.001);
    close_bench(&at, cutoff);
}

static void check_core_search(void) {
    bench at;
    open_bench(&at, draw(0, 1));
    double cutoff = at.best->cutoff;
    core_search *search = sp_core_search_new(&at.owner, at.memory, &at.all);
    while (!sp_search_cores(search, at.best, soon(&at)))
        CHECK(sp_core_bound(search) <= drawn.optimum);
    close_bench(&at, cutoff);
}

void test_cover_searches(void) {
    int32_t weight = draw(1, 3);
    begin_cover(draw(5, 42), weight, weight);
    add_random_edges(drawn.size * draw(2, 7), 2, 2);
    finish_cover();
    check_graph_search(draw(0, 1));
    check_core_search();
    begin_cover(draw(4, 24), weight, weight);
    add_random_edges(draw(1, 300), drawn.size / 3 + 1, drawn.size * draw(2, 4) / 4 + 1);
    finish_cover();
    check_dense_search();
    /* One vertex is in all the short edges, so a sample of those says nothing of the rest. */
    begin_cover(draw(7, 12), weight, weight);
    add_random_edges(draw(60, 100), 3, 3);
    for (int32_t edge = 0, common = draw(0, drawn.size - 1); edge < drawn.num_edges; edge++)
        drawn.edges[edge] |= BIT(common);
    add_random_edges(draw(1, 8), 5, drawn.size);
    finish_cover();
    check_dense_search();
    draw_sparse_cover(28);
    check_core_search();
}

/* In a circulant graph every vertex is like every other. A few more edges spoil some of that. */
void test_symmetric_graphs(void) {
    int32_t size = draw(12, 36), steps[] = {1, draw(2, size / 2 - 1), draw(2, size / 2 - 1)};
    uint64_t rows[MOST_VERTICES] = {0}, alive = BIT(size) - 1;
    begin_cover(size, 1, 1);
    for (int32_t vertex = 0; vertex < size; vertex++) {
        for (int32_t which = 0; which < 3; which++) {
            int32_t other = (vertex + steps[which]) % size;
            add_edge(BIT(vertex) | BIT(other));
            rows[vertex] |= BIT(other);
            rows[other] |= BIT(vertex);
        }
    }
    add_random_edges(draw(-1, 2), 2, 2);
    finish_cover();
    check_graph_search(true);
    run owner;
    sp_run_begin(&owner);
    CHECK(sp_remove_orbit(&owner, &(bit_graph){size, 1, rows}, &alive, 0, INT64_MAX) == size);
    CHECK(alive == 0);
    sp_run_end(&owner);
}

static int32_t largest_independent_set(const uint64_t *rows, uint64_t alive) {
    if (!alive)
        return 0;
    int32_t vertex = sp_first_one(alive);
    int32_t with = 1 + largest_independent_set(rows, alive & ~rows[vertex] & ~BIT(vertex));
    int32_t without = largest_independent_set(rows, alive & ~BIT(vertex));
    return MAX(with, without);
}

/* The number of walks from the vertex back to itself, which a symmetry keeps. */
static int64_t count_walks(const uint64_t *rows, int32_t home, int32_t vertex, int32_t length) {
    int64_t count = length == 0 && vertex == home;
    FOR_EACH_BIT (next, &rows[vertex], length > 0)
        count += count_walks(rows, home, next, length - 1);
    return count;
}

/* A ring and a random matching. Every vertex looks like every other, but few are the same. */
void test_regular_graphs(void) {
    int32_t size = 2 * draw(4, 9), order[MOST_VERTICES];
    uint64_t rows[MOST_VERTICES] = {0}, all = BIT(size) - 1, alive = all;
    begin_cover(size, 1, 1);
    for (int32_t vertex = 0; vertex < size; vertex++) {
        int32_t other = draw(0, vertex);
        order[vertex] = other == vertex ? vertex : order[other];
        order[other] = vertex;
        add_edge(BIT(vertex) | BIT((vertex + 1) % size));
    }
    for (int32_t place = 0; place < size; place += 2)
        add_edge(BIT(order[place]) | BIT(order[place + 1]));
    for (int32_t edge = 0; edge < drawn.num_edges; edge++)
        FOR_EACH_BIT (vertex, &drawn.edges[edge], 1)
            rows[vertex] |= drawn.edges[edge] & ~BIT(vertex);
    finish_cover();
    check_graph_search(true);
    run owner;
    sp_run_begin(&owner);
    int64_t deadline = draw(0, 3) ? INT64_MAX : draw(0, 20000);
    int32_t count = sp_remove_orbit(&owner, &(bit_graph){size, 1, rows}, &alive, 0, deadline);
    uint64_t removed = all & ~alive;
    CHECK(removed & 1 && size_of(removed) == count);
    FOR_EACH_BIT (vertex, &removed, 1) {
        CHECK(largest_independent_set(rows, all & ~rows[vertex] & ~BIT(vertex)) ==
              largest_independent_set(rows, all & ~rows[0] & ~BIT(0)));
        for (int32_t length = 3; length <= 6; length++)
            CHECK(count_walks(rows, vertex, vertex, length) == count_walks(rows, 0, 0, length));
    }
    sp_run_end(&owner);
}

static bool meets_items(uint64_t sets) {
    for (int32_t edge = 0; edge < drawn.num_edges; edge++)
        if (size_of(drawn.edges[edge] & sets) < drawn.lower[edge] ||
            size_of(drawn.edges[edge] & sets) > drawn.upper[edge])
            return false;
    return true;
}

static void check_reading(const model_cover *read, uint64_t sets) {
    bool hits_all = true;
    double cost = 0, weight = (double)read->graph.offset;
    for (int32_t set = 0; set < drawn.size; set++) {
        bool is_in = sets & BIT(set);
        cost += is_in * drawn.costs[set];
        weight += is_in != read->is_negated[set] ? (double)read->graph.weights[set] : 0;
    }
    for (int32_t edge = 0; edge < read->graph.num_edges; edge++) {
        bool is_hit = false;
        FOR_EACH (vertex, read->graph.vertices_of, edge)
            is_hit |= (bool)(sets & BIT(vertex)) != read->is_negated[vertex];
        hits_all &= is_hit;
    }
    CHECK(hits_all == meets_items(sets) && weight == cost);
}

/* Items ask for one set or for all but one, or are a little off, and some sets are decided. If that
 * is read as a cover, it must have the same solutions and values. */
void test_decided_covers(void) {
    begin_cover(draw(4, 10), 0, 3);
    add_random_edges(draw(2, 6), 2, 5);
    finish_cover();
    bool is_spoilt = draw(0, 2) == 0;
    for (int32_t edge = 0; edge < drawn.num_edges; edge++) {
        int32_t size = size_of(drawn.edges[edge]), needed = draw(0, 1) ? 1 : size - 1;
        needed = is_spoilt ? draw(0, size) : needed;
        drawn.lower[edge] = drawn.is_packing ? 0 : needed;
        drawn.upper[edge] = drawn.is_packing ? size - needed : drawn.size;
    }
    drawn.costs[0] *= is_spoilt && draw(0, 1) ? -1 : 1;
    run owner;
    sp_run_begin(&owner);
    arena *memory = sp_arena_open(&owner);
    domain within = sp_domain_new(memory, &drawn.model);
    uint64_t decided = (uint64_t)(draw(0, 1023) & draw(0, 1023)) & (BIT(drawn.size) - 1);
    uint64_t taken = decided & (uint64_t)draw(0, 1023);
    FOR_EACH_BIT (set, &decided, 1)
        within.state[set] = taken & BIT(set) ? SET_IN : SET_OUT;
    model_cover read;
    bool is_cover = sp_read_cover(&owner, memory, &within, INT32_MAX, &read);
    CHECK(is_cover || is_spoilt || decided);
    for (uint64_t sets = 0; is_cover && sets < BIT(drawn.size); sets++)
        if ((sets & decided) == taken)
            check_reading(&read, sets);
    sp_run_end(&owner);
}

/* The whole solver, with any switches, keeps the oracle's solution, and betters a start. */
void test_covers_agree(void) {
    static int64_t lower[MOST_EDGES], upper[MOST_EDGES], witness[MOST_VERTICES], all[MOST_VERTICES];
    static sample whole;
    draw_sparse_cover(24);
    for (int32_t edge = 0; edge < drawn.num_edges; edge++) {
        lower[edge] = drawn.lower[edge];
        upper[edge] = drawn.is_packing ? drawn.upper[edge] : SETPART_UNLIMITED;
    }
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_items = drawn.num_edges;
    data.num_sets = drawn.size;
    data.num_entries = drawn.starts[drawn.size];
    data.starts = drawn.starts;
    data.items = drawn.items;
    data.costs = drawn.costs;
    data.lower = lower;
    data.upper = upper;
    CHECK(setpart_problem_create(&data, &whole.problem, NULL) == SETPART_OK);
    for (int32_t round = 0; round < 4; round++) {
        sp_switches switches = round == 0 ? (sp_switches){0} : draw_switches();
        switches.witness = witness;
        for (int32_t vertex = 0; vertex < drawn.size; vertex++) {
            all[vertex] = vertex;
            if ((bool)(drawn.best & BIT(vertex)) != drawn.is_packing)
                witness[switches.num_witness++] = vertex;
        }
        setpart_options options = SETPART_OPTIONS_INIT;
        options.start = round == 1 ? all : NULL;
        options.num_start = round == 1 && !drawn.is_packing ? drawn.size : 0;
        setpart_summary summary;
        setpart_result_free(solve_sample(&whole, &options, &switches, &summary));
        CHECK(summary.status == SETPART_OPTIMAL && summary.objective == drawn.optimum);
    }
    setpart_problem_free(whole.problem);
}
