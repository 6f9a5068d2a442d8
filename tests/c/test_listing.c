/* Listing and counting: against brute force, against each other, and stopped anywhere. */
#include "api/stream.h"
#include "support.h"

enum { MOST_LISTED = 20000, MOST_POINTS = 300000 };

static sample drawn;

/* Equal tallies mean equal collections of solutions, but for a chance of 2^-64. */
typedef struct tally {
    int64_t count;
    uint64_t fingerprint;
} tally;

static uint64_t mix(uint64_t hash, int64_t set, double uses) {
    hash = (hash ^ (uint64_t)(set * 64 + (int64_t)uses)) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 29;
}

static int32_t note_solution(void *user, const setpart_solution *found) {
    tally *seen = user;
    uint64_t hash = 1;
    double objective;
    CHECK(!setpart_problem_check_uses(drawn.problem, found->selected, found->uses,
                                      found->num_selected, &objective, NULL, NULL));
    CHECK(objective == found->objective);
    for (int64_t place = 0; place < found->num_selected; place++)
        hash = mix(hash, found->selected[place], found->uses[place]);
    seen->fingerprint += hash;
    return ++seen->count == MOST_LISTED;
}

static void note_count(void *user, const uint32_t *digits, int64_t num_digits) {
    CHECK(num_digits == 0 || digits[num_digits - 1] != 0);
    ((tally *)user)->count = num_digits == 0 ? 0 : digits[0];
}

static setpart_listing run_one(bool counts, setpart_listing listing, setpart_options options,
                               const sp_switches *switches, tally *seen, setpart_code *code) {
    *seen = (tally){0};
    options.user = seen;
    listing.on_solution = note_solution;
    listing.on_count = note_count;
    *code = (counts ? sp_count_with_switches : sp_list_with_switches)(drawn.problem, &options,
                                                                      switches, &listing, NULL);
    CHECK(*code || (uint32_t)listing.count == seen->count || listing.count == SETPART_UNLIMITED);
    return listing;
}

/* Without some techniques a problem can be too hard, so the count is -1 if it was given up. */
static tally run_whole(bool counts, setpart_listing listing) {
    sp_switches switches = draw_switches();
    switches.stop_at_point = drawn.data.num_sets > MOST_SMALL_SETS ? MOST_POINTS : 0;
    tally seen;
    setpart_code code;
    listing =
        run_one(counts, listing, (setpart_options)SETPART_OPTIONS_INIT, &switches, &seen, &code);
    CHECK(code == SETPART_OK);
    if (listing.status == SETPART_CANCELLED)
        return (tally){-1, 0};
    CHECK(listing.status == (listing.count > 0 ? SETPART_OPTIMAL : SETPART_INFEASIBLE));
    return seen;
}

static void draw_listable(int32_t most_items, int32_t most_sets) {
    for (bool suits = false; !suits;) {
        draw_sample(&drawn, most_items, most_sets);
        suits = true;
        if (draw(0, 1)) {
            add_rules(&drawn, 3);
            suits = !memchr(drawn.divisible, 1, (size_t)drawn.data.num_sets);
        }
        if (!suits)
            setpart_problem_free(drawn.problem);
    }
}

/* Between two of the best objectives that are well apart, or none. */
static setpart_listing draw_cutoff(void) {
    setpart_listing listing = SETPART_LISTING_INIT;
    setpart_options options = SETPART_OPTIONS_INIT;
    setpart_summary summary;
    options.num_solutions = draw(2, 15);
    options.node_limit = 100;
    setpart_result *result = solve_sample(&drawn, &options, NULL, &summary);
    double later = NAN, objective;
    for (int64_t rank = draw(0, 2) ? summary.num_solutions - 1 : -1; rank >= 0; rank--) {
        const int64_t *selected;
        int64_t size;
        setpart_result_solution(result, rank, &selected, &size, &objective, NULL);
        if (!listing.has_cutoff && fabs(later - objective) > 1e-6 * (fabs(objective) + 1e-9)) {
            listing.has_cutoff = 1;
            listing.cutoff = draw(0, 1) ? objective : objective + (later - objective) / 2;
        }
        later = objective;
    }
    setpart_result_free(result);
    return listing;
}

/* Whether they differ only by the rounding in the solution's own terms. */
static bool is_tie(double objective, double cutoff, const int64_t *sets, const double *uses,
                   int32_t count) {
    double magnitude = fabs(drawn.data.offset);
    for (int32_t place = 0; place < count; place++)
        magnitude += fabs(drawn.costs[sets[place]] * uses[place]);
    return is_close(&drawn, objective, cutoff) && fabs(objective - cutoff) <= 1e-14 * magnitude;
}

