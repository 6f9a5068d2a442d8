/* The searches that learn, each by itself, on any items and whole limits, against brute force. */
#include "learning/cores.h"
#include "learning/encoding.h"
#include "learning/satisfy.h"
#include "learning/seeking.h"
#include "schedule.h"
#include "support.h"

enum { MOST_SETS = 14, MOST_ITEMS = 8, MOST_LIMITS = 3, MOST_ROWS = MOST_ITEMS + MOST_LIMITS };

static struct {
    int32_t table[MOST_ROWS][MOST_SETS];
    int32_t starts[2][MOST_SETS + 1], entries[2][MOST_SETS * MOST_ROWS]; /* items, then limits */
    int32_t lower[MOST_ITEMS], upper[MOST_ITEMS];
    limit_row limits[MOST_LIMITS];
    double costs[MOST_SETS], weights[MOST_SETS * MOST_LIMITS];
    uint8_t given[MOST_SETS];
    model model;
    uint32_t shunned; /* a judge refuses the solutions with an odd number of these sets */
    int32_t num_solutions;
    double values[1 << MOST_SETS];
} drawn;

/* The weights of limits count in quarters. */
#define GRAIN 0.25

static int32_t total_of(int32_t row, uint32_t chosen) {
    int32_t total = 0;
    for (int32_t set = 0; set < drawn.model.num_sets; set++)
        total += chosen >> set & 1 ? drawn.table[row][set] : 0;
    return total;
}

/* Its ends lie around the total of a planted solution, and now and then miss it. */
static void draw_row(int32_t row, uint32_t planted) {
    int32_t limit = row - drawn.model.num_items, density = draw(1, 3);
    for (int32_t set = 0; set < drawn.model.num_sets; set++)
        drawn.table[row][set] = draw(0, 4) >= density ? 0 : limit < 0 ? 1 : draw(-6, 9);
    int32_t total = total_of(row, planted) + (draw(0, 19) == 0), room = draw(0, 2) ? 1 : 9;
    int32_t lower = total - draw(0, room), upper = total + draw(0, room);
    if (limit >= 0) {
        drawn.limits[limit] =
            (limit_row){draw(0, 3) ? GRAIN * lower : (double)-INFINITY, GRAIN * upper, GRAIN, true};
        return;
    }
    drawn.lower[row] = MAX(lower, 0);
    drawn.upper[row] = upper;
}

static void draw_model(bool has_whole_costs) {
    model *made = &drawn.model;
    *made = (model){.num_items = draw(0, MOST_ITEMS),
                    .num_sets = draw(6, MOST_SETS),
                    .items_of = {drawn.starts[0], drawn.entries[0]},
                    .costs = drawn.costs,
                    .lower = drawn.lower,
                    .upper = drawn.upper,
                    .offset = draw(-5, 5),
                    .limits = {draw(0, MOST_LIMITS),
                               0,
                               drawn.limits,
                               {drawn.starts[1], drawn.entries[1]},
                               drawn.weights},
                    .given = drawn.given};
    drawn.shunned = 0;
    uint32_t planted = (uint32_t)(draw(0, 1 << MOST_SETS) & draw(0, 1 << MOST_SETS));
    for (int32_t row = 0; row < sp_num_rows(made); row++)
        draw_row(row, planted);
    int32_t counts[2] = {0}, dearest = draw(0, 1) ? 1 : 40;
    for (int32_t set = 0; set < made->num_sets; set++) {
        drawn.costs[set] = draw(-dearest, dearest) * (has_whole_costs ? 1 : sqrt(draw(1, 9)));
        drawn.given[set] = draw(0, 9) ? SET_FREE : planted >> set & 1 ? SET_IN : SET_OUT;
        for (int32_t row = 0; row < sp_num_rows(made); row++) {
            bool is_limit = row >= made->num_items;
            if (drawn.table[row][set] == 0)
                continue;
            if (is_limit)
                drawn.weights[counts[1]] = GRAIN * drawn.table[row][set];
            drawn.entries[is_limit][counts[is_limit]++] = is_limit ? row - made->num_items : row;
        }
        drawn.starts[0][set + 1] = counts[0];
        drawn.starts[1][set + 1] = counts[1];
    }
}

static int compare_values(const void *first, const void *second) {
    double left = *(const double *)first, right = *(const double *)second;
    return (left > right) - (left < right);
}

