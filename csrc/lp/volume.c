/* Barahona and Anbil's volume algorithm: subgradient steps along a running average of the
 * gradients. It starts from the network bound's shares, and works on a core of the cheapest sets.
 */
#include "lp/volume.h"

#include "base/sort.h"
#include "lp/columns.h"

/* The core starts with this many sets for each item, and holds at least a few of each item's, so
 * that no multiplier can run away. */
#define CORE_SETS_PER_ITEM 5
#define LEAST_HOLDERS 3
/* The weight of a new gradient in the average lies between a tenth of this and this. */
#define NEWEST_WEIGHT 0.1
/* The first step aims at this part of the multipliers' total. The rest is Barahona and Anbil's
 * scheme, made brisker since only a rough answer is wanted. */
#define FIRST_STEP 0.01
#define STEP_GROWTH 1.3
#define STEP_SHRINKING 0.66
#define FAILURES_BEFORE_SHORTER_STEP 5
/* From good multipliers the first step is shorter. Levels need the steps to go on, so then none of
 * the rounds starts below the second part. */
#define WARM_STEP 0.001
#define LEAST_WARM_STEP 0.0001
/* Each round ends by pricing all the sets. */
#define STEPS_PER_ROUND 25
#define MOST_STEP_ROUNDS 40
/* Where sets are short, pivots are so cheap that a few rounds are enough. */
#define ROUNDS_FOR_SHORT_SETS 3
/* It ends when two rounds each gain less than this part of what all the rounds have gained. */
#define LEAST_GAIN 0.005

typedef struct volume {
    run *owner;
    arena *memory;
    const domain *within;
    prices *priced; /* its multipliers are the best so far */
    double value;   /* their bound on the core */
    columns core;
    double *core_costs;
    uint8_t *all_free;
    int32_t *listed;
    vector trial;
    double *gradient, *direction;
    double *kept; /* the multipliers before the round */
    int32_t *in_core;
    double step, longest_step; /* the gain that a step aims at */
    int32_t failures;
    int32_t num_listed;
    double *levels; /* by set, or NULL: the listed sets, averaged as the gradients are */
    double fading;  /* what the levels are yet to be multiplied by */
} volume;

/* Raises each item by the least share that one of its sets has in its own reduced cost. */
static void raise_by_shares(volume *self) {
    const model *of = self->within->model;
    double *rise = self->gradient;
    for (int32_t item = 0; item < of->num_items; item++)
        rise[item] = INFINITY;
    for (int32_t place = 0; place < self->within->num_live; place++) {
        int32_t set = self->within->live[place], size = sp_length(of->items_of, set);
        double share = self->priced->reduced[set] / MAX(size, 1);
        FOR_EACH (item, of->items_of, set)
            rise[item] = MIN(rise[item], share);
        sp_spend(self->owner, 8 + size);
    }
    for (int32_t item = 0; item < of->num_items; item++)
        self->priced->multipliers[item] += isfinite(rise[item]) ? rise[item] : 0;
    sp_price(self->owner, self->within, self->priced);
}

/* The bound of the trial multipliers on the core. Also finds its gradient. */
static double evaluate(volume *self) {
    const model *of = self->within->model;
    const kernels *fast = self->owner->kernels;
    columns *core = &self->core;
    double value = 0;
    for (int32_t item = 0; item < of->num_items; item++) {
        self->gradient[item] = self->trial.values[item] >= 0 ? of->lower[item] : of->upper[item];
        value += self->gradient[item] * self->trial.values[item];
    }
    sp_columns_multiply(core, &self->trial, false);
    double *negated = core->row.values + core->first_set;
    fast->add_multiple(negated, self->core_costs, -1, core->count - core->first_set);
    for (int32_t place = 0; place < core->num_sets; place++)
        negated[place] = -negated[place];
    int32_t count =
        fast->list_below(negated, self->all_free, core->num_sets, -DBL_MIN, self->listed);
    for (int32_t place = 0; place < count; place++) {
        value += negated[self->listed[place]];
        FOR_EACH (item, of->items_of, core->member[core->first_set + self->listed[place]])
            self->gradient[item]--;
    }
    self->num_listed = count;
    sp_spend(self->owner, core->num_sets + 6 * (int64_t)of->num_items + 15 * (int64_t)count);
    return value;
}

