/* Threads on problems that keep them busy, to the end and to each kind of stop. */
#include "support.h"

static sample drawn;

static int32_t stop_at_solution(void *user, const setpart_progress *progress) {
    (void)progress;
    return --*(int32_t *)user <= 0;
}

void test_threads(void) {
    draw_hard_sample(&drawn, draw(12, 22), draw(50, 110));
    bool has_rules = draw(0, 2) == 0;
    if (has_rules)
        add_rules(&drawn, 3);
    setpart_options alone = SETPART_OPTIONS_INIT;
    alone.num_solutions = draw(0, 3) ? 1 : 3;
    setpart_summary whole, part;
    setpart_result_free(solve_sample(&drawn, &alone, NULL, &whole));
    CHECK(whole.status == SETPART_OPTIMAL || (has_rules && whole.status == SETPART_INFEASIBLE));
    for (int32_t ending = 0; ending < 6; ending++) {
        setpart_options options = alone;
        sp_switches switches = draw_sharing_switches();
        int32_t solutions_left = draw(1, 4);
        options.threads = draw(2, 4);
        options.node_limit = ending == 1 ? draw(1, 40) : options.node_limit;
        options.memory_limit = ending == 2 ? draw(100000, 600000) : options.memory_limit;
        options.gap = ending == 3 ? 0.02 : 0;
        options.progress = ending == 4 ? stop_at_solution : NULL;
        options.user = &solutions_left;
        switches.stop_at_point = ending == 5 ? draw(1, 20000) : 0;
        setpart_result_free(solve_sample(&drawn, &options, &switches, &part));
        CHECK(ending > 0 || part.status == whole.status);
        CHECK(part.nodes <= options.node_limit);
        check_partial(&drawn, &part, &whole);
    }
    setpart_problem_free(drawn.problem);
}
