/* The right answer on models whose structure the solver looks for: assignments, parts that a count
 * links, interchangeable machines, bins and colours, and slacks. */
#include "support_dense.h"

/* Jobs go to agents with limited room, which one more set may raise. */
void test_assignments(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t num_agents = draw(1, 3), num_jobs = draw(3, 10 - num_agents), heaviest = draw(3, 30);
    bool has_lever = draw(0, 1), has_costs = !has_lever || draw(0, 1), are_alike = draw(0, 3) == 0;
    bool has_optional = has_costs && draw(0, 1);
    double signs[3], total = 0;
    for (int32_t agent = 0; agent < num_agents; agent++)
        signs[add_row(false, -INFINITY, INFINITY)] = are_alike || draw(0, 3) ? 1 : -1;
    for (int32_t job = 0; job < num_jobs; job++) {
        bool is_optional = has_optional && draw(0, 1);
        int32_t item = add_row(true, !is_optional, 1), weight = 0, cost = 0;
        for (int32_t agent = 0; agent < num_agents; agent++) {
            if (agent == 0 || !are_alike) {
                weight = draw(draw(0, 9) > 0, heaviest);
                cost = has_costs * (draw(0, 9) + (is_optional ? -weight : heaviest - weight));
            }
            if (agent > 0 && !are_alike && draw(0, 7) == 0)
                continue;
            int32_t set = add_set(cost, !are_alike && draw(0, 60) == 0, 1);
            drawn.weights[item][set] = 1;
            drawn.weights[agent][set] = signs[agent] * weight;
            total += weight;
        }
    }
    double room = floor(total / num_agents / num_agents * draw(7, 13) / 10);
    int32_t lever = has_lever ? add_set(draw(1, 3), draw(-2, 1), floor(room * draw(1, 2)) + 1) : -1;
    for (int32_t agent = 0; agent < num_agents; agent++) {
        int32_t rate = !has_lever ? 0 : are_alike || draw(0, 1) ? 1 : draw(0, 3);
        double end = rate == 0 ? room : are_alike ? 0 : draw(-3, 3);
        (signs[agent] > 0 ? drawn.upper : drawn.lower)[agent] = signs[agent] * end;
        if (has_lever)
            drawn.weights[agent][lever] = -signs[agent] * rate;
    }
    check_drawn(BIT(USE_KNAPSACKS), BIT(USE_SYMMETRY) | BIT(USE_COUNT_ROUNDING));
}

/* Rings and stars of sets that clash, or cover, in pairs. One item counts most sets of them all. */
void test_linked_parts(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t link = add_row(true, 0, INFINITY), dearest = draw(1, 30), typical = 0;
    for (int32_t part = draw(3, 4); part > 0; part--) {
        int32_t size = draw(0, 2) ? 3 + 2 * draw(0, 1) : 4, first = drawn.num_sets;
        bool covers = draw(0, 1), is_star = draw(0, 2) == 0;
        for (int32_t place = 0; place < size; place++) {
            double cost = (20 + draw(0, dearest)) * (is_star && place == 0 ? size - 1 : 1);
            int32_t set = add_set(covers ? cost : -cost, 0, 1);
            int32_t other = is_star && place > 0 ? first : first + (place + 1) % size;
            int32_t item = add_row(true, covers, covers ? INFINITY : 1);
            drawn.weights[link][set] = draw(0, 7) > 0;
            drawn.weights[item][set] = drawn.weights[item][other] = 1;
        }
        typical += size / 2;
    }
    for (int32_t loose = draw(-2, 2); loose > 0; loose--)
        drawn.weights[link][add_set(draw(-30, 30), 0, 1)] = draw(0, 3) > 0;
    int32_t kind = draw(0, 2), count = typical + draw(-1, 3);
    drawn.lower[link] = kind == 0 ? 0 : count;
    drawn.upper[link] = kind == 1 ? INFINITY : count + draw(0, 1);
    check_drawn(BIT(USE_LINKED_COMPONENTS), BIT(USE_COUNT_ROUNDING) | BIT(USE_RESTATING));
}

/* Two things that clash share no place, and perhaps none that is not paid for. */
static void add_clashes(int32_t num_things, int32_t num_places, bool is_charged) {
    for (int32_t first = 0; first < num_things; first++)
        for (int32_t second = first + 1; second < num_things; second++)
            for (int32_t place = draw(0, 2) ? num_places : 0; place < num_places; place++) {
                int32_t row = is_charged ? add_row(false, -INFINITY, 0) : add_row(true, 0, 1);
                drawn.weights[row][(first + 1) * num_places + place] = 1;
                drawn.weights[row][(second + 1) * num_places + place] = 1;
                drawn.weights[row][place] = -is_charged;
            }
}

