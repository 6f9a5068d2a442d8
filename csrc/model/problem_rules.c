/* Taking in a problem's uses and limits. As with its sets, the copy is what is checked. */
#include <stdlib.h>

#include "base/decimals.h"
#include "base/numbers.h"
#include "model/errors.h"
#include "model/problem.h"

static bool has_ranges(const setpart_problem_data *data) {
    for (int64_t set = 0; data->min_uses && set < data->num_sets; set++)
        if (data->min_uses[set] != 0)
            return true;
    for (int64_t set = 0; data->max_uses && set < data->num_sets; set++)
        if (data->max_uses[set] != 1)
            return true;
    return false;
}

static bool has_divisible(const setpart_problem_data *data) {
    for (int64_t set = 0; data->divisible && set < data->num_sets; set++)
        if (data->divisible[set])
            return true;
    return false;
}

/* Hands out the next part of the allocation, or NULL if it is not wanted. */
static void *carve(char **next, bool is_wanted, int64_t bytes) {
    char *part = *next;
    *next += is_wanted ? bytes : 0;
    return is_wanted ? part : NULL;
}

/* Widest elements first. Returns false if memory runs out. */
static bool allocate(problem_rules *rules, int64_t num_sets, bool ranges, bool divides) {
    int64_t num_limits = rules->num_limits, num_weights = rules->num_weights;
    bool limits = num_limits > 0;
    int64_t bytes =
        (16 * ranges + divides + 4 * limits) * (num_sets + 1) + 25 * num_limits + 12 * num_weights;
    char *next = rules->allocation = (uint64_t)bytes > SIZE_MAX / 2 ? NULL : malloc((size_t)bytes);
    if (!next)
        return false;
    rules->min_uses = carve(&next, ranges, 8 * num_sets);
    rules->max_uses = carve(&next, ranges, 8 * num_sets);
    rules->weights = carve(&next, limits, 8 * num_weights);
    rules->lower = carve(&next, limits, 8 * num_limits);
    rules->upper = carve(&next, limits, 8 * num_limits);
    rules->factors = carve(&next, limits, 8 * num_limits);
    rules->starts = carve(&next, limits, 4 * (num_sets + 1));
    rules->limits = carve(&next, limits, 4 * num_weights);
    rules->has_divisible = carve(&next, limits, num_limits);
    rules->divisible = carve(&next, divides, num_sets);
    return true;
}

/* NULL if the two can be the ends of a range. */
static const char *fault_in_ends(double lower, double upper) {
    if (!(fabs(lower) <= SETPART_MAX_COST || lower == (double)-INFINITY) ||
        !(fabs(upper) <= SETPART_MAX_COST || upper == (double)INFINITY))
        return "each must be absent, or a number of magnitude at most 1e100";
    return lower > upper ? "the first is above the second" : NULL;
}

static setpart_code copy_uses(problem_rules *rules, const setpart_problem_data *data,
                              setpart_error *error) {
    for (int32_t set = 0; rules->divisible && set < data->num_sets; set++)
        rules->divisible[set] = data->divisible[set] != 0;
    for (int32_t set = 0; rules->min_uses && set < data->num_sets; set++) {
        double least = rules->min_uses[set] = data->min_uses ? data->min_uses[set] : 0;
        double most = rules->max_uses[set] = data->max_uses ? data->max_uses[set] : 1;
        const char *fault = fault_in_ends(least, most);
        if (fault)
            return sp_fail(error, SETPART_ERROR_USES_ENDS, (culprit){set, -1, -1},
                           "set %d has min_uses %.15g and max_uses %.15g, but %s", (int)set, least,
                           most, fault);
        rules->num_needed += least > 0 || most < 0;
    }
    return SETPART_OK;
}

