/* A limit over sets that are used 0 or 1 times is a knapsack, once those of negative weight are
 * complemented. A cover is a choice of them that does not fit, so not all of it can be chosen. The
 * others are then lifted into that cut one by one, each with the largest weight that a table of the
 * lightest choices allows (Gu, Nemhauser and Savelsbergh). */
#include "cuts/separators.h"

/* The table has a place for each total of the cut's weights, up to this. */
#define LONGEST_TABLE 1024
#define MOST_FRACTIONS 64

typedef struct load {
    int32_t set;
    bool is_complemented;
    double weight, level;
    int32_t worth; /* its weight in the cut */
} load;

typedef struct knapsack {
    cut_list *found;
    load *loads;
    int32_t count;
    double room; /* with the loads at level 1 inside, until they are lifted */
    ranked *order;
    row_term *terms;
    double lightest[LONGEST_TABLE + 1]; /* for each worth, the least weight that has as much */
    int32_t table_end, most_worth;      /* the last place in use, and the cut's end */
} knapsack;

/* Returns false if a set with a range leaves no finite room, or sums might round. */
static bool fill(knapsack *self, whole_rows rows, int32_t row, double sign, double end) {
    const domain *within = self->found->within;
    double magnitude = fabs(end);
    self->count = 0;
    self->room = sign * end;
    FOR_EACH_TERM (part, rows, row) {
        span uses = sp_span(within, part->set);
        double weight = sign * part->weight, level = self->found->levels[part->set];
        double least = weight * (weight > 0 ? floor(uses.least) : ceil(uses.most));
        self->room -= least;
        magnitude += fabs(least) + fabs(weight);
        if (uses.least == 0 && uses.most == 1 && !sp_is_divisible(within->model, part->set))
            self->loads[self->count++] =
                (load){part->set, weight < 0, fabs(weight), weight < 0 ? 1 - level : level, 0};
    }
    self->room = floor(self->room);
    sp_spend(self->found->owner, 10 * (int64_t)(rows.starts[row + 1] - rows.starts[row]));
    return magnitude < EXACT_INTEGERS / 4;
}

static void enter(knapsack *self, load *added, int32_t worth) {
    added->worth = worth;
    if (worth == 0)
        return;
    int32_t end = MIN(self->table_end + worth, LONGEST_TABLE);
    for (int32_t place = end; place > 0; place--) {
        double with = added->weight + self->lightest[MAX(place - worth, 0)];
        self->lightest[place] = place > self->table_end ? with : MIN(self->lightest[place], with);
    }
    self->table_end = end;
    sp_spend(self->found->owner, 10 + 2 * (int64_t)end);
}

/* The most worth that fits in `room`, or -1 if not even nothing does. */
static int32_t best_within(const knapsack *self, double room) {
    int32_t low = -1, high = self->table_end;
    while (low < high) {
        int32_t middle = (low + high + 1) / 2;
        low = self->lightest[middle] <= room ? middle : low;
        high = self->lightest[middle] <= room ? high : middle - 1;
    }
    return low;
}

static void lift_up(knapsack *self, load *lifted) {
    int32_t best = best_within(self, self->room - lifted->weight);
    enter(self, lifted, self->most_worth - MAX(best, 0));
}

/* Returns false if the table is too short to tell. */
static bool lift_down(knapsack *self, load *lifted) {
    self->room += lifted->weight;
    int32_t best = MAX(best_within(self, self->room), self->most_worth),
            worth = best - self->most_worth;
    self->most_worth = best;
    enter(self, lifted, worth);
    return best < LONGEST_TABLE;
}

/* Takes the first of the fractions that do not fit together, less any that can be spared, and
 * returns how many there were. Those get a worth of 1. */
static int32_t choose_cover(knapsack *self, const ranked *fractions, int32_t count) {
    double excess = -self->room;
    int32_t end = 0;
    for (; end < count && excess <= 0; end++)
        excess += self->loads[fractions[end].index].weight;
    self->table_end = 0;
    self->lightest[0] = 0;
    self->most_worth = -1;
    for (int32_t place = end - 1; place >= 0 && excess > 0; place--) {
        load *member = &self->loads[fractions[place].index];
        if (member->weight < excess) {
            excess -= member->weight;
        } else {
            enter(self, member, 1);
            self->most_worth++;
        }
    }
    return self->most_worth + 1;
}

