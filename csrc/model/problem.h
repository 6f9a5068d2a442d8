/* The caller's problem, exactly as given, except that each set's items are in rising order. */
#ifndef SETPART_MODEL_PROBLEM_H
#define SETPART_MODEL_PROBLEM_H

#include "model/selection.h"
#include "setpart.h"

/* Where a limit is not exact, it holds to this part of the sum of its terms' magnitudes. */
#define LIMIT_TOLERANCE 1e-9

/* The uses and limits. A plain problem has neither, and all here is 0. */
typedef struct problem_rules {
    void *allocation;
    double *min_uses, *max_uses; /* both or neither */
    uint8_t *divisible;          /* NULL unless some set is */
    int32_t num_needed;          /* sets that may not be left unused */
    int32_t num_limits, num_weights;
    int32_t *starts, *limits; /* by set */
    double *weights;
    double *lower, *upper;
    double *factors;        /* by limit: the power of ten that makes its weights whole, or 0 */
    uint8_t *has_divisible; /* by limit */
} problem_rules;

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
    problem_rules rules;
};

/* Whether it has no limits, and every set is used 0 or 1 times. */
static inline bool sp_is_plain(const setpart_problem *problem) {
    return !problem->rules.allocation;
}

static inline bool sp_problem_divides(const setpart_problem *problem, int32_t set) {
    return problem->rules.divisible && problem->rules.divisible[set];
}

static inline double sp_min_uses(const setpart_problem *problem, int32_t set) {
    return problem->rules.min_uses ? problem->rules.min_uses[set] : 0;
}

static inline double sp_max_uses(const setpart_problem *problem, int32_t set) {
    return problem->rules.max_uses ? problem->rules.max_uses[set] : 1;
}

static inline int64_t sp_problem_lower(const setpart_problem *problem, int32_t item) {
    return problem->lower ? problem->lower[item] : problem->default_lower;
}

static inline int64_t sp_problem_upper(const setpart_problem *problem, int32_t item) {
    return problem->upper ? problem->upper[item] : problem->default_upper;
}

/* Checks and copies the uses and limits. The caller frees `allocation`, even after an error. */
setpart_code sp_copy_rules(problem_rules *rules, const setpart_problem_data *data,
                           setpart_error *error);

/* Checks a caller's selection against the problem; `uses` may be NULL. On success `sorted` holds it
 * in rising order. Stops the run only for want of memory. */
setpart_code sp_check_selection(const setpart_problem *problem, const int64_t *selected,
                                const double *uses, int64_t count, basket *sorted,
                                setpart_error *error);

/* The same, for sets that are known to exist and to be in rising order. */
setpart_code sp_check_rules(const setpart_problem *problem, arena *memory, selection chosen,
                            setpart_error *error);

/* The part of that for a problem that is not plain. `totals` may be NULL. */
setpart_code sp_check_amounts(const setpart_problem *problem, arena *memory, selection chosen,
                              double *totals, setpart_error *error);

double sp_problem_objective(const setpart_problem *problem, selection chosen);

/* The first item that too few sets hold to reach its lower limit, or -1. */
int32_t sp_find_short_item(const setpart_problem *problem, run *owner);

#endif
