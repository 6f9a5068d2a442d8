/* The right answer with uses, limits and a divisible set. */
#include "support.h"

enum { MOST_RANKS = 12, MOST_SELECTIONS = 200000 };

static sample drawn;

typedef struct truth {
    int64_t count;
    double values[MOST_RANKS]; /* the best, to minimise */
    double best[MOST_TEST_SETS];
    double uses[MOST_TEST_SETS]; /* the selection in hand */
    int32_t divisible;           /* the set, or -1 */
} truth;

static bool meets_items(const double *uses, double *count) {
    double coverage[MOST_TEST_ITEMS] = {0};
    for (int32_t set = 0; set < drawn.data.num_sets; set++) {
        *count += uses[set];
        for (int32_t entry = drawn.starts[set]; entry < drawn.starts[set + 1]; entry++)
            coverage[drawn.items[entry]] += uses[set];
    }
    for (int32_t item = 0; item < drawn.data.num_items; item++)
        if (coverage[item] < (double)drawn.lower[item] ||
            coverage[item] > (double)drawn.upper[item])
            return false;
    return true;
}

/* Narrows the uses of the divisible set to what one row leaves. Returns false if that is nothing.
 */
static bool meet_row(double total, double weight, double lower, double upper, double *ends) {
    if (weight == 0)
        return total >= lower && total <= upper;
    ends[0] = fmax(ends[0], ((weight > 0 ? lower : upper) - total) / weight);
    ends[1] = fmin(ends[1], ((weight > 0 ? upper : lower) - total) / weight);
    return ends[0] <= ends[1];
}

static void record(truth *found, double value) {
    int64_t rank = found->count < MOST_RANKS ? found->count : MOST_RANKS;
    for (; rank > 0 && found->values[rank - 1] > value; rank--)
        if (rank < MOST_RANKS)
            found->values[rank] = found->values[rank - 1];
    if (rank < MOST_RANKS)
        found->values[rank] = value;
    if (rank == 0)
        memcpy(found->best, found->uses, sizeof(double) * (size_t)drawn.data.num_sets);
    found->count++;
}

static void judge_selection(truth *found) {
    int32_t divisible = found->divisible;
    double *uses = found->uses, count = 0, ends[2] = {0, 0}, sign = drawn.data.maximize ? -1 : 1;
    if (divisible >= 0) {
        uses[divisible] = 0;
        ends[0] = drawn.least[divisible];
        ends[1] = drawn.most[divisible];
    }
    double fewest = drawn.data.min_sets > 0 ? (double)drawn.data.min_sets : -INFINITY;
    if (!meets_items(uses, &count) ||
        !meet_row(count, divisible >= 0, fewest, (double)drawn.data.max_sets, ends))
        return;
    for (int32_t row = 0; row < drawn.data.num_limits; row++) {
        double total = 0, weight = divisible >= 0 ? drawn.table[row][divisible] : 0;
        for (int32_t set = 0; set < drawn.data.num_sets; set++)
            total += uses[set] * drawn.table[row][set];
        if (!meet_row(total, weight, drawn.table_lower[row], drawn.table_upper[row], ends))
            return;
    }
    if (divisible >= 0)
        uses[divisible] = ends[sign * drawn.costs[divisible] < 0];
    long double value = drawn.data.offset;
    for (int32_t set = 0; set < drawn.data.num_sets; set++)
        value += (long double)uses[set] * drawn.costs[set];
    record(found, sign * (double)value);
}

static void try_all(truth *found, int32_t set) {
    if (set == drawn.data.num_sets)
        judge_selection(found);
    else if (set == found->divisible)
        try_all(found, set + 1);
    else
        for (found->uses[set] = drawn.least[set]; found->uses[set] <= drawn.most[set];
             found->uses[set]++)
            try_all(found, set + 1);
}

static void check_ranks(const setpart_result *result, int64_t count, const double *values) {
    for (int64_t rank = 0; rank < count; rank++) {
        const int64_t *selected;
        const double *uses;
        int64_t size;
        double objective, checked;
        CHECK(!setpart_result_solution(result, rank, &selected, &size, &objective, NULL));
        CHECK(!setpart_result_uses(result, rank, &uses, NULL));
        CHECK(
            !setpart_problem_check_uses(drawn.problem, selected, uses, size, &checked, NULL, NULL));
        CHECK(checked == objective);
        CHECK(is_close(&drawn, objective, drawn.data.maximize ? -values[rank] : values[rank]));
    }
}