static bool is_admitted(uint32_t chosen) {
    bool is_even = true;
    for (uint32_t rest = chosen & drawn.shunned; rest; rest &= rest - 1)
        is_even = !is_even;
    return is_even;
}

static bool admits(const void *context, run *owner, selection chosen) {
    uint32_t sets = 0;
    (void)context;
    (void)owner;
    for (int32_t place = 0; place < chosen.count; place++)
        sets |= 1u << chosen.sets[place];
    return is_admitted(sets);
}

static void list_values(void) {
    const model *of = &drawn.model;
    drawn.num_solutions = 0;
    for (uint32_t chosen = 0; chosen < 1u << of->num_sets; chosen++) {
        bool fits = is_admitted(chosen);
        for (int32_t row = 0; row < sp_num_rows(of) && fits; row++) {
            double total = total_of(row, chosen) * (row < of->num_items ? 1 : GRAIN);
            fits = sp_row_ends(of, row).least <= total && total <= sp_row_ends(of, row).most;
        }
        double value = of->offset;
        for (int32_t set = 0; set < of->num_sets && fits; set++) {
            value += chosen >> set & 1 ? of->costs[set] : 0;
            fits = drawn.given[set] != (chosen >> set & 1 ? SET_OUT : SET_IN);
        }
        if (fits)
            drawn.values[drawn.num_solutions++] = value;
    }
    qsort(drawn.values, (size_t)drawn.num_solutions, sizeof(double), compare_values);
}

static void check_found(const incumbent *best) {
    CHECK(best->count == MIN(best->wanted, drawn.num_solutions));
    if (best->count == 0)
        return;
    CHECK(fabs(best->best->value - drawn.values[0]) < 1e-7);
    CHECK(fabs(best->worst_first[0]->value - drawn.values[best->count - 1]) < 1e-7);
}

void test_learning(void) {
    cost_scale scale = {.unit = 1, .is_integral = draw(0, 3) > 0, .smallest = 1};
    draw_model(scale.is_integral);
    drawn.shunned = draw(0, 2) ? 0 : (uint32_t)draw(1, (1 << MOST_SETS) - 1);
    list_values();
    CHECK(sp_can_encode(&drawn.model));
    run owner;
    sp_run_begin(&owner);
    arena *memory = sp_arena_open(&owner);
    domain within = sp_domain_new(memory, &drawn.model);

    double multipliers[MOST_ROWS]; /* no proof may rest on their being good */
    for (int32_t row = 0; row < MOST_ROWS; row++)
        multipliers[row] = draw(0, 1) * draw(-30, 30) / 7.0;
    incumbent *best = sp_incumbent_new(&owner, memory, &drawn.model, scale, draw(0, 1) ? 1 : 9);
    best->judge.admits = admits;
    seeker *seeking = sp_seeker_new(&owner, memory, &within, draw(0, 3) ? multipliers : NULL);
    double ceiling = drawn.num_solutions >= best->wanted && draw(0, 1)
                         ? drawn.values[best->wanted - 1] + (scale.is_integral ? 0 : 1e-9)
                         : (double)INFINITY;
    while (!sp_seek(seeking, best, ceiling, owner.work + draw(1, 5000)))
        CHECK(best->count <= drawn.num_solutions);
    check_found(best);

    best = sp_incumbent_new(&owner, memory, &drawn.model, scale, 1);
    best->judge.admits = admits;
    CHECK(sp_suits_cores(&drawn.model, best) == scale.is_integral);
    if (scale.is_integral) {
        core_search *cores = sp_core_search_new(&owner, memory, &within);
        while (!sp_search_cores(cores, best, owner.work + draw(1, 5000)))
            CHECK(drawn.num_solutions == 0 || sp_core_bound(cores) <= drawn.values[0]);
        check_found(best);
    }
    sp_run_end(&owner);
}

/* A cutoff is rounded up on its way into a restated model. That may then have a solution, while the
 * first model has none. */
void test_cutoff_without_solution(void) {
    draw_model(false);
    list_values();
    if (drawn.num_solutions == 0)
        return;
    run owner;
    sp_run_begin(&owner);
    owner.switches.forced = 1ull << USE_RESTATING;
    incumbent *best = sp_incumbent_new(&owner, sp_arena_open(&owner), &drawn.model,
                                       (cost_scale){.unit = 1, .smallest = 1}, 1);
    double optimum = drawn.values[0], miss = draw(0, 3) ? -3e-15 * fabs(optimum) : 1e-9;
    best->cutoff = best->true_cutoff = optimum + miss;
    sp_solve_model(&owner, &drawn.model, best, 1);
    CHECK(best->best ? fabs(best->best->value - optimum) < 1e-7 : miss <= 0);
    CHECK(sp_is_proved(best) && sp_true_bound(best) <= optimum + 1e-12);
    sp_run_end(&owner);
}

