/* Cuts at nodes, rows that the simplex leaves out, and symmetry among vehicles. */
#include "base/arena.h"
#include "support.h"

#define BIT(technique) (1ull << (technique))
/* These would finish a small problem before the LP tree has a node. */
#define SHORTCUTS                                                                                  \
    (BIT(USE_STACK_SEARCH) | BIT(USE_KNAPSACKS) | BIT(USE_RESTARTING_SEARCH) | BIT(USE_FOLDING) |  \
     BIT(USE_BITSET_SEARCH) | BIT(USE_CORES) | BIT(USE_LEARNING) | BIT(USE_AIMING))

static sample drawn;

static void begin_problem(int32_t num_items, int32_t num_sets) {
    drawn.data = (setpart_problem_data)SETPART_PROBLEM_DATA_INIT;
    drawn.data.num_items = num_items;
    drawn.data.num_sets = num_sets;
    drawn.starts[0] = 0;
}

/* Items of three sets, which need one or two, or allow one or two. */
static void draw_triples(int32_t num_items, int32_t num_sets) {
    int32_t members[MOST_TEST_ITEMS][3], filled = 0, covers = draw(0, 1);
    begin_problem(num_items, num_sets);
    for (int32_t item = 0; item < num_items; item++) {
        members[item][0] = draw(0, num_sets - 3);
        members[item][1] = draw(members[item][0] + 1, num_sets - 2);
        members[item][2] = draw(members[item][1] + 1, num_sets - 1);
        drawn.lower[item] = covers ? 1 + (draw(0, 5) == 0) : 0;
        drawn.upper[item] = covers ? SETPART_UNLIMITED : 2 - (draw(0, 5) == 0);
    }
    for (int32_t set = 0; set < num_sets; drawn.starts[++set] = filled) {
        drawn.costs[set] = draw(20, 30) * (covers ? 1 : -1);
        for (int32_t item = 0; item < num_items; item++)
            if (members[item][0] == set || members[item][1] == set || members[item][2] == set)
                drawn.items[filled++] = item;
    }
    drawn.data.num_entries = filled;
    create_problem(&drawn);
}

static sp_switches draw_cutting_switches(void) {
    sp_switches switches = draw_switches();
    uint64_t wanted = BIT(USE_NODE_CUTS) | BIT(USE_LAZY_ROWS) * (uint64_t)draw(0, 1);
    switches.off = (switches.off | SHORTCUTS) & ~(wanted | BIT(USE_HALF_CUTS));
    switches.off |= draw(0, 3) ? BIT(USE_CUTS) : 0; /* or the root would leave the nodes little */
    switches.forced |= wanted;
    switches.most_pivots = 0;
    return switches;
}

void test_halves(void) {
    static enumeration found;
    draw_triples(draw(15, 50), MOST_SMALL_SETS);
    enumerate(&drawn, NULL, &found);
    sp_switches switches = draw_cutting_switches();
    switches.witness = found.best;
    switches.num_witness = found.num_best;
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, NULL, &switches, &summary));
    CHECK(summary.status == SETPART_OPTIMAL && summary.objective == found.objectives[0]);
    setpart_problem_free(drawn.problem);
}

/* Too large for brute force, so the optimum comes from a tree with no cut and with every row. */
void test_node_cuts(void) {
    if (draw(0, 1)) {
        draw_triples(MOST_TEST_ITEMS, draw(30, 45));
    } else {
        draw_hard_sample(&drawn, draw(10, 20), draw(50, 120));
        add_rules(&drawn, MOST_TEST_LIMITS);
    }
    setpart_options options = SETPART_OPTIONS_INIT;
    options.node_limit = 1000;
    setpart_summary plain, cut;
    sp_switches switches = {.off = BIT(USE_CUTS) | BIT(USE_LAZY_ROWS)};
    setpart_result *reference = solve_sample(&drawn, &options, &switches, &plain);
    switches = draw_cutting_switches();
    options.threads = draw(1, 2);
    switches.forced |= BIT(USE_THREADS);
    if (plain.status == SETPART_OPTIMAL && plain.bound == plain.objective) {
        setpart_result_solution(reference, 0, &switches.witness, &switches.num_witness, NULL, NULL);
        setpart_result_uses(reference, 0, &switches.witness_uses, NULL);
    }
    options.node_limit = 200;
    if (plain.status != SETPART_NODE_LIMIT) {
        setpart_result_free(solve_sample(&drawn, &options, &switches, &cut));
        CHECK(cut.status == SETPART_NODE_LIMIT || cut.status == plain.status);
        CHECK(cut.status != SETPART_OPTIMAL ||
              fabs(cut.objective - plain.objective) <= 1e-6 * (1 + fabs(plain.objective)));
    }
    setpart_result_free(reference);
    setpart_problem_free(drawn.problem);
}

