/* Depth-first search over lists of bitsets.
 *
 * Each node keeps the sets that still fit. It finds their network bound, folds that into their
 * costs so that the next node adds to it, and branches on the open item with the fewest sets. A
 * node's `spent` is what it has used of the slack between the bound and the ceiling. */
#include "search/stack.h"

#include "base/sort.h"
#include "search/stack_input.h"
#include "search/state_table.h"

/* With costs that are not whole, a path may be this many times the ceiling and keep enough digits.
 */
#define SURE_VALUES 1e3

typedef struct frame {
    set_list sets;
    uint32_t *open;
    int32_t spent;
    double value;       /* the true cost of the sets on the path; NaN if digits were lost */
    int32_t num_chosen; /* how many they are */
    uint64_t *branches; /* cost above place, in rising order */
    int32_t num_branches, next_branch;
    double *totals; /* of the limits, over the sets on the path */
} frame;

typedef struct stack_search {
    run *owner;
    arena *memory;
    const model *model;
    const domain *within;
    basket chosen;
    const prices *priced;
    incumbent *best;
    stack_input input;
    int32_t slack;           /* in integer units; falls as solutions are found */
    frame *frames, *deepest; /* the latter is where the search was when its work ran out */
    int32_t *path;           /* the decided sets, then the chosen ones */
    uint32_t *taken;
    item_tally tally;
    int32_t *places;
    state_table visited;
    double largest_sure_value; /* a sum that stays below it is right to the tolerance */
    bool uses_table, counts_sets;
} stack_search;

static void follow_cutoff(stack_search *self) {
    double units = sp_slack(self->priced, self->best->cutoff) * self->input.scale;
    if (units < self->slack)
        self->slack = units < 0 ? -1 : MIN(self->slack, (int32_t)(units + 1e-3));
}

static int32_t scarcest_item(const stack_search *self, const uint32_t *open) {
    for (int32_t word = 0;; word++)
        for (uint32_t rest = open[word]; rest; rest &= rest - 1)
            if (self->tally.holders[32 * word + sp_lowest_bit(rest)] == self->tally.fewest)
                return 32 * word + sp_lowest_bit(rest);
}

static void sort_branches(run *owner, uint64_t *branches, int32_t count) {
    enum { SLOW_TO_SORT = 10000 };
    for (int32_t gap = count / 4 + 1;; gap = gap / 3 + 1) {
        for (int32_t next = gap; next < count; next++) {
            uint64_t moving = branches[next];
            int32_t place = next;
            for (; place >= gap && moving < branches[place - gap]; place -= gap)
                branches[place] = branches[place - gap];
            branches[place] = moving;
        }
        if (gap == 1)
            return;
        if (count >= SLOW_TO_SORT)
            sp_poll(owner);
    }
}

/* Bounds a node whose list is filled, and lists its branches. Returns false if it is cut off. */
static bool expand(stack_search *self, frame *node) {
    const kernels *fast = self->owner->kernels;
    int32_t num_words = self->input.num_words, slack = self->slack - node->spent;
    self->tally.open = node->open;
    int32_t bound = fast->tally_items(node->sets, &self->tally, slack);
    self->owner->work += 20 + (int64_t)node->sets.count * num_words;
    if (bound > slack)
        return false;
    if (bound > 0)
        fast->fold_shares(node->sets, self->tally.shares, num_words);
    node->spent += bound;
    int32_t item = scarcest_item(self, node->open);
    int32_t count = fast->find_holders(node->sets, item, slack - bound, self->places);
    RESERVE(self->memory, node->branches, count);
    for (int32_t next = 0; next < count; next++)
        node->branches[next] =
            (uint64_t)node->sets.planes[self->places[next]] << 32 | (uint32_t)self->places[next];
    sort_branches(self->owner, node->branches, count);
    node->num_branches = count;
    node->next_branch = 0;
    self->owner->work += 100 + 10 * (int64_t)count + (int64_t)node->sets.count * num_words / 2;
    return true;
}

static int32_t number_at(const frame *node, int32_t place) {
    return (int32_t)(sp_plane(node->sets, TAG_PLANE)[place] & ((1u << NUMBER_BITS) - 1));
}

static int32_t set_at(const stack_search *self, const frame *node, int32_t place) {
    return self->input.set_of[number_at(node, place)];
}