/* Lists the cheapest sets overall, then those that items with few sets so far need. */
static int32_t list_first_core(volume *self, int32_t wanted) {
    const model *of = self->within->model;
    const prices *priced = self->priced;
    int32_t *holders = NEW_ZEROS(self->memory, int32_t, of->num_items), count = 0;
    double taken_below = -INFINITY;
    for (int64_t reach = wanted; taken_below < (double)INFINITY; reach *= 4) {
        double ceiling =
            sp_guess_ceiling(self->owner, self->within, priced, (int32_t)MIN(reach, INT32_MAX));
        int32_t found = sp_list_cheap_sets(self->owner, self->within, priced, ceiling);
        for (int32_t place = 0; place < found; place++) {
            int32_t set = priced->listed[place], fewest = reach == wanted ? 0 : LEAST_HOLDERS;
            if (priced->reduced[set] <= taken_below)
                continue;
            FOR_EACH (item, of->items_of, set)
                fewest = MIN(fewest, holders[item]);
            sp_spend(self->owner, 10 + sp_length(of->items_of, set));
            if (fewest == LEAST_HOLDERS)
                continue;
            self->in_core[count++] = set;
            FOR_EACH (item, of->items_of, set)
                holders[item]++;
        }
        taken_below = MAX(taken_below, ceiling);
    }
    return count;
}

/* Adds the cheapest of the sets whose reduced costs are negative. */
static int32_t list_larger_core(volume *self, int32_t wanted) {
    double ceiling = sp_guess_ceiling(self->owner, self->within, self->priced, wanted / 2);
    int32_t found = sp_list_cheap_sets(self->owner, self->within, self->priced, MIN(ceiling, 0));
    int32_t count = self->core.num_sets;
    for (int32_t place = 0; place < found; place++)
        if (!self->core.variable_of[self->priced->listed[place]])
            self->in_core[count++] = self->priced->listed[place];
    return count;
}

/* Needs the prices. */
static void choose_core(volume *self) {
    const model *of = self->within->model;
    columns *core = &self->core;
    int32_t wanted = (int32_t)MIN((int64_t)CORE_SETS_PER_ITEM * of->num_items, of->num_sets);
    wanted = wanted > self->within->num_live / 2 ? MAX(self->within->num_live, 1) : MAX(wanted, 1);
    int32_t count = (core->count == 0 ? list_first_core : list_larger_core)(self, wanted);
    if (core->count > 0 && count == core->num_sets)
        return;
    sp_columns_load(core, self->in_core, count);
    RESERVE(self->memory, self->core_costs, core->count);
    RESERVE(self->memory, self->listed, core->count);
    RESERVE(self->memory, self->all_free, core->count);
    CLEAR(self->all_free, core->count);
    for (int32_t variable = core->first_set; variable < core->count; variable++)
        self->core_costs[variable - core->first_set] =
            core->member[variable] == NO_MEMBER ? 0 : of->costs[core->member[variable]];
}

/* A multiplier stays on the side of 0 where its item has a limit that can bind. */
static double project(const model *of, int32_t item, double multiplier) {
    multiplier = of->upper[item] >= of->num_sets ? MAX(multiplier, 0) : multiplier;
    return of->lower[item] == 0 ? MIN(multiplier, 0) : multiplier;
}

static void choose_trial(volume *self) {
    const model *of = self->within->model;
    const double *best = self->priced->multipliers;
    double norm = 1e-9;
    for (int32_t item = 0; item < of->num_items; item++) {
        double direction = self->direction[item];
        bool is_blocked = best[item] == 0 && project(of, item, direction) == 0;
        norm += is_blocked ? 0 : direction * direction;
    }
    double length = self->step / norm;
    for (int32_t item = 0; item < of->num_items; item++)
        self->trial.values[item] = project(of, item, best[item] + length * self->direction[item]);
}

static void add_to_levels(volume *self, double weight) {
    const columns *core = &self->core;
    for (int32_t place = 0; self->levels && place < self->num_listed; place++)
        self->levels[core->member[core->first_set + self->listed[place]]] += weight / self->fading;
}

