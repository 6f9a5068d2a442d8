/* Summing up a selection. */
#include "model/validity.h"

#include "model/domain.h"
#include "model/problem.h"

static span given_span(const model *of, int32_t set) {
    if (sp_range_of(of, set) >= 0)
        return of->ranges.spans[sp_range_of(of, set)];
    uint8_t state = of->given ? of->given[set] : SET_FREE;
    return (span){state == SET_IN, state != SET_OUT};
}

static bool is_needed(span uses) {
    return uses.least > 0 || uses.most < 0;
}

validator sp_validator_new(arena *memory, const model *of) {
    validator made = {of, NEW(memory, int32_t, of->num_items), NULL, NULL, 0, LIMIT_TOLERANCE, 1};
    if (of->limits.count > 0) {
        made.totals = NEW(memory, double, of->limits.count);
        made.magnitudes = NEW(memory, double, of->limits.count);
    }
    for (int32_t set = 0; (of->given || of->ranges.count > 0) && set < of->num_sets; set++)
        made.num_needed += is_needed(given_span(of, set));
    return made;
}

static bool meets_ranges(const validator *self, selection chosen) {
    int32_t num_needed = 0;
    for (int32_t place = 0; place < chosen.count; place++) {
        span allowed = given_span(self->model, chosen.sets[place]);
        double uses = sp_uses_at(chosen, place);
        if (!(uses >= allowed.least && uses <= allowed.most) ||
            !(sp_is_integer(uses) || sp_is_divisible(self->model, chosen.sets[place])))
            return false;
        num_needed += is_needed(allowed);
    }
    return num_needed == self->num_needed;
}

static bool meets_items(const validator *self, selection chosen) {
    const model *of = self->model;
    CLEAR(self->coverage, of->num_items);
    for (int32_t place = 0; place < chosen.count; place++)
        FOR_EACH (item, of->items_of, chosen.sets[place])
            self->coverage[item]++;
    for (int32_t item = 0; item < of->num_items; item++)
        if (self->coverage[item] < of->lower[item] || self->coverage[item] > of->upper[item])
            return false;
    return true;
}

static bool meets_limits(const validator *self, selection chosen) {
    const model *of = self->model;
    CLEAR(self->totals, of->limits.count);
    CLEAR(self->magnitudes, of->limits.count);
    for (int32_t place = 0; place < chosen.count; place++)
        FOR_EACH_WEIGHT (row, weight, of, chosen.sets[place]) {
            self->totals[row] += weight * sp_uses_at(chosen, place);
            self->magnitudes[row] += fabs(weight * sp_uses_at(chosen, place));
        }
    for (int32_t row = 0; row < of->limits.count; row++) {
        const limit_row *ends = &of->limits.list[row];
        bool is_exact = ends->is_whole && self->magnitudes[row] < EXACT_INTEGERS * ends->grain;
        double leeway =
            is_exact ? 0 : self->tolerance * (self->magnitudes[row] + self->least_magnitude);
        if (!(self->totals[row] >= ends->lower - leeway &&
              self->totals[row] <= ends->upper + leeway))
            return false;
    }
    return true;
}

bool sp_is_solution(const validator *self, selection chosen) {
    return meets_ranges(self, chosen) && meets_items(self, chosen) &&
           (self->model->limits.count == 0 || meets_limits(self, chosen));
}
