/* The C API refuses each kind of bad input with its own code, and names the culprit. */
#include "support.h"

static sample drawn;
static setpart_error error;

static setpart_error *fresh_error(void) {
    error = (setpart_error)SETPART_ERROR_INIT;
    return &error;
}

#define REFUSED(call, expected)                                                                    \
    CHECK((call) == (expected) && error.code == (expected) && error.message[0])
#define BAD_ARGUMENT(function, ...)                                                                \
    REFUSED(function(__VA_ARGS__, fresh_error()), SETPART_ERROR_ARGUMENT)

static setpart_code create(const setpart_problem_data *data) {
    setpart_problem *problem = drawn.problem;
    setpart_code code = setpart_problem_create(data, &problem, fresh_error());
    CHECK((problem == NULL) == (code != SETPART_OK));
    setpart_problem_free(problem);
    return code;
}

#define REFUSES_DATA(field, value, expected)                                                       \
    do {                                                                                           \
        setpart_problem_data changed = drawn.data;                                                 \
        changed.field = value;                                                                     \
        REFUSED(create(&changed), expected);                                                       \
    } while (0)

#define REFUSES_ENTRY(entry, value, expected)                                                      \
    do {                                                                                           \
        char saved[sizeof(entry)];                                                                 \
        memcpy(saved, &(entry), sizeof saved);                                                     \
        entry = value;                                                                             \
        REFUSED(create(&drawn.data), expected);                                                    \
        memcpy(&(entry), saved, sizeof saved);                                                     \
    } while (0)

