/* With the link's multiplier taken out of the costs, the parts' own optima add up to a bound. A
 * number of sets matters to a part only if it costs less than the gap more than that part's
 * optimum. */
#include "presolve/linked.h"

#include "model/stand_in.h"
#include "presolve/parts.h"

/* The table may have this many cells. */
#define MOST_CELLS 20000000
#define LARGEST_PART 0.6

typedef struct option {
    int32_t count; /* of the link's sets */
    double value;
    selection chosen;
} option;

typedef struct part {
    model model;
    int32_t *lower, *upper; /* of the link */
    option *options;        /* the first is its optimum */
    int32_t num_options;
    /* Each turn asks the same questions in the same order, and those answered cost nothing. */
    int32_t *answers, num_answers, num_asked;
} part;

struct linker {
    run *owner;
    arena *memory;
    const model *stand_in;
    lists sets; /* by part */
    part *list;
    int32_t num_parts;
    int32_t least_total, most_total; /* of the link's sets */
    incumbent *whole;
    double multiplier, leeway;
    double bound; /* from the parts' own optima; -INFINITY until they are known */

    /* What the solve that was cut short had found, and the part that it was of; or NULL. */
    const part *paused;
    basket paused_solution;
    double paused_bound;

    subsolver solve;
    int64_t deadline;
    bool is_late;
};

int32_t sp_find_link(run *owner, const model *of) {
    if (!sp_is_pure(of) || of->num_items == 0)
        return -1;
    int32_t link = 0;
    for (int32_t item = 1; item < of->num_items - of->num_cuts; item++) {
        int32_t size = of->upper[item] < of->num_sets ? of->upper[item] : of->lower[item];
        link = size > (of->upper[link] < of->num_sets ? of->upper[link] : of->lower[link]) ? item
                                                                                           : link;
    }
    if (MAX(of->lower[link], of->upper[link] < of->num_sets ? of->upper[link] : 0) < 2)
        return -1;
    arena *memory = sp_arena_open(owner);
    parts all = sp_find_parts(owner, memory, of, link);
    bool is_link = all.count > 1 &&
                   (double)all.num_entries[all.kept] < LARGEST_PART * sp_num_entries(of) &&
                   (double)all.count * MIN(of->upper[link], of->num_sets) < MOST_CELLS;
    sp_arena_close(memory);
    return is_link ? link : -1;
}

static bool holds_link(const model *of, int32_t set) {
    int32_t size = sp_length(of->items_of, set);
    return size > 0 && sp_list(of->items_of, set)[size - 1] == of->num_items - 1;
}

static int32_t keep_option(linker *self, part *own, const incumbent *best) {
    selection chosen = best->best->chosen;
    option found = {
        0, best->best->value,
        sp_store_selection(chosen, sp_allocate(self->memory, 1, sp_selection_bytes(chosen)))};
    for (int32_t place = 0; place < chosen.count; place++)
        found.count += holds_link(&own->model, chosen.sets[place]);
    RESERVE(self->memory, own->options, own->num_options + 1)[own->num_options] = found;
    own->num_options++;
    self->leeway += found.value - sp_true_bound(best);
    return found.count;
}

static void pause_solve(linker *self, const part *own, const incumbent *best) {
    self->paused = own;
    self->paused_bound = sp_true_bound(best);
    sp_basket_clear(&self->paused_solution);
    for (int32_t place = 0; best->best && place < best->best->chosen.count; place++)
        sp_basket_add(&self->paused_solution, best->best->chosen.sets[place], 1);
}

static void resume_solve(linker *self, const part *own, incumbent *best) {
    if (self->paused != own)
        return;
    self->paused = NULL;
    sp_offer_uses(best, &own->model, sp_basket_view(&self->paused_solution));
    sp_raise_bound(best, &own->model, self->paused_bound);
}

/* Adds the best solution with from `least` to `most` of the link's sets. Returns how many it has,
 * or -1 if there is none within the cutoff, or if it is late. */
