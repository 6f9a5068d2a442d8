/* Domains, and propagation by whole passes, which needs no list of each item's sets. */
#include "model/domain.h"

#include "model/totals.h"

/* A chain of forced sets may need a pass for each link. The LP finds the rest of a long one. */
#define MOST_PASSES 12
/* With more ranges than this, the cutoff says little about any one of them. */
#define MOST_RANGES_FOR_CUTOFF 4

domain sp_domain_new(arena *memory, const model *of) {
    domain made = {of, NEW_ZEROS(memory, uint8_t, of->num_sets), NEW(memory, int32_t, of->num_sets),
                   of->num_sets, NULL};
    for (int32_t set = 0, count = of->num_sets; set < count; set++)
        made.live[set] = set;
    if (of->ranges.count > 0)
        made.spans = NEW_COPY(memory, span, of->ranges.spans, of->ranges.count);
    if (of->given) {
        COPY(made.state, of->given, of->num_sets);
        sp_compact(&made);
    }
    return made;
}

void sp_domain_copy(domain *target, const domain *source) {
    COPY(target->state, source->state, source->model->num_sets);
    COPY(target->live, source->live, source->num_live);
    target->num_live = source->num_live;
    if (source->spans)
        COPY(target->spans, source->spans, source->model->ranges.count);
}

bool sp_narrow(domain *self, int32_t set, span to) {
    span uses = sp_span(self, set);
    uses = (span){MAX(uses.least, to.least), MIN(uses.most, to.most)};
    if (uses.least > uses.most)
        return false;
    if (sp_range_of(self->model, set) >= 0)
        self->spans[sp_range_of(self->model, set)] = uses;
    if (uses.least == uses.most)
        self->state[set] = uses.most == 0 ? SET_OUT : SET_IN;
    return true;
}

/* For an upper end that is `present` now. A huge one is of no use, and may not be whole. */
static double inferred_end(double end, double present, bool is_divisible) {
    if (!(fabs(end) < 1e15))
        return INFINITY;
    if (!is_divisible)
        return floor(end);
    end += 0.01 * fabs(end) + 0.01;
    return present > FAR_END && end < present / 2 ? end : (double)INFINITY;
}

bool sp_narrow_by_inference(domain *self, int32_t set, span to) {
    span uses = sp_span(self, set);
    bool is_divisible = sp_is_divisible(self->model, set);
    return sp_narrow(self, set,
                     (span){-inferred_end(-to.least, -uses.least, is_divisible),
                            inferred_end(to.most, uses.most, is_divisible)});
}

void sp_list_in(const domain *self, basket *chosen) {
    FOR_EACH_IN (set, self)
        sp_basket_add(chosen, set, sp_span(self, set).most);
}

void sp_compact(domain *self) {
    int32_t kept = 0;
    for (int32_t place = 0, count = self->num_live; place < count; place++) {
        int32_t set = self->live[place];
        self->live[kept] = set;
        kept += self->state[set] != SET_OUT;
    }
    self->num_live = kept;
}

void sp_count_coverage(run *owner, const domain *self, int32_t *covered, int32_t *holders) {
    const model *of = self->model;
    CLEAR(covered, of->num_items);
    FOR_EACH_IN (set, self)
        FOR_EACH (item, of->items_of, set)
            covered[item]++;
    sp_spend(owner, of->num_sets / 32 + 3 * (int64_t)of->num_items);
    if (!holders)
        return;
    CLEAR(holders, of->num_items);
    for (int32_t place = 0; place < self->num_live; place++) {
        int32_t set = self->live[place];
        if (self->state[set] != SET_FREE)
            continue;
        FOR_EACH (item, of->items_of, set)
            holders[item]++;
        sp_spend(owner, 6 + sp_length(of->items_of, set));
    }
}

enum { ITEM_FULL = 1, ITEM_NEEDS_ALL = 2 };

typedef struct propagation {
    domain *domain;
    int32_t *covered, *holders;
    uint8_t *verdicts;
} propagation;

/* Returns how many items have something to say about their sets, or -1 if one cannot be met. */
static int32_t judge_items(propagation *self) {
    const model *of = self->domain->model;
    int32_t decisive = 0;
    for (int32_t item = 0; item < of->num_items; item++) {
        int32_t covered = self->covered[item], holders = self->holders[item];
        if (covered > of->upper[item] || covered + holders < of->lower[item])
            return -1;
        self->verdicts[item] =
            (uint8_t)((covered == of->upper[item] ? ITEM_FULL : 0) |
                      (covered + holders == of->lower[item] ? ITEM_NEEDS_ALL : 0));
        decisive += holders > 0 && self->verdicts[item];
    }
    return decisive;
}

