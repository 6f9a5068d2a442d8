/* The oracle, and the checks of a solve against it. Nothing here uses the solver's own code. */
#include "support_dense.h"

enum { MOST_RANKS = 5 };
/* No vertex that matters lies this far out, so the oracle takes it for an endless range. */
#define FAR 1e5

dense_model drawn;

int32_t add_set(double cost, double least, double most) {
    drawn.costs[drawn.num_sets] = cost;
    drawn.least[drawn.num_sets] = least;
    drawn.most[drawn.num_sets] = most;
    return drawn.num_sets++;
}

int32_t add_row(bool is_item, double lower, double upper) {
    drawn.is_item[drawn.num_rows] = is_item;
    drawn.lower[drawn.num_rows] = lower;
    drawn.upper[drawn.num_rows] = upper;
    return drawn.num_rows++;
}

/* Its last row is the objective. */
static struct {
    int32_t count, wanted;
    double values[MOST_RANKS], best[MOST_SETS], uses[MOST_SETS];
    double first[MOST_SETS];           /* the solution that was met first, which is seldom good */
    void (*visit)(const double *uses); /* or NULL, if only the best are wanted */
    double totals[MOST_ROWS];
    double low[MOST_SETS + 1][MOST_ROWS], high[MOST_SETS + 1][MOST_ROWS]; /* from a set onwards */
} truth;

