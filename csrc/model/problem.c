/* Making a problem. Arrays are copied first and the copy is checked, so that a caller who changes
 * them meanwhile cannot slip a bad value past the checks. */
#include "model/problem.h"

#include <stdlib.h>

#include "base/kernels.h"
#include "base/numbers.h"
#include "base/sort.h"
#include "model/errors.h"

#define DATA_SIZE SIZE_THROUGH(setpart_problem_data, maximize)

/* Items are copied and checked this many sets at a time, while they are still in the cache. */
#define SETS_PER_BATCH 512

static bool is_width(int32_t width) {
    return width == 4 || width == 8;
}

static int64_t index_at(const void *indices, int32_t width, int64_t position) {
    return width == 4 ? ((const int32_t *)indices)[position] : ((const int64_t *)indices)[position];
}

static setpart_code check_count(const char *what, int64_t count, int64_t most,
                                setpart_error *error) {
    if (count < 0)
        return sp_fail(error, SETPART_ERROR_ARGUMENT, NO_CULPRIT, "the number of %s is negative",
                       what);
    if (count > most)
        return sp_fail(error, SETPART_ERROR_TOO_LARGE, (culprit){-1, -1, count},
                       "%lld %s are more than the limit of %lld", (long long)count, what,
                       (long long)most);
    return SETPART_OK;
}

static setpart_code check_shape(const setpart_problem_data *data, setpart_error *error) {
    setpart_code code = check_count("items", data->num_items, SETPART_MAX_ITEMS, error);
    if (code || (code = check_count("sets", data->num_sets, SETPART_MAX_SETS, error)) ||
        (code = check_count("entries", data->num_entries, SETPART_MAX_ENTRIES, error)) ||
        (code =
             check_count("limits", data->num_limits, SETPART_MAX_ITEMS - data->num_items, error)) ||
        (code = check_count("weights", data->num_weights, SETPART_MAX_ENTRIES - data->num_entries,
                            error)))
        return code;
    if (!data->starts || (!data->items && data->num_entries > 0))
        return sp_bad_argument(error, "`starts` or `items` is NULL");
    if (!is_width(data->starts_width) || !is_width(data->items_width))
        return sp_bad_argument(error, "an index width is neither 4 nor 8");
    if (!(fabs(data->offset) <= SETPART_MAX_COST))
        return sp_fail(error, SETPART_ERROR_COST, NO_CULPRIT,
                       "the offset must be a finite number of magnitude at most 1e100");
    if (data->min_sets < 0 || data->min_sets > data->max_sets)
        return sp_fail(error, SETPART_ERROR_LIMITS, NO_CULPRIT,
                       "min_sets (%lld) must lie between 0 and max_sets (%lld)",
                       (long long)data->min_sets, (long long)data->max_sets);
    return SETPART_OK;
}

/* One allocation holds the problem and its arrays, widest elements first. */
static setpart_problem *allocate(const setpart_problem_data *data, const setpart_problem *base) {
    int64_t num_lower = data->lower ? data->num_items : 0;
    int64_t num_upper = data->upper ? data->num_items : 0;
    int64_t bytes = (int64_t)sizeof(setpart_problem) +
                    8 * (data->num_sets + num_lower + num_upper) +
                    (base ? 0 : 4 * (data->num_sets + 1 + data->num_entries));
    setpart_problem *problem = (uint64_t)bytes > SIZE_MAX / 2 ? NULL : malloc((size_t)bytes);
    if (!problem)
        return NULL;
    double *costs = (double *)(problem + 1);
    int64_t *limits = (int64_t *)(costs + data->num_sets);
    int32_t *starts = (int32_t *)(limits + num_lower + num_upper);
    *problem = (setpart_problem){.num_items = (int32_t)data->num_items,
                                 .num_sets = (int32_t)data->num_sets,
                                 .num_entries = (int32_t)data->num_entries,
                                 .starts = base ? base->starts : starts,
                                 .items = base ? base->items : starts + data->num_sets + 1,
                                 .costs = costs,
                                 .lower = data->lower ? limits : NULL,
                                 .upper = data->upper ? limits + num_lower : NULL,
                                 .default_lower = data->default_lower,
                                 .default_upper = data->default_upper,
                                 .min_sets = data->min_sets,
                                 .max_sets = data->max_sets,
                                 .offset = data->offset,
                                 .maximize = data->maximize != 0};
    return problem;
}

/* The usual case, in a loop that vectorises. Returns whether they are in order. */
static bool copy_narrow_starts(setpart_problem *problem, const int32_t *given) {
    int32_t num_sets = problem->num_sets, falls = 0;
    const int32_t *starts = COPY(problem->starts, given, num_sets + 1);
    for (int32_t set = 0; set < num_sets; set++)
        falls |= starts[set + 1] < starts[set];
    return !falls && starts[0] == 0 && starts[num_sets] == problem->num_entries;
}

