/* Cuts must hold for every solution, and not only for the best, whichever node they are found at.
 */
#include "model/prepare.h"
#include "support_dense.h"
#include "tree/node_lp.h"

static struct {
    setpart_problem *problem;
    run owner;
    arena *memory;
    preparation prepared;
    domain place;
    node_lp relaxed;
} bench;

/* Triangles of items, which other pairs join. Their odd subsets come to lie within each other. */
static void draw_matching(void) {
    int32_t num_items = 3 * draw(2, 4) + draw(0, 2), num_sets = num_items + draw(2, 8);
    for (int32_t item = 0; item < num_items; item++)
        add_row(true, 0, draw(0, 15) ? 1 : 2);
    for (int32_t set = 0; set < num_sets; set++) {
        bool is_side = set < num_items / 3 * 3;
        int32_t first = is_side ? set : draw(0, num_items - 1);
        int32_t second = is_side ? set / 3 * 3 + (set + 1) % 3 : draw(0, num_items - 1);
        add_set(first == second ? -1 : -draw(15, 20) - 5 * is_side, 0, 1);
        drawn.weights[first][set] = drawn.weights[second][set] = 1;
        drawn.weights[draw(0, 7) ? first : draw(0, num_items - 1)][set] = 1;
    }
}

/* Items of two or three sets, which need one or two, or allow one or two. */
static void draw_short_items(void) {
    bool covers = draw(0, 1);
    for (int32_t count = draw(7, 12); count > 0; count--)
        add_set(draw(20, 30) * (covers ? 1 : -1), 0, 1);
    for (int32_t count = draw(10, 30); count > 0; count--) {
        int32_t size = draw(2, 3), end = draw(1, size - 1), first = draw(0, drawn.num_sets - 1);
        int32_t item = add_row(true, covers ? end : 0, covers ? INFINITY : end);
        for (int32_t place = 0, step = draw(1, 3); place < size; place++)
            drawn.weights[item][(first + place * step) % drawn.num_sets] = 1;
    }
}

/* Rows of either sign near one point, with weights that may be too large to keep in a cut. */
static void draw_knapsacks(bool has_divisible) {
    double point[MOST_SETS];
    int32_t heaviest = has_divisible || draw(0, 2) ? draw(3, 30) : 1 << draw(14, 29);
    drawn.num_divisible = has_divisible ? MOST_DIVISIBLE : 0;
    for (int32_t count = has_divisible ? draw(5, 7) : draw(5, 9); count > 0; count--) {
        int32_t least = draw(0, 4) ? 0 : draw(-2, 1), width = draw(0, 3) ? 1 : draw(2, 3);
        point[add_set(draw(-20, 5), least, least + width)] = least + draw(0, width);
    }
    for (int32_t count = draw(1, 3); count > 0; count--) {
        int32_t row = add_row(false, 0, 0), kind = draw(0, 5);
        double total = 0;
        for (int32_t set = 0; set < drawn.num_sets; set++) {
            drawn.weights[row][set] = draw(0, 3) ? draw(-heaviest / 3, heaviest) : 0;
            total += point[set] * drawn.weights[row][set];
        }
        drawn.lower[row] = kind > 2 ? -INFINITY : total - (kind > 0) * draw(0, heaviest);
        drawn.upper[row] = kind == 2 ? INFINITY : total + (kind > 0) * draw(0, heaviest);
    }
}

static void open_bench(bool is_inexact, uint64_t forced) {
    bench.problem = make_problem(1, is_inexact);
    sp_run_begin(&bench.owner);
    bench.owner.switches.forced = forced;
    bench.memory = sp_arena_open(&bench.owner);
    bench.prepared = sp_prepare(&bench.owner, bench.memory, bench.problem, FOR_SOLVING);
    bench.place = sp_domain_new(bench.memory, &bench.prepared.model);
    bench.relaxed = sp_node_lp_new(&bench.owner, bench.memory, &bench.prepared.model, NULL);
    sp_relaxation_start(bench.relaxed.lp, &bench.place);
}

static void close_bench(void) {
    sp_run_end(&bench.owner);
    setpart_problem_free(bench.problem);
}

static bool solve_node(void) {
    return sp_relaxation_solve(bench.relaxed.lp, &bench.place, INFINITY, INT64_MAX) == LP_SOLVED;
}

