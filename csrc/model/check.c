/* Checking a selection against the caller's own input. It shares nothing with the solver. */
#include "base/numbers.h"
#include "base/sort.h"
#include "model/errors.h"
#include "model/problem.h"

/* Finds the first item whose count among `entries` is below its lower limit or, if `both_limits`,
 * above its upper. Returns -1 if there is none. */
static int32_t find_miscounted(const setpart_problem *problem, arena *memory,
                               const int32_t *entries, int32_t num_entries, bool both_limits,
                               int32_t *count) {
    /* Where items far outnumber entries, sorting the entries saves a counter for each item. */
    bool sorts = problem->num_items / 8 > num_entries;
    int32_t *scratch = sorts ? NEW_COPY(memory, int32_t, entries, num_entries)
                             : NEW_ZEROS(memory, int32_t, problem->num_items);
    if (sorts)
        sp_sort_indices(scratch, num_entries);
    else
        for (int32_t entry = 0; entry < num_entries; entry++)
            scratch[entries[entry]]++;
    bool skips_unseen = sorts && !problem->lower && problem->default_lower == 0;
    int32_t found = -1, next = 0;
    for (int32_t item = 0; item < problem->num_items && found < 0; item++) {
        if (skips_unseen && next == num_entries)
            break;
        if (skips_unseen)
            item = scratch[next];
        *count = sorts ? 0 : scratch[item];
        for (; sorts && next < num_entries && scratch[next] == item; next++)
            ++*count;
        if (*count < sp_problem_lower(problem, item) ||
            (both_limits && *count > sp_problem_upper(problem, item)))
            found = item;
    }
    sp_release(memory, scratch);
    return found;
}

static int32_t find_short_of_uses(const setpart_problem *problem, arena *memory) {
    double *reach = NEW_ZEROS(memory, double, problem->num_items);
    for (int32_t set = 0; set < problem->num_sets; set++)
        for (int32_t entry = problem->starts[set]; entry < problem->starts[set + 1]; entry++)
            reach[problem->items[entry]] += MAX(ceil(sp_max_uses(problem, set)), 0);
    for (int32_t item = 0; item < problem->num_items; item++)
        if (reach[item] < (double)sp_problem_lower(problem, item))
            return item;
    return -1;
}

int32_t sp_find_short_item(const setpart_problem *problem, run *owner) {
    arena *memory = sp_arena_open(owner);
    int32_t count;
    int32_t item = problem->rules.max_uses ? find_short_of_uses(problem, memory)
                                           : find_miscounted(problem, memory, problem->items,
                                                             problem->num_entries, false, &count);
    sp_arena_close(memory);
    return item;
}

static setpart_code check_coverage(const setpart_problem *problem, arena *memory,
                                   const int32_t *sets, int32_t num_sets, setpart_error *error) {
    int32_t num_entries = 0, count = 0;
    for (int32_t place = 0; place < num_sets; place++)
        num_entries += problem->starts[sets[place] + 1] - problem->starts[sets[place]];
    int32_t *entries = NEW(memory, int32_t, num_entries);
    for (int32_t place = 0, filled = 0; place < num_sets; place++)
        for (int32_t entry = problem->starts[sets[place]]; entry < problem->starts[sets[place] + 1];
             entry++)
            entries[filled++] = problem->items[entry];
    int32_t item = find_miscounted(problem, memory, entries, num_entries, true, &count);
    sp_release(memory, entries);
    if (item < 0)
        return SETPART_OK;
    bool too_few = count < sp_problem_lower(problem, item);
    int64_t limit = too_few ? sp_problem_lower(problem, item) : sp_problem_upper(problem, item);
    return sp_fail(error, SETPART_ERROR_COVERAGE, (culprit){-1, item, count},
                   "item %d is covered %d times, but its %s limit is %lld", (int)item, (int)count,
                   too_few ? "lower" : "upper", (long long)limit);
}

