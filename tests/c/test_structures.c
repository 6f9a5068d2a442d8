/* The right answer on models whose structure the solver looks for: assignments, parts that a count
 * links, interchangeable machines, bins and colours, and slacks. */
#include "support.h"

enum { MOST_SETS = 48, MOST_ROWS = 96, MOST_DIVISIBLE = 3, MOST_RANKS = 5 };
/* No vertex that matters lies this far out, so the oracle takes it for an endless range. */
#define FAR 1e5

/* A dense model to minimise, in whole numbers. The divisible sets come last. */
typedef struct dense_model {
    int32_t num_sets, num_rows, num_divisible;
    double costs[MOST_SETS], least[MOST_SETS], most[MOST_SETS];
    double weights[MOST_ROWS][MOST_SETS], lower[MOST_ROWS], upper[MOST_ROWS];
    bool is_item[MOST_ROWS];
} dense_model;

static dense_model drawn;

static int32_t add_set(double cost, double least, double most) {
    drawn.costs[drawn.num_sets] = cost;
    drawn.least[drawn.num_sets] = least;
    drawn.most[drawn.num_sets] = most;
    return drawn.num_sets++;
}

static int32_t add_row(bool is_item, double lower, double upper) {
    drawn.is_item[drawn.num_rows] = is_item;
    drawn.lower[drawn.num_rows] = lower;
    drawn.upper[drawn.num_rows] = upper;
    return drawn.num_rows++;
}

/* The oracle tries every use of every whole set. Its last row is the objective. */
static struct {
    int32_t count, wanted;
    double values[MOST_RANKS], best[MOST_SETS], uses[MOST_SETS];
    double totals[MOST_ROWS];
    double low[MOST_SETS + 1][MOST_ROWS], high[MOST_SETS + 1][MOST_ROWS]; /* from a set onwards */
} truth;

static void record(double value) {
    int32_t rank = truth.count;
    for (; rank > 0 && truth.values[rank - 1] > value; rank--)
        if (rank < truth.wanted)
            truth.values[rank] = truth.values[rank - 1];
    if (rank < truth.wanted)
        truth.values[rank] = value;
    if (rank == 0)
        memcpy(truth.best, truth.uses, sizeof truth.best);
    truth.count += truth.count < truth.wanted;
}

/* The divisible sets' weighted sum is at most `end`. */
typedef struct plane {
    double weights[MOST_DIVISIBLE], end;
} plane;

static int32_t list_planes(plane *planes) {
    int32_t first = drawn.num_sets - drawn.num_divisible, count = 0;
    for (double sign = -1; sign <= 1; sign += 2) {
        for (int32_t axis = 0; axis < MOST_DIVISIBLE; axis++) {
            double end = sign > 0 ? drawn.most[first + axis] : -drawn.least[first + axis];
            planes[count] = (plane){.end = fmin(end, FAR)};
            planes[count++].weights[axis] = sign;
        }
        for (int32_t row = 0; row < drawn.num_rows; row++) {
            const double *weights = drawn.weights[row] + first;
            double end = (sign > 0 ? drawn.upper : drawn.lower)[row] - truth.totals[row];
            planes[count] =
                (plane){{sign * weights[0], sign * weights[1], sign * weights[2]}, sign * end};
            count += isfinite(end);
        }
    }
    return count;
}

/* By Cramer's rule, in exact integers. Returns the denominator, which is 0 if they do not meet. */
static double intersect(const plane *const three[3], double *numerators) {
    double determinant = 0;
    memset(numerators, 0, MOST_DIVISIBLE * sizeof *numerators);
    for (int which = 0; which < 3; which++) {
        const double *next = three[(which + 1) % 3]->weights,
                     *last = three[(which + 2) % 3]->weights;
        for (int axis = 0; axis < 3; axis++) {
            double cofactor = next[(axis + 1) % 3] * last[(axis + 2) % 3] -
                              next[(axis + 2) % 3] * last[(axis + 1) % 3];
            numerators[axis] += three[which]->end * cofactor;
            determinant += which == 0 ? three[0]->weights[axis] * cofactor : 0;
        }
    }
    for (int axis = 0; axis < 3 && determinant < 0; axis++)
        numerators[axis] = -numerators[axis];
    return fabs(determinant);
}

static double product(const double *weights, const double *point) {
    return weights[0] * point[0] + weights[1] * point[1] + weights[2] * point[2];
}