/* Keeps a few whole sets to one side of a value. */
static void draw_node(void) {
    bench.place = sp_domain_new(bench.memory, &bench.prepared.model);
    for (int32_t count = draw(0, 3); count > 0; count--) {
        int32_t set = draw(0, drawn.num_sets - drawn.num_divisible - 1);
        double end = draw((int32_t)drawn.least[set], (int32_t)drawn.most[set]);
        sp_narrow(&bench.place, set, draw(0, 1) ? (span){end, INFINITY} : (span){-INFINITY, end});
    }
    sp_compact(&bench.place);
    int32_t num_rows = sp_num_rows(bench.relaxed.lp->model);
    warm_start last = sp_warm_start_new(bench.memory, num_rows);
    sp_relaxation_save(bench.relaxed.lp, last.basis);
    sp_relaxation_resume(bench.relaxed.lp, &bench.place, last.basis);
}

static void check_rows(const double *uses) {
    const model *of = bench.relaxed.lp->model;
    const double *units = bench.prepared.use_units;
    double totals[4 * MOST_ROWS];
    CHECK(sp_num_rows(of) <= 4 * MOST_ROWS);
    CLEAR(totals, sp_num_rows(of));
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, of->items_of, set)
            totals[item] += uses[set];
        FOR_EACH_WEIGHT (limit, weight, of, set)
            totals[of->num_items + limit] += weight * uses[set] / (units ? units[set] : 1);
    }
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        bool is_whole = row < of->num_items || of->limits.list[row - of->num_items].is_whole;
        double margin = is_whole ? 0 : 1e-11;
        CHECK(sp_row_ends(of, row).least <= totals[row] + margin);
        CHECK(sp_row_ends(of, row).most >= totals[row] - margin);
    }
}

void test_cuts(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t kind = draw(0, 4);
    if (kind == 0)
        draw_matching();
    else if (kind == 1)
        draw_short_items();
    else
        draw_knapsacks(kind == 2);
    uint64_t rare = BIT(USE_HALF_CUTS) | BIT(USE_GOMORY_CUTS) | BIT(USE_LAZY_ROWS);
    open_bench(draw(0, 5) == 0, BIT(USE_NESTING) | (draw(0, 2) ? 0 : rare));
    for (int32_t node = 0; node < 4; node++) {
        for (int32_t round = 0; round < 3 && solve_node(); round++)
            sp_cut_node(&bench.relaxed, &bench.place);
        draw_node();
    }
    visit_solutions(check_rows);
    close_bench();
}

static uint64_t basic_sets(void) {
    warm_start now = sp_warm_start_new(bench.memory, sp_num_rows(bench.relaxed.lp->model));
    uint64_t sets = 0;
    sp_relaxation_save(bench.relaxed.lp, now.basis);
    for (int32_t position = 0; position < sp_num_rows(bench.relaxed.lp->model); position++)
        sets |= now.basis.members[position] >= 0 ? BIT(now.basis.members[position]) : 0;
    return sets;
}

/* Triangles of clashes. Once each has its cut, the basic sets may all stand in for cuts. */
void test_saved_bases(void) {
    memset(&drawn, 0, sizeof drawn);
    for (int32_t set = 0, count = 3 * draw(1, 4); set < count; set++) {
        int32_t item = add_row(true, 0, 1);
        add_set(-draw(20, 30), 0, 1);
        drawn.weights[item][set] = drawn.weights[item][set / 3 * 3 + (set + 1) % 3] = 1;
    }
    open_bench(false, draw(0, 1) ? BIT(USE_LAZY_ROWS) : 0);
    CHECK(solve_node() && sp_cut_node(&bench.relaxed, &bench.place));
    int32_t num_rows = sp_num_rows(bench.relaxed.lp->model);
    warm_start slacks = sp_warm_start_new(bench.memory, num_rows);
    for (int32_t row = 0; row < num_rows; row++)
        slacks.basis.members[row] = ~row;
    sp_relaxation_resume(bench.relaxed.lp, &bench.place, (basis){slacks.basis.members, NULL});
    CHECK(solve_node());
    node_pool pool = sp_pool_new(&bench.owner, &bench.prepared.model);
    tree_node *node = sp_node_new(&pool, bench.memory);
    uint64_t before = basic_sets();
    sp_save_start(&bench.relaxed, node);
    sp_resume_start(&bench.relaxed, &bench.place, node);
    CHECK(basic_sets() == before);
    close_bench();
}
