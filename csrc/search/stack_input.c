/* Building the stack search's bitsets. */
#include "search/stack_input.h"

/* Each set carries a bit for every item, which stops paying as the items grow in number. */
#define MOST_ITEMS 640
#define MOST_SETS ((1 << NUMBER_BITS) - 1)
#define NO_BIT (-1)

typedef struct item_roles {
    int32_t *bit_of;
    int32_t *covered;
    bool *may_stay_open; /* by item */
    double *penalty;    /* by item: what any set pays for shutting out the sets that the LP wants */
    int32_t count_item; /* one that every free set holds, or -1 */
} item_roles;

/* An item that every free set holds limits their number. */
static bool take_as_count(run *owner, const domain *within, int32_t item) {
    lists items_of = within->model->items_of;
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        bool holds = within->state[set] != SET_FREE;
        for (int32_t at = sp_length(items_of, set) - 1; !holds && at >= 0; at--)
            holds = sp_list(items_of, set)[at] == item;
        if (!holds)
            return false;
        sp_spend(owner, 3);
    }
    return true;
}

/* Gives a bit to each item with room for one set. Returns false if another kind can still bind. */
static bool assign_bits(run *owner, arena *memory, const domain *within, item_roles *roles,
                        stack_input *input) {
    const model *of = within->model;
    *roles = (item_roles){NEW(memory, int32_t, of->num_items), NEW(memory, int32_t, of->num_items),
                          NEW_ZEROS(memory, bool, of->num_items),
                          NEW_ZEROS(memory, double, of->num_items), -1};
    *input = (stack_input){.most_sets = INT32_MAX};
    sp_count_coverage(owner, within, roles->covered, NULL);
    for (int32_t item = 0; item < of->num_items; item++) {
        int32_t needed = of->lower[item] - roles->covered[item];
        int32_t room = of->upper[item] - roles->covered[item];
        roles->bit_of[item] = NO_BIT;
        if (room < 0)
            return false; /* propagation has yet to see that there is no solution */
        if (room == 0 || item >= of->num_items - of->num_cuts)
            continue;
        if (room == 1 && needed <= 1) {
            roles->bit_of[item] = input->num_items++;
            input->has_optional_items |= roles->may_stay_open[item] = needed <= 0;
        } else if (needed > 0 || of->upper[item] < of->num_sets) {
            if (!take_as_count(owner, within, item))
                return false;
            roles->count_item = item;
            input->fewest_sets = MAX(input->fewest_sets, needed);
            input->most_sets = MIN(input->most_sets, room);
        }
    }
    input->num_words = sp_words_for(input->num_items);
    return input->num_items <= MOST_ITEMS;
}

bool sp_suits_stack(run *owner, const domain *within, const incumbent *best) {
    if (!sp_allowed(owner, USE_STACK_SEARCH))
        return false;
    arena *memory = sp_arena_open(owner);
    item_roles roles;
    stack_input input;
    bool suits = assign_bits(owner, memory, within, &roles, &input) &&
                 sp_begin_stack_limits(owner, within, sp_wants_only_best(best), &input.limits);
    sp_arena_close(memory);
    return suits;
}

static int32_t first_item_with_bit(const model *of, const item_roles *roles, int32_t set) {
    FOR_EACH (item, of->items_of, set)
        if (roles->bit_of[item] != NO_BIT)
            return item;
    return -1;
}

/* The bound counts on a set with a negative reduced cost being chosen. Whatever else covers one of
 * its items loses that gain. More than the slack is as good as infinite. */
static double lost_gain(double reduced, double slack) {
    return reduced < 0 ? MIN(-reduced, 2 * slack) : 0;
}

/* Lists the sets within the slack and those that are in. Returns -1 if one has no bit to branch on.
 */
static int32_t choose_sets(run *owner, arena *memory, const domain *within, const prices *priced,
                           double slack, item_roles *roles, stack_input *input) {
    int32_t num_cheap = sp_list_cheap_sets(owner, within, priced, slack), count = 0;
    input->set_of = NEW(memory, int32_t, (int64_t)num_cheap + input->num_items);
    for (int32_t place = 0; place < num_cheap; place++) {
        input->set_of[count] = priced->listed[place];
        count += input->limits.num_lone == 0 || !sp_is_lone(within->model, priced->listed[place]);
    }
    FOR_EACH_IN (set, within) {
        RESERVE(memory, input->decided, input->num_decided + 1);
        input->decided[input->num_decided++] = set;
    }
    for (int32_t place = 0; place < count; place++) {
        int32_t set = input->set_of[place], item = first_item_with_bit(within->model, roles, set);
        if (item < 0)
            return -1;
        roles->penalty[item] += lost_gain(priced->reduced[set], slack);
    }
    return count;
}

