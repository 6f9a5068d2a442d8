/* Each node moves the multipliers by subgradient steps, drops the offers that would lift the bound
 * over the ceiling, and branches on a job's agents. */
#include "search/loading.h"

#include "search/knapsacks.h"

/* Subgradient steps: at the first node, at any other, and again after dropping many offers. */
#define FIRST_NODE_STEPS 400
#define NODE_STEPS 24
#define REPEAT_STEPS 10
/* A step would reach this many times as far as the ceiling if the bound were linear. It shrinks
 * with each step that gains nothing, and keeps this part of the last direction. */
#define FIRST_REACH 2.0
#define NODE_DECAY 0.83
#define FIRST_NODE_DECAY 0.99
#define MOMENTUM 0.5
/* However near the ceiling is, steps aim this part of a job's cost above the bound. */
#define LEAST_AIM 0.03
/* The tables of one agent may have this many cells. */
#define MOST_CELLS 4000000

typedef struct level {
    loading node;
    int8_t *given_to; /* by job, once it is given away */
    int32_t job, num_left;
    int8_t left[MOST_AGENTS]; /* the job's untried agents, best last */
} level;

typedef struct loader {
    run *owner;
    arena *memory;
    const domain *within;
    incumbent *best;
    assignment of;
    knapsacks sacks;
    level *levels;
    double *direction, *kept; /* by job */
    basket chosen;
    double uses;      /* of the lever */
    double base;      /* the value of all but the offers */
    double ceiling;   /* for the offers' costs */
    double least_aim; /* a step aims at least this far above the bound */
    double noise;     /* in a sum of them */
    bool is_costless; /* then their costs are made up, as a guide */
} loader;

static double present_ceiling(const loader *self) {
    if (self->is_costless)
        return self->base <= self->best->cutoff + self->noise ? self->ceiling : (double)-INFINITY;
    return MIN(self->ceiling, self->best->cutoff - self->base) + self->noise;
}

static void give(loader *self, level *at, int32_t job, int32_t agent) {
    const offer *taken = sp_offer_of(&self->of, job, agent);
    at->node.agents_of[job] = 0;
    at->node.rooms[agent] -= taken->weight;
    at->node.value += taken->cost;
    at->given_to[job] = (int8_t)agent;
}

static int32_t first_agent(uint64_t agents) {
    return (uint32_t)agents ? sp_lowest_bit((uint32_t)agents)
                            : 32 + sp_lowest_bit((uint32_t)(agents >> 32));
}

/* Drops the offers that do not fit, and gives away the jobs with one left. Returns false if one has
 * none. */
static bool settle(loader *self, level *at) {
    for (bool has_given = true; has_given;) {
        has_given = false;
        for (int32_t job = 0; job < self->of.num_jobs; job++) {
            uint64_t agents = at->node.agents_of[job];
            if (at->given_to[job] >= 0)
                continue;
            for (uint64_t rest = agents; rest; rest &= rest - 1)
                if (sp_offer_of(&self->of, job, first_agent(rest))->weight >
                    at->node.rooms[first_agent(rest)])
                    agents &= ~(rest & (0 - rest));
            if (!(at->node.agents_of[job] = agents))
                return false;
            if ((agents & (agents - 1)) == 0)
                give(self, at, job, first_agent(agents));
            has_given |= at->given_to[job] >= 0;
        }
        sp_spend(self->owner, 8 * (int64_t)self->of.num_jobs);
    }
    sp_list_open_jobs(&self->sacks, &at->node);
    return true;
}

/* With each open job going to the agent that took it. */
static void offer_loading(loader *self, const level *at) {
    sp_basket_clear(&self->chosen);
    sp_list_in(self->within, &self->chosen);
    for (int32_t job = 0; job < self->of.num_jobs; job++) {
        int32_t agent = at->given_to[job] >= 0 ? at->given_to[job] : self->sacks.taker[job];
        if (sp_offer_of(&self->of, job, agent)->set != NO_SET)
            sp_basket_add(&self->chosen, sp_offer_of(&self->of, job, agent)->set, 1);
    }
    if (self->of.lever != NO_SET)
        sp_basket_add(&self->chosen, self->of.lever, self->uses);
    if (!sp_offer_uses(self->best, self->within->model, sp_basket_view(&self->chosen)) &&
        sp_has_no_tolerance(self->best))
        sp_fault(self->owner, "a loading is not a solution");
}