/* Things go to places with a fixed charge. The places are alike, but for a flaw in some models. */
void test_interchangeable_places(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t num_places = draw(2, 4), num_things = draw(3, 8 - num_places), room = draw(6, 14);
    int32_t charge = draw(0, 9), most_opened = draw(0, 3) ? 1 : 2, has_costs = draw(0, 1);
    for (int32_t place = 0; place < num_places; place++)
        drawn.weights[add_row(false, -INFINITY, 0)][add_set(charge, 0, most_opened)] = -room;
    for (int32_t thing = 0; thing < num_things; thing++) {
        int32_t needed = draw(0, 5) ? 1 : draw(0, 2), weight = draw(1, 7), most = draw(1, 2);
        int32_t item = add_row(true, needed, draw(0, 5) ? fmax(needed, 1) : INFINITY);
        double cost = has_costs * draw(-4, 4);
        for (int32_t place = 0; place < num_places; place++) {
            int32_t set = add_set(cost, 0, needed == 2 ? most : 1);
            drawn.weights[item][set] = 1;
            drawn.weights[place][set] = weight;
        }
    }
    if (draw(0, 1))
        add_clashes(num_things, num_places, draw(0, 1));
    int32_t flawed = draw(0, drawn.num_sets - 1), flaw = draw(0, 11);
    drawn.costs[flawed] -= flaw == 0;
    drawn.least[flawed] += flaw == 1;
    drawn.most[flawed] -= flaw == 2;
    drawn.weights[flawed % num_places][flawed] -= flaw == 3;
    drawn.upper[flawed % num_places] += flaw == 4;
    check_drawn(BIT(USE_SYMMETRY) | BIT(USE_RESTATING), 0);
}

/* Its cost never gains from an endless side. */
static void add_divisible_set(void) {
    int32_t kind = draw(0, 5), least = draw(0, 2) ? 0 : draw(-4, 2);
    add_set(kind == 0 ? 0 : draw(kind < 3 ? 0 : -5, 5), kind == 0 ? -INFINITY : least,
            kind < 3 ? INFINITY : least + draw(1, 9));
    drawn.num_divisible++;
}

/* Rows through a planted point, in which many sets appear once, or with one weight. */
void test_slacks(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t num_rows = draw(1, 4), has_costs = draw(0, 3) > 0;
    for (int32_t count = draw(1, 4); count > 0; count--) {
        int32_t least = draw(0, 3) ? 0 : draw(-2, 1);
        add_set(has_costs * draw(-6, 6), least, least + (draw(0, 1) ? 1 : draw(2, 3)));
    }
    while (drawn.num_divisible < MOST_DIVISIBLE)
        add_divisible_set();
    double totals[4] = {0};
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        int32_t kind = draw(0, 3), own = draw(0, num_rows - 1), size = draw(0, 1) ? 1 : draw(2, 4);
        double planted = fmin(fmax(draw(-2, 4), drawn.least[set]), drawn.most[set]);
        for (int32_t row = 0; row < num_rows; row++) {
            bool is_in = row == own || (kind > 1 && draw(0, 1));
            drawn.weights[row][set] = is_in * (kind == 3 ? draw(-9, 9) : draw(0, 1) ? size : -size);
            totals[row] += planted * drawn.weights[row][set];
        }
    }
    for (int32_t row = 0; row < num_rows; row++) {
        int32_t kind = draw(0, 5);
        double end = totals[row] + (draw(0, 3) ? 0 : draw(-2, 2));
        add_row(false, kind == 0 ? -INFINITY : end, kind == 1 ? INFINITY : end + (kind == 2) * 3);
    }
    check_drawn(BIT(USE_RESTATING), 0);
}

/* Some weights of either sign over the first sets. Returns their total at `point`. */
static double draw_weights(int32_t row, int32_t num_sets, const double *point) {
    double total = 0;
    int32_t heaviest = draw(0, 1) ? 1 : 6;
    for (int32_t set = 0; set < num_sets; set++) {
        drawn.weights[row][set] = draw(0, 1) ? 0 : draw(-heaviest / 2, heaviest);
        total += point[set] * drawn.weights[row][set];
    }
    return total;
}

