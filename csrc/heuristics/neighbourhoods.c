/* A neighbourhood grows along guides, which are the sets with the least reduced costs. Freeing all
 * the chosen sets that a guide overlaps gives that guide a chance to come in.
 *
 * All is in the incumbent's model, since later ones may have dropped sets of the best solution. */
#include "heuristics/neighbourhoods.h"

#include "heuristics/core.h"
#include "heuristics/lagrangian.h"

#define GUIDES_PER_ITEM 3
#define FIRST_SIZE 40.0
#define SIZE_STEP 1.08
/* A few milliseconds, since many small neighbourhoods gain faster than a few large ones. */
#define FIRST_BUDGET 3000000
#define BUDGET_GROWTH 1.01
/* A dive takes on more items for more work. Only its end finds anything, so it may run over. */
#define FIRST_DIVE_SIZE 200.0
#define FIRST_DIVE_BUDGET 30000000
#define DIVE_OVERRUN 4

typedef struct region {
    run *owner;
    const model *model;
    int32_t *useful, num_useful; /* the sets that may be in a better solution */
    int32_t *guides;
    lists guides_of;
    domain part;
    /* For one neighbourhood. */
    selection kept;
    lists chosen_of; /* by item: places in `kept` */
    bool *is_freed;  /* by place in `kept` */
    bool *is_open;   /* by item */
    int32_t *open, num_open;
} region;

neighbourhoods sp_neighbourhoods_new(subsolver solve, bool dives) {
    return dives ? (neighbourhoods){solve, FIRST_DIVE_SIZE, FIRST_DIVE_BUDGET, true}
                 : (neighbourhoods){solve, FIRST_SIZE, FIRST_BUDGET, false};
}

bool sp_solve_part(run *owner, domain *part, incumbent *best, subsolver solve, int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    core smaller = sp_core_of(owner, (model_memory){memory, memory}, part, NULL);
    bool is_finished = !smaller.model || solve(owner, smaller.model, best, deadline);
    sp_arena_close(memory);
    return is_finished;
}

static bool touches(const model *of, int32_t set, const bool *marks) {
    bool is_touching = false;
    /* An item with room for many is no obstacle, and would link everything. */
    FOR_EACH (item, of->items_of, set)
        is_touching |= marks[item] && of->upper[item] <= 2;
    return is_touching;
}

static void mark_items(const model *of, int32_t set, bool *marks) {
    FOR_EACH (item, of->items_of, set)
        marks[item] = true;
}

void sp_mend_fractions(run *owner, const relaxation *lp, const domain *within, incumbent *best,
                       subsolver solve, int64_t deadline) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    bool *is_torn = NEW_ZEROS(memory, bool, of->num_items),
         *is_near = NEW_ZEROS(memory, bool, of->num_items);
    for (int32_t place = 0; place < lp->num_support; place++)
        if (sp_is_fractional_at(lp, place))
            mark_items(of, lp->support[place], is_torn);
    for (int32_t place = 0; place < within->num_live; place++) {
        if (touches(of, within->live[place], is_torn))
            mark_items(of, within->live[place], is_near);
        sp_spend(owner, 10 + sp_length(of->items_of, within->live[place]));
    }
    domain part = sp_domain_new(memory, of);
    sp_domain_copy(&part, within);
    for (int32_t place = 0; place < lp->num_support; place++)
        if (lp->levels[place] > 1 - WHOLE_TOLERANCE &&
            sp_length(of->items_of, lp->support[place]) > 0 &&
            !touches(of, lp->support[place], is_near))
            part.state[lp->support[place]] = SET_IN;
    sp_solve_part(owner, &part, best, solve, deadline);
    sp_arena_close(memory);
}

static region new_region(run *owner, arena *memory, const domain *within, const prices *priced,
                         const incumbent *best) {
    const model *of = best->model;
    region self = {.owner = owner, .model = of, .part = sp_domain_new(memory, of)};
    ranked *by_cost = NEW(memory, ranked, within->num_live);
    double slack = sp_slack(priced, best->cutoff);
    for (int32_t place = 0; place < within->num_live; place++) {
        int32_t set = within->live[place];
        by_cost[self.num_useful] =
            (ranked){priced->reduced[set], sp_ancestor_set(within->model, of, set)};
        self.num_useful += priced->reduced[set] <= slack;
    }
    self.useful = NEW(memory, int32_t, self.num_useful);
    for (int32_t place = 0; place < self.num_useful; place++)
        self.useful[place] = by_cost[place].index;
    int32_t wanted = (int32_t)MIN((int64_t)GUIDES_PER_ITEM * of->num_items, self.num_useful);
    int32_t num_guides = sp_keep_smallest(owner, by_cost, self.num_useful, wanted);
    sp_sort(owner, by_cost, num_guides);
    self.guides = NEW(memory, int32_t, num_guides);
    for (int32_t place = 0; place < num_guides; place++)
        self.guides[place] = by_cost[place].index;
    self.guides_of = sp_places_by_item(owner, memory, of, self.guides, num_guides);
    self.is_open = NEW(memory, bool, of->num_items);
    self.open = NEW(memory, int32_t, of->num_items);
    return self;
}

