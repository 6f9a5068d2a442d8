/* The right answer, whichever techniques give it. */
#include "support.h"

static sample drawn;

static void check_ranks(const setpart_result *result, int64_t count, const double *objectives) {
    for (int64_t rank = 0; rank < count; rank++) {
        const int64_t *selected;
        int64_t size;
        double objective, checked;
        CHECK(setpart_result_solution(result, rank, &selected, &size, &objective, NULL) ==
              SETPART_OK);
        CHECK(setpart_problem_check(drawn.problem, selected, size, &checked, NULL) == SETPART_OK);
        CHECK(checked == objective);
        CHECK(is_close(&drawn, objective, objectives[rank]));
    }
}

static int32_t draw_threads(sp_switches *switches) {
    if (draw(0, 7) > 0)
        return 1;
    switches->off &= ~(1ull << USE_THREADS);
    switches->forced |= 1ull << USE_THREADS;
    return draw(2, 4);
}

void test_against_brute_force(void) {
    static enumeration truth;
    if (draw(0, 2) == 0)
        draw_clumsy_sample(&drawn, draw(6, 13));
    else
        draw_sample(&drawn, 9, draw(0, 9) ? 11 : MOST_SMALL_SETS);
    enumerate(&drawn, NULL, &truth);
    for (int32_t round = 0; round < 6; round++) {
        setpart_options options = SETPART_OPTIONS_INIT;
        sp_switches switches = round < 2 ? (sp_switches){0} : draw_switches();
        options.method = round == 0 ? SETPART_METHOD_NETWORK : SETPART_METHOD_AUTO;
        options.num_solutions = draw(0, 2) ? 1 : draw(2, 12);
        options.threads = draw_threads(&switches);
        switches.witness = truth.count > 0 ? truth.best : NULL;
        switches.num_witness = truth.num_best;
        setpart_summary summary;
        setpart_result *result = solve_sample(&drawn, &options, &switches, &summary);
        CHECK(summary.status == (truth.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
        CHECK(summary.num_solutions ==
              (truth.count < options.num_solutions ? truth.count : options.num_solutions));
        check_ranks(result, summary.num_solutions, truth.objectives);
        setpart_result_free(result);
    }
    setpart_problem_free(drawn.problem);
}

/* Too large for brute force, so solves that share little must agree, and keep each other's optimum.
 */
void test_techniques_agree(void) {
    enum { MOST_RANKS = 4, MOST_NODES = 1000 };
    int32_t most_items = draw(0, 3) ? 30 : MOST_TEST_ITEMS;
    if (draw(0, 1))
        draw_clumsy_sample(&drawn, draw(20, 60));
    else
        draw_sample(&drawn, most_items, draw(0, 3) ? 4 * most_items : MOST_TEST_SETS);
    setpart_options options = SETPART_OPTIONS_INIT;
    options.num_solutions = draw(0, 4) ? 1 : MOST_RANKS;
    options.node_limit = MOST_NODES;
    setpart_summary first, other;
    setpart_result *reference = solve_sample(&drawn, &options, NULL, &first);
    const int64_t *selected = NULL;
    int64_t size = 0;
    double objectives[MOST_RANKS];
    for (int64_t rank = first.num_solutions - 1; rank >= 0; rank--)
        setpart_result_solution(reference, rank, &selected, &size, &objectives[rank], NULL);
    for (int32_t round = 0; round < 3 && first.status != SETPART_NODE_LIMIT; round++) {
        sp_switches switches = draw_switches();
        options.threads = draw_threads(&switches);
        switches.witness = selected;
        switches.num_witness = size;
        setpart_result *result = solve_sample(&drawn, &options, &switches, &other);
        CHECK(other.nodes <= MOST_NODES);
        if (other.status != SETPART_NODE_LIMIT) {
            CHECK(other.status == first.status && other.num_solutions == first.num_solutions);
            check_ranks(result, other.num_solutions, objectives);
        }
        setpart_result_free(result);
    }
    setpart_result_free(reference);
    setpart_problem_free(drawn.problem);
}

/* The witness checks must be able to fail: here the witness is cheap because it is no solution. */
void test_false_witness(void) {
    draw_hard_sample(&drawn, draw(8, 16), draw(30, 60));
    sp_switches switches = draw_switches();
    switches.witness = (int64_t[]){0};
    switches.num_witness = 1;
    setpart_result *result;
    setpart_error error = SETPART_ERROR_INIT;
    CHECK(sp_solve_with_switches(drawn.problem, NULL, &switches, &result, &error) ==
          SETPART_ERROR_INTERNAL);
    CHECK(!result && strstr(error.message, "witness"));
    setpart_problem_free(drawn.problem);
}

/* A packing is the same among a billion items that no set holds, and takes no memory for them. */
void test_unused_items(void) {
    static enumeration truth;
    static int32_t spread[MOST_SMALL_SETS * MOST_TEST_ITEMS];
    draw_sample(&drawn, 9, 10);
    setpart_problem_free(drawn.problem);
    for (int32_t item = 0; item < drawn.data.num_items; item++) {
        drawn.lower[item] = 0;
        drawn.upper[item] = 1;
    }
    enumerate(&drawn, NULL, &truth);
    for (int32_t entry = 0; entry < drawn.data.num_entries; entry++)
        spread[entry] = 100000007 * drawn.items[entry] + 5;
    setpart_problem_data data = drawn.data;
    data.num_items = SETPART_MAX_ITEMS;
    data.items = spread;
    data.lower = data.upper = NULL;
    setpart_options options = SETPART_OPTIONS_INIT;
    options.memory_limit = 1000000;
    for (data.default_lower = 0; data.default_lower <= 1; data.default_lower++) {
        setpart_summary summary;
        CHECK(setpart_problem_create(&data, &drawn.problem, NULL) == SETPART_OK);
        setpart_result *result = solve_sample(&drawn, &options, NULL, &summary);
        bool is_solvable = truth.count > 0 && data.default_lower == 0;
        CHECK(summary.status == (is_solvable ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
        check_ranks(result, summary.num_solutions, truth.objectives);
        setpart_result_free(result);
        setpart_problem_free(drawn.problem);
    }
}