static int32_t add_option(linker *self, part *own, int32_t least, int32_t most, double cutoff) {
    if (self->is_late || own->num_asked < own->num_answers)
        return self->is_late ? -1 : own->answers[own->num_asked++];
    arena *scratch = sp_arena_open(self->owner);
    *own->lower = least;
    *own->upper = most;
    incumbent *best = sp_part_incumbent(self->owner, scratch, &own->model, self->whole->scale);
    best->cutoff = best->true_cutoff = cutoff;
    resume_solve(self, own, best);
    self->is_late = !self->solve(self->owner, &own->model, best, self->deadline);
    int32_t answer = best->best && !self->is_late ? keep_option(self, own, best) : -1;
    if (self->is_late) {
        pause_solve(self, own, best);
    } else {
        RESERVE(self->memory, own->answers, own->num_answers + 1)[own->num_answers] = answer;
        own->num_asked = ++own->num_answers;
    }
    sp_arena_close(scratch);
    return answer;
}

/* Goes outwards from the optimum's number. The best of all that are further tells when to stop. */
static void add_other_options(linker *self, part *own, double gap) {
    int32_t middle = own->options[0].count, most = own->model.num_sets;
    double cutoff = own->options[0].value + gap;
    for (int32_t step = -1; step <= 1; step += 2) {
        int32_t furthest = middle;
        for (int32_t count = middle + step; count >= 0 && count <= most && furthest >= 0;
             count += step) {
            if ((count - furthest) * step > 0)
                furthest =
                    add_option(self, own, step > 0 ? count : 0, step > 0 ? most : count, cutoff);
            if (furthest >= 0 && furthest != count)
                add_option(self, own, count, count, cutoff);
        }
    }
}

/* `picks` gets, for each part and total so far, the option that reached it. Returns the best total,
 * or -1. */
static int32_t fill_table(linker *self, arena *scratch, int32_t width, int32_t *picks) {
    double *values = NEW(scratch, double, width), *next = NEW(scratch, double, width);
    for (int32_t total = 0; total < width; total++)
        values[total] = total == 0 ? 0 : (double)INFINITY;
    for (int32_t label = 0; label < self->num_parts; label++) {
        const part *own = &self->list[label];
        for (int32_t total = 0; total < width; total++) {
            next[total] = INFINITY;
            for (int32_t place = 0; place < own->num_options; place++) {
                const option *tried = &own->options[place];
                if (tried->count > total ||
                    !(values[total - tried->count] + tried->value < next[total]))
                    continue;
                next[total] = values[total - tried->count] + tried->value;
                picks[(int64_t)label * width + total] = place;
            }
        }
        COPY(values, next, width);
        sp_spend(self->owner, 2 * (int64_t)width * (own->num_options + 1));
    }
    int32_t best = -1;
    for (int32_t total = self->least_total; total < width; total++) {
        values[total] += self->multiplier * total;
        best = isfinite(values[total]) && (best < 0 || values[total] < values[best]) ? total : best;
    }
    return best;
}

static void offer_best_mix(linker *self) {
    arena *scratch = sp_arena_open(self->owner);
    int32_t width = self->most_total + 1;
    int32_t *picks = NEW(scratch, int32_t, (int64_t)width * self->num_parts);
    int32_t total = fill_table(self, scratch, width, picks);
    basket chosen = {.memory = scratch};
    bool has_mix = total >= 0;
    for (int32_t label = self->num_parts - 1; has_mix && label >= 0; label--) {
        const option *picked = &self->list[label].options[picks[(int64_t)label * width + total]];
        for (int32_t place = 0; place < picked->chosen.count; place++)
            sp_basket_add(&chosen, sp_list(self->sets, label)[picked->chosen.sets[place]], 1);
        total -= picked->count;
    }
    if (has_mix)
        sp_offer_uses(self->whole, self->stand_in, sp_basket_view(&chosen));
    sp_arena_close(scratch);
}

/* The parts' own optima add up to a bound. Returns it, or INFINITY if a part has no solution, or if
 * it is late. */