/* Blends the subgradient into the direction. Returns the squared length of that, or 0 at a
 * solution. */
static double turn(loader *self, bool is_first) {
    const knapsacks *sacks = &self->sacks;
    double norm = 0;
    bool is_solution = true;
    for (int32_t place = 0; place < sacks->num_open; place++) {
        int32_t job = sacks->open[place];
        self->direction[job] =
            1 - sacks->takers[job] + (is_first ? 0 : MOMENTUM * self->direction[job]);
        norm += self->direction[job] * self->direction[job];
        is_solution &= sacks->takers[job] == 1;
    }
    return is_solution ? 0 : MAX(norm, 1);
}

/* Leaves the best multipliers that it meets, and returns their bound. */
static double climb(loader *self, level *at, int32_t num_steps) {
    const knapsacks *sacks = &self->sacks;
    double *multipliers = at->node.multipliers, highest = -INFINITY, reach = FIRST_REACH;
    double decay = num_steps > NODE_STEPS ? FIRST_NODE_DECAY : NODE_DECAY;
    for (int32_t step = 0; step < num_steps; step++) {
        double bound = sp_knapsack_bound(&self->sacks, &at->node, false),
               norm = turn(self, step == 0);
        if (bound > highest)
            COPY(self->kept, multipliers, self->of.num_jobs);
        else
            reach *= decay;
        highest = MAX(highest, bound);
        if (norm == 0 && sacks->num_open > 0 && bound <= present_ceiling(self))
            offer_loading(self, at);
        if (norm == 0 || highest > present_ceiling(self))
            break;
        double length =
            reach *
            (MAX(present_ceiling(self) - highest, self->least_aim) + 0.7 * (highest - bound)) /
            norm;
        for (int32_t place = 0; place < sacks->num_open; place++)
            multipliers[sacks->open[place]] += length * self->direction[sacks->open[place]];
    }
    COPY(multipliers, self->kept, self->of.num_jobs);
    return highest;
}

/* Drops the job's offers that cost more than the slack, and lists the others, best last. Returns
 * how much the job owes to the lack of room, which makes it good to branch on. */
static double weigh_job(loader *self, level *at, int32_t job, double slack, level *listing) {
    const double *taking = self->sacks.taking + (int64_t)job * self->of.num_agents;
    const double *leaving = self->sacks.leaving + (int64_t)job * self->of.num_agents;
    double all_leaving = 0, rises[MOST_AGENTS], cheapest = INFINITY;
    for (uint64_t rest = at->node.agents_of[job]; rest; rest &= rest - 1)
        all_leaving += leaving[first_agent(rest)];
    listing->num_left = 0;
    for (uint64_t rest = at->node.agents_of[job]; rest; rest &= rest - 1) {
        int32_t agent = first_agent(rest), place = listing->num_left;
        double rise = taking[agent] + all_leaving - leaving[agent];
        if (rise - 1e-9 * (fabs(taking[agent]) + all_leaving) > slack) {
            at->node.agents_of[job] &= ~((uint64_t)1 << agent);
            continue;
        }
        for (listing->num_left++; place > 0 && rises[place - 1] < rise; place--) {
            rises[place] = rises[place - 1];
            listing->left[place] = listing->left[place - 1];
        }
        rises[place] = rise;
        listing->left[place] = (int8_t)agent;
        cheapest = MIN(cheapest, sp_offer_of(&self->of, job, agent)->cost);
    }
    return listing->num_left < 2 ? 0 : at->node.multipliers[job] - cheapest;
}

/* Returns false if the node has no branches. */
static bool expand(loader *self, level *at) {
    sp_count_node(self->owner);
    for (int32_t num_steps = NODE_STEPS;; num_steps = REPEAT_STEPS) {
        if (!settle(self, at))
            return false;
        if (self->sacks.num_open == 0 && at->node.value <= present_ceiling(self))
            offer_loading(self, at);
        if (self->sacks.num_open == 0 || climb(self, at, num_steps) > present_ceiling(self))
            return false;
        double slack = present_ceiling(self) - sp_knapsack_bound(&self->sacks, &at->node, true),
               best_score = -INFINITY;
        int32_t num_decided = 0;
        at->job = -1;
        for (int32_t place = 0; place < self->sacks.num_open; place++) {
            level listing;
            int32_t job = self->sacks.open[place];
            double score = weigh_job(self, at, job, slack, &listing);
            num_decided += listing.num_left < 2;
            if (listing.num_left == 0)
                return false;
            if (listing.num_left < 2 || (at->job >= 0 && score <= best_score))
                continue;
            best_score = score;
            at->job = job;
            COPY(at->left, listing.left, at->num_left = listing.num_left);
        }
        sp_spend(self->owner, 40 * (int64_t)self->sacks.num_open);
        if (num_decided <= self->sacks.num_open / 8)
            return true;
    }
}