static void decide_sets(run *owner, propagation *self) {
    domain *decided = self->domain;
    lists items_of = decided->model->items_of;
    for (int32_t place = 0; place < decided->num_live; place++) {
        int32_t set = decided->live[place], verdict = 0;
        if (decided->state[set] != SET_FREE)
            continue;
        FOR_EACH (item, items_of, set)
            verdict |= self->verdicts[item];
        sp_spend(owner, 6 + sp_length(items_of, set));
        if (!verdict)
            continue;
        bool goes_in = !(verdict & ITEM_FULL);
        decided->state[set] = goes_in ? SET_IN : SET_OUT;
        FOR_EACH (item, items_of, set) {
            self->holders[item]--;
            self->covered[item] += goes_in;
        }
    }
    sp_compact(decided);
    sp_spend(owner, decided->model->num_items);
}

static bool propagate_items(run *owner, propagation *pass) {
    sp_count_coverage(owner, pass->domain, pass->covered, pass->holders);
    int32_t decisive = judge_items(pass);
    for (int32_t round = 0; decisive > 0 && round < MOST_PASSES; round++) {
        decide_sets(owner, pass);
        decisive = judge_items(pass);
    }
    return decisive >= 0;
}

bool sp_propagate(run *owner, domain *self) {
    arena *memory = sp_arena_open(owner);
    const model *of = self->model;
    propagation pass = {self, NEW(memory, int32_t, of->num_items),
                        NEW(memory, int32_t, of->num_items), NEW(memory, uint8_t, of->num_items)};
    sp_compact(self);
    bool is_feasible = propagate_items(owner, &pass);
    reach *reaches = of->limits.count > 0 ? NEW(memory, reach, of->limits.count) : NULL;
    for (int32_t round = 0; reaches && is_feasible; round++) {
        sp_measure_limits(owner, self, reaches);
        int32_t num_narrowed = sp_narrow_by_limits(owner, self, reaches, round < MOST_PASSES / 2);
        sp_compact(self);
        if (num_narrowed == 0)
            break;
        is_feasible = num_narrowed > 0 && propagate_items(owner, &pass);
    }
    sp_arena_close(memory);
    return is_feasible;
}

int32_t sp_narrow_by_cutoff(run *owner, domain *self, double cutoff, bool is_trial) {
    const model *of = self->model;
    if (of->ranges.count == 0 || of->ranges.count > MOST_RANGES_FOR_CUTOFF || !isfinite(cutoff) ||
        !sp_allowed(owner, USE_COST_FIXING))
        return 0;
    reach value = {0};
    for (int32_t place = 0; place < self->num_live; place++)
        if (of->costs[self->live[place]] != 0)
            sp_extend_reach(&value, of->costs[self->live[place]], sp_span(self, self->live[place]));
    sp_spend(owner, 4 * (int64_t)self->num_live);
    limit_row row = {-INFINITY, cutoff - of->offset + 1e-12 * (fabs(cutoff) + fabs(of->offset)), 0,
                     false};
    int32_t count = 0;
    for (int32_t range = 0; range < of->ranges.count; range++) {
        int32_t set = of->ranges.sets[range];
        span before = self->spans[range];
        if (self->state[set] != SET_FREE || of->costs[set] == 0)
            continue;
        sp_narrow_by_inference(self, set, sp_uses_allowed(&row, &value, of->costs[set], before));
        count += self->spans[range].least != before.least || self->spans[range].most != before.most;
        self->spans[range] = is_trial ? before : self->spans[range];
        self->state[set] = is_trial ? SET_FREE : self->state[set];
    }
    return count;
}

double sp_highest_value(const domain *self) {
    const model *of = self->model;
    double total = 0;
    for (int32_t place = 0; place < self->num_live; place++) {
        int32_t set = self->live[place];
        double cost = of->costs[set];
        if (sp_range_of(of, set) >= 0 && cost != 0)
            cost *= cost > 0 ? sp_span(self, set).most : sp_span(self, set).least;
        total += MAX(cost, 0);
    }
    return of->offset + total + 1e-6 * (total + fabs(of->offset));
}
