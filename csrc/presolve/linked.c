/* With the link's multiplier taken out of the costs, the parts' own optima add up to a bound. A
 * number of sets matters to a part only if it costs less than the gap more than that part's
 * optimum. */
#include "presolve/linked.h"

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
} part;

typedef struct linker {
    run *owner;
    arena *memory;
    parts all;
    incumbent *whole;
    subsolver solve;
    int64_t deadline;
    double multiplier, leeway;
    part *list;
    bool is_late;
} linker;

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

/* Adds the best solution with from `least` to `most` of the link's sets. Returns how many it has,
 * or -1 if there is none within the cutoff. */
static int32_t add_option(linker *self, part *own, int32_t least, int32_t most, double cutoff) {
    arena *scratch = sp_arena_open(self->owner);
    *own->lower = least;
    *own->upper = most;
    incumbent *best = sp_part_incumbent(self->owner, scratch, &own->model, self->whole->scale);
    best->cutoff = best->true_cutoff = cutoff;
    self->is_late = self->is_late || !self->solve(self->owner, &own->model, best, self->deadline);
    option found = {-1, 0, {0}};
    if (best->best && !self->is_late) {
        selection chosen = best->best->chosen;
        found = (option){
            0, best->best->value,
            sp_store_selection(chosen, sp_allocate(self->memory, 1, sp_selection_bytes(chosen)))};
        for (int32_t place = 0; place < chosen.count; place++)
            found.count += holds_link(&own->model, chosen.sets[place]);
        RESERVE(self->memory, own->options, own->num_options + 1)[own->num_options] = found;
        own->num_options++;
        self->leeway += found.value - sp_true_bound(best);
    }
    sp_arena_close(scratch);
    return found.count;
}

/* Returns false if the part has no solution, or if it is late. */
static bool begin_part(linker *self, int32_t label) {
    part *own = &self->list[label];
    model *of = &own->model;
    *of = sp_extract_part(self->owner, self->memory, &self->all, label);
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
    return add_option(self, own, 0, of->num_sets, INFINITY) >= 0;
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
static int32_t fill_table(linker *self, int32_t width, int32_t *picks) {
    double *values = NEW(self->memory, double, width), *next = NEW(self->memory, double, width);
    for (int32_t total = 0; total < width; total++)
        values[total] = total == 0 ? 0 : (double)INFINITY;
    for (int32_t label = 0; label < self->all.count; label++) {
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
    for (int32_t total = self->all.model->lower[self->all.link]; total < width; total++) {
        values[total] += self->multiplier * total;
        best = isfinite(values[total]) && (best < 0 || values[total] < values[best]) ? total : best;
    }
    return best;
}

static void offer_best_mix(linker *self) {
    const model *of = self->all.model;
    int32_t width = MIN(of->upper[self->all.link], of->num_sets) + 1;
    int32_t *picks = NEW(self->memory, int32_t, (int64_t)width * self->all.count);
    int32_t total = fill_table(self, width, picks);
    basket chosen = {.memory = self->memory};
    if (total < 0)
        return;
    for (int32_t label = self->all.count - 1; label >= 0; label--) {
        const option *picked = &self->list[label].options[picks[(int64_t)label * width + total]];
        for (int32_t place = 0; place < picked->chosen.count; place++)
            sp_basket_add(&chosen, sp_list(self->all.sets, label)[picked->chosen.sets[place]], 1);
        total -= picked->count;
    }
    sp_offer_uses(self->whole, of, sp_basket_view(&chosen));
    sp_release(self->memory, picks);
}

static void solve_parts(linker *self) {
    const model *of = self->all.model;
    double bound = of->offset + self->multiplier *
                                    (self->multiplier > 0 ? of->lower : of->upper)[self->all.link];
    double magnitude = fabs(of->offset) + fabs(bound);
    for (int32_t label = 0; label < self->all.count; label++) {
        if (!begin_part(self, label))
            return;
        bound += self->list[label].options[0].value;
        magnitude += fabs(self->list[label].options[0].value);
    }
    offer_best_mix(self);
    double gap = self->whole->cutoff - bound + self->leeway +
                 (self->whole->scale.is_integral ? 0 : 1e-13 * magnitude);
    for (int32_t label = 0; label < self->all.count && gap >= 0 && !self->is_late; label++)
        add_other_options(self, &self->list[label], gap);
    offer_best_mix(self);
}

bool sp_solve_linked(run *owner, const model *of, int32_t link, double multiplier, incumbent *whole,
                     subsolver solve, int64_t deadline) {
    arena *memory = sp_arena_open(owner);
    double total = fabs(of->offset) + fabs(multiplier) * of->num_sets, least = INFINITY;
    for (int32_t set = 0; set < of->num_sets; set++) {
        total += fabs(of->costs[set]);
        least = of->costs[set] == 0 ? least : MIN(least, fabs(of->costs[set]));
    }
    /* Plain sums must be exact, or right to far more digits than the promise. */
    bool is_safe = whole->scale.is_integral
                       ? total < EXACT_INTEGERS / 4
                       : total < 1e4 * MAX(fabs(whole->cutoff), least) && isfinite(whole->cutoff);
    linker self = {owner,
                   memory,
                   sp_find_parts(owner, memory, of, link),
                   whole,
                   solve,
                   deadline,
                   whole->scale.is_integral ? sp_nearest_integer(multiplier) : multiplier,
                   0,
                   NULL,
                   !is_safe};
    self.list = NEW_ZEROS(memory, part, self.all.count);
    if (is_safe)
        solve_parts(&self);
    whole->leeway += self.is_late || of->is_partial ? 0 : self.leeway;
    sp_arena_close(memory);
    return !self.is_late;
}