static void copy_level(loader *self, level *to, const level *from) {
    int32_t count = self->of.num_jobs;
    loading own = to->node;
    to->node = from->node;
    to->node.agents_of = RESERVE(self->memory, own.agents_of, count);
    to->node.multipliers = RESERVE(self->memory, own.multipliers, count);
    COPY(to->node.agents_of, from->node.agents_of, count);
    COPY(to->node.multipliers, from->node.multipliers, count);
    COPY(RESERVE(self->memory, to->given_to, count), from->given_to, count);
    sp_spend(self->owner, 50 + 2 * (int64_t)count);
}

/* The first level is the whole domain, and keeps the multipliers from round to round. */
static bool take_round(loader *self, int64_t deadline) {
    level *first = self->levels, *at = first + 1;
    for (int32_t agent = 0; agent < self->of.num_agents; agent++) {
        double room = self->of.rooms[agent] + self->uses * self->of.room_per_use[agent];
        if (room < 0)
            return true;
        first->node.rooms[agent] = (int32_t)MIN(room, 1e9);
    }
    copy_level(self, at, first);
    bool has_branches =
        settle(self, at) && climb(self, at, FIRST_NODE_STEPS) <= present_ceiling(self);
    COPY(first->node.multipliers, at->node.multipliers, self->of.num_jobs);
    if (!has_branches || !expand(self, at))
        return true;
    while (at > first && !sp_is_proved(self->best)) {
        if (self->owner->work >= deadline)
            return false;
        if (at->num_left == 0 || present_ceiling(self) == (double)-INFINITY) {
            at--;
            continue;
        }
        copy_level(self, at + 1, at);
        give(self, at + 1, at->job, at->left[--at->num_left]);
        at += expand(self, at + 1);
    }
    return true;
}

/* With no costs but the lever's, the loads are priced by the limits' multipliers instead. No
 * solution costs more than the rooms do. Returns that cost per use of the lever, and with none. */
static span make_up_costs(loader *self, const prices *priced) {
    assignment *of = &self->of;
    span cost = {0, 0};
    for (int32_t agent = 0; agent + 1 < of->num_agents; agent++) {
        double rate =
            fabs(priced->multipliers[self->within->model->num_items + agent] * of->units[agent]);
        cost = (span){cost.least + rate * of->rooms[agent],
                      cost.most + rate * of->room_per_use[agent]};
        for (int32_t job = 0; job < of->num_jobs; job++)
            if (of->agents_of[job] >> agent & 1)
                sp_offer_of(of, job, agent)->cost = rate * sp_offer_of(of, job, agent)->weight;
    }
    return cost;
}

/* Each round has one number of uses of the lever. */
static bool raise_lever(loader *self, const prices *priced, double highest, int64_t deadline) {
    const model *of = self->within->model;
    incumbent *best = self->best;
    span uses = sp_span(self->within, self->of.lever);
    span room_cost = self->is_costless ? make_up_costs(self, priced) : (span){highest, 0};
    double cost = of->costs[self->of.lever], noise = self->noise,
           lowest = self->is_costless ? 0 : -highest;
    double proved = MAX(priced->bound, of->is_partial ? (double)-INFINITY : best->bound);
    self->uses =
        MAX(uses.least,
            floor((proved - self->of.fixed_value - (self->is_costless ? 0 : highest)) / cost));
    for (; self->uses <= uses.most; self->uses++) {
        self->base = self->of.fixed_value + cost * self->uses;
        self->ceiling = room_cost.least + room_cost.most * self->uses;
        self->ceiling +=
            1e-9 * (fabs(room_cost.least) + fabs(room_cost.most * self->uses)) + 1e-200;
        if (self->base + lowest > best->cutoff + noise)
            break;
        if (self->owner->work >= deadline || !take_round(self, deadline))
            return false;
        sp_raise_bound(best, of, self->base + cost + lowest - noise);
    }
    return true;
}

