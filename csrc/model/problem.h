/* The caller's problem, exactly as given, except that each set's items are in rising order. */
#ifndef SETPART_MODEL_PROBLEM_H
#define SETPART_MODEL_PROBLEM_H

#include "base/arena.h"
#include "setpart.h"

struct setpart_problem {
    int32_t num_items, num_sets, num_entries;
    int32_t *starts, *items;
    double *costs;
    /* NULL where the default holds for all, so that items cost no memory until a set has them. */
    int64_t *lower, *upper;
    int64_t default_lower, default_upper;
    int64_t min_sets, max_sets;
    double offset;
    bool maximize;
};

static inline int64_t sp_problem_lower(const setpart_problem *problem, int32_t item) {
    return problem->lower ? problem->lower[item] : problem->default_lower;
}

static inline int64_t sp_problem_upper(const setpart_problem *problem, int32_t item) {
    return problem->upper ? problem->upper[item] : problem->default_upper;
}

/* Checks a selection in integers against the problem. On success *sorted is the selection in
 * rising order, held by `memory`. Stops the run only for want of memory. */
setpart_code sp_check_selection(const setpart_problem *problem, arena *memory,
                                const int64_t *selected, int64_t count, int32_t **sorted,
                                setpart_error *error);

/* The same, for sets that are known to exist and to be in rising order. */
setpart_code sp_check_rules(const setpart_problem *problem, arena *memory, const int32_t *sets,
                            int32_t count, setpart_error *error);

double sp_problem_objective(const setpart_problem *problem, const int32_t *sets, int32_t count);

/* The first item that too few sets hold to reach its lower limit, or -1. */
int32_t sp_find_short_item(const setpart_problem *problem, run *owner);

#endif