static void propose(knapsack *self) {
    double upper = self->most_worth;
    for (int32_t place = 0; place < self->count; place++) {
        const load *part = &self->loads[place];
        self->terms[place] =
            (row_term){part->set, part->is_complemented ? -part->worth : part->worth};
        upper -= part->is_complemented ? part->worth : 0;
    }
    sp_propose_cut(self->found, self->terms, self->count, upper);
}

/* `order` has the fractions, then the loads at 1, then those at 0. */
static void cut_by_cover(knapsack *self, int32_t num_fractions, int32_t num_used) {
    for (int32_t place = 0; place < self->count; place++)
        self->loads[place].worth = 0;
    for (int32_t place = num_fractions; place < num_used; place++)
        self->room -= self->loads[self->order[place].index].weight;
    if (self->room < 0 || choose_cover(self, self->order, num_fractions) == 0)
        return;
    double total = 0;
    for (int32_t place = 0; place < num_fractions; place++) {
        load *part = &self->loads[self->order[place].index];
        if (part->worth == 0)
            lift_up(self, part);
        total += part->worth * part->level;
    }
    if (total <= self->most_worth + 1e-3)
        return;
    for (int32_t place = num_fractions; place < num_used; place++)
        if (!lift_down(self, &self->loads[self->order[place].index]))
            return;
    for (int32_t place = num_used; place < self->count; place++)
        lift_up(self, &self->loads[self->order[place].index]);
    propose(self);
}

/* Within each of the three groups: high levels, or else small reduced costs, first. */
static void cut_knapsack(knapsack *self, const prices *priced) {
    int32_t num_fractions = 0, num_used = 0;
    for (int32_t place = 0; place < self->count; place++) {
        num_fractions += sp_is_fractional(self->loads[place].level);
        num_used += self->loads[place].level > WHOLE_TOLERANCE;
    }
    if (num_fractions == 0 || num_fractions > MOST_FRACTIONS)
        return;
    for (int32_t place = 0; place < self->count; place++) {
        const load *part = &self->loads[place];
        double cost = fabs(priced->reduced[part->set]);
        double key = sp_is_fractional(part->level)
                         ? -part->level
                         : (part->level > 0.5 ? 1 : 3) + cost / (1 + cost);
        self->order[place] = (ranked){key, place};
    }
    sp_sort(self->found->owner, self->order, self->count);
    double room = self->room;
    cut_by_cover(self, num_fractions, num_used);
    if (num_fractions == 1)
        return;
    /* Once more, with heavy loads first. */
    for (int32_t place = 0; place < num_fractions; place++) {
        const load *part = &self->loads[self->order[place].index];
        self->order[place].key = (1 - part->level) / part->weight;
    }
    sp_sort(self->found->owner, self->order, num_fractions);
    self->room = room;
    cut_by_cover(self, num_fractions, num_used);
}

void sp_find_cover_cuts(cut_list *found, whole_rows rows, const prices *priced) {
    const model *of = found->within->model;
    knapsack *self = NEW(found->memory, knapsack, 1);
    *self = (knapsack){.found = found,
                       .loads = NEW(found->memory, load, of->num_sets),
                       .order = NEW(found->memory, ranked, of->num_sets),
                       .terms = NEW(found->memory, row_term, of->num_sets)};
    for (int32_t row = of->num_items; row < sp_num_rows(of) - of->limits.num_cuts; row++) {
        span ends = sp_row_ends(of, row);
        double grain = sp_grain_of(of, row);
        if (grain > 0 && fill(self, rows, row, 1, ends.most / grain))
            cut_knapsack(self, priced);
        if (grain > 0 && fill(self, rows, row, -1, ends.least / grain))
            cut_knapsack(self, priced);
    }
}
