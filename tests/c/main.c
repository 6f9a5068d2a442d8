/* The C tests: `program [rounds [first seed [test]]]`. A failure names its seed. */
#include <time.h>

#include "support.h"

static const struct {
    const char *name;
    void (*run)(void);
    int32_t seeds_per_round;
} tests[] = {
    {"brute_force", test_against_brute_force, 200},
    {"techniques", test_techniques_agree, 16},
    {"limits", test_limits_against_brute_force, 200},
    {"limit_techniques", test_limits_agree, 10},
    {"assignments", test_assignments, 25},
    {"linked_parts", test_linked_parts, 15},
    {"interchangeable", test_interchangeable_places, 15},
    {"symmetric_models", test_symmetric_models, 60},
    {"swaps", test_swaps, 60},
    {"components", test_components, 20},
    {"slacks", test_slacks, 50},
    {"faint_reduced_cost", test_faint_reduced_cost, 2},
    {"digits", test_digits, 50},
    {"penalties", test_penalties, 50},
    {"sums", test_sums, 50},
    {"capacities", test_capacities, 20},
    {"probing", test_probing, 20},
    {"cover_reductions", test_cover_reductions, 100},
    {"crowns", test_crowns, 50},
    {"cover_searches", test_cover_searches, 30},
    {"cover_techniques", test_covers_agree, 20},
    {"symmetric_graphs", test_symmetric_graphs, 5},
    {"regular_graphs", test_regular_graphs, 20},
    {"decided_covers", test_decided_covers, 50},
    {"learning", test_learning, 30},
    {"long_learning", test_long_learning, 1},
    {"cutoff_without_solution", test_cutoff_without_solution, 20},
    {"halves", test_halves, 15},
    {"node_cuts", test_node_cuts, 6},
    {"cuts", test_cuts, 150},
    {"saved_bases", test_saved_bases, 10},
    {"fleets", test_fleets, 60},
    {"restarting", test_restarting, 10},
    {"arenas_within", test_arenas_within, 4},
    {"unbounded", test_unbounded, 20},
    {"false_ray", test_false_ray, 10},
    {"computed_ends", test_computed_ends, 10},
    {"listing", test_listing_against_brute_force, 100},
    {"listing_techniques", test_listings_agree, 10},
    {"listing_stops", test_listing_stops, 3},
    {"listing_arguments", test_listing_arguments, 1},
    {"heuristics", test_heuristics, 3},
    {"stopping", test_stopping_anywhere, 1},
    {"allocations", test_failing_allocations, 1},
    {"open_nodes", test_open_node_cap, 1},
    {"relaxation", test_relaxation, 50},
    {"explanation", test_explanation, 50},
    {"network", test_network, 30},
    {"false_witness", test_false_witness, 2},
    {"unused_items", test_unused_items, 10},
    {"threads", test_threads, 4},
    {"cluster", test_cluster, 2},
    {"damaged_messages", test_damaged_messages, 2},
    {"kernels", test_kernels, 20},
    {"validation", test_validation, 20},
};

int main(int count, char **arguments) {
    long rounds = count > 1 ? atol(arguments[1]) : 1, first = count > 2 ? atol(arguments[2]) : 1;
    for (size_t which = 0; which < sizeof tests / sizeof *tests; which++) {
        if (count > 3 && strcmp(arguments[3], tests[which].name) != 0)
            continue;
        long num_seeds = rounds > 0 ? rounds * tests[which].seeds_per_round : 1;
        clock_t began = clock();
        for (long seed = first; seed < first + num_seeds; seed++) {
            reseed((uint64_t)seed);
            tests[which].run();
        }
        printf("%s: %ld seeds passed in %.1f s\n", tests[which].name, num_seeds,
               (double)(clock() - began) / CLOCKS_PER_SEC);
        fflush(stdout);
    }
    return 0;
}