static double solve_parts_alone(linker *self) {
    double bound = self->stand_in->offset +
                   self->multiplier * (self->multiplier > 0 ? self->least_total : self->most_total);
    double magnitude = fabs(self->stand_in->offset) + fabs(bound);
    for (part *own = self->list; own < self->list + self->num_parts; own++) {
        own->num_asked = 0;
        if (add_option(self, own, 0, own->model.num_sets, INFINITY) < 0)
            return INFINITY;
        bound += own->options[0].value;
        magnitude += fabs(own->options[0].value);
    }
    return bound - self->leeway - (self->whole->scale.is_integral ? 0 : 1e-13 * magnitude);
}

bool sp_solve_linked(linker *self, subsolver solve, int64_t deadline) {
    self->solve = solve;
    self->deadline = deadline;
    self->is_late = false;
    double bound = solve_parts_alone(self);
    if (!isfinite(bound))
        return !self->is_late;
    if (self->bound == (double)-INFINITY) {
        self->bound = bound;
        offer_best_mix(self);
        sp_raise_bound(self->whole, self->stand_in, bound);
    }
    double gap = self->whole->cutoff - self->bound;
    for (int32_t label = 0; label < self->num_parts && gap >= 0; label++)
        add_other_options(self, &self->list[label], gap);
    offer_best_mix(self);
    self->whole->leeway += self->is_late || self->stand_in->is_partial ? 0 : self->leeway;
    return !self->is_late;
}

/* With the multiplier taken out of its costs, and with ends for the link that can be changed. */
static void make_part(linker *self, const parts *all, int32_t label) {
    part *own = &self->list[label];
    model *of = &own->model;
    *of = sp_extract_part(self->owner, self->memory, all, label);
    double *costs = NEW_COPY(self->memory, double, of->costs, of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++)
        costs[set] -= holds_link(of, set) ? self->multiplier : 0;
    int32_t *lower = NEW_COPY(self->memory, int32_t, of->lower, of->num_items);
    int32_t *upper = NEW_COPY(self->memory, int32_t, of->upper, of->num_items);
    own->lower = &lower[of->num_items - 1];
    own->upper = &upper[of->num_items - 1];
    of->costs = costs;
    of->lower = lower;
    of->upper = upper;
}

/* Plain sums must be exact, or right to far more digits than the promise. */
static bool has_safe_sums(const model *of, double multiplier, const incumbent *whole) {
    double total = fabs(of->offset) + fabs(multiplier) * of->num_sets, least = INFINITY;
    for (int32_t set = 0; set < of->num_sets; set++) {
        total += fabs(of->costs[set]);
        least = of->costs[set] == 0 ? least : MIN(least, fabs(of->costs[set]));
    }
    return whole->scale.is_integral
               ? total < EXACT_INTEGERS / 4
               : total < 1e4 * MAX(fabs(whole->cutoff), least) && isfinite(whole->cutoff);
}

linker *sp_linker_new(run *owner, arena *memory, const model *of, int32_t link, double multiplier,
                      incumbent *whole) {
    sp_spend(owner, 3 * (int64_t)of->num_sets);
    if (!has_safe_sums(of, multiplier, whole))
        return NULL;
    parts all = sp_find_parts(owner, memory, of, link);
    linker *self = NEW(memory, linker, 1);
    *self = (linker){.owner = owner,
                     .memory = memory,
                     .stand_in = sp_stand_in(memory, of),
                     .sets = all.sets,
                     .list = NEW_ZEROS(memory, part, all.count),
                     .num_parts = all.count,
                     .least_total = of->lower[link],
                     .most_total = MIN(of->upper[link], of->num_sets),
                     .whole = whole,
                     .multiplier =
                         whole->scale.is_integral ? sp_nearest_integer(multiplier) : multiplier,
                     .bound = -INFINITY,
                     .paused_solution = {.memory = memory}};
    for (int32_t label = 0; label < all.count; label++)
        make_part(self, &all, label);
    return self;
}
