/* The relaxation against the LP's optimality conditions, and the rest against brute force. */
#include "support.h"

static sample drawn;

static int64_t limit_of(int32_t item, bool is_lower) {
    if (item == drawn.data.num_items)
        return is_lower ? drawn.data.min_sets : drawn.data.max_sets;
    return is_lower ? drawn.lower[item] : drawn.upper[item];
}

/* The dual objective of a minimisation, with `sign` times the costs. */
static double dual_value(const double *duals, double dual_sign, double sign, double tolerance) {
    double value = sign * drawn.data.offset;
    for (int32_t item = 0; item <= drawn.data.num_items; item++) {
        double dual = dual_sign * duals[item];
        value += dual * (double)limit_of(item, dual >= 0);
    }
    for (int32_t set = 0; set < drawn.data.num_sets; set++) {
        double reduced = sign * drawn.costs[set] - dual_sign * duals[drawn.data.num_items];
        bool is_limited = false;
        for (int32_t at = drawn.starts[set]; at < drawn.starts[set + 1]; at++) {
            reduced -= dual_sign * duals[drawn.items[at]];
            is_limited |= drawn.upper[drawn.items[at]] <= 1;
        }
        CHECK(!is_limited || reduced >= -tolerance);
        value += fmin(reduced, 0);
    }
    return value;
}

static void check_levels(const double *levels) {
    double covered[MOST_TEST_ITEMS + 1] = {0};
    for (int32_t set = 0; set < drawn.data.num_sets; set++) {
        CHECK(levels[set] >= 0 && levels[set] <= 1);
        covered[drawn.data.num_items] += levels[set];
        for (int32_t at = drawn.starts[set]; at < drawn.starts[set + 1]; at++)
            covered[drawn.items[at]] += levels[set];
    }
    for (int32_t item = 0; item <= drawn.data.num_items; item++)
        CHECK(covered[item] > (double)limit_of(item, true) - 1e-6 &&
              covered[item] < (double)limit_of(item, false) + 1e-6);
}

void test_relaxation(void) {
    static double levels[MOST_TEST_SETS], duals[MOST_TEST_ITEMS + 1], ray[MOST_TEST_ITEMS + 1];
    /* The first start is the basis of the last problem, which is as good as garbage. */
    static int64_t basis[MOST_TEST_ITEMS + 1];
    bool is_small = draw(0, 2);
    draw_sample(&drawn, is_small ? 8 : MOST_TEST_ITEMS, is_small ? 12 : MOST_TEST_SETS);
    double sign = drawn.data.maximize ? -1 : 1, largest = 0;
    for (int32_t set = 0; set < drawn.data.num_sets; set++)
        largest = fmax(largest, fabs(drawn.costs[set]));
    for (int32_t round = 0; round < 3; round++) {
        setpart_relaxation answer = {.size = sizeof answer,
                                     .x = levels,
                                     .duals = duals,
                                     .ray = ray,
                                     .basis = basis,
                                     .start = round == 1 ? NULL : basis};
        CHECK(setpart_relax(drawn.problem, NULL, &answer, NULL) == SETPART_OK);
        if (answer.status == SETPART_INFEASIBLE) {
            CHECK(dual_value(ray, 1, 0, 1e-9) > 0);
            continue;
        }
        CHECK(answer.status == SETPART_OPTIMAL);
        check_levels(levels);
        double tolerance = 1e-9 * (largest + fabs(answer.objective)) + 1e-100;
        tolerance += largest == 0 ? 1e-10 : 0;
        CHECK(fabs(dual_value(duals, sign, sign, tolerance) - sign * answer.objective) <=
              tolerance);
    }
    setpart_problem_free(drawn.problem);
}

void test_explanation(void) {
    static enumeration truth;
    int64_t items[MOST_TEST_ITEMS];
    draw_sample(&drawn, 9, 10);
    setpart_explanation answer = SETPART_EXPLANATION_INIT;
    answer.items = items;
    CHECK(setpart_explain(drawn.problem, NULL, &answer, NULL) == SETPART_OK);
    setpart_problem_free(drawn.problem);
    enumerate(&drawn, NULL, &truth);
    CHECK(answer.status == (truth.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
    if (truth.count > 0)
        return;
    CHECK(answer.minimal);
    bool kept[MOST_TEST_ITEMS + 1] = {false};
    kept[drawn.data.num_items] = answer.uses_count;
    for (int64_t place = 0; place < answer.num_items; place++)
        kept[items[place]] = true;
    enumerate(&drawn, kept, &truth);
    CHECK(truth.count == 0);
    for (int32_t item = 0; item <= drawn.data.num_items; item++) {
        if (!kept[item])
            continue;
        kept[item] = false;
        enumerate(&drawn, kept, &truth);
        CHECK(truth.count > 0);
        kept[item] = true;
    }
}

static void check_arcs(void) {
    const setpart_problem_data *data = &drawn.data;
    size_t num_arcs = (size_t)(data->num_sets + data->num_entries + data->num_items);
    int64_t *tails = malloc(8 * num_arcs + 1), *heads = malloc(8 * num_arcs + 1);
    int64_t *capacities = malloc(8 * num_arcs + 1), supply = 0;
    double *costs = malloc(8 * num_arcs + 1);
    CHECK(setpart_flow_network(drawn.problem, tails, heads, capacities, costs, NULL) == SETPART_OK);
    for (size_t arc = 0; arc < num_arcs; arc++) {
        CHECK(tails[arc] < heads[arc] && heads[arc] <= data->num_sets + data->num_items + 1);
        supply += tails[arc] == 0 ? capacities[arc] : 0;
    }
    CHECK(supply == data->num_entries);
    free(tails);
    free(heads);
    free(capacities);
    free(costs);
}

/* No multipliers can take the network bound past the optimum. */
void test_network(void) {
    static enumeration truth;
    double multipliers[MOST_TEST_ITEMS], bound, largest = 0;
    int64_t flow[MOST_SMALL_SETS];
    draw_sample(&drawn, 9, 10);
    enumerate(&drawn, NULL, &truth);
    for (int32_t set = 0; set < drawn.data.num_sets; set++)
        largest = fmax(largest, fabs(drawn.costs[set]));
    for (int32_t item = 0; item < drawn.data.num_items; item++)
        multipliers[item] = largest * draw(-10, 10) / 20;
    CHECK(setpart_network_bound(drawn.problem, draw(0, 2) ? multipliers : NULL, &bound, flow,
                                NULL) == SETPART_OK);
    double sign = drawn.data.maximize ? -1 : 1;
    CHECK(truth.count == 0 || sign * (bound - truth.objectives[0]) <= 1e-12 * largest);
    for (int32_t set = 0; truth.count > 0 && set < drawn.data.num_sets; set++)
        CHECK(flow[set] >= 0 && flow[set] <= drawn.starts[set + 1] - drawn.starts[set]);
    check_arcs();
    setpart_problem_free(drawn.problem);
}