setpart_code sp_check_rules(const setpart_problem *problem, arena *memory, selection chosen,
                            setpart_error *error) {
    int32_t count = chosen.count;
    for (int32_t place = 1; place < count; place++)
        if (chosen.sets[place] == chosen.sets[place - 1])
            return sp_fail(error, SETPART_ERROR_SET_REPEATED, (culprit){chosen.sets[place], -1, -1},
                           "set %d is selected twice", (int)chosen.sets[place]);
    if (chosen.uses || !sp_is_plain(problem))
        return sp_check_amounts(problem, memory, chosen, NULL, error);
    setpart_code code = check_coverage(problem, memory, chosen.sets, count, error);
    if (code || (count >= problem->min_sets && count <= problem->max_sets))
        return code;
    bool too_few = count < problem->min_sets;
    return sp_fail(error, SETPART_ERROR_SET_COUNT, (culprit){-1, -1, count},
                   "%d sets are selected, but %s is %lld", (int)count,
                   too_few ? "min_sets" : "max_sets",
                   (long long)(too_few ? problem->min_sets : problem->max_sets));
}

setpart_code sp_check_selection(const setpart_problem *problem, const int64_t *selected,
                                const double *uses, int64_t count, basket *sorted,
                                setpart_error *error) {
    if (count < 0 || (count > 0 && !selected))
        return sp_bad_argument(error, "a selection is NULL or has a negative length");
    /* One more than there are sets is sure to show a repeat. */
    for (int64_t place = 0; place < count && sorted->count <= problem->num_sets; place++) {
        int64_t set = selected[place];
        if (set < 0 || set >= problem->num_sets)
            return sp_fail(error, SETPART_ERROR_SET_RANGE, (culprit){set, -1, -1},
                           "set %lld is selected, but there are %d sets, counted from 0",
                           (long long)set, (int)problem->num_sets);
        sp_basket_add(sorted, (int32_t)set, uses ? uses[place] : 1);
    }
    sp_basket_sort(sorted);
    return sp_check_rules(problem, sorted->memory, sp_basket_view(sorted), error);
}

double sp_problem_objective(const setpart_problem *problem, selection chosen) {
    careful_sum sum = {problem->offset, 0};
    for (int32_t place = 0; place < chosen.count; place++)
        sp_add(&sum, problem->costs[chosen.sets[place]] * sp_uses_at(chosen, place));
    return sp_total(sum);
}

typedef struct check_call {
    run run;
    const setpart_problem *problem;
    const int64_t *selected;
    const double *uses;
    int64_t count;
    double *objective, *totals;
    setpart_error *error;
    setpart_code code;
} check_call;

static void check(void *argument) {
    check_call *call = argument;
    basket sorted = {.memory = sp_arena_open(&call->run)};
    call->code = sp_check_selection(call->problem, call->selected, call->uses, call->count, &sorted,
                                    call->error);
    if (!call->code && call->objective)
        *call->objective = sp_problem_objective(call->problem, sp_basket_view(&sorted));
    if (!call->code && call->totals && call->problem->rules.num_limits > 0)
        sp_check_amounts(call->problem, sorted.memory, sp_basket_view(&sorted), call->totals, NULL);
}

setpart_code setpart_problem_check_uses(const setpart_problem *problem, const int64_t *selected,
                                        const double *uses, int64_t num_selected, double *objective,
                                        double *totals, setpart_error *error) {
    if (!problem)
        return sp_bad_argument(error, "`problem` is NULL");
    check_call call = {.problem = problem,
                       .selected = selected,
                       .uses = uses,
                       .count = num_selected,
                       .objective = objective,
                       .totals = totals,
                       .error = error};
    sp_run_begin(&call.run);
    if (sp_protect(&call.run, check, &call))
        call.code = sp_stop_error(&call.run, error);
    sp_run_end(&call.run);
    return call.code;
}

setpart_code setpart_problem_check(const setpart_problem *problem, const int64_t *selected,
                                   int64_t num_selected, double *objective, setpart_error *error) {
    return setpart_problem_check_uses(problem, selected, NULL, num_selected, objective, NULL,
                                      error);
}