static void open_item(region *self, int32_t item) {
    if (!self->is_open[item])
        self->open[self->num_open++] = item;
    self->is_open[item] = true;
}

/* Frees the chosen sets of an item, unless they are so many that it must be a count. */
static void free_sets_of(region *self, int32_t item) {
    enum { MOST_FREED_AT_ONCE = 3 };
    if (sp_length(self->chosen_of, item) > MOST_FREED_AT_ONCE)
        return;
    open_item(self, item);
    FOR_EACH (place, self->chosen_of, item) {
        self->is_freed[place] = true;
        FOR_EACH (held, self->model->items_of, self->kept.sets[place])
            open_item(self, held);
    }
}

static void grow(region *self, int32_t size) {
    enum { TRIES_PER_SEED = 20 };
    uint64_t *random = &self->owner->random;
    CLEAR(self->is_open, self->model->num_items);
    self->num_open = 0;
    for (int64_t tries = 0, idle = 0; self->num_open < size && tries < 40 * (int64_t)size;
         tries++) {
        int32_t before = self->num_open;
        if (before == 0 || idle >= TRIES_PER_SEED) {
            free_sets_of(self, sp_random_below(random, self->model->num_items));
        } else {
            /* Squaring leans to the items near the seed, and to the cheapest guides. */
            double near = sp_random_fraction(random), cheap = sp_random_fraction(random);
            int32_t item = self->open[(int32_t)(near * near * before)];
            int32_t count = sp_length(self->guides_of, item);
            if (count > 0)
                FOR_EACH (
                    held, self->model->items_of,
                    self->guides[sp_list(self->guides_of, item)[(int32_t)(cheap * cheap * count)]])
                    free_sets_of(self, held);
        }
        idle = self->num_open > before ? 0 : idle + 1;
        sp_spend(self->owner, 200);
    }
}

static bool fits(const model *of, const int32_t *room, int32_t set) {
    FOR_EACH (item, of->items_of, set)
        if (room[item] <= 0)
            return false;
    return true;
}

static void fill_part(region *self, arena *memory) {
    const model *of = self->model;
    uint8_t *state = self->part.state;
    int32_t *room = NEW_COPY(memory, int32_t, of->upper, of->num_items);
    memset(state, SET_OUT, (size_t)of->num_sets);
    for (int32_t place = 0; place < self->kept.count; place++) {
        bool is_free =
            self->is_freed[place] || sp_length(of->items_of, self->kept.sets[place]) == 0;
        state[self->kept.sets[place]] = is_free ? SET_FREE : SET_IN;
        FOR_EACH (item, of->items_of, self->kept.sets[place])
            room[item] -= !self->is_freed[place];
    }
    for (int32_t place = 0; place < self->num_useful; place++) {
        int32_t set = self->useful[place];
        if (state[set] == SET_OUT && fits(of, room, set))
            state[set] = SET_FREE;
        sp_spend(self->owner, 12);
    }
    for (int32_t range = 0; range < of->ranges.count; range++) {
        self->part.spans[range] = of->ranges.spans[range];
        state[of->ranges.sets[range]] = SET_FREE;
    }
    self->part.num_live = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        state[set] = of->given && of->given[set] != SET_FREE ? of->given[set] : state[set];
        self->part.live[self->part.num_live] = set;
        self->part.num_live += state[set] != SET_OUT;
    }
}

static void choose_part(region *self, selection kept, double size) {
    arena *memory = sp_arena_open(self->owner);
    self->kept = kept;
    self->chosen_of = sp_places_by_item(self->owner, memory, self->model, kept.sets, kept.count);
    self->is_freed = NEW_ZEROS(memory, bool, kept.count);
    grow(self, (int32_t)size);
    fill_part(self, memory);
    sp_arena_close(memory);
}

/* Returns whether it kept within the budget. */
static bool search_part(run *owner, const neighbourhoods *self, domain *part, incumbent *best) {
    int64_t deadline = sp_deadline(owner, self->budget);
    if (!self->dives)
        return sp_solve_part(owner, part, best, self->solve, deadline);
    sp_lagrangian_dive(owner, part, NULL, best, self->solve,
                       sp_deadline(owner, DIVE_OVERRUN * self->budget));
    return owner->work < deadline;
}

void sp_search_neighbourhoods(run *owner, neighbourhoods *self, const domain *within,
                              const prices *priced, incumbent *best, int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    region around = new_region(owner, memory, within, priced, best);
    while (owner->work < deadline && !sp_is_proved(best)) {
        int64_t num_found = best->num_offered;
        self->size = MAX(1, MIN(self->size, 0.8 * best->model->num_items));
        choose_part(&around, best->best->chosen, MIN(self->size, best->model->num_items));
        bool is_finished = search_part(owner, self, &around.part, best);
        self->size *= is_finished ? SIZE_STEP : 1 / (SIZE_STEP * SIZE_STEP);
        if (best->num_offered == num_found)
            self->budget = (int64_t)MIN((double)self->budget * BUDGET_GROWTH, 1e10);
    }
    sp_arena_close(memory);
}