static void check_fields(void) {
    REFUSES_DATA(size, 0, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(size, UINT64_MAX, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(num_items, -1, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(num_sets, INT64_MIN, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(num_entries, -1, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(num_items, SETPART_MAX_ITEMS + 1, SETPART_ERROR_TOO_LARGE);
    REFUSES_DATA(num_sets, SETPART_MAX_SETS + 1, SETPART_ERROR_TOO_LARGE);
    REFUSES_DATA(num_entries, INT64_MAX, SETPART_ERROR_TOO_LARGE);
    REFUSES_DATA(num_entries, drawn.data.num_entries + 1, SETPART_ERROR_STARTS);
    REFUSES_DATA(starts, NULL, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(items, NULL, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(starts_width, 2, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(items_width, 0, SETPART_ERROR_ARGUMENT);
    REFUSES_DATA(offset, NAN, SETPART_ERROR_COST);
    REFUSES_DATA(min_sets, -1, SETPART_ERROR_LIMITS);
    REFUSES_DATA(max_sets, drawn.data.min_sets - 1, SETPART_ERROR_LIMITS);
    setpart_problem_data uniform = drawn.data;
    uniform.lower = uniform.upper = NULL;
    uniform.default_lower = 2;
    REFUSED(create(&uniform), SETPART_ERROR_LIMITS);

    struct {
        setpart_problem_data known;
        int64_t later;
    } newer = {drawn.data, 0};
    newer.known.size = sizeof newer;
    CHECK(create(&newer.known) == SETPART_OK);
    newer.later = 1;
    REFUSED(create(&newer.known), SETPART_ERROR_ARGUMENT);
}

/* `set` has two items or more. */
static void check_entries(int32_t set) {
    static const double bad_costs[] = {NAN, INFINITY, -INFINITY, 1.01e100, -1.01e100};
    int32_t first = drawn.starts[set], entry = draw(first + 1, drawn.starts[set + 1] - 1);
    int32_t item = draw(0, (int32_t)drawn.data.num_items - 1);
    REFUSES_ENTRY(drawn.costs[set], bad_costs[draw(0, 4)], SETPART_ERROR_COST);
    CHECK(error.set == set);
    REFUSES_ENTRY(drawn.items[entry], (int32_t)drawn.data.num_items, SETPART_ERROR_ITEM_RANGE);
    CHECK(error.set == set && error.item == drawn.data.num_items);
    REFUSES_ENTRY(drawn.items[first], -1, SETPART_ERROR_ITEM_RANGE);
    REFUSES_ENTRY(drawn.items[entry], drawn.items[first], SETPART_ERROR_ITEM_REPEATED);
    CHECK(error.set == set && error.item == drawn.items[first]);
    REFUSES_ENTRY(drawn.starts[0], 1, SETPART_ERROR_STARTS);
    REFUSES_ENTRY(drawn.starts[set + 1], first - 1, SETPART_ERROR_STARTS);
    REFUSES_ENTRY(drawn.starts[set + 1], INT32_MAX, SETPART_ERROR_STARTS);
    REFUSES_ENTRY(drawn.lower[item], -1, SETPART_ERROR_LIMITS);
    REFUSES_ENTRY(drawn.upper[item], drawn.lower[item] - 1, SETPART_ERROR_LIMITS);
    CHECK(error.item == item);
}

/* Wide and unsorted input makes the same problem, and high bits are not cut off. */
static void check_wide_indices(int32_t set) {
    static int64_t starts[MOST_TEST_SETS + 1], items[MOST_TEST_SETS * MOST_TEST_ITEMS];
    setpart_problem_data wide = drawn.data, view = {.size = sizeof view};
    for (int32_t each = 0; each < wide.num_sets; each++) {
        starts[each + 1] = drawn.starts[each + 1];
        for (int64_t at = starts[each]; at < starts[each + 1]; at++)
            items[at] = drawn.items[each % 2 ? starts[each] + starts[each + 1] - 1 - at : at];
    }
    wide.starts = starts;
    wide.items = items;
    wide.starts_width = wide.items_width = 8;
    setpart_problem *problem;
    CHECK(setpart_problem_create(&wide, &problem, NULL) == SETPART_OK);
    CHECK(setpart_problem_view(problem, &view, NULL) == SETPART_OK);
    CHECK(memcmp(view.items, drawn.items, (size_t)wide.num_entries * sizeof(int32_t)) == 0);
    setpart_problem_free(problem);
    items[starts[set]] += (int64_t)1 << 32;
    REFUSED(create(&wide), SETPART_ERROR_ITEM_RANGE);
}

#define REFUSES_OPTION(field, value)                                                               \
    do {                                                                                           \
        setpart_options options = SETPART_OPTIONS_INIT;                                            \
        options.field = value;                                                                     \
        BAD_ARGUMENT(setpart_solve, drawn.problem, &options, &result);                             \
        BAD_ARGUMENT(setpart_relax, drawn.problem, &options, &relaxation);                         \
        CHECK(result == NULL);                                                                     \
    } while (0)

static void check_options(void) {
    setpart_result *result;
    setpart_relaxation relaxation = SETPART_RELAXATION_INIT;
    REFUSES_OPTION(size, 8);
    REFUSES_OPTION(time_limit, NAN);
    REFUSES_OPTION(time_limit, -1);
    REFUSES_OPTION(node_limit, -1);
    REFUSES_OPTION(memory_limit, -1);
    REFUSES_OPTION(gap, NAN);
    REFUSES_OPTION(num_solutions, 0);
    REFUSES_OPTION(threads, 0);
    REFUSES_OPTION(threads, SETPART_MAX_THREADS + 1);
    REFUSES_OPTION(method, 2);
    REFUSES_OPTION(num_start, 1);
}

static void check_null_arguments(void) {
    const setpart_problem *problem = drawn.problem;
    setpart_problem *made;
    setpart_result *result;
    setpart_summary summary = {.size = sizeof summary}, unsized = {0};
    setpart_relaxation relaxation = SETPART_RELAXATION_INIT;
    setpart_explanation explanation = SETPART_EXPLANATION_INIT;
    setpart_options options = SETPART_OPTIONS_INIT;
    const int64_t *selected;
    int64_t count = 0;
    double value, multipliers[MOST_TEST_ITEMS] = {NAN};
    BAD_ARGUMENT(setpart_problem_create, NULL, &made);
    BAD_ARGUMENT(setpart_problem_create, &drawn.data, NULL);
    BAD_ARGUMENT(setpart_problem_view, NULL, &drawn.data);
    BAD_ARGUMENT(setpart_problem_view, problem, NULL);
    BAD_ARGUMENT(setpart_problem_check, NULL, &count, 1, &value);
    BAD_ARGUMENT(setpart_problem_check, problem, NULL, 1, &value);
    BAD_ARGUMENT(setpart_problem_check, problem, &count, -1, &value);
    BAD_ARGUMENT(setpart_flow_network, NULL, &count, &count, &count, &value);
    BAD_ARGUMENT(setpart_flow_network, problem, NULL, NULL, NULL, NULL);
    BAD_ARGUMENT(setpart_network_bound, NULL, NULL, &value, NULL);
    BAD_ARGUMENT(setpart_network_bound, problem, NULL, NULL, NULL);
    CHECK(setpart_network_bound(problem, multipliers, &value, NULL, NULL) != SETPART_OK);
    BAD_ARGUMENT(setpart_solve, NULL, NULL, &result);
    BAD_ARGUMENT(setpart_solve, problem, NULL, NULL);
    BAD_ARGUMENT(setpart_relax, NULL, NULL, &relaxation);
    BAD_ARGUMENT(setpart_relax, problem, NULL, NULL);
    BAD_ARGUMENT(setpart_explain, NULL, NULL, &explanation);
    BAD_ARGUMENT(setpart_explain, problem, NULL, NULL);
    BAD_ARGUMENT(setpart_result_summary, NULL, &summary);
    BAD_ARGUMENT(setpart_result_solution, NULL, 0, &selected, &count, &value);
    options.node_limit = 5;
    result = solve_sample(&drawn, &options, NULL, &summary);
    BAD_ARGUMENT(setpart_result_summary, result, NULL);
    BAD_ARGUMENT(setpart_result_summary, result, &unsized);
    BAD_ARGUMENT(setpart_result_solution, result, -1, &selected, &count, &value);
    BAD_ARGUMENT(setpart_result_solution, result, summary.num_solutions, &selected, &count, &value);
    setpart_result_free(result);
    setpart_result_free(NULL);
}

/* A start is held to the same rules as a selection that is checked. */
static void check_selection(const int64_t *selected, int64_t count, setpart_code expected) {
    double objective;
    setpart_result *result;
    setpart_options options = SETPART_OPTIONS_INIT;
    options.start = selected;
    options.num_start = count;
    options.node_limit = 0;
    CHECK(setpart_problem_check(drawn.problem, selected, count, &objective, NULL) == expected);
    CHECK(setpart_solve(drawn.problem, &options, &result, NULL) == expected);
    setpart_result_free(result);
}

static void check_selections(int64_t set) {
    check_selection((int64_t[]){set, drawn.data.num_sets}, 2, SETPART_ERROR_SET_RANGE);
    check_selection((int64_t[]){-1}, 1, SETPART_ERROR_SET_RANGE);
    check_selection((int64_t[]){set + ((int64_t)1 << 32)}, 1, SETPART_ERROR_SET_RANGE);
    check_selection((int64_t[]){set, set}, 2, SETPART_ERROR_SET_REPEATED);
    int32_t covered[MOST_TEST_ITEMS] = {0};
    for (int32_t at = drawn.starts[set]; at < drawn.starts[set + 1]; at++)
        covered[drawn.items[at]] = 1;
    bool meets_items = true, meets_count = drawn.data.min_sets <= 1 && drawn.data.max_sets >= 1;
    for (int32_t item = 0; item < drawn.data.num_items; item++)
        meets_items &= covered[item] >= drawn.lower[item] && covered[item] <= drawn.upper[item];
    if (meets_items)
        check_selection(&set, 1, meets_count ? SETPART_OK : SETPART_ERROR_SET_COUNT);
    else if (meets_count)
        check_selection(&set, 1, SETPART_ERROR_COVERAGE);
}

void test_validation(void) {
    draw_sample(&drawn, 12, draw(0, 3) ? 12 : MOST_TEST_SETS);
    int32_t set = draw(0, (int32_t)drawn.data.num_sets);
    if (set < drawn.data.num_sets && drawn.starts[set + 1] - drawn.starts[set] >= 2) {
        check_fields();
        check_entries(set);
        check_wide_indices(set);
        check_options();
        check_null_arguments();
        check_selections(set);
    }
    setpart_problem_free(drawn.problem);
}