/* Blends the gradient in so as to shorten the direction. Returns whether the two agreed. */
static bool blend_gradient(volume *self) {
    int32_t size = self->within->model->num_items;
    double along = 0, shortening = 0, distance = 1e-9;
    for (int32_t item = 0; item < size; item++) {
        double difference = self->direction[item] - self->gradient[item];
        along += self->direction[item] * self->gradient[item];
        shortening += self->direction[item] * difference;
        distance += difference * difference;
    }
    double weight = MAX(NEWEST_WEIGHT / 10, MIN(shortening / distance, NEWEST_WEIGHT));
    for (int32_t item = 0; item < size; item++)
        self->direction[item] += weight * (self->gradient[item] - self->direction[item]);
    self->fading *= 1 - weight;
    add_to_levels(self, weight);
    return along >= 0;
}

static void take_step(volume *self) {
    choose_trial(self);
    double value = evaluate(self);
    bool agrees = blend_gradient(self);
    if (value > self->value) {
        self->value = value;
        COPY(self->priced->multipliers, self->trial.values, self->within->model->num_items);
        self->step = MIN(self->step * (agrees ? STEP_GROWTH : 1), self->longest_step);
        self->failures = 0;
    } else if (++self->failures >= FAILURES_BEFORE_SHORTER_STEP) {
        self->step *= STEP_SHRINKING;
        self->failures = 0;
    }
}

/* A gain on the core can be a loss on all the sets. Then the core grows, and the round is undone.
 * Returns what the round gained. */
static double take_round(volume *self) {
    prices *priced = self->priced;
    int32_t size = self->within->model->num_items;
    double before = self->value;
    COPY(self->kept, priced->multipliers, size);
    for (int32_t step = 0; step < STEPS_PER_ROUND; step++)
        take_step(self);
    double gain = self->value - before;
    if (self->core.num_sets == self->within->num_live)
        return gain;
    sp_price(self->owner, self->within, priced);
    choose_core(self);
    self->value = priced->bound - self->within->model->offset;
    if (self->value < before) {
        COPY(priced->multipliers, self->kept, size);
        self->value = before;
        self->step /= 2;
    }
    return gain;
}

static volume open_volume(run *owner, const domain *within, prices *priced) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    sp_price(owner, within, priced);
    return (volume){.owner = owner,
                    .memory = memory,
                    .within = within,
                    .priced = priced,
                    .core = sp_columns_new(owner, memory, of),
                    .in_core = NEW(memory, int32_t, of->num_sets),
                    .trial = sp_vector_new(memory, sp_num_rows(of)),
                    .gradient = NEW(memory, double, of->num_items),
                    .fading = 1};
}

/* `first_step` is a part of the multipliers' total. */
static void begin_steps(volume *self, double first_step) {
    int32_t size = self->within->model->num_items;
    choose_core(self);
    COPY(self->trial.values, self->priced->multipliers, size);
    self->value = evaluate(self);
    add_to_levels(self, 1);
    self->direction = NEW_COPY(self->memory, double, self->gradient, size);
    self->kept = NEW(self->memory, double, size);
    for (int32_t item = 0; item < size; item++)
        self->step += first_step * fabs(self->priced->multipliers[item]);
    self->longest_step = self->step / first_step;
}

void sp_approach_duals(run *owner, const domain *within, prices *priced) {
    volume self = open_volume(owner, within, priced);
    if (isfinite(priced->bound)) {
        raise_by_shares(&self);
        begin_steps(&self, FIRST_STEP);
        double first_value = self.value;
        int32_t rounds =
            sp_has_short_sets(within->model) ? ROUNDS_FOR_SHORT_SETS : MOST_STEP_ROUNDS;
        for (int32_t round = 0, idle = 0; round < rounds && idle < 2 && self.step > 0; round++) {
            double gain = take_round(&self);
            idle = gain <= LEAST_GAIN * (self.value - first_value) ? idle + 1 : 0;
        }
        sp_price(owner, within, priced);
    }
    sp_arena_close(self.memory);
}

void sp_estimate_levels(run *owner, const domain *within, prices *priced, double *levels,
                        int32_t rounds) {
    volume self = open_volume(owner, within, priced);
    self.levels = levels;
    CLEAR(levels, within->model->num_sets);
    begin_steps(&self, WARM_STEP);
    double least = LEAST_WARM_STEP * self.longest_step;
    for (int32_t round = 0; round < rounds; round++) {
        self.step = MAX(self.step, least);
        take_round(&self);
        for (int32_t place = 0; place < self.core.num_sets; place++)
            levels[self.in_core[place]] *= self.fading;
        self.fading = 1;
    }
    sp_price(owner, within, priced);
    sp_arena_close(self.memory);
}
