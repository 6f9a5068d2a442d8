/* Checking a selection whose sets have uses and weights. Like check.c, it shares nothing with the
 * solver. Whole uses of decimal weights are summed exactly, and all else to a tolerance. */
#include "base/decimals.h"
#include "base/numbers.h"
#include "model/errors.h"
#include "model/problem.h"

typedef struct tally {
    careful_sum sum;
    double magnitude;
    bool is_rounded;
} tally;

static void count_in(tally *self, double term, bool is_rounded) {
    sp_add(&self->sum, term);
    self->magnitude += fabs(term);
    self->is_rounded |= is_rounded || self->magnitude >= EXACT_INTEGERS;
}

/* -1 if the sum is below `lower`, 1 if it is above `upper`, and otherwise 0. */
static int side_of(const tally *self, double lower, double upper) {
    double total = sp_total(self->sum);
    double leeway = self->is_rounded ? LIMIT_TOLERANCE * self->magnitude : 0;
    return total < lower - leeway ? -1 : total > upper + leeway;
}

static setpart_code check_set(const setpart_problem *problem, int32_t set, double uses,
                              setpart_error *error) {
    bool divides = sp_problem_divides(problem, set);
    tally alone = {{uses, 0}, fabs(uses), divides};
    double least = sp_min_uses(problem, set), most = sp_max_uses(problem, set);
    int side = side_of(&alone, least, most);
    if (side != 0)
        sp_fail(error, SETPART_ERROR_USES, (culprit){set, -1, -1},
                "set %d is used %.15g times, but its %s is %.15g", (int)set, uses,
                side < 0 ? "min_uses" : "max_uses", side < 0 ? least : most);
    else if (!(fabs(uses) <= SETPART_MAX_COST) || (!divides && !sp_is_integer(uses)))
        sp_fail(error, SETPART_ERROR_USES, (culprit){set, -1, -1},
                "set %d is used %.15g times, which is not a %s number", (int)set, uses,
                fabs(uses) <= SETPART_MAX_COST ? "whole" : "finite");
    else
        return SETPART_OK;
    return sp_blame(error, SETPART_ERROR_USES, -1, uses);
}

static setpart_code check_uses(const setpart_problem *problem, selection chosen,
                               setpart_error *error) {
    int32_t num_needed = 0;
    setpart_code code = SETPART_OK;
    for (int32_t place = 0; place < chosen.count && !code; place++) {
        int32_t set = chosen.sets[place];
        code = check_set(problem, set, sp_uses_at(chosen, place), error);
        num_needed += sp_min_uses(problem, set) > 0 || sp_max_uses(problem, set) < 0;
    }
    for (int32_t set = 0, place = 0;
         num_needed < problem->rules.num_needed && set < problem->num_sets && !code; set++)
        if (place < chosen.count && chosen.sets[place] == set)
            place++;
        else
            code = check_set(problem, set, 0, error);
    return code;
}

static double as_end(int64_t count) {
    return count == SETPART_UNLIMITED ? (double)INFINITY : (double)count;
}

static int64_t as_count(double amount) {
    return (int64_t)MAX(-1e18, MIN(amount, 1e18));
}

static setpart_code check_items(const setpart_problem *problem, const tally *items,
                                setpart_error *error) {
    for (int32_t item = 0; item < problem->num_items; item++) {
        int64_t lower = sp_problem_lower(problem, item), upper = sp_problem_upper(problem, item);
        int side = side_of(&items[item], (double)lower, as_end(upper));
        if (side == 0)
            continue;
        double coverage = sp_total(items[item].sum);
        sp_fail(error, SETPART_ERROR_COVERAGE, (culprit){-1, item, as_count(coverage)},
                "item %d is covered %.15g times, but its %s limit is %lld", (int)item, coverage,
                side < 0 ? "lower" : "upper", (long long)(side < 0 ? lower : upper));
        return sp_blame(error, SETPART_ERROR_COVERAGE, -1, coverage);
    }
    return SETPART_OK;
}

static setpart_code check_count(const setpart_problem *problem, const tally *count,
                                setpart_error *error) {
    double least = problem->min_sets > 0 ? (double)problem->min_sets : (double)-INFINITY;
    int side = side_of(count, least, as_end(problem->max_sets));
    if (side == 0)
        return SETPART_OK;
    double total = sp_total(count->sum);
    sp_fail(error, SETPART_ERROR_SET_COUNT, (culprit){-1, -1, as_count(total)},
            "%.15g sets are selected, but %s is %lld", total, side < 0 ? "min_sets" : "max_sets",
            (long long)(side < 0 ? problem->min_sets : problem->max_sets));
    return sp_blame(error, SETPART_ERROR_SET_COUNT, -1, total);
}

/* A limit's tally is in units of its factor, if it has one. */
static setpart_code check_limits(const problem_rules *rules, const tally *limits, double *totals,
                                 setpart_error *error) {
    for (int32_t limit = 0; limit < rules->num_limits; limit++) {
        double factor = MAX(rules->factors[limit], 1), total = sp_total(limits[limit].sum) / factor;
        double lower = rules->lower[limit], upper = rules->upper[limit];
        int side = limits[limit].is_rounded
                       ? side_of(&limits[limit], lower * factor, upper * factor)
                       : side_of(&limits[limit], -sp_decimal_floor(-lower, factor),
                                 sp_decimal_floor(upper, factor));
        if (totals)
            totals[limit] = total;
        if (side == 0)
            continue;
        sp_fail(error, SETPART_ERROR_TOTAL, NO_CULPRIT,
                "the total of limit %d is %.15g, but its %s end is %.15g", (int)limit, total,
                side < 0 ? "lower" : "upper", side < 0 ? lower : upper);
        return sp_blame(error, SETPART_ERROR_TOTAL, limit, total);
    }
    return SETPART_OK;
}

static void weigh_set(const problem_rules *rules, int32_t set, double uses, tally *limits) {
    for (int32_t at = rules->starts[set]; at < rules->starts[set + 1]; at++) {
        int32_t limit = rules->limits[at];
        double factor = rules->factors[limit], weight = rules->weights[at];
        count_in(&limits[limit], uses * (factor > 0 ? sp_in_decimal_units(weight, factor) : weight),
                 factor == 0 || rules->has_divisible[limit]);
    }
}

setpart_code sp_check_amounts(const setpart_problem *problem, arena *memory, selection chosen,
                              double *totals, setpart_error *error) {
    setpart_code code = check_uses(problem, chosen, error);
    if (code)
        return code;
    const problem_rules *rules = &problem->rules;
    tally *items = NEW_ZEROS(memory, tally, (int64_t)problem->num_items + rules->num_limits);
    tally *limits = items + problem->num_items, count = {{0, 0}, 0, false};
    for (int32_t place = 0; place < chosen.count; place++) {
        int32_t set = chosen.sets[place];
        double uses = sp_uses_at(chosen, place);
        bool divides = sp_problem_divides(problem, set);
        count_in(&count, uses, divides);
        for (int32_t entry = problem->starts[set]; entry < problem->starts[set + 1]; entry++)
            count_in(&items[problem->items[entry]], uses, divides);
        if (rules->num_limits > 0)
            weigh_set(rules, set, uses, limits);
    }
    if (!(code = check_items(problem, items, error)) &&
        !(code = check_count(problem, &count, error)))
        code = check_limits(rules, limits, totals, error);
    sp_release(memory, items);
    return code;
}