/* Ends the list with a set whose bits are already written, unless it costs too much. */
static void append(stack_input *input, int32_t set, double cost, int32_t size) {
    set_list *sets = &input->sets;
    double units = cost * input->scale - 1e-3; /* the margin covers all rounding on the way here */
    if (!(units < 1 << COST_BITS)) {
        for (int32_t word = 0; word < input->num_words; word++)
            sp_plane(*sets, FIRST_ITEM_PLANE + word)[sets->count] = 0;
        return;
    }
    uint32_t reciprocal = ((1u << RECIPROCAL_BITS) - 1) / (uint32_t)MAX(size, 1);
    sp_plane(*sets, COST_PLANE)[sets->count] = (uint32_t)MAX(units, 0);
    sp_plane(*sets, TAG_PLANE)[sets->count] = reciprocal << NUMBER_BITS | (uint32_t)sets->count;
    input->set_of[sets->count++] = set;
}

static void mark_item(stack_input *input, int32_t bit) {
    sp_plane(input->sets, FIRST_ITEM_PLANE + bit / 32)[input->sets.count] |= 1u << bit % 32;
}

static double filler_cost(const prices *priced, const item_roles *roles, int32_t item) {
    return MAX(-priced->multipliers[item], 0) + roles->penalty[item];
}

static void append_set(const model *of, const prices *priced, const item_roles *roles, double slack,
                       int32_t set, stack_input *input) {
    double cost = MAX(priced->reduced[set], 0) - lost_gain(priced->reduced[set], slack);
    int32_t size = 0;
    FOR_EACH (item, of->items_of, set) {
        if (roles->bit_of[item] == NO_BIT) {
            bool is_full = roles->covered[item] >= of->upper[item];
            cost = is_full ? INFINITY : cost;
            continue;
        }
        mark_item(input, roles->bit_of[item]);
        cost += roles->penalty[item];
        /* An item with a free filler never takes a share, so the others can divide it all. */
        size += !roles->may_stay_open[item] || filler_cost(priced, roles, item) > 0;
    }
    append(input, set, cost, size);
}

/* The bound counts on the number of sets being at one end, and each step from there costs the
 * multiplier. */
static void narrow_count(const model *of, const prices *priced, const item_roles *roles,
                         double slack, stack_input *input) {
    int32_t item = roles->count_item;
    double multiplier = priced->multipliers[item];
    if (!(fabs(multiplier) * MOST_ITEMS > slack))
        return;
    int32_t steps = (int32_t)(slack / fabs(multiplier) + 1e-6);
    if (multiplier > 0)
        input->most_sets = MIN(input->most_sets, of->lower[item] - roles->covered[item] + steps);
    else
        input->fewest_sets =
            MAX(input->fewest_sets, of->upper[item] - roles->covered[item] - steps);
}

bool sp_make_stack_input(run *owner, arena *memory, const domain *within, const prices *priced,
                         const incumbent *best, double ceiling, stack_input *input) {
    const model *of = within->model;
    item_roles roles;
    double slack = MAX(sp_slack(priced, ceiling), 1e-200);
    if (!isfinite(slack) || !assign_bits(owner, memory, within, &roles, input) ||
        !sp_begin_stack_limits(owner, within, sp_wants_only_best(best), &input->limits))
        return false;
    if (roles.count_item >= 0)
        narrow_count(of, priced, &roles, slack, input);
    int32_t count = choose_sets(owner, memory, within, priced, slack, &roles, input);
    if (count < 0 || count > MOST_SETS - input->num_items)
        return false;
    input->scale = ((1 << COST_BITS) - 2) / slack;
    input->sets.stride = sp_round_up(count + input->num_items, LIST_LANES) + LIST_LANES;
    input->sets.planes = NEW_ZEROS(
        memory, uint32_t, (int64_t)input->sets.stride *(FIRST_ITEM_PLANE + input->num_words));
    for (int32_t place = 0; place < count; place++) {
        sp_spend(owner, 15 + 3 * sp_length(of->items_of, input->set_of[place]));
        append_set(of, priced, &roles, slack, input->set_of[place], input);
    }
    for (int32_t item = 0; item < of->num_items; item++) {
        if (!roles.may_stay_open[item])
            continue;
        mark_item(input, roles.bit_of[item]);
        append(input, FILLER, filler_cost(priced, &roles, item), 1);
    }
    if (!sp_is_pure(of))
        sp_weigh_stack_sets(owner, memory, within, input->set_of, input->sets.count,
                            &input->limits);
    sp_spend(owner, 2000);
    return true;
}
