/* What every local search here stands on: uses for each set, which may break rows, and a weight on
 * each side of each row, which is the penalty for each unit by which that side is broken. */
#ifndef SETPART_HEURISTICS_WALK_H
#define SETPART_HEURISTICS_WALK_H

#include "model/domain.h"
#include "model/incumbent.h"

/* A list that can drop any entry at once. */
typedef struct roster {
    int32_t *entries, *place_of, count; /* the place of an entry that is not listed is -1 */
} roster;

typedef struct walk_item {
    int32_t covered, lower, upper;
    int32_t chosen; /* the exclusive or of its chosen sets, which names a set that is alone */
    double under, over;
} walk_item;

typedef struct walk_limit {
    double total, lower, upper;
    double leeway; /* by which the total may pass an end, for rounding */
    double under, over;
    double toll; /* a penalty for any breach, so that a slight one is still worth mending */
} walk_limit;

typedef struct walk {
    run *owner;
    const model *model;
    lists sets_of, sets_in; /* by item, and by limit */
    const double *weights_in;
    walk_item *items;
    walk_limit *limits;
    span *spans;
    double *uses;
    double *slopes;    /* by set: the items' penalty with it, less that without it */
    int64_t *moved_at; /* by set, in steps */
    int64_t steps;
    uint64_t random; /* its own, so that a walk in vain changes nothing for other searches */
    double value;
    roster broken; /* rows */
    roster costly; /* sets that could move so as to cost less */
    basket offered;
} walk;

/* Each set starts as near to no use as it may be, and each weight is 0. */
walk sp_walk_new(run *owner, arena *memory, const model *of);

/* Changes a set's uses, within its span. */
void sp_walk_move(walk *self, int32_t set, double step);

/* Adds to the weight of the broken side of a row. */
void sp_walk_weigh(walk *self, int32_t row, double amount);

/* Works the value, totals and slopes out afresh: after weights were written, or to shed rounding.
 */
void sp_walk_refresh(walk *self);

/* Offers the uses, if they are within the cutoff. */
void sp_walk_offer(walk *self, incumbent *best);

/* How far a row is above its upper end, or minus how far it is below its lower one. */
static inline double sp_walk_excess(const walk *self, int32_t row) {
    if (row < self->model->num_items) {
        const walk_item *item = &self->items[row];
        return item->covered - MAX(item->lower, MIN(item->covered, item->upper));
    }
    const walk_limit *limit = &self->limits[row - self->model->num_items];
    return limit->total - MAX(limit->lower, MIN(limit->total, limit->upper));
}

static inline double sp_limit_penalty(const walk_limit *limit, double total) {
    double above = total - limit->upper, below = limit->lower - total;
    return above > limit->leeway   ? limit->over * above + limit->toll
           : below > limit->leeway ? limit->under * below + limit->toll
                                   : 0;
}

/* What a move would add to the penalties of the limits. */
static inline double sp_walk_limit_change(const walk *self, int32_t set, double step) {
    double change = 0;
    FOR_EACH_WEIGHT (row, weight, self->model, set) {
        const walk_limit *limit = &self->limits[row];
        change += sp_limit_penalty(limit, limit->total + step * weight) -
                  sp_limit_penalty(limit, limit->total);
    }
    self->owner->work += 3 + 6 * sp_weights_in(self->model, set);
    return change;
}

/* What a move would add to the value and all penalties together. */
static inline double sp_walk_change(const walk *self, int32_t set, double step) {
    return step * (self->model->costs[set] + self->slopes[set]) +
           sp_walk_limit_change(self, set, step);
}

static inline int32_t sp_walk_any(walk *self, const roster *of) {
    return of->entries[sp_random_below(&self->random, of->count)];
}

#endif