enum { CUSTOMERS = 5, ROADS = 2, VEHICLES = 3, CHOICES = ROADS * VEHICLES, SLOTS = 4 };

typedef struct fleet {
    int32_t slots[CUSTOMERS][ROADS]; /* as bits: when the road keeps a vehicle busy */
    double costs[CUSTOMERS][ROADS];
} fleet;

static double best_plan(const fleet *of, int32_t customer, int32_t busy) {
    double least = customer == CUSTOMERS ? 0 : INFINITY;
    for (int32_t choice = 0; customer < CUSTOMERS && choice < CHOICES; choice++) {
        int32_t taken = of->slots[customer][choice % ROADS] << SLOTS * (choice / ROADS);
        if (!(taken & busy))
            least = fmin(least, of->costs[customer][choice % ROADS] +
                                    best_plan(of, customer + 1, busy | taken));
    }
    return least;
}

/* The vehicles are alike, and so are some customers. The sets come in any order. */
void test_fleets(void) {
    fleet made;
    int32_t order[CUSTOMERS * CHOICES], filled = 0;
    begin_problem(CUSTOMERS + SLOTS * VEHICLES, CUSTOMERS * CHOICES);
    for (int32_t customer = 0; customer < CUSTOMERS; customer++)
        for (int32_t road = 0, is_twin = customer > 0 && draw(0, 3) == 0; road < ROADS; road++) {
            made.slots[customer][road] = is_twin ? made.slots[customer - 1][road] : draw(1, 15);
            made.costs[customer][road] = is_twin ? made.costs[customer - 1][road] : draw(1, 9);
        }
    for (int32_t item = 0; item < drawn.data.num_items; item++) {
        drawn.lower[item] = item < CUSTOMERS;
        drawn.upper[item] = 1;
    }
    for (int32_t set = 0; set < drawn.data.num_sets; set++) {
        int32_t other = draw(0, set);
        order[set] = other == set ? set : order[other];
        order[other] = set;
    }
    for (int32_t set = 0; set < drawn.data.num_sets; drawn.starts[++set] = filled) {
        int32_t customer = order[set] / CHOICES, choice = order[set] % CHOICES;
        drawn.costs[set] = made.costs[customer][choice % ROADS];
        drawn.items[filled++] = customer;
        for (int32_t slot = 0; slot < SLOTS; slot++)
            if (made.slots[customer][choice % ROADS] >> slot & 1)
                drawn.items[filled++] = CUSTOMERS + SLOTS * (choice / ROADS) + slot;
    }
    drawn.data.num_entries = filled;
    create_problem(&drawn);
    sp_switches switches = {.forced = BIT(USE_SYMMETRY)};
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, NULL, &switches, &summary));
    double best = best_plan(&made, 0, 0);
    CHECK(isfinite(best) ? summary.status == SETPART_OPTIMAL && summary.objective == best
                         : summary.status == SETPART_INFEASIBLE);
    setpart_problem_free(drawn.problem);
}

void test_arenas_within(void) {
    run owner;
    sp_run_begin(&owner);
    arena *parent = sp_arena_open(&owner), *first = sp_arena_open_within(parent);
    int64_t before = owner.bytes;
    arena *other = sp_arena_open(&owner);
    int64_t size = owner.bytes - before;
    NEW(sp_arena_open_within(first), double, 100);
    NEW(sp_arena_open_within(parent), double, 100);
    if (draw(0, 1))
        sp_arena_close(first);
    sp_arena_close(parent);
    CHECK(owner.bytes == size && owner.arenas == other);
    sp_run_end(&owner);
}