enum { NUM_VARIABLES = 26, MOST_SUMS = 60, MOST_TERMS = 9 };

static struct {
    term terms[MOST_TERMS];
    int32_t count, last_variable;
    int64_t most;
} sums[MOST_SUMS];

static bool is_met(int32_t index, uint32_t values) {
    int64_t total = 0;
    for (const term *own = sums[index].terms; own < sums[index].terms + sums[index].count; own++)
        total += (values >> sp_variable(own->literal) ^ own->literal) & 1 ? own->weight : 0;
    return total <= sums[index].most;
}

/* The oracle counts the assignments that agree with `values` below this variable. */
static int32_t count_assignments(int32_t num_sums, int32_t variable, uint32_t values) {
    for (int32_t index = 0; index < num_sums; index++)
        if (sums[index].last_variable == variable - 1 && !is_met(index, values))
            return 0;
    if (variable == NUM_VARIABLES)
        return 1;
    return count_assignments(num_sums, variable + 1, values) +
           count_assignments(num_sums, variable + 1, values | 1u << variable);
}

/* It is over nearby variables, which keeps the oracle quick, and the planted assignment meets it.
 */
static void draw_sum(int32_t index, uint32_t planted) {
    int32_t wanted = draw(3, MOST_TERMS), heaviest = draw(0, 1) ? 1 : 20;
    int32_t variable = draw(0, NUM_VARIABLES - 2);
    int64_t total = 0;
    for (sums[index].count = 0; sums[index].count < wanted && variable >= 0;
         variable -= draw(1, 2)) {
        term added = {draw(1, heaviest), sp_literal(variable + 1, draw(0, 1))};
        sums[index].terms[sums[index].count++] = added;
        total += added.weight;
    }
    sums[index].last_variable = sp_variable(sums[index].terms[0].literal);
    for (sums[index].most = total * draw(55, 80) / 100; !is_met(index, planted);)
        sums[index].most++;
}

/* Lists every assignment, so that one clause learnt wrongly shows. That takes thousands of
 * conflicts, and so goes through restarts, both modes, and forgetting. */
void test_long_learning(void) {
    uint32_t planted = (uint32_t)draw(0, (1 << NUM_VARIABLES) - 1);
    int32_t num_sums = 0, count = INT32_MAX;
    while (num_sums < MOST_SUMS && count > 8000) {
        draw_sum(num_sums++, planted);
        count = num_sums < 36 ? count : count_assignments(num_sums, 0, 0);
    }
    run owner;
    sp_run_begin(&owner);
    formula *within = sp_formula_new(&owner, sp_arena_open(&owner));
    for (int32_t variable = 0; variable < NUM_VARIABLES; variable++)
        sp_new_variable(within);
    for (int32_t index = 0; index < num_sums; index++) {
        term terms[MOST_TERMS];
        sp_add_sum(within, COPY(terms, sums[index].terms, MOST_TERMS), sums[index].count,
                   sums[index].most);
    }
    for (literal_list core = {0}; !within->is_refuted;) {
        literal assumed = draw(0, 2 * NUM_VARIABLES - 1), differences[NUM_VARIABLES];
        question asked =
            sp_question((literal_list){&assumed, draw(0, 1), 1}, owner.work + draw(1, 50000));
        if (sp_satisfy(within, asked, &core) != SATISFIED)
            continue;
        uint32_t values = 0;
        for (int32_t variable = 0; variable < NUM_VARIABLES; variable++) {
            bool is_true = sp_was_true(within, sp_literal(variable, true));
            values |= (uint32_t)is_true << variable;
            differences[variable] = sp_literal(variable, !is_true);
        }
        CHECK(asked.assumed.count == 0 || sp_was_true(within, assumed));
        for (int32_t index = 0; index < num_sums; index++)
            CHECK(is_met(index, values));
        sp_add_clause(within, differences, NUM_VARIABLES);
        count--;
    }
    CHECK(count == 0);
    sp_run_end(&owner);
}