/* Whole sets with short ranges, and rows that pass through one point or near it. */
static void draw_whole_rows(int32_t num_sets, int32_t num_rows, int32_t most_miss) {
    double point[MOST_SETS];
    memset(&drawn, 0, sizeof drawn);
    for (int32_t set = 0; set < num_sets; set++) {
        int32_t least = draw(0, 4) ? 0 : draw(-3, 2), width = draw(0, 2) ? 1 : draw(2, 6);
        point[add_set(draw(-5, 9), least, least + width)] = least + draw(0, width);
    }
    for (int32_t row = 0; row < num_rows; row++) {
        int32_t kind = draw(0, 3);
        double end = draw_weights(row, num_sets, point) + draw(0, 1) * draw(-most_miss, most_miss);
        add_row(false, kind == 0 ? -INFINITY : end, kind == 1 ? INFINITY : end + (kind == 2) * 2);
    }
}

/* The searches that learn take a range as digits. */
void test_digits(void) {
    static const technique searches[] = {USE_CORES, USE_LEARNING, USE_AIMING};
    draw_whole_rows(draw(3, 8), draw(1, 4), draw(0, 1));
    check_drawn(BIT(searches[draw(0, 2)]), BIT(USE_CUTS) | BIT(USE_RESTATING));
}

/* Rows may be missed at a price, which is not always high enough to matter most. Some sets are
 * copies, so that the strict model is restated twice. */
void test_penalties(void) {
    draw_whole_rows(draw(3, 7), draw(2, 4), draw(0, 2));
    for (int32_t copies = draw(-3, 3); copies > 0; copies--) {
        int32_t old = draw(0, drawn.num_sets - 1);
        int32_t set = add_set(drawn.costs[old], drawn.least[old], drawn.least[old] + 1);
        for (int32_t row = 0; row < drawn.num_rows; row++)
            drawn.weights[row][set] = drawn.weights[row][old];
    }
    double price = draw(0, 1) ? 1e5 : draw(10, 200);
    for (int32_t row = 0; row < drawn.num_rows; row++) {
        double sign = draw(0, 5) ? 1 : -1, most = draw(1, 4);
        int32_t set =
            add_set(sign * price * draw(1, 2), fmin(sign * most, 0), fmax(sign * most, 0));
        drawn.weights[row][set] = sign * (isfinite(drawn.lower[row]) ? 1 : -1);
    }
    check_drawn(BIT(USE_STRICTNESS), BIT(USE_CUTS));
}

/* Some rows are sums of others, with ends that those imply, or that are a little tighter. */
void test_sums(void) {
    draw_whole_rows(draw(5, 9), draw(2, 4), 0);
    for (int32_t left = draw(1, 3), num_parts = drawn.num_rows; left > 0; left--) {
        int32_t row = add_row(false, draw(0, 3) ? draw(-1, 0) : 1, draw(0, 3) ? draw(0, 1) : -1);
        for (int32_t part = 0; part < num_parts; part++) {
            int32_t factor = draw(0, 1) ? 1 : draw(-2, 3);
            for (int32_t set = 0; set < drawn.num_sets; set++)
                drawn.weights[row][set] += factor * drawn.weights[part][set];
            drawn.lower[row] +=
                factor ? factor * (factor > 0 ? drawn.lower : drawn.upper)[part] : 0;
            drawn.upper[row] +=
                factor ? factor * (factor > 0 ? drawn.upper : drawn.lower)[part] : 0;
        }
        drawn.lower[row] = fmin(drawn.lower[row], drawn.upper[row]);
        drawn.weights[row][draw(0, drawn.num_sets - 1)] += draw(0, 5) == 0;
    }
    check_drawn(BIT(USE_RESTATING) | BIT(USE_MERGING), 0);
}

/* Sites of different sizes are opened for clients, of whom some may be turned away at a price. */
void test_capacities(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t num_sites = draw(2, 4);
    double signs[4];
    for (int32_t site = 0; site < num_sites; site++) {
        double sign = signs[site] = draw(0, 3) ? 1 : -1, spare = draw(0, 3) ? 0 : draw(-1, 4);
        add_row(false, sign > 0 ? -INFINITY : -spare, sign > 0 ? spare : INFINITY);
        drawn.weights[site][add_set(draw(5, 30), 0, draw(0, 3) ? 1 : 2)] = -sign * draw(4, 16);
    }
    for (int32_t client = draw(2, 8 - num_sites); client > 0; client--) {
        int32_t needed = draw(0, 4) ? 1 : draw(0, 2), load = draw(2, 8);
        int32_t item = add_row(true, needed, draw(0, 3) ? fmax(needed, 1) : INFINITY);
        for (int32_t site = 0; site < num_sites; site++) {
            int32_t set = add_set(draw(0, 6), 0, 1);
            drawn.weights[item][set] = 1;
            drawn.weights[site][set] = signs[site] * (load + (draw(0, 4) ? 0 : draw(-2, 2)));
        }
        if (draw(0, 3) == 0)
            drawn.weights[item][add_set(draw(5, 40), 0, 1)] = 1;
    }
    check_drawn(BIT(USE_RESTATING), 0);
}

