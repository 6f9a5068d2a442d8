/* Algorithm 1, with two corrections to the printed text: a set leaves the list once it has been
 * tried, and an item that stays unfilled means that there is no solution. */
#include "bound/network.h"

#include "base/numbers.h"

network sp_network_new(run *owner, arena *memory, lists items_of, int32_t num_items,
                       int32_t num_sets, const double *costs) {
    ranked *order = NEW(memory, ranked, num_sets);
    for (int32_t set = 0; set < num_sets; set++)
        order[set] = (ranked){costs[set] / MAX(sp_length(items_of, set), 1), set};
    sp_sort(owner, order, num_sets);
    return (network){items_of, num_items, num_sets, costs, order, NEW(memory, int32_t, num_items)};
}

/* Step 2: the set fills those of its items that still need a unit or, if it pays, have room. */
static int32_t fill_items(const network *self, int32_t set, const int32_t *target) {
    int32_t units = 0;
    FOR_EACH (item, self->items_of, set) {
        int32_t takes = self->filled[item] < target[item];
        self->filled[item] += takes;
        units += takes;
    }
    return units;
}

network_flow sp_network_flow(run *owner, const network *self, const uint8_t *barred,
                             const int32_t *lower, const int32_t *upper, int64_t *flow) {
    careful_sum cost = {0, 0};
    double magnitude = 0;
    CLEAR(self->filled, self->num_items);
    /* Step 1: take the sets by rising unit cost. */
    for (int32_t place = 0; place < self->num_sets; place++) {
        int32_t set = self->by_unit_cost[place].index, size = sp_length(self->items_of, set);
        bool is_open = !barred || !barred[set], pays = self->costs[set] < 0;
        int32_t units = is_open ? fill_items(self, set, pays ? upper : lower) : 0;
        if (flow)
            flow[set] = units;
        /* Step 3: pay for the units. No flow passes an empty set, so it counts only if it pays. */
        if (units > 0 || (is_open && size == 0 && pays)) {
            double paid = units == size ? self->costs[set] : self->by_unit_cost[place].key * units;
            sp_add(&cost, paid);
            magnitude += fabs(paid);
        }
        sp_spend(owner, is_open ? 4 + size : 1);
    }
    /* Step 4. */
    for (int32_t item = 0; item < self->num_items; item++)
        if (self->filled[item] < lower[item])
            return (network_flow){INFINITY, 0};
    return (network_flow){sp_total(cost), 4 * DBL_EPSILON * magnitude};
}
