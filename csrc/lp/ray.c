/* The directions are the solutions of a cone: each finite end becomes 0, and each infinite range is
 * cut at 1. The weights are rational, so some multiple of a direction is whole. */
#include "lp/ray.h"

#include "lp/offering.h"

/* A direction must gain this part of its costs' magnitudes, or the gain may be rounding. */
#define LEAST_GAIN 1e-9
/* A direction that misses a limit ends somewhere, however small the miss. So beyond the usual
 * check, it may miss only by the rounding of uses that are at most 1. */
#define LARGEST_MISS 1e-13

static span directions_of(span ends) {
    return (span){isfinite(ends.least) ? 0 : -1, isfinite(ends.most) ? 0 : 1};
}

static bool has_endless_gain(const model *of) {
    for (int32_t range = 0; range < of->ranges.count; range++) {
        span ways = directions_of(of->ranges.spans[range]);
        double cost = of->costs[of->ranges.sets[range]];
        if (cost * ways.least < 0 || cost * ways.most < 0)
            return true;
    }
    return false;
}

static model cone_of(arena *memory, const model *of) {
    model cone = {.num_sets = of->num_sets,
                  .items_of = {NEW_ZEROS(memory, int32_t, of->num_sets + 1), of->items_of.entries},
                  .costs = of->costs,
                  .limits = of->limits};
    limit_row *list = NEW(memory, limit_row, of->limits.count);
    for (int32_t row = 0; row < of->limits.count; row++) {
        const limit_row *ends = &of->limits.list[row];
        list[row] = (limit_row){isfinite(ends->lower) ? 0 : ends->lower,
                                isfinite(ends->upper) ? 0 : ends->upper, 0, false};
    }
    uint8_t *given = NEW(memory, uint8_t, of->num_sets);
    memset(given, SET_OUT, (size_t)of->num_sets);
    range_list ranges = {.memory = memory};
    for (int32_t range = 0; range < of->ranges.count; range++) {
        span ways = directions_of(of->ranges.spans[range]);
        sp_note_range(&ranges, of->ranges.sets[range], ways, true);
        given[of->ranges.sets[range]] = ways.least < ways.most ? SET_FREE : SET_OUT;
    }
    cone.limits.list = list;
    cone.ranges = sp_finish_ranges(&ranges, of->num_sets);
    cone.given = given;
    return cone;
}

static bool passes(const void *checks, run *owner, selection chosen) {
    (void)owner;
    return sp_is_solution(checks, chosen);
}

bool sp_has_improving_ray(run *owner, const model *of) {
    if (!has_endless_gain(of))
        return false;
    arena *memory = sp_arena_open(owner);
    model cone = cone_of(memory, of);
    incumbent *best = sp_incumbent_new(owner, memory, &cone, (cost_scale){.unit = 1}, 1);
    sp_make_strict(&best->checks);
    validator fine = sp_validator_new(memory, &cone);
    fine.tolerance = LARGEST_MISS;
    best->judge = (judge){passes, &fine};
    domain all = sp_domain_new(memory, &cone);
    relaxation *lp = sp_relaxation_new(owner, memory, &cone);
    sp_relaxation_start(lp, &all);
    if (sp_relaxation_solve(lp, &all, INFINITY, INT64_MAX) == LP_SOLVED)
        sp_offer_relaxation(lp, &all, best);
    double magnitude = 0;
    for (int32_t place = 0; best->best && place < best->best->chosen.count; place++)
        magnitude +=
            fabs(of->costs[best->best->chosen.sets[place]] * sp_uses_at(best->best->chosen, place));
    bool has_ray = best->best && best->best->value < -LEAST_GAIN * magnitude;
    sp_arena_close(memory);
    return has_ray;
}
