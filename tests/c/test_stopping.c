/* A stop or a failed allocation, at each place in turn. The sanitizers watch for what is left. */
#include "support.h"

static sample drawn;

/* Returns false if the problem takes too long to be stopped at every point. */
static bool draw_solved(setpart_options *options, sp_switches *switches, setpart_summary *whole) {
    draw_sample(&drawn, 24, 90);
    if (draw(0, 1))
        add_rules(&drawn, 6);
    *switches = draw_switches();
    options->node_limit = 200;
    options->threads = draw(0, 5) ? 1 : 2;
    options->num_solutions = draw(0, 5) ? 1 : 3;
    setpart_result_free(solve_sample(&drawn, options, switches, whole));
    options->node_limit = SETPART_UNLIMITED;
    return whole->status != SETPART_NODE_LIMIT;
}

void test_stopping_anywhere(void) {
    setpart_options options = SETPART_OPTIONS_INIT;
    setpart_summary whole, part = {.status = SETPART_CANCELLED};
    sp_switches switches;
    bool is_quick = draw_solved(&options, &switches, &whole);
    while (is_quick && part.status == SETPART_CANCELLED) {
        switches.stop_at_point += 1 + switches.stop_at_point / 40;
        setpart_result_free(solve_sample(&drawn, &options, &switches, &part));
        check_partial(&drawn, &part, &whole);
    }
    switches.stop_at_point = 0;
    part.status = SETPART_MEMORY_LIMIT;
    for (options.memory_limit = 0; is_quick && part.status == SETPART_MEMORY_LIMIT;) {
        setpart_result_free(solve_sample(&drawn, &options, &switches, &part));
        check_partial(&drawn, &part, &whole);
        options.memory_limit += 500 + options.memory_limit / 8;
    }
    setpart_problem_free(drawn.problem);
}

void test_failing_allocations(void) {
    setpart_options options = SETPART_OPTIONS_INIT;
    setpart_summary whole, part = {.size = sizeof part};
    sp_switches switches;
    bool is_quick = draw_solved(&options, &switches, &whole);
    /* A thread that fails to start is survived, so one success does not mean that all were tried.
     */
    for (int32_t successes = 0; is_quick && successes < 3;) {
        switches.fail_allocation += 1 + switches.fail_allocation / 300;
        setpart_result *result;
        setpart_code code =
            sp_solve_with_switches(drawn.problem, &options, &switches, &result, NULL);
        CHECK(result ? code == SETPART_OK : code == SETPART_ERROR_MEMORY);
        if (!result)
            continue;
        successes++;
        setpart_result_summary(result, &part, NULL);
        CHECK(part.status == whole.status);
        check_partial(&drawn, &part, &whole);
        setpart_result_free(result);
    }
    setpart_problem_free(drawn.problem);
}

/* Even weights cannot sum to an odd total, but only a whole tree can show it. Taken best first, its
 * open nodes would pass the memory limit. */
void test_open_node_cap(void) {
    enum { NUM_SETS = 60, NUM_NODES = 6000 };
    int32_t starts[NUM_SETS + 1] = {0}, weight_starts[NUM_SETS + 1] = {0}, rows[NUM_SETS] = {0};
    double weights[NUM_SETS], costs[NUM_SETS], total = 1;
    for (int32_t set = 0; set < NUM_SETS; set++) {
        weights[set] = 2 * draw(500, 1000);
        costs[set] = weights[set] + draw(0, 20);
        total += set % 2 * weights[set];
        weight_starts[set + 1] = set + 1;
    }
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = data.num_weights = NUM_SETS;
    data.num_limits = 1;
    data.starts = starts;
    data.costs = costs;
    data.weight_starts = weight_starts;
    data.weight_limits = rows;
    data.weights = weights;
    data.limit_lower = data.limit_upper = &total;
    CHECK(setpart_problem_create(&data, &drawn.problem, NULL) == SETPART_OK);
    sp_switches tree_alone = {.off = ~(1ull << USE_BEST_FIRST) & ((1ull << NUM_TECHNIQUES) - 1)};
    setpart_options options = SETPART_OPTIONS_INIT;
    options.node_limit = NUM_NODES;
    options.memory_limit = 250000;
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, &options, &tree_alone, &summary));
    CHECK(summary.status == SETPART_NODE_LIMIT && summary.nodes == NUM_NODES);
    setpart_problem_free(drawn.problem);
}
