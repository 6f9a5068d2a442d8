/* The pairs are those of Ryan and Foster's branching rule. */
#include "heuristics/pairing.h"

/* Items are joined if they are together for about this part of their cover. At 0.6 most dives end
 * badly, and at 0.9 they take four times as long. The noise makes each dive different. */
#define CLOSE_ENOUGH 0.75
#define CLOSENESS_NOISE 0.2

typedef struct pair_search {
    run *owner;
    const relaxation *lp;
    lists places_of;  /* by item: places in the LP's support */
    double *together; /* by item: with the one in hand */
    double closeness; /* of the closest pair */
    pairing found;
} pair_search;

static bool is_exactly_once(const model *of, int32_t item) {
    return of->lower[item] == 1 && of->upper[item] == 1;
}

static int32_t find_group(int32_t *group_of, int32_t item) {
    while (group_of[item] != item)
        item = group_of[item] = group_of[group_of[item]];
    return item;
}

static void join(pairing *self, int32_t first, int32_t second) {
    int32_t group = find_group(self->group_of, first);
    self->group_of[find_group(self->group_of, second)] = group;
}

static void consider_pair(pair_search *self, int32_t first, int32_t second) {
    double closeness = self->together[second];
    if (second <= first || !sp_is_fractional(closeness) ||
        !is_exactly_once(self->lp->model, second))
        return;
    if (closeness > self->closeness) {
        self->closeness = closeness;
        self->found.closest[0] = first;
        self->found.closest[1] = second;
    }
    double noise = CLOSENESS_NOISE * (sp_random_fraction(&self->owner->random) - 0.5);
    if (closeness > CLOSE_ENOUGH + noise)
        join(&self->found, first, second);
}

static void pair_item(pair_search *self, int32_t item) {
    const relaxation *lp = self->lp;
    lists items_of = lp->model->items_of;
    FOR_EACH (place, self->places_of, item)
        FOR_EACH (other, items_of, lp->support[place])
            self->together[other] += lp->levels[place];
    FOR_EACH (place, self->places_of, item) {
        FOR_EACH (other, items_of, lp->support[place]) {
            consider_pair(self, item, other);
            self->together[other] = 0;
        }
        sp_spend(self->owner, 10 + 4 * (int64_t)sp_length(items_of, lp->support[place]));
    }
}

pairing sp_find_pairs(run *owner, arena *memory, const relaxation *lp) {
    const model *of = lp->model;
    pair_search self = {.owner = owner,
                        .lp = lp,
                        .places_of =
                            sp_places_by_item(owner, memory, of, lp->support, lp->num_support),
                        .together = NEW_ZEROS(memory, double, of->num_items),
                        .found = {{-1, -1}, NEW(memory, int32_t, of->num_items)}};
    for (int32_t item = 0; item < of->num_items; item++)
        self.found.group_of[item] = item;
    for (int32_t item = 0; item < of->num_items; item++)
        if (is_exactly_once(of, item) && sp_length(self.places_of, item) > 1)
            pair_item(&self, item);
    if (self.found.closest[0] >= 0)
        join(&self.found, self.found.closest[0], self.found.closest[1]);
    for (int32_t item = 0; item < of->num_items; item++)
        self.found.group_of[item] = find_group(self.found.group_of, item);
    return self.found;
}

void sp_join_pairs(run *owner, const pairing *self, domain *within) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    int32_t *sizes = NEW_ZEROS(memory, int32_t, of->num_items),
            *last_set = NEW_ZEROS(memory, int32_t, of->num_items); /* from 1 */
    for (int32_t item = 0; item < of->num_items; item++)
        sizes[self->group_of[item]]++;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place], touched = 0;
        FOR_EACH (item, of->items_of, set) {
            int32_t group = self->group_of[item];
            touched += last_set[group] == set + 1 ? 0 : sizes[group];
            last_set[group] = set + 1;
        }
        if (touched > sp_length(of->items_of, set) && within->state[set] == SET_FREE)
            within->state[set] = SET_OUT;
        sp_spend(owner, 8 + 2 * (int64_t)sp_length(of->items_of, set));
    }
    sp_arena_close(memory);
}

void sp_part_closest_pair(run *owner, const pairing *self, domain *within) {
    lists items_of = within->model->items_of;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place], held = 0;
        FOR_EACH (item, items_of, set)
            held += item == self->closest[0] || item == self->closest[1];
        if (held == 2 && within->state[set] == SET_FREE)
            within->state[set] = SET_OUT;
        sp_spend(owner, 8 + sp_length(items_of, set));
    }
}