static setpart_code copy_ends(problem_rules *rules, const setpart_problem_data *data,
                              setpart_error *error) {
    for (int32_t limit = 0; limit < rules->num_limits; limit++) {
        double lower = rules->lower[limit] =
            data->limit_lower ? data->limit_lower[limit] : -INFINITY;
        double upper = rules->upper[limit] =
            data->limit_upper ? data->limit_upper[limit] : INFINITY;
        const char *fault = fault_in_ends(lower, upper);
        if (!fault)
            continue;
        sp_fail(error, SETPART_ERROR_LIMIT_ENDS, NO_CULPRIT,
                "limit %d has lower %.15g and upper %.15g, but %s", (int)limit, lower, upper,
                fault);
        return sp_blame(error, SETPART_ERROR_LIMIT_ENDS, limit, lower);
    }
    return SETPART_OK;
}

static setpart_code copy_starts(problem_rules *rules, const setpart_problem_data *data,
                                setpart_error *error) {
    for (int32_t set = 0, previous = 0; set <= data->num_sets; set++) {
        int32_t start = rules->starts[set] = data->weight_starts ? data->weight_starts[set] : 0;
        if (start < previous || start > rules->num_weights || (set == 0 && start != 0) ||
            (set == data->num_sets && start != rules->num_weights))
            return sp_fail(error, SETPART_ERROR_STARTS, (culprit){MAX(set - 1, 0), -1, -1},
                           "the weights' starts must rise from 0 to %d, but start %d is %d",
                           (int)rules->num_weights, (int)set, (int)start);
        previous = start;
    }
    return SETPART_OK;
}

/* Also notes what kind of numbers each limit has. */
static setpart_code copy_weights(problem_rules *rules, const setpart_problem_data *data,
                                 decimal_scale *scales, setpart_error *error) {
    for (int32_t set = 0; set < data->num_sets; set++)
        for (int32_t at = rules->starts[set], previous = -1; at < rules->starts[set + 1]; at++) {
            int32_t limit = rules->limits[at] = data->weight_limits[at];
            double weight = rules->weights[at] = data->weights[at];
            bool is_in_place = limit > previous && limit < rules->num_limits;
            if (!is_in_place || !(fabs(weight) <= SETPART_MAX_COST)) {
                sp_fail(error, SETPART_ERROR_WEIGHT, (culprit){set, -1, -1},
                        "the weight of set %d in limit %d %s", (int)set, (int)limit,
                        is_in_place ? "must be a finite number of magnitude at most 1e100"
                                    : "is out of order, or the limit does not exist");
                return sp_blame(error, SETPART_ERROR_WEIGHT, limit, weight);
            }
            sp_admit_decimal(&scales[limit], weight);
            rules->has_divisible[limit] |= rules->divisible && rules->divisible[set] && weight != 0;
            previous = limit;
        }
    return SETPART_OK;
}

static setpart_code copy_limits(problem_rules *rules, const setpart_problem_data *data,
                                setpart_error *error) {
    setpart_code code = copy_ends(rules, data, error);
    if (code || (code = copy_starts(rules, data, error)))
        return code;
    decimal_scale *scales = calloc((size_t)rules->num_limits, sizeof *scales);
    if (!scales)
        return sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    for (int32_t limit = 0; limit < rules->num_limits; limit++)
        scales[limit] = DECIMAL_SCALE_INIT;
    CLEAR(rules->has_divisible, rules->num_limits);
    code = copy_weights(rules, data, scales, error);
    for (int32_t limit = 0; limit < rules->num_limits; limit++)
        rules->factors[limit] = scales[limit].factor;
    free(scales);
    return code;
}

setpart_code sp_copy_rules(problem_rules *rules, const setpart_problem_data *data,
                           setpart_error *error) {
    if (data->num_weights > 0 &&
        (data->num_limits == 0 || !data->weight_starts || !data->weight_limits || !data->weights))
        return sp_bad_argument(error, "there are weights, but no limits or no array for them");
    bool ranges = has_ranges(data), divides = has_divisible(data);
    if (!ranges && !divides && data->num_limits == 0)
        return SETPART_OK;
    rules->num_limits = (int32_t)data->num_limits;
    rules->num_weights = (int32_t)data->num_weights;
    if (!allocate(rules, data->num_sets, ranges, divides))
        return sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    setpart_code code = copy_uses(rules, data, error);
    return code || rules->num_limits == 0 ? code : copy_limits(rules, data, error);
}