static bool raise_ceiling(loader *self, const prices *priced, double highest, int64_t deadline) {
    const model *of = self->within->model;
    incumbent *best = self->best;
    double proved = MAX(priced->bound, of->is_partial ? (double)-INFINITY : best->bound);
    double step = MAX(1e-4 * fabs(proved - self->base), 1e-7 * highest);
    for (self->base = self->of.fixed_value;;) {
        int64_t started = self->owner->work;
        double ceiling = best->scale.is_integral ? floor(proved + step) : proved + step;
        ceiling = MAX(ceiling, best->scale.is_integral ? ceil(proved) : ceiling);
        self->ceiling = ceiling - self->base;
        int64_t nodes = self->owner->nodes;
        if (started >= deadline || !take_round(self, deadline))
            return false;
        if (ceiling >= best->cutoff || self->ceiling >= highest)
            return true;
        proved = best->scale.is_integral ? ceiling + 1 : ceiling;
        sp_raise_bound(best, of, proved);
        step *= self->owner->nodes - nodes < 10 ? 2 : self->owner->nodes - nodes < 100 ? 1 : 0.7;
        step = MAX(step, 0.05 * (proved - priced->bound));
    }
}

static bool read_model(run *owner, arena *memory, const domain *within, assignment *made) {
    if (!sp_allowed(owner, USE_KNAPSACKS) || !sp_read_assignment(owner, memory, within, made))
        return false;
    for (int32_t agent = 0; agent < made->num_agents; agent++) {
        double total = 0;
        for (int32_t job = 0; job < made->num_jobs; job++)
            total += made->agents_of[job] >> agent & 1 ? sp_offer_of(made, job, agent)->weight : 0;
        if (made->num_jobs *
                (made->room_per_use[agent] > 0 ? total : MIN(total, made->rooms[agent])) >
            MOST_CELLS)
            return false;
    }
    return true;
}

bool sp_suits_loading(run *owner, const domain *within) {
    arena *memory = sp_arena_open(owner);
    assignment *read = NEW(memory, assignment, 1);
    bool suits = read_model(owner, memory, within, read);
    sp_arena_close(memory);
    return suits;
}

/* Returns what no choice of offers costs more than, in magnitude. */
static double set_up(loader *self, const prices *priced) {
    const assignment *of = &self->of;
    arena *memory = self->memory;
    self->sacks = sp_knapsacks_new(self->owner, memory, of);
    self->levels = NEW_ZEROS(memory, level, of->num_jobs + 3);
    self->direction = NEW(memory, double, of->num_jobs);
    self->kept = NEW(memory, double, of->num_jobs);
    level *first = self->levels;
    first->node =
        (loading){.agents_of = of->agents_of, .multipliers = NEW(memory, double, of->num_jobs)};
    first->given_to = NEW(memory, int8_t, of->num_jobs);
    double highest = 0;
    for (int32_t job = 0; job < of->num_jobs; job++) {
        double dearest = 0;
        for (uint64_t rest = of->agents_of[job]; rest; rest &= rest - 1)
            dearest = MAX(dearest, fabs(sp_offer_of(of, job, first_agent(rest))->cost));
        highest += dearest;
        first->node.multipliers[job] = priced->multipliers[of->item_of[job]];
        first->given_to[job] = -1;
    }
    self->noise = (self->within->num_live + 10) * DBL_EPSILON *
                  (highest + fabs(of->fixed_value) + fabs(priced->bound));
    self->least_aim = LEAST_AIM * highest / of->num_jobs;
    self->is_costless = highest == 0 && of->lever != NO_SET;
    return highest;
}

bool sp_search_loadings(run *owner, const domain *within, const prices *priced, incumbent *best,
                        int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    loader *self = NEW(memory, loader, 1);
    *self = (loader){.owner = owner,
                     .memory = memory,
                     .within = within,
                     .best = best,
                     .chosen = {.memory = memory}};
    bool is_finished = isfinite(priced->bound) && read_model(owner, memory, within, &self->of);
    if (is_finished)
        is_finished = (self->of.lever == NO_SET ? raise_ceiling : raise_lever)(
            self, priced, set_up(self, priced), deadline);
    sp_arena_close(memory);
    return is_finished;
}
