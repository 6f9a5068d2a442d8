/* Row k of a table has the most profit from the first k offers, for each amount of room. */
#include "search/knapsacks.h"

/* Profits are scaled so that they sum to this, which leaves room for rounding each up. */
#define TOTAL_PROFIT 4194304.0

knapsacks sp_knapsacks_new(run *owner, arena *memory, const assignment *of) {
    int64_t size = (int64_t)of->num_jobs * of->num_agents;
    return (knapsacks){.owner = owner,
                       .memory = memory,
                       .of = of,
                       .takers = NEW(memory, int32_t, of->num_jobs),
                       .taker = NEW(memory, int32_t, of->num_jobs),
                       .taking = NEW(memory, double, size),
                       .leaving = NEW(memory, double, size),
                       .open = NEW(memory, int32_t, of->num_jobs),
                       .jobs = NEW(memory, int32_t, of->num_jobs),
                       .profits = NEW(memory, float, of->num_jobs)};
}

void sp_list_open_jobs(knapsacks *self, const loading *node) {
    self->num_open = 0;
    for (int32_t job = 0; job < self->of->num_jobs; job++) {
        self->open[self->num_open] = job;
        self->num_open += node->agents_of[job] != 0;
    }
}

static void add_offer(const float *restrict from, float *restrict to, int32_t width, int32_t weight,
                      float profit) {
    for (int32_t room = 0; room < MIN(weight, width); room++)
        to[room] = from[room];
    for (int32_t room = weight; room < width; room++)
        to[room] = MAX(from[room], from[room - weight] + profit);
}

/* The most that two tables give, if they share `room`. */
static float share_room(const float *first, const float *second, int32_t room) {
    float most = -INFINITY;
    for (int32_t part = 0; part <= room; part++)
        most = MAX(most, first[part] + second[room - part]);
    return most;
}

typedef struct sack {
    int32_t agent, count, width;
    double scale;
} sack;

static int32_t weight_at(const knapsacks *self, sack own, int32_t place) {
    return sp_offer_of(self->of, self->jobs[place], own.agent)->weight;
}

static sack list_profitable(knapsacks *self, const loading *node, int32_t agent) {
    sack own = {agent, 0, 0, 0};
    double total = 1e-200;
    int64_t weight = 0;
    for (int32_t place = 0; place < self->num_open; place++) {
        int32_t job = self->open[place];
        if (!(node->agents_of[job] >> agent & 1))
            continue;
        const offer *made = sp_offer_of(self->of, job, agent);
        bool pays = node->multipliers[job] > made->cost;
        self->jobs[own.count] = job;
        own.count += pays;
        total += pays ? node->multipliers[job] - made->cost : 0;
        weight += pays ? made->weight : 0;
    }
    own.scale = TOTAL_PROFIT / total;
    own.width = (int32_t)MIN(node->rooms[agent], weight) + 1;
    for (int32_t place = 0; place < own.count; place++) {
        int32_t job = self->jobs[place];
        double profit = node->multipliers[job] - sp_offer_of(self->of, job, agent)->cost;
        self->profits[place] = (float)((int32_t)(profit * own.scale) + 1);
    }
    return own;
}

/* The rest of the offers are gathered from the last backwards, so that each can be left out in
 * turn. */
static void weigh_choices(knapsacks *self, const loading *node, sack own) {
    const assignment *of = self->of;
    int32_t width = own.width, room = node->rooms[own.agent];
    const float *last = self->table + (int64_t)own.count * width;
    float best = last[width - 1], *rest = RESERVE(self->memory, self->rest, 2 * width),
          *spare = rest + width;
    for (int32_t place = 0; place < self->num_open; place++) {
        int32_t job = self->open[place];
        if (!(node->agents_of[job] >> own.agent & 1))
            continue;
        const offer *made = sp_offer_of(of, job, own.agent);
        self->taking[made - of->offers] =
            made->cost - node->multipliers[job] +
            (best - last[MIN(room - made->weight, width - 1)]) / own.scale;
        self->leaving[made - of->offers] = 0;
    }
    CLEAR(rest, width);
    for (int32_t place = own.count - 1; place >= 0; place--) {
        const float *before = self->table + (int64_t)place * width;
        int32_t weight = weight_at(self, own, place);
        int64_t at = sp_offer_of(of, self->jobs[place], own.agent) - of->offers;
        float with = self->profits[place] + share_room(before, rest, MIN(room - weight, width - 1));
        self->taking[at] = (best - with) / own.scale;
        self->leaving[at] =
            with < best ? 0 : (best - share_room(before, rest, width - 1)) / own.scale;
        add_offer(rest, spare, width, weight, self->profits[place]);
        float *added = spare;
        spare = rest;
        rest = added;
    }
    sp_spend(self->owner, 3 * (int64_t)own.count * (width + 8));
}

/* Returns the most profit, and notes which jobs give it. */
static double fill_sack(knapsacks *self, const loading *node, int32_t agent, bool in_depth) {
    sack own = list_profitable(self, node, agent);
    int32_t width = own.width;
    float *table = RESERVE(self->memory, self->table, (int64_t)(own.count + 1) * width);
    CLEAR(table, width);
    for (int32_t place = 0; place < own.count; place++)
        add_offer(table + (int64_t)place * width, table + (int64_t)(place + 1) * width, width,
                  weight_at(self, own, place), self->profits[place]);
    for (int32_t place = own.count - 1, room = width - 1; place >= 0; place--) {
        if (table[(int64_t)(place + 1) * width + room] == table[(int64_t)place * width + room])
            continue;
        self->takers[self->jobs[place]]++;
        self->taker[self->jobs[place]] = agent;
        room -= weight_at(self, own, place);
    }
    sp_spend(self->owner, 30 + 2 * (int64_t)self->num_open + (int64_t)own.count * (width / 3 + 20));
    if (in_depth)
        weigh_choices(self, node, own);
    return table[(int64_t)(own.count + 1) * width - 1] / own.scale;
}

double sp_knapsack_bound(knapsacks *self, const loading *node, bool in_depth) {
    double bound = node->value, magnitude = fabs(bound);
    for (int32_t place = 0; place < self->num_open; place++) {
        self->takers[self->open[place]] = 0;
        bound += node->multipliers[self->open[place]];
        magnitude += fabs(node->multipliers[self->open[place]]);
    }
    for (int32_t agent = 0; agent < self->of->num_agents; agent++) {
        double profit = fill_sack(self, node, agent, in_depth);
        bound -= profit;
        magnitude += profit;
    }
    return bound - (self->num_open + MOST_AGENTS) * DBL_EPSILON * magnitude;
}