/* Tasks start on one of a few days, some after others, and share a crew. */
void test_probing(void) {
    memset(&drawn, 0, sizeof drawn);
    int32_t num_tasks = draw(3, 5), num_days = draw(3, 6), crew = draw(4, 9);
    for (int32_t day = 0; day < num_days; day++)
        add_row(false, -INFINITY, crew);
    for (int32_t task = 0; task < num_tasks; task++) {
        int32_t item = add_row(true, 1, 1), earlier = draw(-2, task - 1), needed = draw(1, 5);
        int32_t order = earlier < 0 ? -1 : add_row(false, draw(1, 2), INFINITY);
        for (int32_t day = 0; day < num_days; day++) {
            int32_t set = add_set(draw(0, 9), 0, 1);
            drawn.weights[item][set] = 1;
            drawn.weights[day][set] = needed;
            if (order < 0)
                continue;
            drawn.weights[order][set] = day;
            drawn.weights[order][earlier * num_days + day] = -day;
        }
    }
    if (draw(0, 1))
        drawn.weights[draw(0, num_days - 1)][add_set(draw(1, 9), draw(-1, 0), 3)] = -1;
    check_drawn(BIT(USE_PROBING) | BIT(USE_PRESOLVE), BIT(USE_RESTATING));
    draw_whole_rows(draw(4, 9), draw(2, 5), draw(0, 1));
    check_drawn(BIT(USE_PROBING) | BIT(USE_PRESOLVE), 0);
}

/* Blocks that share no set, of odd rings with chords. One may have a limit, and so must stay. */
void test_components(void) {
    memset(&drawn, 0, sizeof drawn);
    for (int32_t block = draw(2, 4); block > 0; block--) {
        int32_t size = 3 + 2 * draw(0, 1), first = drawn.num_sets, kind = draw(0, 5);
        bool covers = draw(0, 1);
        for (int32_t place = 0; place < size; place++)
            add_set(draw(20, 30) * (covers ? 1 : -1), 0, 1);
        for (int32_t place = 0; place < size + (kind == 1); place++) {
            int32_t item = add_row(true, covers, covers && kind > 0 ? INFINITY : 1);
            drawn.weights[item][first + place % size] = 1;
            drawn.weights[item][first + (place + 1 + place / size) % size] = 1;
        }
        int32_t limit = block == 1 && draw(0, 1) ? add_row(false, draw(0, 6), draw(6, 12)) : -1;
        for (int32_t place = 0; limit >= 0 && place < size; place++)
            drawn.weights[limit][first + place] = draw(1, 5);
    }
    check_drawn(BIT(USE_COMPONENTS), BIT(USE_RESTATING) | BIT(USE_PRESOLVE));
}

/* The perturbation leaves the last set a faint reduced cost, by which it could get an end in the
 * millions. Rounding, times that end, would leave the best solutions unproved. */
void test_faint_reduced_cost(void) {
    static sample made;
    drawn = (dense_model){.num_sets = 6,
                          .num_rows = 2,
                          .num_divisible = 3,
                          .costs = {6, 3, 1, 2, 3, 1},
                          .least = {0, 0, 0, 0, -3, 0},
                          .most = {2, 3, 1, 4, INFINITY, INFINITY},
                          .weights = {{2, -1, 7, -2, 0, 8}, {-2, 0, 0, 0, -1, 5}},
                          .lower = {39, 18},
                          .upper = {INFINITY, 21}};
    made.problem = make_problem(1, true);
    setpart_options options = SETPART_OPTIONS_INIT;
    options.num_solutions = 4;
    setpart_summary summary;
    setpart_result_free(solve_sample(&made, &options, NULL, &summary));
    CHECK(summary.status == SETPART_OPTIMAL && summary.num_solutions == 4);
    CHECK(fabs(summary.objective - 1.75) < 1e-9);
    setpart_problem_free(made.problem);
}
