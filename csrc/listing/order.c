/* Cuthill and McKee's ordering, from the far end of each component. */
#include "listing/order.h"

typedef struct sweep {
    run *owner;
    const domain *within;
    lists holders;                     /* as places among the live sets */
    uint8_t *item_visits, *set_visits; /* how many sweeps have reached each */
} sweep;

/* Such an item, like the number of sets, is near everything and so says nothing of nearness. */
static bool is_everywhere(const sweep *self, int32_t item) {
    return sp_length(self->holders, item) > self->within->num_live / 2;
}

/* Writes the items of one component, outwards from `first`, and says how many they are. */
static int32_t spread(sweep *self, int32_t first, int32_t *order) {
    uint8_t visit = ++self->item_visits[first];
    int32_t count = 1;
    order[0] = first;
    for (int32_t next = 0; next < count && !is_everywhere(self, first); next++)
        FOR_EACH (place, self->holders, order[next]) {
            if (self->set_visits[place] == visit)
                continue;
            self->set_visits[place] = visit;
            int32_t set = self->within->live[place];
            FOR_EACH (item, self->within->model->items_of, set)
                if (self->item_visits[item] != visit && !is_everywhere(self, item)) {
                    self->item_visits[item] = visit;
                    order[count++] = item;
                }
            sp_spend(self->owner, 6 + 3 * (int64_t)sp_length(self->within->model->items_of, set));
        }
    return count;
}

/* The sum, over the items, of how far back in the order each has a neighbour. */
static double profile(const sweep *self, arena *scratch, const int32_t *order) {
    int32_t *first_reached = NEW_ZEROS(scratch, int32_t, self->within->num_live);
    double total = 0;
    for (int32_t rank = 1; rank <= self->within->model->num_items; rank++) {
        int32_t earliest = rank, item = order[rank - 1];
        if (is_everywhere(self, item))
            continue;
        FOR_EACH (place, self->holders, item) {
            first_reached[place] = first_reached[place] ? first_reached[place] : rank;
            earliest = MIN(earliest, first_reached[place]);
        }
        total += rank - earliest;
        sp_spend(self->owner, 4 + 2 * (int64_t)sp_length(self->holders, item));
    }
    return total;
}

int32_t *sp_order_items(run *owner, arena *memory, const domain *within) {
    int32_t num_items = within->model->num_items;
    arena *scratch = sp_arena_open(owner);
    sweep self = {owner, within,
                  sp_places_by_item(owner, scratch, within->model, within->live, within->num_live),
                  NEW_ZEROS(scratch, uint8_t, num_items),
                  NEW_ZEROS(scratch, uint8_t, within->num_live)};
    int32_t *order = NEW(memory, int32_t, num_items), *swept = NEW(scratch, int32_t, num_items);
    for (int32_t item = 0, filled = 0; item < num_items; item++) {
        order[item] = item;
        if (self.item_visits[item])
            continue;
        int32_t count = spread(&self, item, swept + filled);
        filled += spread(&self, swept[filled + count - 1], swept + filled);
    }
    if (profile(&self, scratch, swept) < profile(&self, scratch, order))
        COPY(order, swept, num_items);
    sp_arena_close(scratch);
    return order;
}
