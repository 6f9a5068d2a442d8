/* One round of cuts against a solved relaxation, at the root or at a node. */
#ifndef SETPART_CUTS_ROUND_H
#define SETPART_CUTS_ROUND_H

#include "cuts/adding.h"

typedef struct round_plan {
    bool takes_weights; /* if not, every cut is an item */
    bool nests;
    int32_t most_cuts; /* of the odd subsets, and again of the others */
    int64_t most_terms;
    int32_t most_sums; /* of rows, for each way of choosing them */
} round_plan;

typedef struct found_cuts {
    odd_subsets subsets;
    const cut *list;
    int32_t count;
} found_cuts;

#define NO_CUTS ((found_cuts){NO_SUBSETS, NULL, 0})

/* The cuts hold throughout `within`, which may be wider than the domain that was solved. */
found_cuts sp_find_cuts(run *owner, arena *memory, relaxation *lp, const domain *within,
                        round_plan plan);

/* As sp_with_cuts, and checks them against the witness. */
derived sp_add_cuts(run *owner, model_memory memory, const domain *within,
                    const double *multipliers, found_cuts found);

static inline bool sp_has_own_limits(const model *of) {
    return of->limits.count > of->limits.num_cuts;
}

#endif