static void try_vertices(void) {
    plane planes[2 * (MOST_ROWS + MOST_DIVISIBLE)];
    const plane *end = planes + list_planes(planes), *three[3];
    int32_t first = drawn.num_sets - drawn.num_divisible;
    double least = INFINITY, point[MOST_DIVISIBLE];
    for (three[0] = planes; three[0] < end; three[0]++)
        for (three[1] = three[0] + 1; three[1] < end; three[1]++)
            for (three[2] = three[1] + 1; three[2] < end; three[2]++) {
                double denominator = intersect(three, point);
                bool fits = denominator > 0;
                for (const plane *side = planes; fits && side < end; side++)
                    fits = product(side->weights, point) <= side->end * denominator;
                if (!fits || product(drawn.costs + first, point) / denominator >= least)
                    continue;
                least = product(drawn.costs + first, point) / denominator;
                for (int axis = 0; axis < MOST_DIVISIBLE; axis++)
                    truth.uses[first + axis] = point[axis] / denominator;
            }
    if (isfinite(least))
        record(truth.totals[drawn.num_rows] + least);
}

static bool may_complete(int32_t set) {
    for (int32_t row = 0; row < drawn.num_rows; row++)
        if (truth.totals[row] + truth.low[set][row] > drawn.upper[row] ||
            truth.totals[row] + truth.high[set][row] < drawn.lower[row])
            return false;
    return truth.count < truth.wanted ||
           truth.totals[drawn.num_rows] + truth.low[set][drawn.num_rows] <
               truth.values[truth.wanted - 1];
}

static void add_uses(int32_t set, double uses) {
    for (int32_t row = 0; row <= drawn.num_rows; row++)
        truth.totals[row] += uses * drawn.weights[row][set];
}

static void try_all(int32_t set) {
    if (!may_complete(set))
        return;
    if (set == drawn.num_sets) {
        record(truth.totals[drawn.num_rows]);
    } else if (set == drawn.num_sets - drawn.num_divisible) {
        try_vertices();
    } else {
        for (truth.uses[set] = drawn.least[set]; truth.uses[set] <= drawn.most[set];
             truth.uses[set]++) {
            add_uses(set, truth.uses[set]);
            try_all(set + 1);
            add_uses(set, -truth.uses[set]);
        }
    }
}

static void find_truth(int32_t wanted) {
    memset(&truth, 0, sizeof truth);
    truth.wanted = wanted;
    memcpy(drawn.weights[drawn.num_rows], drawn.costs, sizeof drawn.costs);
    for (int32_t set = drawn.num_sets - 1; set >= 0; set--)
        for (int32_t row = 0; row <= drawn.num_rows; row++) {
            double first = drawn.weights[row][set] * fmax(drawn.least[set], -FAR);
            double second = drawn.weights[row][set] * fmin(drawn.most[set], FAR);
            truth.low[set][row] = truth.low[set + 1][row] + fmin(first, second);
            truth.high[set][row] = truth.high[set + 1][row] + fmax(first, second);
        }
    try_all(0);
}

/* With each cost multiplied by `unit`. */
static setpart_problem *make_problem(double unit) {
    static int32_t entries[2][MOST_SETS * MOST_ROWS];
    static double weights[MOST_SETS * MOST_ROWS];
    int32_t starts[2][MOST_SETS + 1] = {{0}}, counts[2] = {0}, filled[2] = {0}, numbers[MOST_ROWS];
    int64_t lower[MOST_ROWS], upper[MOST_ROWS];
    double costs[MOST_SETS], limit_lower[MOST_ROWS], limit_upper[MOST_ROWS];
    uint8_t divisible[MOST_SETS];
    for (int32_t row = 0; row < drawn.num_rows; row++) {
        int32_t number = numbers[row] = counts[drawn.is_item[row]]++;
        if (drawn.is_item[row]) {
            lower[number] = (int64_t)drawn.lower[row];
            upper[number] = isinf(drawn.upper[row]) ? SETPART_UNLIMITED : (int64_t)drawn.upper[row];
        } else {
            limit_lower[number] = drawn.lower[row];
            limit_upper[number] = drawn.upper[row];
        }
    }
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        for (int32_t row = 0; row < drawn.num_rows; row++) {
            weights[filled[0]] = drawn.weights[row][set];
            if (drawn.weights[row][set] != 0)
                entries[drawn.is_item[row]][filled[drawn.is_item[row]]++] = numbers[row];
        }
        starts[0][set + 1] = filled[0];
        starts[1][set + 1] = filled[1];
        costs[set] = unit * drawn.costs[set];
        divisible[set] = set >= drawn.num_sets - drawn.num_divisible;
    }
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = drawn.num_sets;
    data.num_items = counts[1];
    data.num_entries = filled[1];
    data.starts = starts[1];
    data.items = entries[1];
    data.costs = costs;
    data.lower = lower;
    data.upper = upper;
    data.min_uses = drawn.least;
    data.max_uses = drawn.most;
    data.divisible = divisible;
    data.num_limits = counts[0];
    data.num_weights = filled[0];
    data.weight_starts = starts[0];
    data.weight_limits = entries[0];
    data.weights = weights;
    data.limit_lower = limit_lower;
    data.limit_upper = limit_upper;
    setpart_problem *problem;
    CHECK(setpart_problem_create(&data, &problem, NULL) == SETPART_OK);
    return problem;
}