static void draw_threads(setpart_options *options, sp_switches *switches) {
    options->threads = draw(0, 7) > 0 ? 1 : draw(2, 4);
    if (options->threads == 1)
        return;
    switches->off &= ~(1ull << USE_THREADS);
    switches->forced |= 1ull << USE_THREADS;
}

static bool has_divisible(void) {
    return memchr(drawn.divisible, 1, (size_t)drawn.data.num_sets) != NULL;
}

/* Only the simplex can find the uses of a divisible set, so it is not held back. */
static sp_switches draw_fair_switches(void) {
    sp_switches switches = draw_switches();
    switches.most_pivots = has_divisible() ? 0 : switches.most_pivots;
    return switches;
}

void test_limits_against_brute_force(void) {
    static truth found;
    int64_t sets[MOST_SMALL_SETS];
    if (draw(0, 3) == 0)
        draw_clumsy_sample(&drawn, draw(5, 10));
    else
        draw_sample(&drawn, 7, 10);
    add_rules(&drawn, 5);
    double selections = 1;
    found = (truth){.divisible = -1};
    for (int32_t set = 0; set < drawn.data.num_sets; set++) {
        selections *= drawn.most[set] - drawn.least[set] + 1;
        found.divisible = drawn.divisible[set] ? set : found.divisible;
        sets[set] = set;
    }
    if (selections <= MOST_SELECTIONS)
        try_all(&found, 0);
    for (int32_t round = 0; round < 5 && selections <= MOST_SELECTIONS; round++) {
        setpart_options options = SETPART_OPTIONS_INIT;
        sp_switches switches = round == 0 ? (sp_switches){0} : draw_fair_switches();
        options.num_solutions = draw(0, 2) ? 1 : draw(2, MOST_RANKS);
        draw_threads(&options, &switches);
        switches.witness = found.count > 0 ? sets : NULL;
        switches.witness_uses = found.best;
        switches.num_witness = drawn.data.num_sets;
        setpart_summary summary;
        setpart_result *result = solve_sample(&drawn, &options, &switches, &summary);
        CHECK(summary.status == (found.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
        CHECK(summary.num_solutions ==
              (found.count < options.num_solutions ? found.count : options.num_solutions));
        check_ranks(result, summary.num_solutions, found.values);
        double bound = drawn.data.maximize ? -summary.bound : summary.bound;
        CHECK(found.count == 0 || bound <= found.values[0] + 1e-15 * fabs(bound));
        setpart_result_free(result);
    }
    setpart_problem_free(drawn.problem);
}

/* With others, a solution that is best only to the tolerance is no witness. */
static bool has_plain_costs(void) {
    for (int32_t set = 0; set < drawn.data.num_sets; set++)
        if (drawn.costs[set] != floor(drawn.costs[set]) || fabs(drawn.costs[set]) > 1000)
            return false;
    return true;
}

/* Too large for brute force, so solves that share little must agree, and keep each other's optimum.
 */
void test_limits_agree(void) {
    if (draw(0, 1))
        draw_sample(&drawn, 24, 100);
    else
        draw_hard_sample(&drawn, draw(8, 20), draw(30, 120));
    add_rules(&drawn, draw(0, 1) ? 3 : MOST_TEST_LIMITS);
    setpart_options options = SETPART_OPTIONS_INIT;
    options.node_limit = 2000;
    setpart_summary first, other;
    setpart_result *reference = solve_sample(&drawn, &options, NULL, &first);
    CHECK(first.status == SETPART_NODE_LIMIT || first.status <= SETPART_INFEASIBLE);
    double value = drawn.data.maximize ? -first.objective : first.objective;
    for (int32_t round = 0; round < 3 && first.status != SETPART_NODE_LIMIT; round++) {
        sp_switches switches = draw_fair_switches();
        draw_threads(&options, &switches);
        if (first.gap == 0 || has_plain_costs())
            setpart_result_solution(reference, 0, &switches.witness, &switches.num_witness, NULL,
                                    NULL);
        setpart_result_uses(reference, 0, &switches.witness_uses, NULL);
        setpart_result *result = solve_sample(&drawn, &options, &switches, &other);
        if (other.status != SETPART_NODE_LIMIT) {
            CHECK(other.status == first.status);
            check_ranks(result, other.num_solutions, &value);
        }
        setpart_result_free(result);
    }
    setpart_result_free(reference);
    setpart_problem_free(drawn.problem);
}

/* Two endless sets must keep within `gap` of a ratio. Together they gain, lose or break even. */
void test_unbounded(void) {
    double first = draw(1, 9), second = draw(1, 9), gain = draw(-1, 1), gap = draw(0, 5);
    bool has_solution = draw(0, 3) > 0;
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = 3;
    data.starts = (int32_t[]){0, 0, 0, 0};
    data.costs = (double[]){-first - gain, second, 1};
    data.max_uses = (double[]){INFINITY, INFINITY, 1};
    data.divisible = (uint8_t[]){(uint8_t)draw(0, 1), (uint8_t)draw(0, 1), 0};
    data.num_limits = 2;
    data.num_weights = 3;
    data.weight_starts = (int32_t[]){0, 1, 2, 3};
    data.weight_limits = (int32_t[]){0, 0, 1};
    data.weights = (double[]){first, -second, 2};
    data.limit_lower = (double[]){-INFINITY, 1};
    data.limit_upper = (double[]){gap * first, has_solution ? 2 : 1};
    CHECK(setpart_problem_create(&data, &drawn.problem, NULL) == SETPART_OK);
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, NULL, NULL, &summary));
    CHECK(summary.status == (!has_solution ? SETPART_INFEASIBLE
                             : gain > 0    ? SETPART_UNBOUNDED
                                           : SETPART_OPTIMAL));
    CHECK(summary.num_solutions == has_solution);
    if (summary.status == SETPART_OPTIMAL)
        CHECK(fabs(summary.objective - (1 - (first + gain) * gap)) < 1e-9);
    else
        CHECK(isnan(summary.bound));
    setpart_relaxation relaxed = SETPART_RELAXATION_INIT;
    CHECK(setpart_relax(drawn.problem, NULL, &relaxed, NULL) == SETPART_OK);
    CHECK(relaxed.status == (gain > 0 ? SETPART_UNBOUNDED : SETPART_OPTIMAL));
    setpart_problem_free(drawn.problem);
}

