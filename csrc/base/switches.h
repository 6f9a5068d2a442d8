/* Private controls that let tests reach every path of the solver on small problems. */
#ifndef SETPART_BASE_SWITCHES_H
#define SETPART_BASE_SWITCHES_H

#include <stdint.h>

/* No technique is needed for a right answer: each can be off, or forced where it would be judged
 * not worth its cost. sp_technique_names follows this order. */
typedef enum technique {
    USE_STACK_SEARCH,
    USE_STATE_TABLE,
    USE_STACK_SPLITTING,
    USE_STACK_LIMITS,
    USE_LISTING,
    USE_BOARD,
    USE_DELEGATION,
    USE_KNAPSACKS,
    USE_RESTARTING_SEARCH,
    USE_SIFTING,
    USE_LAZY_ROWS,
    USE_SUBGRADIENT,
    USE_SPARSE_FACTOR,
    USE_PERTURBATION,
    USE_UNCOUNTED,
    USE_STRICTNESS,
    USE_RESTATING,
    USE_COMPLEMENTS,
    USE_CLIQUES,
    USE_MERGING,
    USE_SYMMETRY,
    USE_PRESOLVE,
    USE_PROBING,
    USE_COMPONENTS,
    USE_LINKED_COMPONENTS,
    USE_NODE_SPLITTING,
    USE_COUNT_ROUNDING,
    USE_CUTS,
    USE_NESTING,
    USE_CLIQUE_CUTS,
    USE_HALF_CUTS,
    USE_COVER_CUTS,
    USE_ROUNDING_CUTS,
    USE_GOMORY_CUTS,
    USE_NODE_CUTS,
    USE_COST_FIXING,
    USE_RESTARTS,
    USE_PAIR_BRANCHING,
    USE_STRONG_BRANCHING,
    USE_GREEDY,
    USE_DIVING,
    USE_LAGRANGIAN_DIVE,
    USE_LOCAL_SEARCH,
    USE_SQUEEZING,
    USE_SHIFTS,
    USE_PATTERNS,
    USE_ERRANDS,
    USE_FIRST_SOLUTION,
    USE_NEIGHBOURHOODS,
    USE_FOLDING,
    USE_CROWNS,
    USE_BITSET_SEARCH,
    USE_ORBITS,
    USE_CORES,
    USE_LEARNING,
    USE_AIMING,
    USE_BEST_FIRST,
    USE_THREADS,
    NUM_TECHNIQUES
} technique;

/* All zero in an ordinary solve. */
typedef struct sp_switches {
    uint64_t off;            /* bit t turns technique t off */
    uint64_t forced;         /* bit t forces it */
    int64_t stop_at_point;   /* cancel at this stopping point, counting from 1 */
    int64_t fail_allocation; /* fail this allocation, counting from 1 */
    int32_t most_pivots;     /* the simplex stalls after this many */
    int32_t lp_stretch;      /* the first LP is interrupted after this much work */
    const int64_t *witness;  /* an optimal selection: a step that loses it is an internal error */
    int64_t num_witness;
    const double *witness_uses;       /* beside it, or NULL for 1 each */
    const struct sp_cluster *cluster; /* takes the place of threads; see cluster.h */
} sp_switches;

#endif
