/* Random uses and limits. Ends are drawn near the totals of a solution of the plain problem, so
 * that they bind and can often be met. */
#include "support.h"

static double planted[MOST_TEST_SETS];

static void plant(sample *made) {
    setpart_options options = SETPART_OPTIONS_INIT;
    setpart_summary summary;
    options.node_limit = 50;
    options.num_solutions = draw(1, 6);
    setpart_result *result = solve_sample(made, &options, NULL, &summary);
    const int64_t *selected;
    int64_t size = 0;
    if (summary.num_solutions > 0)
        setpart_result_solution(result, summary.num_solutions - 1, &selected, &size, NULL, NULL);
    memset(planted, 0, sizeof planted);
    for (int64_t place = 0; place < size; place++)
        planted[selected[place]] = 1;
    setpart_result_free(result);
}

static void draw_uses(sample *made, int32_t num_plain) {
    int32_t rarity = draw(0, 2) ? 1000 : draw(0, 6);
    for (int32_t set = 0; set < made->data.num_sets; set++) {
        int32_t kind = set >= num_plain || draw(0, rarity) == 0 ? draw(0, 9) : -1;
        made->least[set] = kind == 0 ? -1 : kind == 1 ? planted[set] : 0;
        made->most[set] = kind > 5    ? draw(2, set >= num_plain ? 6 : 3)
                          : kind == 2 ? planted[set]
                                      : 1;
        made->divisible[set] = set == num_plain && draw(0, 2) == 0;
    }
}

static void draw_weights(sample *made, double *weights, int32_t num_plain) {
    int32_t num_sets = (int32_t)made->data.num_sets, kind = draw(0, 9),
            other = draw(0, num_sets - 1);
    int32_t largest = draw(0, 5) ? draw(1, 30) : 1000000;
    for (int32_t set = 0; set < num_sets; set++)
        weights[set] = set >= num_plain ? (draw(0, 1)   ? 0
                                           : draw(0, 1) ? -1
                                                        : draw(-3, 3))
                       : kind < 3       ? draw(0, largest)
                       : kind == 3      ? draw(-largest, largest)
                       : kind == 4      ? draw(0, 1) * draw(1, largest)
                       : kind == 5      ? draw(0, 2) == 0
                                        : 0;
    for (int32_t count = kind > 5 ? draw(1, 4) : 0; count > 0; count--)
        weights[draw(0, num_sets - 1)] = kind == 6 ? draw(-1, 1) : kind == 7 ? -1 : 1;
    /* Beside such weights, the tolerance would leave a divisible set room that the oracle does not.
     */
    if (largest > 30 && num_plain < num_sets && made->divisible[num_plain])
        weights[num_plain] = 0;
    if (kind > 6) /* a linking row, perhaps with a big weight */
        weights[other] = (kind == 7 ? 1 : -1) * (draw(0, 1) ? 1 : draw(2, 50));
}

static void draw_ends(sample *made, int32_t row) {
    double total = 0;
    for (int32_t set = 0; set < made->data.num_sets; set++)
        total += planted[set] * made->table[row][set];
    int32_t kind = draw(0, 9), spread = draw(0, 1) ? 0 : 1 + (int32_t)fabs(total) / 8;
    made->table_lower[row] = kind < 5 ? -INFINITY : total - draw(0, spread) + (draw(0, 15) == 0);
    made->table_upper[row] = kind > 6 ? INFINITY : total + draw(0, spread);
    if (made->table_lower[row] > made->table_upper[row])
        made->table_upper[row] = made->table_lower[row];
}

void add_rules(sample *made, int32_t most_limits) {
    static int32_t starts[MOST_TEST_SETS + 1], rows[MOST_TEST_SETS * MOST_TEST_LIMITS];
    static double weights[MOST_TEST_SETS * MOST_TEST_LIMITS];
    double lower[MOST_TEST_LIMITS], upper[MOST_TEST_LIMITS], divisors[MOST_TEST_LIMITS];
    setpart_problem_data *data = &made->data;
    plant(made);
    setpart_problem_free(made->problem);
    int32_t num_plain = (int32_t)data->num_sets, num_limits = draw(0, most_limits), filled = 0;
    for (int32_t more = draw(num_plain == 0, 3); more > 0 && data->num_sets < MOST_TEST_SETS;
         more--) {
        made->costs[data->num_sets] = draw(-2, 9);
        made->starts[data->num_sets + 1] = made->starts[data->num_sets];
        data->num_sets++;
    }
    draw_uses(made, num_plain);
    for (int32_t row = 0; row < num_limits; row++) {
        draw_weights(made, made->table[row], num_plain);
        draw_ends(made, row);
        divisors[row] = draw(0, 2) ? 1 : draw(0, 1) ? 100 : 0.125;
        lower[row] = made->table_lower[row] / divisors[row];
        upper[row] = made->table_upper[row] / divisors[row];
    }
    for (int32_t set = 0; set < data->num_sets; starts[++set] = filled)
        for (int32_t row = 0; row < num_limits; row++) {
            rows[filled] = row;
            weights[filled] = made->table[row][set] / divisors[row];
            filled += weights[filled] != 0;
        }
    data->min_uses = made->least;
    data->max_uses = made->most;
    data->divisible = made->divisible;
    data->num_limits = num_limits;
    setpart_problem_data whole = *data;
    whole.num_weights = filled;
    whole.weight_starts = starts;
    whole.weight_limits = rows;
    whole.weights = weights;
    whole.limit_lower = lower;
    whole.limit_upper = upper;
    CHECK(setpart_problem_create(&whole, &made->problem, NULL) == SETPART_OK);
}
