/* Domains, and propagation by whole passes, which needs no list of each item's sets. */
#include "model/domain.h"

#include "base/numbers.h"

/* A chain of forced sets may need a pass for each link. The LP finds the rest of a long one. */
#define MOST_PASSES 12

domain sp_domain_new(arena *memory, const model *of) {
    domain made = {of, NEW_ZEROS(memory, uint8_t, of->num_sets), NEW(memory, int32_t, of->num_sets),
                   of->num_sets};
    for (int32_t set = 0, count = of->num_sets; set < count; set++)
        made.live[set] = set;
    return made;
}

void sp_domain_copy(domain *target, const domain *source) {
    COPY(target->state, source->state, source->model->num_sets);
    COPY(target->live, source->live, source->num_live);
    target->num_live = source->num_live;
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

bool sp_propagate(run *owner, domain *self) {
    arena *memory = sp_arena_open(owner);
    int32_t num_items = self->model->num_items;
    propagation pass = {self, NEW(memory, int32_t, num_items), NEW(memory, int32_t, num_items),
                        NEW(memory, uint8_t, num_items)};
    sp_compact(self);
    sp_count_coverage(owner, self, pass.covered, pass.holders);
    int32_t decisive = judge_items(&pass);
    for (int32_t round = 0; decisive > 0 && round < MOST_PASSES; round++) {
        decide_sets(owner, &pass);
        decisive = judge_items(&pass);
    }
    sp_arena_close(memory);
    return decisive >= 0;
}

double sp_highest_value(const domain *self) {
    const model *of = self->model;
    double total = 0;
    for (int32_t place = 0; place < self->num_live; place++)
        total += MAX(of->costs[self->live[place]], 0);
    return of->offset + total + 1e-6 * (total + fabs(of->offset));
}