static void check_solve(const sample *of, double unit, sp_switches switches, int32_t wanted) {
    int64_t sets[MOST_SETS];
    for (int32_t set = 0; set < drawn.num_sets; set++)
        sets[set] = set;
    switches.most_pivots = drawn.num_divisible > 0 ? 0 : switches.most_pivots;
    switches.witness = truth.count > 0 && drawn.num_divisible == 0 && draw(0, 1) ? sets : NULL;
    switches.witness_uses = truth.best;
    switches.num_witness = drawn.num_sets;
    setpart_options options = SETPART_OPTIONS_INIT;
    options.num_solutions = wanted;
    setpart_summary summary;
    setpart_result *result = solve_sample(of, &options, &switches, &summary);
    CHECK(summary.status == (truth.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
    CHECK(summary.num_solutions == (truth.count < wanted ? truth.count : wanted));
    for (int64_t rank = 0; rank < summary.num_solutions; rank++) {
        const int64_t *selected;
        int64_t size;
        double objective;
        CHECK(!setpart_result_solution(result, rank, &selected, &size, &objective, NULL));
        CHECK(fabs(objective / unit - truth.values[rank]) <= 1e-7 * (1 + fabs(truth.values[rank])));
    }
    CHECK(truth.count == 0 ||
          summary.bound / unit <= truth.values[0] + 1e-13 * (1 + fabs(truth.values[0])));
    setpart_result_free(result);
}

#define BIT(technique) (1ull << (technique))
/* All that would settle a small model before a specialist sees it. */
#define SHORTCUTS                                                                                  \
    (BIT(USE_STACK_SEARCH) | BIT(USE_LISTING) | BIT(USE_RESTARTING_SEARCH) | BIT(USE_UNCOUNTED) |  \
     BIT(USE_GREEDY) | BIT(USE_DIVING) | BIT(USE_LAGRANGIAN_DIVE) | BIT(USE_LOCAL_SEARCH) |        \
     BIT(USE_SQUEEZING) | BIT(USE_SHIFTS) | BIT(USE_FIRST_SOLUTION) | BIT(USE_NEIGHBOURHOODS) |    \
     BIT(USE_FOLDING) | BIT(USE_BITSET_SEARCH) | BIT(USE_CORES) | BIT(USE_LEARNING))

/* Solves as a caller would, then by the `tested` techniques with little help, then at random. */
static void check_drawn(uint64_t tested, uint64_t hindering) {
    static sample made;
    double unit = draw(0, 2) ? 1 : draw(0, 1) ? 0.01 : sqrt(2);
    made.problem = make_problem(unit);
    find_truth(draw(0, 2) ? 1 : draw(2, MOST_RANKS));
    check_solve(&made, unit, (sp_switches){0}, truth.wanted);
    check_solve(&made, unit,
                (sp_switches){.off = (SHORTCUTS | hindering) & ~tested, .forced = tested}, 1);
    for (int32_t round = 0; round < 2; round++) {
        sp_switches switches = draw_switches();
        switches.off = (switches.off | (round == 0 ? hindering : 0)) & ~tested;
        switches.forced = (switches.forced | tested) & ~switches.off;
        check_solve(&made, unit, switches, round == 0 ? 1 : truth.wanted);
    }
    setpart_problem_free(made.problem);
}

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

/* Rows may be missed at a price, which is not always high enough to matter most. */
void test_penalties(void) {
    draw_whole_rows(draw(3, 7), draw(2, 4), draw(0, 2));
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