static void record(double value) {
    int32_t rank = truth.count;
    if (truth.count == 0)
        memcpy(truth.first, truth.uses, sizeof truth.first);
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

static void place_divisible_sets(const double *numerators, double denominator) {
    for (int axis = 0; axis < MOST_DIVISIBLE; axis++)
        truth.uses[drawn.num_sets - MOST_DIVISIBLE + axis] = numerators[axis] / denominator;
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
                place_divisible_sets(point, denominator);
                if (truth.visit)
                    truth.visit(truth.uses);
                else
                    least = product(drawn.costs + first, point) / denominator;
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
    if (set == drawn.num_sets && truth.visit) {
        truth.visit(truth.uses);
    } else if (set == drawn.num_sets) {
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

static void find_truth(int32_t wanted, void (*visit)(const double *uses)) {
    memset(&truth, 0, sizeof truth);
    truth.wanted = wanted;
    truth.visit = visit;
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

void visit_solutions(void (*visit)(const double *uses)) {
    find_truth(1, visit);
}

setpart_problem *make_problem(double unit, bool is_inexact) {
    static int32_t entries[2][MOST_SETS * MOST_ROWS];
    static double weights[MOST_SETS * MOST_ROWS];
    int32_t starts[2][MOST_SETS + 1] = {{0}}, counts[2] = {0}, filled[2] = {0}, numbers[MOST_ROWS];
    int64_t lower[MOST_ROWS], upper[MOST_ROWS];
    double costs[MOST_SETS], limit_lower[MOST_ROWS], limit_upper[MOST_ROWS], factors[MOST_ROWS];
    uint8_t divisible[MOST_SETS];
    bool are_all_inexact = is_inexact && draw(0, 1);
    for (int32_t row = 0; row < drawn.num_rows; row++) {
        int32_t number = numbers[row] = counts[drawn.is_item[row]]++;
        factors[row] = are_all_inexact || (is_inexact && draw(0, 1)) ? sqrt(3) : 1;
        if (drawn.is_item[row]) {
            lower[number] = (int64_t)drawn.lower[row];
            upper[number] = isinf(drawn.upper[row]) ? SETPART_UNLIMITED : (int64_t)drawn.upper[row];
        } else {
            limit_lower[number] = factors[row] * drawn.lower[row];
            limit_upper[number] = factors[row] * drawn.upper[row];
        }
    }
    for (int32_t set = 0; set < drawn.num_sets; set++) {
        for (int32_t row = 0; row < drawn.num_rows; row++) {
            weights[filled[0]] = factors[row] * drawn.weights[row][set];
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

static int64_t all_sets[MOST_SETS];

/* Now and then with a start, or with threads. */
static setpart_options draw_options(sp_switches *switches, int32_t wanted) {
    setpart_options options = SETPART_OPTIONS_INIT;
    options.num_solutions = wanted;
    for (int32_t set = 0; set < drawn.num_sets; set++)
        all_sets[set] = set;
    if (truth.count > 0 && drawn.num_divisible == 0 && draw(0, 2) == 0) {
        options.start = all_sets;
        options.start_uses = draw(0, 3) ? truth.first : truth.best;
        options.num_start = drawn.num_sets;
    }
    options.threads = switches->forced & BIT(USE_THREADS) ? 2 : 1;
    switches->most_pivots = drawn.num_divisible > 0 ? 0 : switches->most_pivots;
    switches->witness = truth.count > 0 && drawn.num_divisible == 0 && draw(0, 1) ? all_sets : NULL;
    switches->witness_uses = truth.best;
    switches->num_witness = drawn.num_sets;
    return options;
}

static bool has_rank(double value, int64_t rank) {
    return fabs(value - truth.values[rank]) <= 1e-7 * (1 + fabs(truth.values[rank]));
}

static void check_solve(const sample *of, double unit, sp_switches switches, int32_t wanted) {
    setpart_options options = draw_options(&switches, wanted);
    setpart_summary summary;
    setpart_result *result = solve_sample(of, &options, &switches, &summary);
    bool was_stopped = switches.stop_at_point > 0 && summary.status == SETPART_CANCELLED;
    CHECK(was_stopped ||
          summary.status == (truth.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
    CHECK(was_stopped || summary.num_solutions == (truth.count < wanted ? truth.count : wanted));
    for (int64_t rank = 0; rank < summary.num_solutions; rank++) {
        const int64_t *selected;
        int64_t size;
        double objective;
        CHECK(!setpart_result_solution(result, rank, &selected, &size, &objective, NULL));
        CHECK(rank < truth.count);
        CHECK(has_rank(objective / unit, rank) ||
              (was_stopped && objective / unit > truth.values[rank]));
    }
    CHECK(truth.count == 0 || (was_stopped && isnan(summary.bound)) ||
          summary.bound / unit <= truth.values[0] + 1e-13 * (1 + fabs(truth.values[0])));
    setpart_result_free(result);
}

/* Leaves the costs with no common unit. Equal ones stay equal, and the oracle's sums stay exact. */
static void blur_costs(void) {
    for (int32_t set = 0; set < drawn.num_sets; set++)
        drawn.costs[set] += ldexp(fmod(drawn.costs[set] * drawn.costs[set] * 611953, 999983), -26);
}

/* All that would settle a small model before a specialist sees it. */
#define SHORTCUTS                                                                                  \
    (BIT(USE_STACK_SEARCH) | BIT(USE_LISTING) | BIT(USE_RESTARTING_SEARCH) | BIT(USE_UNCOUNTED) |  \
     BIT(USE_GREEDY) | BIT(USE_DIVING) | BIT(USE_LAGRANGIAN_DIVE) | BIT(USE_LOCAL_SEARCH) |        \
     BIT(USE_SQUEEZING) | BIT(USE_SHIFTS) | BIT(USE_FIRST_SOLUTION) | BIT(USE_NEIGHBOURHOODS) |    \
     BIT(USE_FOLDING) | BIT(USE_BITSET_SEARCH) | BIT(USE_CORES) | BIT(USE_LEARNING))

void check_drawn(uint64_t tested, uint64_t hindering) {
    static sample made;
    double unit = draw(0, 2) ? 1 : draw(0, 1) ? 0.01 : sqrt(2);
    if (draw(0, 3) == 0)
        blur_costs();
    made.problem = make_problem(unit, draw(0, 3) == 0);
    find_truth(draw(0, 2) ? 1 : draw(2, MOST_RANKS), NULL);
    check_solve(&made, unit, (sp_switches){0}, truth.wanted);
    sp_switches alone = {.off = (SHORTCUTS | hindering) & ~tested, .forced = tested};
    check_solve(&made, unit, alone, 1);
    alone.stop_at_point = draw(1, 1 << draw(6, 13));
    check_solve(&made, unit, alone, 1);
    for (int32_t round = 0; round < 2; round++) {
        sp_switches switches = draw_switches();
        switches.off = (switches.off | (round == 0 ? hindering : 0)) & ~tested;
        switches.forced = (switches.forced | tested) & ~switches.off;
        check_solve(&made, unit, switches, round == 0 ? 1 : truth.wanted);
    }
    setpart_problem_free(made.problem);
}