/* Makes `child` the node that chooses the set at `place`. Returns whether any item stays open. */
static bool choose(stack_search *self, const frame *node, int32_t place, frame *child) {
    int32_t set = set_at(self, node, place);
    uint32_t any_open = 0;
    for (int32_t word = 0; word < self->input.num_words; word++) {
        self->taken[word] = sp_plane(node->sets, FIRST_ITEM_PLANE + word)[place];
        any_open |= child->open[word] = node->open[word] & ~self->taken[word];
    }
    child->spent = node->spent + (int32_t)node->sets.planes[place];
    child->value = node->value + (set == FILLER ? 0 : self->model->costs[set]);
    if (!(fabs(child->value) < self->largest_sure_value))
        child->value = NAN;
    child->num_chosen = node->num_chosen + (set != FILLER);
    self->path[self->input.num_decided + node->num_chosen] = set;
    return any_open != 0;
}

/* Here a leaf may break a limit, or cost more than its bound showed. */
static void offer_with_limits(stack_search *self, const frame *leaf) {
    const stack_limits *limits = &self->input.limits;
    double uses[MOST_STACK_LIMITS],
        cost = sp_complete_totals(limits, self->within, leaf->totals, uses);
    double magnitude =
        limits->fixed_magnitude + fabs(cost) +
        (self->best->scale.is_integral ? fabs(leaf->value) : self->largest_sure_value);
    if (cost == (double)INFINITY ||
        limits->fixed_value + leaf->value + cost > self->best->true_cutoff + 1e-9 * magnitude)
        return;
    sp_basket_clear(&self->chosen);
    for (int32_t place = 0; place < self->input.num_decided + leaf->num_chosen; place++)
        sp_basket_add(&self->chosen, self->path[place],
                      sp_span(self->within, self->path[place]).most);
    for (int32_t place = 0; place < limits->num_lone; place++)
        sp_basket_add(&self->chosen, limits->lone_sets[place], uses[place]);
    sp_offer_uses(self->best, self->model, sp_basket_view(&self->chosen));
    follow_cutoff(self);
}

static void offer_path(stack_search *self, const frame *leaf) {
    if (leaf->num_chosen < self->input.fewest_sets || leaf->num_chosen > self->input.most_sets)
        return;
    if (!sp_is_pure(self->model)) {
        offer_with_limits(self, leaf);
        return;
    }
    bool is_solution =
        sp_offer(self->best, self->model, self->path, self->input.num_decided + leaf->num_chosen);
    /* A cut in one component may follow only from another having no solution. */
    if (!is_solution && sp_has_no_tolerance(self->best) && self->best->model->num_cuts == 0)
        sp_fault(self->owner, "the stack search reached a selection that is not a solution");
    follow_cutoff(self);
}

/* Takes one branch. Returns whether `child` has branches of its own. */
static bool descend(stack_search *self, const frame *node, int32_t place, frame *child) {
    int32_t num_words = self->input.num_words;
    sp_count_node(self->owner);
    sp_spend(self->owner, 50);
    bool is_leaf = !choose(self, node, place, child);
    if (child->num_chosen > self->input.most_sets ||
        !sp_add_to_totals(&self->input.limits, node->totals, number_at(node, place), child->totals))
        return false;
    if (is_leaf) {
        offer_path(self, child);
        return false;
    }
    search_state state = {child->open, child->value, self->counts_sets ? child->num_chosen : 0,
                          child->totals};
    if (self->uses_table && !isnan(child->value) && sp_visit_state(&self->visited, state))
        return false;
    if (child->sets.stride < node->sets.count + LIST_LANES) {
        child->sets.stride =
            sp_round_up(node->sets.count + node->sets.count / 4, 2 * LIST_LANES) + LIST_LANES;
        sp_release(self->memory, child->sets.planes);
        child->sets.planes = NEW_ZEROS(self->memory, uint32_t,
                                       (int64_t)child->sets.stride *(FIRST_ITEM_PLANE + num_words));
    }
    child->sets.count = self->owner->kernels->filter_sets(node->sets, child->sets, self->taken,
                                                          num_words, self->slack - child->spent);
    self->owner->work += (int64_t)node->sets.count * (FIRST_ITEM_PLANE + num_words) / 10;
    return expand(self, child);
}

static bool explore(stack_search *self, int64_t deadline) {
    frame *node = self->frames;
    if (self->input.num_items == 0) {
        offer_path(self, node);
        return true;
    }
    if (self->slack < 0 || !expand(self, node))
        return true;
    for (;;) {
        bool has_branch =
            node->next_branch < node->num_branches &&
            node->spent + (int32_t)(node->branches[node->next_branch] >> 32) <= self->slack;
        if (!has_branch && node == self->frames)
            return true;
        if (!has_branch) {
            node--;
            continue;
        }
        if (sp_is_proved(self->best))
            return true;
        self->deepest = node;
        if (self->owner->work >= deadline && self->frames->next_branch > 0)
            return false;
        int32_t place = (int32_t)(uint32_t)node->branches[node->next_branch++];
        node += descend(self, node, place, node + 1);
    }
}

