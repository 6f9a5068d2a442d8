/* Algorithm 2. The state is a stack of signed sets, +j chosen and -j excluded; the rest of the
 * struct only saves working it out again from the stack.
 *
 * Corrections to the printed text: two sets conflict when some item is in both; the bound ranges
 * over the items not yet covered; and a selection is a record only if it covers every item and
 * costs less than the last one. */
#include "search/published.h"

#include "bound/network.h"

typedef struct signed_set {
    int32_t set;
    bool is_chosen;
} signed_set;

typedef struct signed_stack {
    run *owner;
    const model *model;
    signed_set *entries; /* the paper's S */
    int32_t height;
    uint8_t *is_stacked; /* the sets that are not on the stack are the paper's H */
    ranked *by_cost;
    lists sets_of;
    int32_t *needed, *room; /* each item's limits, less the chosen sets that hold it */
    int32_t *chosen, num_chosen;
} signed_stack;

static void push(signed_stack *self, int32_t set, bool is_chosen) {
    self->entries[self->height++] = (signed_set){set, is_chosen};
    self->is_stacked[set] = true;
}

static void count_coverage(signed_stack *self, int32_t set, int32_t change) {
    FOR_EACH (item, self->model->items_of, set) {
        self->needed[item] -= change;
        self->room[item] -= change;
    }
}

static void exclude_sets_of(signed_stack *self, int32_t item) {
    FOR_EACH (set, self->sets_of, item)
        if (!self->is_stacked[set])
            push(self, set, false);
    sp_spend(self->owner, sp_length(self->sets_of, item));
}

static int32_t cheapest_free_set(const signed_stack *self) {
    for (int32_t place = 0; place < self->model->num_sets; place++)
        if (!self->is_stacked[self->by_cost[place].index])
            return self->by_cost[place].index;
    return -1;
}

/* Steps 1 and 2: push +j, then -k for each free set that no longer fits. */
static void choose(signed_stack *self, int32_t set) {
    push(self, set, true);
    self->chosen[self->num_chosen++] = set;
    count_coverage(self, set, 1);
    FOR_EACH (item, self->model->items_of, set)
        if (self->room[item] == 0)
            exclude_sets_of(self, item);
}

/* Step 3: the cost so far, plus the network bound of what is left. */
static double estimate(const signed_stack *self, const network *remainder) {
    network_flow flow =
        sp_network_flow(self->owner, remainder, self->is_stacked, self->needed, self->room, NULL);
    if (flow.cost == (double)INFINITY)
        return INFINITY;
    careful_sum bound = {flow.cost, 0};
    for (int32_t place = 0; place < self->num_chosen; place++)
        sp_add(&bound, self->model->costs[self->chosen[place]]);
    return sp_total(bound) - (flow.error + DBL_EPSILON * fabs(sp_total(bound)));
}

/* Step 4: pop to the last +j and turn it into -j. Returns false once the stack is empty. */
static bool step_back(signed_stack *self) {
    while (self->height > 0) {
        signed_set top = self->entries[--self->height];
        self->is_stacked[top.set] = false;
        if (top.is_chosen) {
            self->num_chosen--;
            count_coverage(self, top.set, -1);
            push(self, top.set, false);
            return true;
        }
    }
    return false;
}

static signed_stack empty_stack(run *owner, arena *memory, const model *of) {
    signed_stack made = {.owner = owner,
                         .model = of,
                         .entries = NEW(memory, signed_set, of->num_sets),
                         .is_stacked = NEW_ZEROS(memory, uint8_t, of->num_sets),
                         .by_cost = NEW(memory, ranked, of->num_sets),
                         .sets_of = sp_sets_of_items(owner, memory, of),
                         .needed = NEW_COPY(memory, int32_t, of->lower, of->num_items),
                         .room = NEW_COPY(memory, int32_t, of->upper, of->num_items),
                         .chosen = NEW(memory, int32_t, of->num_sets)};
    for (int32_t set = 0; set < of->num_sets; set++)
        made.by_cost[set] = (ranked){of->costs[set], set};
    sp_sort(owner, made.by_cost, of->num_sets);
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->upper[item] == 0)
            exclude_sets_of(&made, item);
    return made;
}

void sp_published_search(run *owner, const model *of, incumbent *best) {
    arena *memory = sp_arena_open(owner);
    signed_stack stack = empty_stack(owner, memory, of);
    network remainder =
        sp_network_new(owner, memory, of->items_of, of->num_items, of->num_sets, of->costs);
    sp_raise_bound(best, of, estimate(&stack, &remainder));
    for (bool goes_on = true; goes_on && !sp_is_proved(best);) {
        sp_count_node(owner);
        if (!sp_is_hopeless(best, estimate(&stack, &remainder))) {
            int32_t set = cheapest_free_set(&stack);
            if (set >= 0) {
                choose(&stack, set);
                continue;
            }
            sp_offer(best, of, stack.chosen, stack.num_chosen);
        }
        goes_on = step_back(&stack);
    }
    sp_raise_bound(best, of, INFINITY);
    sp_arena_close(memory);
}
