/* A program with no Python in it: choose the cheapest shifts that work each flight once.
 * It compiles as C and as C++. */
#include <setpart.h>
#include <stdio.h>

static const char *const names[] = {"early", "late", "long", "split"};
static const double costs[] = {4, 3, 8, 2};
/* Shift j works flights[starts[j]] to flights[starts[j + 1] - 1]. */
static const int32_t starts[] = {0, 2, 3, 6, 8};
static const int32_t flights[] = {0, 1, 2, 0, 1, 2, 0, 2};

static setpart_code print_plan(const setpart_result *result, setpart_error *error) {
    setpart_summary summary;
    summary.size = sizeof summary;
    setpart_code code = setpart_result_summary(result, &summary, error);
    if (code)
        return code;
    if (summary.num_solutions == 0) {
        puts("no plan");
        return SETPART_OK;
    }
    const int64_t *selected;
    int64_t count;
    double cost;
    code = setpart_result_solution(result, 0, &selected, &count, &cost, error);
    if (code)
        return code;
    printf("%s, at a cost of %g:", summary.status == SETPART_OPTIMAL ? "optimal" : "found", cost);
    for (int64_t k = 0; k < count; k++)
        printf(" %s", names[selected[k]]);
    printf("\n");
    return SETPART_OK;
}

int main(void) {
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_items = 3;
    data.num_sets = 4;
    data.num_entries = starts[4];
    data.starts = starts;
    data.items = flights;
    data.costs = costs;

    setpart_options options = SETPART_OPTIONS_INIT;
    options.time_limit = 10;

    setpart_error error = SETPART_ERROR_INIT;
    setpart_problem *problem = NULL;
    setpart_result *result = NULL;
    int failed = setpart_problem_create(&data, &problem, &error) ||
                 setpart_solve(problem, &options, &result, &error) || print_plan(result, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    setpart_result_free(result);
    setpart_problem_free(problem);
    return failed;
}
