/* After Caprara, Fischetti and Toth: steps on a core of the sets, fixing, and the same again on
 * what is left. Their refining of the best solution is a neighbourhood that is searched by this
 * dive. */
#include "heuristics/lagrangian.h"

#include "base/sort.h"
#include "heuristics/core.h"
#include "lp/volume.h"

/* The multipliers move little from one stage to the next, but the levels need this many rounds. */
#define ROUNDS_PER_STAGE 8
/* Beside the highest set, those of at least this level go in, up to this part of the items. */
#define SURE_LEVEL 0.9
#define MOST_PART_FIXED 0.2
/* However low the levels are, a stage fixes this part, so that a large model has few stages. */
#define LEAST_PART_FIXED 0.01
/* Levels are blurred by this much, so that no two dives are alike. */
#define LEVEL_NOISE 0.1
/* A set below this level is only a trace of the first steps. */
#define LEAST_LEVEL 0.01
/* After a dead end, this many of the next highest sets are tried. */
#define MOST_RETRIES 2
/* From this many items down, and at each further fall by this factor, the exact search gets a try
 * with this much work. */
#define ITEMS_FOR_EXACT_SEARCH 100
#define FALL_BETWEEN_TRIES 0.7
#define EXACT_WORK 5000000

/* What is left after some sets have gone in. */
typedef struct stage {
    arena *memory; /* NULL if there is no such stage */
    domain place;
    prices priced;
    double *levels;
} stage;

typedef struct descent {
    run *owner;
    arena *lasting;
    incumbent *best;
} descent;

static void close_stage(stage *self) {
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = NULL;
}

static bool needs_no_set(const model *of) {
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->lower[item] > 0)
            return false;
    return true;
}

/* There is no stage if the domain plainly has no further solution within the cutoff. */
static stage open_stage(descent *self, domain *part, const double *multipliers) {
    stage made = {.memory = sp_arena_open(self->owner)};
    core left =
        sp_core_of(self->owner, (model_memory){self->lasting, made.memory}, part, multipliers);
    if (left.model && needs_no_set(left.model))
        sp_offer(self->best, left.model, NULL, 0);
    if (!left.model || left.model->num_sets == 0) {
        close_stage(&made);
        return made;
    }
    made.place = sp_domain_new(made.memory, left.model);
    made.priced = sp_prices_new(made.memory, left.model);
    made.levels = NEW(made.memory, double, left.model->num_sets);
    COPY(made.priced.multipliers, left.multipliers, left.model->num_items);
    if (!multipliers)
        sp_approach_duals(self->owner, &made.place, &made.priced);
    sp_estimate_levels(self->owner, &made.place, &made.priced, made.levels, ROUNDS_PER_STAGE);
    if (sp_is_hopeless(self->best, made.priced.bound))
        close_stage(&made);
    return made;
}

static bool is_wanted(const model *of, const int32_t *covered, int32_t set) {
    FOR_EACH (item, of->items_of, set)
        if (covered[item] >= MAX(of->lower[item], 1))
            return false;
    return true;
}

/* Puts in the first set, and some after it that overlap none before. */
static void put_in(const stage *at, domain *part, const ranked *highest, int32_t count) {
    const model *of = part->model;
    int32_t *covered = NEW_ZEROS(at->memory, int32_t, of->num_items), num_covered = 0;
    for (int32_t place = 0; place < count; place++) {
        int32_t set = highest[place].index;
        double part_fixed = at->levels[set] < SURE_LEVEL ? LEAST_PART_FIXED : MOST_PART_FIXED;
        if (num_covered > part_fixed * of->num_items || !is_wanted(of, covered, set))
            continue;
        part->state[set] = SET_IN;
        FOR_EACH (item, of->items_of, set)
            covered[item]++;
        num_covered += sp_length(of->items_of, set);
    }
}

/* By level times length: a short set fits anywhere, so it can wait. */
static int32_t rank_sets(descent *self, const stage *at, ranked *highest) {
    const model *of = at->place.model;
    int32_t count = 0;
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (at->levels[set] < LEAST_LEVEL || at->place.state[set] != SET_FREE)
            continue;
        double noise = 1 + LEVEL_NOISE * sp_random_fraction(&self->owner->random);
        highest[count++] = (ranked){-at->levels[set] * noise * sp_length(of->items_of, set), set};
    }
    sp_spend(self->owner, of->num_sets + 20 * (int64_t)count);
    sp_sort(self->owner, highest, count);
    return count;
}

static stage next_stage(descent *self, stage *at) {
    const model *of = at->place.model;
    sp_fix_by_cost(self->owner, &at->place, &at->priced, self->best->cutoff);
    ranked *highest = NEW(at->memory, ranked, of->num_sets);
    int32_t count = rank_sets(self, at, highest);
    domain part = sp_domain_new(at->memory, of);
    stage next = {.memory = NULL};
    for (int32_t place = 0; place < count && place <= MOST_RETRIES && !next.memory; place++) {
        sp_domain_copy(&part, &at->place);
        put_in(at, &part, highest + place, place == 0 ? count : 1);
        next = open_stage(self, &part, at->priced.multipliers);
    }
    return next;
}

void sp_lagrangian_dive(run *owner, const domain *within, const double *multipliers,
                        incumbent *best, subsolver solve, int64_t deadline) {
    descent self = {owner, sp_arena_open(owner), best};
    domain first = sp_domain_new(self.lasting, within->model);
    sp_domain_copy(&first, within);
    stage at = open_stage(&self, &first, multipliers);
    /* Forced, it goes all the way by itself. */
    double next_try = sp_forced(owner, USE_LAGRANGIAN_DIVE) ? -1 : ITEMS_FOR_EXACT_SEARCH;
    while (at.memory && owner->work < deadline) {
        const model *of = at.place.model;
        if (of->num_items <= next_try) {
            next_try = FALL_BETWEEN_TRIES * of->num_items;
            if (solve(owner, of, best, sp_deadline(owner, EXACT_WORK)))
                break;
        }
        stage next = next_stage(&self, &at);
        close_stage(&at);
        at = next;
    }
    close_stage(&at);
    sp_arena_close(self.lasting);
}