static setpart_code copy_starts(setpart_problem *problem, const setpart_problem_data *data,
                                setpart_error *error) {
    int32_t num_sets = problem->num_sets;
    int64_t previous = 0, num_entries = problem->num_entries;
    if (data->starts_width == 4 && copy_narrow_starts(problem, data->starts))
        return SETPART_OK;
    for (int32_t set = 0; set <= num_sets; set++) {
        int64_t start = index_at(data->starts, data->starts_width, set);
        if (start < previous || start > num_entries || (set == 0 && start != 0) ||
            (set == num_sets && start != num_entries))
            return sp_fail(error, SETPART_ERROR_STARTS, (culprit){MAX(set - 1, 0), -1, -1},
                           "the starts must rise from 0 to the %lld entries, but start %d is %lld",
                           (long long)num_entries, (int)set, (long long)start);
        problem->starts[set] = (int32_t)start;
        previous = start;
    }
    return SETPART_OK;
}

/* Likewise. Magnitudes order as their bits do, with NaN above them all. */
static bool copy_modest_costs(setpart_problem *problem, const double *given) {
    const double *costs = COPY(problem->costs, given, problem->num_sets);
    uint64_t excess = 0, most = sp_bits_of(SETPART_MAX_COST);
    for (int32_t set = 0, count = problem->num_sets; set < count; set++)
        excess |= most - sp_bits_of(fabs(costs[set]));
    return excess >> 63 == 0;
}

static setpart_code copy_costs(setpart_problem *problem, const double *costs,
                               setpart_error *error) {
    if (costs && copy_modest_costs(problem, costs))
        return SETPART_OK;
    for (int32_t set = 0; set < problem->num_sets; set++) {
        double cost = costs ? costs[set] : 1.0;
        if (!(fabs(cost) <= SETPART_MAX_COST))
            return sp_fail(error, SETPART_ERROR_COST, (culprit){set, -1, -1},
                           "the cost of set %d must be a finite number of magnitude at most 1e100",
                           (int)set);
        problem->costs[set] = cost;
    }
    return SETPART_OK;
}

static setpart_code copy_limits(setpart_problem *problem, const setpart_problem_data *data,
                                setpart_error *error) {
    if (data->lower)
        COPY(problem->lower, data->lower, problem->num_items);
    if (data->upper)
        COPY(problem->upper, data->upper, problem->num_items);
    bool by_item = data->lower || data->upper;
    for (int32_t item = 0; item < (by_item ? problem->num_items : 1); item++) {
        int64_t lower = sp_problem_lower(problem, item), upper = sp_problem_upper(problem, item);
        if (lower < 0 || lower > upper)
            return sp_fail(error, SETPART_ERROR_LIMITS, (culprit){-1, by_item ? item : -1, -1},
                           "the lower limit of item %d (%lld) must lie between 0 and its upper "
                           "limit (%lld)",
                           (int)item, (long long)lower, (long long)upper);
    }
    return SETPART_OK;
}

/* The slow path, for a set whose items may be out of range, out of order or repeated. */
static setpart_code repair_set(setpart_problem *problem, const setpart_problem_data *data,
                               int32_t set, setpart_error *error) {
    int32_t begin = problem->starts[set], end = problem->starts[set + 1];
    for (int32_t entry = begin; entry < end; entry++) {
        int64_t item = index_at(data->items, data->items_width, entry);
        if (item < 0 || item >= problem->num_items)
            return sp_fail(error, SETPART_ERROR_ITEM_RANGE, (culprit){set, item, -1},
                           "set %d holds item %lld, but there are %d items, counted from 0",
                           (int)set, (long long)item, (int)problem->num_items);
        problem->items[entry] = (int32_t)item;
    }
    sp_sort_indices(problem->items + begin, end - begin);
    for (int32_t entry = begin + 1; entry < end; entry++)
        if (problem->items[entry] == problem->items[entry - 1])
            return sp_fail(error, SETPART_ERROR_ITEM_REPEATED,
                           (culprit){set, problem->items[entry], -1}, "set %d holds item %d twice",
                           (int)set, (int)problem->items[entry]);
    return SETPART_OK;
}

/* Copies the items of sets [first, last), and says whether all exist and rise within each set.
 * They rise if the only places where they do not are the borders between sets, which can be
 * counted without a loop over each set. */
