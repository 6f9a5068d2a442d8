/* Each heuristic alone, on models whose answer is known. In a whole solve the exact search would
 * hide a heuristic that finds nothing. */
#include "base/sort.h"
#include "heuristics/lagrangian.h"
#include "heuristics/local_search.h"
#include "heuristics/patterns.h"
#include "heuristics/symmetry.h"
#include "heuristics/walk.h"
#include "support.h"

enum { MOST_SETS = 256, MOST_ROWS = 128, NO_LIMIT = MOST_SETS, BUDGET = 20000000 };

/* A model that is being written, set by set, with a run to search it. */
static struct {
    run owner;
    arena *memory;
    model model;
    int32_t starts[MOST_SETS + 1], items[MOST_SETS * MOST_ROWS];
    int32_t weight_starts[MOST_SETS + 1], weight_rows[MOST_SETS * MOST_ROWS];
    int32_t lower[MOST_ROWS], upper[MOST_ROWS];
    double costs[MOST_SETS], weights[MOST_SETS * MOST_ROWS];
    limit_row limits[MOST_ROWS];
    range_list ranges;
} bench;

static void begin(int32_t num_items, int32_t lower, int32_t upper, int32_t num_limits) {
    sp_run_begin(&bench.owner);
    bench.owner.random = (uint64_t)draw(0, 1000000);
    bench.memory = sp_arena_open(&bench.owner);
    bench.ranges = (range_list){.memory = bench.memory};
    bench.model = (model){
        .num_items = num_items,
        .items_of = {bench.starts, bench.items},
        .costs = bench.costs,
        .lower = bench.lower,
        .upper = bench.upper,
        .limits = {
            num_limits, 0, bench.limits, {bench.weight_starts, bench.weight_rows}, bench.weights}};
    for (int32_t item = 0; item < num_items; item++) {
        bench.lower[item] = lower;
        bench.upper[item] = upper;
    }
}

static void add_set(double cost) {
    int32_t set = bench.model.num_sets++;
    bench.costs[set] = cost;
    bench.starts[set + 1] = bench.starts[set];
    bench.weight_starts[set + 1] = bench.weight_starts[set];
}

static void add_item(int32_t item) {
    int32_t set = bench.model.num_sets - 1;
    bench.items[bench.starts[set + 1]++] = item;
    sp_sort_indices(bench.items + bench.starts[set], sp_length(bench.model.items_of, set));
}

static void add_weight(int32_t row, double weight) {
    int32_t place = bench.weight_starts[bench.model.num_sets]++;
    bench.weight_rows[place] = row;
    bench.weights[place] = weight;
}

static incumbent *finish(void) {
    bench.model.ranges = sp_finish_ranges(&bench.ranges, bench.model.num_sets);
    cost_scale scale = {.unit = 1, .is_integral = bench.ranges.num_divisible == 0, .smallest = 1};
    return sp_incumbent_new(&bench.owner, bench.memory, &bench.model, scale, 1);
}

static void check_value(const incumbent *best, double expected) {
    CHECK(best->best && fabs(best->best->value - expected) < 1e-6);
    sp_run_end(&bench.owner);
}

/* Every row has the same multiplier. */
static void check_walk_reaches(double optimum, double multiplier) {
    incumbent *best = finish();
    best->bound = optimum - 1e-9;
    domain all = sp_domain_new(bench.memory, &bench.model);
    prices priced = sp_prices_new(bench.memory, &bench.model);
    for (int32_t row = 0; row < sp_num_rows(&bench.model); row++)
        priced.multipliers[row] = multiplier;
    sp_price(&bench.owner, &all, &priced);
    local_search *search =
        sp_local_search_new(&bench.owner, bench.memory, &all, &priced, (selection){0}, 0);
    CHECK(search);
    sp_local_search(search, best, BUDGET);
    check_value(best, optimum);
}

/* The value and penalties, from the uses alone. Also checks which rows are listed as broken. */
static double penalised(const walk *self) {
    const model *of = self->model;
    double totals[2 * MOST_ROWS] = {0}, sum = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        sum += self->uses[set] * of->costs[set];
        FOR_EACH (item, of->items_of, set)
            totals[item] += self->uses[set];
        FOR_EACH_WEIGHT (row, weight, of, set)
            totals[of->num_items + row] += weight * self->uses[set];
    }
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        span ends = sp_row_ends(of, row);
        double below = MAX(ends.least - totals[row], 0), above = MAX(totals[row] - ends.most, 0);
        int32_t limit = row - of->num_items;
        sum += limit < 0 ? below * self->items[row].under + above * self->items[row].over
                         : below * self->limits[limit].under + above * self->limits[limit].over;
        CHECK((self->broken.place_of[row] >= 0) == (below + above > 0));
    }
    return sum;
}