static void set_up(stack_search *self) {
    const stack_input *input = &self->input;
    arena *memory = self->memory;
    int32_t num_words = input->num_words, depth = input->num_items + 1;
    uint32_t *open = NEW_ZEROS(memory, uint32_t, (int64_t)depth *num_words);
    self->frames = NEW_ZEROS(memory, frame, depth);
    double *totals = NEW_ZEROS(memory, double, (int64_t)depth * input->limits.count);
    for (int32_t level = 0; level < depth; level++) {
        self->frames[level].open = open + level * num_words;
        self->frames[level].totals = totals + level * input->limits.count;
    }
    for (int32_t bit = 0; bit < input->num_items; bit++)
        sp_set_bit(open, bit);
    self->frames[0].sets = input->sets;
    self->path = NEW(memory, int32_t, (int64_t)input->num_decided + depth);
    if (input->num_decided > 0)
        COPY(self->path, input->decided, input->num_decided);
    self->taken = NEW(memory, uint32_t, num_words);
    self->places = NEW(memory, int32_t, input->sets.stride);
    self->tally = (item_tally){.num_words = num_words,
                               .shares = NEW(memory, uint16_t, 32 * num_words),
                               .holders = NEW(memory, uint16_t, 32 * num_words),
                               .scratch = NEW(memory, uint32_t, input->sets.stride)};
    self->visited = (state_table){
        self->owner, memory, num_words, input->fewest_sets, input->limits.count, input->limits.ends,
        NULL,        0,      0};
    self->uses_table = sp_allowed(self->owner, USE_STATE_TABLE) && sp_wants_only_best(self->best);
    self->counts_sets = input->fewest_sets > 0 || input->most_sets < input->num_items;
    self->slack = (1 << COST_BITS) - 2;
    follow_cutoff(self);
}

/* Leaves the untried branches of a node, dealt out in turn to `num_parts` parts. */
static void leave_branches(stack_search *self, const frame *node, int32_t num_parts,
                           void (*leave)(void *, stack_part), void *argument) {
    for (int32_t first = node->next_branch;
         first < MIN(node->next_branch + num_parts, node->num_branches); first++) {
        int32_t spent = node->spent + (int32_t)(node->branches[first] >> 32), count = 0;
        for (int32_t next = 0; next < node->num_branches; next++)
            if (next < first || (next - first) % num_parts != 0)
                self->places[count++] = set_at(self, node, (int32_t)(uint32_t)node->branches[next]);
        if (spent <= self->slack)
            leave(argument,
                  (stack_part){self->path + self->input.num_decided, self->places, node->num_chosen,
                               count, self->priced->bound + spent / self->input.scale});
    }
}

static bool begin_search(stack_search *self, const domain *within, double ceiling) {
    self->memory = sp_arena_open(self->owner);
    self->model = within->model;
    self->within = within;
    self->chosen.memory = self->memory;
    if (!sp_make_stack_input(self->owner, self->memory, within, self->priced, self->best, ceiling,
                             &self->input))
        return false;
    set_up(self);
    const cost_scale *scale = &self->best->scale;
    self->largest_sure_value =
        scale->is_integral ? EXACT_INTEGERS : SURE_VALUES * MAX(fabs(ceiling), scale->smallest);
    return true;
}

bool sp_stack_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                     double ceiling, int64_t deadline) {
    ceiling = MIN(ceiling, best->cutoff);
    if (priced->bound > ceiling)
        return true;
    stack_search self = {.owner = owner, .priced = priced, .best = best};
    bool is_finished = begin_search(&self, within, ceiling) && explore(&self, deadline);
    sp_arena_close(self.memory);
    return is_finished;
}

bool sp_stack_search_in_parts(run *owner, const domain *within, const prices *priced,
                              incumbent *best, int64_t deadline, void (*leave)(void *, stack_part),
                              void *argument) {
    if (priced->bound > best->cutoff)
        return true;
    stack_search self = {.owner = owner, .priced = priced, .best = best};
    bool suits = begin_search(&self, within, best->cutoff) && !self.input.has_optional_items;
    /* Most of what is left is at the top, so that is halved, for another thread to share. */
    if (suits && !explore(&self, deadline))
        for (const frame *node = self.frames; node <= self.deepest; node++)
            leave_branches(&self, node, node == self.frames ? 2 : 1, leave, argument);
    sp_arena_close(self.memory);
    return suits;
}