/* Two limits are so nearly parallel that they meet only far off, but they do meet. */
void test_false_ray(void) {
    double large = draw(1, 9) * pow(10, draw(3, 11)), room = draw(1, 5);
    bool is_squared = large < 1e6; /* then the ratios differ by one part in its square */
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = 2;
    data.starts = (int32_t[]){0, 0, 0};
    data.costs = (double[]){0, -1};
    data.max_uses = (double[]){INFINITY, INFINITY};
    data.num_limits = 2;
    data.num_weights = 4;
    data.weight_starts = (int32_t[]){0, 2, 4};
    data.weight_limits = (int32_t[]){0, 1, 0, 1};
    data.weights =
        (double[]){is_squared ? large + 1 : 1, -large, is_squared ? -large - 2 : -1, large + 1};
    data.limit_upper = (double[]){0, room};
    CHECK(setpart_problem_create(&data, &drawn.problem, NULL) == SETPART_OK);
    setpart_options options = SETPART_OPTIONS_INIT;
    options.node_limit = 100;
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, &options, NULL, &summary));
    CHECK(summary.status != SETPART_UNBOUNDED && summary.status != SETPART_INFEASIBLE);
    CHECK(!(summary.bound > -room * (is_squared ? large + 1 : 1)));
    setpart_problem_free(drawn.problem);
}

/* An end that was computed, and is a decimal but for its last digit, means the same with a
 * divisible slack as without. */
void test_computed_ends(void) {
    double units = draw(1, 99), uses = draw(1, 50), divisor = pow(10, draw(0, 3));
    double end = nextafter(units * uses / divisor, 0);
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = 2;
    data.starts = (int32_t[]){0, 0, 0};
    data.costs = (double[]){-1, draw(0, 1)};
    data.max_uses = (double[]){100, INFINITY};
    data.divisible = (uint8_t[]){0, 1};
    data.num_limits = 1;
    data.num_weights = 2;
    data.weight_starts = (int32_t[]){0, 1, 2};
    data.weight_limits = (int32_t[]){0, 0};
    data.weights = (double[]){units / divisor, 1};
    data.limit_lower = (double[]){draw(0, 1) ? end : -INFINITY};
    data.limit_upper = &end;
    CHECK(setpart_problem_create(&data, &drawn.problem, NULL) == SETPART_OK);
    setpart_summary summary;
    setpart_result_free(solve_sample(&drawn, NULL, NULL, &summary));
    CHECK(summary.status == SETPART_OPTIMAL && fabs(summary.objective + uses) < 1e-9);
    setpart_problem_free(drawn.problem);
}