static void check_moves_are_foreseen(void) {
    begin(8, 0, 0, 3);
    for (int32_t item = 0; item < 8; item++)
        bench.upper[item] = (bench.lower[item] = draw(0, 3)) + draw(0, 3);
    for (int32_t row = 0; row < 3; row++)
        bench.limits[row] = (limit_row){draw(-5, 0), draw(0, 5), 1, true};
    for (int32_t set = 0; set < 16; set++) {
        add_set(draw(-5, 5));
        for (int32_t item = draw(0, 3); item < 8; item += draw(1, 5))
            add_item(item);
        for (int32_t row = draw(0, 3); row < 3; row += draw(1, 2))
            add_weight(row, draw(0, 1) ? draw(1, 4) : -draw(1, 4));
    }
    finish();
    walk self = sp_walk_new(&bench.owner, bench.memory, &bench.model);
    for (int32_t steps = 0; steps < 200; steps++) {
        if (self.broken.count > 0)
            sp_walk_weigh(&self, sp_walk_any(&self, &self.broken), draw(1, 3));
        int32_t set = draw(0, 15);
        double step = 1 - 2 * self.uses[set];
        double expected = penalised(&self) + sp_walk_change(&self, set, step);
        sp_walk_move(&self, set, step);
        CHECK(penalised(&self) == expected);
    }
    sp_run_end(&bench.owner);
}

/* Each word of seven bits holds itself and its neighbours. The Hamming code's 16 are a partition.
 */
static void write_balls(int32_t lower, int32_t upper, double cost) {
    begin(128, lower, upper, 0);
    for (int32_t word = 0; word < 128; word++) {
        add_set(cost);
        add_item(word);
        for (int32_t bit = 0; bit < 7; bit++)
            add_item(word ^ 1 << bit);
    }
}

/* Every set costs at least its size, and only a hidden partition's cost no more. */
static void write_planted_partition(void) {
    begin(60, 1, 1, 0);
    for (int32_t set = 0; set < 200; set++) {
        bool is_planted = set % 10 == 0;
        add_set(is_planted ? 3 : draw(4, 6));
        for (int32_t third = 0; third < 3; third++)
            add_item(20 * third + (is_planted ? set / 10 : draw(0, 19)));
    }
}

/* Twelve jobs that can fill three machines exactly, and a divisible set for the longest load. */
static double write_makespan(void) {
    begin(12, 1, 1, 3);
    for (int32_t machine = 0; machine < 3; machine++)
        bench.limits[machine] = (limit_row){-INFINITY, 0, 1, false};
    for (int32_t job = 0, left = 0; job < 12; job++) {
        left = job % 4 == 0 ? 40 : left;
        int32_t length = job % 4 == 3 ? left : draw(4, 12);
        left -= length;
        for (int32_t machine = 0; machine < 3; machine++) {
            add_set(0);
            add_item(job);
            add_weight(machine, length);
        }
    }
    add_set(1);
    for (int32_t machine = 0; machine < 3; machine++)
        add_weight(machine, -1);
    sp_note_range(&bench.ranges, 36, (span){0, INFINITY}, true);
    return 40;
}

/* Shifts of three hours, and a demand that some number of each meets with nobody idle. */
static double write_staffing(void) {
    begin(0, 0, 0, 10);
    double optimum = 0;
    for (int32_t hour = 0; hour < 10; hour++)
        bench.limits[hour] = (limit_row){0, INFINITY, 1, true};
    for (int32_t shift = 0; shift < 8; shift++) {
        int32_t staff = draw(2, 20);
        add_set(3);
        for (int32_t hour = shift; hour < shift + 3; hour++) {
            add_weight(hour, 1);
            bench.limits[hour].lower += staff;
        }
        sp_note_range(&bench.ranges, shift, (span){0, INFINITY}, false);
        optimum += 3 * staff;
    }
    return optimum;
}

static int32_t count_shared(int32_t first, int32_t second) {
    int32_t count = 0;
    FOR_EACH (item, bench.model.items_of, first)
        FOR_EACH (other, bench.model.items_of, second)
            count += item == other;
    return count;
}

static void check_symmetry_keeps_overlaps(void) {
    write_balls(1, NO_LIMIT, 1);
    int32_t image[128];
    CHECK(sp_find_symmetry(&bench.owner, &bench.model, image));
    for (int32_t word = 0; word < 128; word++)
        for (int32_t other = 0; other < word; other++)
            CHECK(count_shared(image[word], image[other]) == count_shared(word, other));
    for (int32_t word = 0; word < 128; word++)
        bench.costs[word] = word;
    CHECK(!sp_find_symmetry(&bench.owner, &bench.model, image));
    sp_run_end(&bench.owner);
}

static void check_pattern_reaches(double optimum) {
    incumbent *best = finish();
    for (int32_t tries = 0; tries < 200 && best->cutoff >= optimum; tries++)
        sp_try_pattern(&bench.owner, best, INT64_MAX);
    check_value(best, optimum);
}

static void check_dive_reaches(double optimum) {
    incumbent *best = finish();
    domain all = sp_domain_new(bench.memory, &bench.model);
    bench.owner.switches.forced = 1ull << USE_LAGRANGIAN_DIVE;
    sp_lagrangian_dive(&bench.owner, &all, NULL, best, NULL, INT64_MAX);
    check_value(best, optimum);
}

void test_heuristics(void) {
    check_moves_are_foreseen();
    write_balls(1, NO_LIMIT, 1);
    check_walk_reaches(16, 0);
    write_balls(0, 1, -1);
    check_walk_reaches(-16, 0);
    write_planted_partition();
    check_walk_reaches(60, 1);
    check_walk_reaches(write_makespan(), 0);
    check_walk_reaches(write_staffing(), 1);
    check_symmetry_keeps_overlaps();
    write_balls(1, NO_LIMIT, 1);
    check_pattern_reaches(16);
    write_balls(0, 1, -1);
    check_pattern_reaches(-16);
    write_planted_partition();
    check_dive_reaches(60);
}
