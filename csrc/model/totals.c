/* Whole limits are worked out exactly. Any other gets a margin, so that no solution is lost. */
#include "model/totals.h"

void sp_measure_limits(run *owner, const domain *within, reach *reaches) {
    const model *of = within->model;
    CLEAR(reaches, of->limits.count);
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (within->state[set] == SET_FREE && sp_range_of(of, set) < 0) {
            FOR_EACH_WEIGHT (row, weight, of, set) {
                extreme *moved = weight > 0 ? &reaches[row].high : &reaches[row].low;
                moved->sum += weight;
                moved->magnitude += fabs(weight);
                reaches[row].widest = MAX(reaches[row].widest, fabs(weight));
            }
        } else {
            span uses = sp_span(within, set);
            FOR_EACH_WEIGHT (row, weight, of, set)
                sp_extend_reach(&reaches[row], weight, uses);
        }
        sp_spend(owner, 3 + 4 * (int64_t)sp_weights_in(of, set));
    }
}

/* How far the finite terms may rise from their least, and fall from their most. */
static double room_to_rise(const limit_row *row, const reach *within) {
    return row->upper - within->low.sum +
           sp_rounding_in(row, within->low.magnitude + fabs(row->upper));
}

static double room_to_fall(const limit_row *row, const reach *within) {
    return within->high.sum - row->lower +
           sp_rounding_in(row, within->high.magnitude + fabs(row->lower));
}

bool sp_is_out_of_reach(const limit_row *row, const reach *within) {
    return (within->low.num_infinite == 0 && room_to_rise(row, within) < 0) ||
           (within->high.num_infinite == 0 && room_to_fall(row, within) < 0) ||
           row->lower > row->upper;
}

limit_row sp_binding_part(limit_row row, const reach *within) {
    const extreme *low = &within->low, *high = &within->high;
    if (low->num_infinite == 0 && low->sum - sp_rounding_in(&row, low->magnitude) >= row.lower)
        row.lower = -INFINITY;
    if (high->num_infinite == 0 && high->sum + sp_rounding_in(&row, high->magnitude) <= row.upper)
        row.upper = INFINITY;
    return row;
}

/* The furthest that a set can go from `end`, where it is at that extreme, if each use takes
 * `weight` of the room. The weight is negative for a set that goes down. */
static double furthest(const extreme *from, double room, double weight, double end) {
    bool is_infinite = !isfinite(end);
    if (from->num_infinite != is_infinite)
        return copysign(INFINITY, weight);
    return room / weight + (is_infinite ? 0 : end);
}

span sp_uses_allowed(const limit_row *row, const reach *within, double weight, span uses) {
    double rise = room_to_rise(row, within), fall = room_to_fall(row, within);
    if (weight > 0)
        return (span){furthest(&within->high, fall, -weight, uses.most),
                      furthest(&within->low, rise, weight, uses.least)};
    return (span){furthest(&within->low, rise, weight, uses.most),
                  furthest(&within->high, fall, -weight, uses.least)};
}

static bool is_tight(const limit_row *row, const reach *within) {
    return (within->low.num_infinite <= 1 && within->widest > room_to_rise(row, within)) ||
           (within->high.num_infinite <= 1 && within->widest > room_to_fall(row, within));
}

static int32_t narrow_sets(run *owner, domain *within, const reach *reaches, const bool *tight) {
    const model *of = within->model;
    int32_t count = 0;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (within->state[set] != SET_FREE)
            continue;
        span uses = sp_span(within, set), to = uses;
        FOR_EACH_WEIGHT (row, weight, of, set) {
            if (!tight[row])
                continue;
            span allowed = sp_uses_allowed(&of->limits.list[row], &reaches[row], weight, uses);
            to = (span){MAX(to.least, allowed.least), MIN(to.most, allowed.most)};
        }
        sp_spend(owner, 4 + 3 * (int64_t)sp_weights_in(of, set));
        if (to.least == uses.least && to.most == uses.most)
            continue;
        if (!sp_narrow_by_inference(within, set, to))
            return -1;
        to = sp_span(within, set);
        count += to.least != uses.least || to.most != uses.most;
    }
    return count;
}

int32_t sp_narrow_by_limits(run *owner, domain *within, const reach *reaches, bool may_narrow) {
    const limit_block *limits = &within->model->limits;
    arena *memory = sp_arena_open(owner);
    bool *tight = NEW(memory, bool, limits->count), has_tight = false, is_feasible = true;
    for (int32_t row = 0; row < limits->count && is_feasible; row++) {
        is_feasible = !sp_is_out_of_reach(&limits->list[row], &reaches[row]);
        has_tight |= tight[row] = is_tight(&limits->list[row], &reaches[row]);
    }
    sp_spend(owner, 8 * (int64_t)limits->count);
    int32_t count = is_feasible ? 0 : -1;
    if (is_feasible && has_tight && may_narrow)
        count = narrow_sets(owner, within, reaches, tight);
    sp_arena_close(memory);
    return count;
}

/* An upper end, less what was taken. */
static double end_less(double end, careful_sum taken, double margin, double grain) {
    if (!isfinite(end))
        return end;
    sp_add(&taken, -end);
    end = margin - sp_total_down(taken);
    return grain > 0 ? floor(end / grain) * grain : end;
}

limit_row sp_limit_less(limit_row row, taken_part taken, bool has_divisible) {
    bool is_exact = !taken.is_rounded && taken.magnitude < EXACT_INTEGERS * row.grain;
    row.is_whole = row.grain > 0 && !has_divisible;
    /* A wider margin would show in the uses of a divisible set, but whole ones must not miss a
     * multiple by a hair. */
    double margin = is_exact ? 0 : (has_divisible ? 2 * DBL_EPSILON : 1e-12) * taken.magnitude;
    double grain = row.is_whole ? row.grain : 0;
    careful_sum negated = {-taken.sum.rounded, -taken.sum.dropped};
    row.lower = -end_less(-row.lower, negated, margin, grain);
    row.upper = end_less(row.upper, taken.sum, margin, grain);
    return row;
}