static bool copy_batch(setpart_problem *problem, const setpart_problem_data *data, int32_t first,
                       int32_t last) {
    const int32_t *starts = problem->starts;
    int32_t begin = starts[first], count = starts[last] - begin;
    int32_t *items = problem->items + begin;
    uint64_t high_bits = 0;
    if (count == 0)
        return true;
    if (data->items_width == 4) {
        COPY(items, (const int32_t *)data->items + begin, count);
    } else {
        const int64_t *wide = (const int64_t *)data->items + begin;
        for (int32_t entry = 0; entry < count; entry++) {
            items[entry] = (int32_t)wide[entry];
            high_bits |= (uint64_t)wide[entry];
        }
    }
    uint32_t num_items = (uint32_t)problem->num_items;
    int32_t strays = (uint32_t)items[0] >= num_items, falls = 0;
    for (int32_t entry = 1; entry < count; entry++) {
        strays += (uint32_t)items[entry] >= num_items;
        falls += items[entry] <= items[entry - 1];
    }
    for (int32_t set = first + 1; set < last; set++) {
        int32_t border = starts[set] - begin;
        if (border > 0 && starts[set + 1] > starts[set])
            falls -= items[border] <= items[border - 1];
    }
    return strays == 0 && falls == 0 && high_bits >> 31 == 0;
}

static setpart_code copy_items(setpart_problem *problem, const setpart_problem_data *data,
                               setpart_error *error) {
    for (int32_t first = 0; first < problem->num_sets; first += SETS_PER_BATCH) {
        int32_t last = MIN(first + SETS_PER_BATCH, problem->num_sets);
        if (copy_batch(problem, data, first, last))
            continue;
        for (int32_t set = first; set < last; set++) {
            setpart_code code = repair_set(problem, data, set, error);
            if (code)
                return code;
        }
    }
    return SETPART_OK;
}

static void borrow_sets(setpart_problem_data *data, const setpart_problem *base) {
    data->num_items = base->num_items;
    data->num_sets = base->num_sets;
    data->num_entries = base->num_entries;
    data->starts = base->starts;
    data->items = base->items;
    data->starts_width = data->items_width = 4;
}

/* `base` has the sets, or is NULL if `given` has them. */
static setpart_code create(const setpart_problem *base, const setpart_problem_data *given,
                           setpart_problem **problem, setpart_error *error) {
    if (!problem)
        return sp_bad_argument(error, "`problem` is NULL");
    *problem = NULL;
    setpart_problem_data data = SETPART_PROBLEM_DATA_INIT;
    setpart_code code = sp_read_struct(&data, given, DATA_SIZE, error);
    if (base)
        borrow_sets(&data, base);
    if (code || (code = check_shape(&data, error)))
        return code;
    setpart_problem *made = allocate(&data, base);
    if (!made)
        return sp_fail(error, SETPART_ERROR_MEMORY, NO_CULPRIT, "out of memory");
    if (!base && !(code = copy_starts(made, &data, error)))
        code = copy_items(made, &data, error);
    if (code || (code = copy_costs(made, data.costs, error)) ||
        (code = copy_limits(made, &data, error)) ||
        (code = sp_copy_rules(&made->rules, &data, error)))
        setpart_problem_free(made);
    else
        *problem = made;
    return code;
}

setpart_code setpart_problem_create(const setpart_problem_data *data, setpart_problem **problem,
                                    setpart_error *error) {
    return create(NULL, data, problem, error);
}

setpart_code setpart_problem_replace(const setpart_problem *base, const setpart_problem_data *data,
                                     setpart_problem **problem, setpart_error *error) {
    if (!base && problem)
        *problem = NULL;
    return base ? create(base, data, problem, error) : sp_bad_argument(error, "`base` is NULL");
}

void setpart_problem_free(setpart_problem *problem) {
    if (problem)
        free(problem->rules.allocation);
    free(problem);
}

setpart_code setpart_problem_view(const setpart_problem *problem, setpart_problem_data *data,
                                  setpart_error *error) {
    if (!problem)
        return sp_bad_argument(error, "`problem` is NULL");
    setpart_problem_data view = {.size = sizeof view,
                                 .num_items = problem->num_items,
                                 .num_sets = problem->num_sets,
                                 .num_entries = problem->num_entries,
                                 .starts = problem->starts,
                                 .items = problem->items,
                                 .starts_width = 4,
                                 .items_width = 4,
                                 .costs = problem->costs,
                                 .lower = problem->lower,
                                 .upper = problem->upper,
                                 .default_lower = problem->default_lower,
                                 .default_upper = problem->default_upper,
                                 .min_sets = problem->min_sets,
                                 .max_sets = problem->max_sets,
                                 .offset = problem->offset,
                                 .maximize = problem->maximize,
                                 .min_uses = problem->rules.min_uses,
                                 .max_uses = problem->rules.max_uses,
                                 .divisible = problem->rules.divisible,
                                 .num_limits = problem->rules.num_limits,
                                 .num_weights = problem->rules.num_weights,
                                 .weight_starts = problem->rules.starts,
                                 .weight_limits = problem->rules.limits,
                                 .weights = problem->rules.weights,
                                 .limit_lower = problem->rules.lower,
                                 .limit_upper = problem->rules.upper};
    return sp_write_struct(data, &view, DATA_SIZE, error);
}