static void try_all(tally *truth, setpart_listing listing, int64_t *sets, double *uses,
                    int32_t count, int32_t set) {
    double objective, sign = drawn.data.maximize ? -1 : 1;
    if (set < drawn.data.num_sets) {
        double most = drawn.data.max_uses ? drawn.most[set] : 1;
        for (double times = drawn.data.min_uses ? drawn.least[set] : 0; times <= most; times++) {
            sets[count] = set;
            uses[count] = times;
            try_all(truth, listing, sets, uses, count + (times != 0), set + 1);
        }
    } else if (!setpart_problem_check_uses(drawn.problem, sets, uses, count, &objective, NULL,
                                           NULL) &&
               (!listing.has_cutoff || sign * objective <= sign * listing.cutoff ||
                is_tie(objective, listing.cutoff, sets, uses, count))) {
        note_solution(truth, &(setpart_solution){0, objective, sets, count, uses});
    }
}

void test_listing_against_brute_force(void) {
    draw_listable(7, 8);
    double selections = 1, uses[MOST_SMALL_SETS];
    int64_t sets[MOST_SMALL_SETS];
    for (int32_t set = 0; drawn.data.max_uses && set < drawn.data.num_sets; set++)
        selections *= drawn.most[set] - drawn.least[set] + 1;
    setpart_listing listing = draw_cutoff();
    tally truth = {0};
    if (selections < MOST_LISTED) {
        try_all(&truth, listing, sets, uses, 0, 0);
        tally listed = run_whole(false, listing);
        CHECK(listed.count == truth.count && listed.fingerprint == truth.fingerprint);
        CHECK(run_whole(true, listing).count == truth.count);
    }
    setpart_problem_free(drawn.problem);
}

void test_listings_agree(void) {
    draw_listable(24, draw(0, 3) ? 45 : 150);
    setpart_listing listing = draw_cutoff();
    tally first = run_whole(false, listing);
    for (int32_t round = 0; round < 2 && first.count >= 0; round++) {
        tally again = run_whole(false, listing), counted = run_whole(true, listing);
        CHECK(again.count < 0 ||
              (again.count == first.count && again.fingerprint == first.fingerprint));
        CHECK(counted.count < 0 || counted.count == first.count);
    }
    setpart_problem_free(drawn.problem);
}

void test_listing_stops(void) {
    draw_listable(12, 16);
    setpart_listing listing = draw_cutoff();
    tally whole = run_whole(false, listing), seen;
    for (int32_t way = 0; way < 6 && whole.count >= 0 && whole.count < 500; way++) {
        sp_switches switches = draw_switches();
        setpart_options options = SETPART_OPTIONS_INIT;
        setpart_status stopped = way / 2 == 0 ? SETPART_CANCELLED : SETPART_MEMORY_LIMIT;
        for (int64_t point = 1;; point += 1 + point / 10) {
            switches.stop_at_point = way / 2 == 0 ? point : 0;
            switches.fail_allocation = way / 2 == 1 ? point : 0;
            options.memory_limit = way / 2 == 2 ? 300 * point : SETPART_UNLIMITED;
            setpart_code code;
            setpart_status status =
                run_one(way % 2, listing, options, &switches, &seen, &code).status;
            CHECK(code == SETPART_OK || (code == SETPART_ERROR_MEMORY && way / 2 == 1));
            CHECK(seen.count <= whole.count);
            if (!code && status != stopped)
                break;
        }
        CHECK(seen.count == whole.count);
    }
    setpart_problem_free(drawn.problem);
}

static int32_t stop_at_once(void *user, const setpart_solution *found) {
    (void)found;
    return ++*(int32_t *)user;
}

void test_listing_arguments(void) {
    enum { COUNT = 70 };
    static const int32_t starts[COUNT + 1];
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    data.num_sets = COUNT;
    data.starts = data.items = starts;
    setpart_problem *problem;
    CHECK(!setpart_problem_create(&data, &problem, NULL));
    setpart_listing listing = SETPART_LISTING_INIT;
    CHECK(setpart_all_solutions(problem, NULL, &listing, NULL) == SETPART_ERROR_ARGUMENT);
    CHECK(setpart_count_solutions(problem, NULL, NULL, NULL) == SETPART_ERROR_ARGUMENT);
    CHECK(setpart_count_solutions(NULL, NULL, &listing, NULL) == SETPART_ERROR_ARGUMENT);
    CHECK(!setpart_count_solutions(problem, NULL, &listing, NULL));
    CHECK(listing.status == SETPART_OPTIMAL && listing.count == SETPART_UNLIMITED);
    int32_t calls = 0;
    setpart_options options = SETPART_OPTIONS_INIT;
    options.user = &calls;
    listing.on_solution = stop_at_once;
    CHECK(!setpart_all_solutions(problem, &options, &listing, NULL));
    CHECK(listing.status == SETPART_CANCELLED && listing.count == 1 && calls == 1);
    setpart_problem_free(problem);
}
