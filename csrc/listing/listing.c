/* Sharing work between searches, by what each gains for it. */
#include "listing/listing.h"

#include "listing/counter.h"
#include "listing/lister.h"

#define TURN_WORK 1000000
/* The search that has accounted for more solutions for its work gets this many turns to one. */
#define LEADERS_TURNS 8

/* With costs, the first solutions are of use only if they turn out to be all. */
#define LEAST_WANTED 16
#define LEAST_WANTED_WITH_COSTS 1000
/* A listing may take these passes and this work at first, and so much more for each solution. */
#define FIRST_PASSES 30
#define FIRST_WORK 5000000
#define WORK_PER_SOLUTION 1000000
#define WORK_PER_SOLUTION_WITH_COSTS 100000

typedef struct race {
    lister *lister;
    counter *counter; /* NULL until its first turn */
    uint64_t num_listed;
    double listing_work, counting_work;
} race;

static bool list_for_a_turn(run *owner, race *self) {
    int64_t started = owner->work;
    rest outcome;
    while ((outcome = sp_lister_advance(self->lister, started + TURN_WORK)) == AT_SOLUTION) {
        self->num_listed++;
        sp_spend(owner, 10);
    }
    self->listing_work += (double)(owner->work - started);
    return outcome == AT_END;
}

static bool is_listers_turn(const run *owner, const race *self) {
    if (!sp_allowed(owner, USE_LISTING) || sp_forced(owner, USE_LISTING))
        return sp_allowed(owner, USE_LISTING);
    if (!self->counter)
        return self->listing_work == 0;
    double listed = (double)self->num_listed * self->counting_work;
    double counted = sp_counter_progress(self->counter) * self->listing_work;
    double share = listed == counted ? 1 : listed > counted ? LEADERS_TURNS : 1.0 / LEADERS_TURNS;
    return self->listing_work < share * self->counting_work;
}

natural sp_count_solutions(run *owner, arena *memory, const listing_input *input) {
    natural count = {0};
    if (input->is_empty)
        return count;
    race self = {.lister = sp_lister_new(owner, memory, input, true)};
    for (;;) {
        if (is_listers_turn(owner, &self)) {
            if (list_for_a_turn(owner, &self))
                break;
            continue;
        }
        int64_t started = owner->work;
        self.counter = self.counter ? self.counter : sp_counter_new(owner, memory, input);
        if (sp_counter_advance(self.counter, sp_deadline(owner, TURN_WORK), &count))
            return count;
        self.counting_work += (double)(owner->work - started);
    }
    count = (natural){0};
    sp_natural_set(memory, &count, self.num_listed);
    return count;
}

static bool has_costs(const model *of) {
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0)
            return true;
    return false;
}

/* Returns whether there are no more. */
static bool offer_while_quick(run *owner, lister *from, incumbent *best, int64_t work_for_each) {
    int64_t deadline = sp_deadline(owner, FIRST_WORK + FIRST_PASSES * sp_pass_work(best->model));
    rest outcome = AT_SOLUTION;
    while (best->count < best->wanted &&
           (outcome = sp_lister_advance(from, deadline)) == AT_SOLUTION) {
        sp_offer_uses(best, best->model, sp_lister_solution(from));
        deadline += work_for_each;
    }
    return outcome == AT_END;
}

bool sp_prove_by_listing(run *owner, incumbent *best) {
    const model *of = best->model;
    if (sp_wants_only_best(best) || of->ranges.num_divisible > 0 || owner->node_limit < INT64_MAX)
        return false;
    bool is_costed = has_costs(of);
    if (!sp_use(owner, USE_LISTING,
                best->wanted >= (is_costed ? LEAST_WANTED_WITH_COSTS : LEAST_WANTED)))
        return false;
    arena *memory = sp_arena_open(owner);
    listing_input input = {.model = of, .scale = best->scale, .cutoff = INFINITY};
    sp_prepare_listing(owner, memory, &input);
    if (!is_costed)
        sp_raise_bound(best, of, of->offset);
    if ((input.is_empty || input.endless_set < 0) &&
        offer_while_quick(owner, sp_lister_new(owner, memory, &input, false), best,
                          is_costed ? WORK_PER_SOLUTION_WITH_COSTS : WORK_PER_SOLUTION))
        sp_raise_bound(best, of, INFINITY);
    sp_arena_close(memory);
    return sp_is_proved(best);
}
