/* What the C tests share: a check that names its seed, random problems, and a brute-force oracle.
 */
#ifndef SETPART_TESTS_SUPPORT_H
#define SETPART_TESTS_SUPPORT_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "testing.h"

extern uint64_t current_seed;
void fail_check(const char *condition, const char *file, int line);
#define CHECK(condition) ((condition) ? (void)0 : fail_check(#condition, __FILE__, __LINE__))

/* From `least` to `most`, both included. */
int32_t draw(int32_t least, int32_t most);
void reseed(uint64_t seed);

#define MOST_TEST_ITEMS 96
#define MOST_TEST_SETS 600
/* Brute force can take this many sets. */
#define MOST_SMALL_SETS 14
#define MOST_TEST_LIMITS 24

typedef struct sample {
    int32_t starts[MOST_TEST_SETS + 1], items[MOST_TEST_SETS * MOST_TEST_ITEMS];
    double costs[MOST_TEST_SETS];
    int64_t lower[MOST_TEST_ITEMS], upper[MOST_TEST_ITEMS];
    /* Only after add_rules. */
    double least[MOST_TEST_SETS], most[MOST_TEST_SETS];
    uint8_t divisible[MOST_TEST_SETS];
    double table[MOST_TEST_LIMITS][MOST_TEST_SETS]; /* the weights, as whole numbers */
    double table_lower[MOST_TEST_LIMITS], table_upper[MOST_TEST_LIMITS];
    setpart_problem_data data;
    setpart_problem *problem; /* the caller frees it */
} sample;

/* Any mix of rules and kinds of cost. More often than not, it has a solution. */
void draw_sample(sample *made, int32_t most_items, int32_t most_sets);

/* A problem with a solution, and with costs so nearly in proportion to size that it needs a tree.
 */
void draw_hard_sample(sample *made, int32_t num_items, int32_t num_sets);

/* A problem as people write them: clashes pair by pair, blocks that a count links, copies of sets,
 * or a large fixed charge. */
void draw_clumsy_sample(sample *made, int32_t num_sets);

/* Points the data at the sample's arrays, and makes its problem. */
void create_problem(sample *made);

/* Gives a drawn problem uses and limits of the kinds that people write, and up to three more sets.
 * At most one is divisible, and it holds no item. Every range is finite. */
void add_rules(sample *made, int32_t most_limits);

/* Each technique off, forced, or left alone. */
sp_switches draw_switches(void);

/* The same, but so that the tree does the work, and shares it from its first node. */
sp_switches draw_sharing_switches(void);

typedef struct enumeration {
    int32_t count;
    double objectives[1 << MOST_SMALL_SETS]; /* of every solution, best first */
    int64_t best[MOST_SMALL_SETS], num_best;
} enumeration;

/* Only the items that `kept` marks have limits, and the count is the last. NULL keeps all. */
void enumerate(const sample *of, const bool *kept, enumeration *found);

bool is_close(const sample *of, double first, double second);

/* Checks a solve that may have stopped early against one that ran to its end. */
void check_partial(const sample *of, const setpart_summary *part, const setpart_summary *whole);

/* Solves, and checks that the call succeeds. The caller frees the result. */
setpart_result *solve_sample(const sample *of, const setpart_options *options,
                             const sp_switches *switches, setpart_summary *summary);

/* Each takes one seed's worth of random problems. */
void test_against_brute_force(void);
void test_techniques_agree(void);
void test_limits_against_brute_force(void);
void test_limits_agree(void);
void test_assignments(void);
void test_linked_parts(void);
void test_interchangeable_places(void);
void test_symmetric_models(void);
void test_swaps(void);
void test_components(void);
void test_slacks(void);
void test_faint_reduced_cost(void);
void test_digits(void);
void test_probing(void);
void test_sums(void);
void test_capacities(void);
void test_penalties(void);
void test_cover_reductions(void);
void test_cover_searches(void);
void test_covers_agree(void);
void test_symmetric_graphs(void);
void test_regular_graphs(void);
void test_decided_covers(void);
void test_crowns(void);
void test_learning(void);
void test_cutoff_without_solution(void);
void test_long_learning(void);
void test_halves(void);
void test_node_cuts(void);
void test_cuts(void);
void test_saved_bases(void);
void test_fleets(void);
void test_restarting(void);
void test_arenas_within(void);
void test_unbounded(void);
void test_false_ray(void);
void test_computed_ends(void);
void test_listing_against_brute_force(void);
void test_listings_agree(void);
void test_listing_stops(void);
void test_listing_arguments(void);
void test_heuristics(void);
void test_stopping_anywhere(void);
void test_failing_allocations(void);
void test_open_node_cap(void);
void test_relaxation(void);
void test_explanation(void);
void test_network(void);
void test_false_witness(void);
void test_unused_items(void);
void test_threads(void);
void test_cluster(void);
void test_damaged_messages(void);
void test_kernels(void);
void test_validation(void);

#endif
