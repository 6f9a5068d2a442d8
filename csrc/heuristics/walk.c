/* The slopes are kept up to date by each move, as most moves change few items' margins. A limit's
 * part in a move depends on its total in every way, so it is worked out when it is asked for. */
#include "heuristics/walk.h"

/* Well within what the incumbent allows a limit that is not whole, and above the drift of sums. */
#define LEEWAY 1e-10

static roster new_roster(arena *memory, int32_t size) {
    roster made = {NEW(memory, int32_t, size), NEW(memory, int32_t, size), 0};
    memset(made.place_of, -1, (size_t)size * sizeof(int32_t));
    return made;
}

static inline void enrol(roster *self, int32_t entry, bool belongs) {
    int32_t place = self->place_of[entry];
    if (belongs && place < 0) {
        self->entries[self->place_of[entry] = self->count++] = entry;
    } else if (!belongs && place >= 0) {
        int32_t last = self->entries[--self->count];
        self->entries[self->place_of[last] = place] = last;
        self->place_of[entry] = -1;
    }
}

static void note_costly(walk *self, int32_t set) {
    double cost = self->model->costs[set], uses = self->uses[set];
    enrol(&self->costly, set,
          cost > 0 ? uses > self->spans[set].least : cost < 0 && uses < self->spans[set].most);
}

static void note_limit(walk *self, int32_t row) {
    const walk_limit *limit = &self->limits[row];
    enrol(&self->broken, self->model->num_items + row,
          MAX(limit->total - limit->upper, limit->lower - limit->total) > limit->leeway);
}

/* What one more set adds to the penalty of an item that `others` sets cover. */
static inline double margin(const walk_item *item, int32_t others) {
    return others < item->lower ? -item->under : others >= item->upper ? item->over : 0;
}

/* Adds to the slopes of an item's sets. `num_chosen` of them are chosen. */
static inline void add_to_slopes(walk *self, int32_t item, int32_t num_chosen, double if_unchosen,
                                 double if_chosen) {
    double *slopes = self->slopes;
    if (num_chosen > 1 && if_chosen != if_unchosen) {
        FOR_EACH (set, self->sets_of, item)
            slopes[set] += self->uses[set] != 0 ? if_chosen : if_unchosen;
        self->owner->work += 10 + 2 * sp_length(self->sets_of, item);
        return;
    }
    if (if_unchosen != 0) {
        FOR_EACH (set, self->sets_of, item)
            slopes[set] += if_unchosen;
        self->owner->work += 10 + sp_length(self->sets_of, item);
    }
    if (num_chosen == 1)
        slopes[self->items[item].chosen] += if_chosen - if_unchosen;
}

/* The set must count as unused meanwhile, so that the items see only the others. */
static void move_in_items(walk *self, int32_t set, bool adds) {
    double slope = self->slopes[set], sign = adds ? 1 : -1;
    FOR_EACH (index, self->model->items_of, set) {
        walk_item *item = &self->items[index];
        int32_t others = item->covered - !adds;
        item->covered = others + adds;
        item->chosen ^= adds ? 0 : set;
        if (others <= item->lower || others + 1 >= item->upper) {
            double present = margin(item, others);
            add_to_slopes(self, index, others, sign * (margin(item, others + 1) - present),
                          sign * (present - margin(item, others - 1)));
            enrol(&self->broken, index, item->covered < item->lower || item->covered > item->upper);
            self->owner->work += 8;
        }
        item->chosen ^= adds ? set : 0;
    }
    self->slopes[set] = slope;
}

void sp_walk_move(walk *self, int32_t set, double step) {
    const model *of = self->model;
    double uses = self->uses[set] + step;
    self->uses[set] = 0;
    move_in_items(self, set, step > 0);
    self->uses[set] = MAX(self->spans[set].least, MIN(uses, self->spans[set].most));
    FOR_EACH_WEIGHT (row, weight, of, set) {
        self->limits[row].total += step * weight;
        note_limit(self, row);
    }
    note_costly(self, set);
    self->moved_at[set] = self->steps;
    self->value += step * of->costs[set];
    sp_spend(self->owner,
             30 + 4 * (int64_t)sp_length(of->items_of, set) + 8 * (int64_t)sp_weights_in(of, set));
}

void sp_walk_weigh(walk *self, int32_t row, double amount) {
    bool is_over = sp_walk_excess(self, row) > 0;
    if (row >= self->model->num_items) {
        walk_limit *limit = &self->limits[row - self->model->num_items];
        *(is_over ? &limit->over : &limit->under) += amount;
        return;
    }
    walk_item *item = &self->items[row];
    *(is_over ? &item->over : &item->under) += amount;
    double change = is_over ? amount : -amount;
    add_to_slopes(self, row, item->covered, change, change);
}

void sp_walk_refresh(walk *self) {
    const model *of = self->model;
    CLEAR(self->slopes, of->num_sets);
    for (int32_t index = 0; index < of->num_items; index++) {
        const walk_item *item = &self->items[index];
        add_to_slopes(self, index, item->covered, margin(item, item->covered),
                      margin(item, item->covered - 1));
        enrol(&self->broken, index, item->covered < item->lower || item->covered > item->upper);
        sp_spend(self->owner, 8);
    }
    for (int32_t row = 0; row < of->limits.count; row++)
        self->limits[row].total = 0;
    self->value = of->offset;
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (self->uses[set] == 0)
            continue;
        self->value += self->uses[set] * of->costs[set];
        FOR_EACH_WEIGHT (row, weight, of, set)
            self->limits[row].total += self->uses[set] * weight;
        sp_spend(self->owner, 10 + 2 * (int64_t)sp_weights_in(of, set));
    }
    for (int32_t row = 0; row < of->limits.count; row++)
        note_limit(self, row);
    sp_spend(self->owner, of->num_sets + 5 * (int64_t)of->limits.count);
}

void sp_walk_offer(walk *self, incumbent *best) {
    if (!(self->value <= best->cutoff))
        return;
    sp_basket_clear(&self->offered);
    for (int32_t set = 0; set < self->model->num_sets; set++)
        if (self->uses[set] != 0)
            sp_basket_add(&self->offered, set, self->uses[set]);
    sp_spend(self->owner, self->model->num_sets);
    sp_offer_uses(best, self->model, sp_basket_view(&self->offered));
}

static void add_limits(walk *self, arena *memory) {
    const model *of = self->model;
    const limit_block *block = &of->limits;
    self->sets_in = sp_transpose(self->owner, memory, block->of_set, of->num_sets, block->count);
    self->weights_in = sp_transpose_weights(memory, block->of_set, block->weights, of->num_sets,
                                            self->sets_in, block->count);
    self->limits = NEW(memory, walk_limit, block->count);
    for (int32_t row = 0; row < block->count; row++) {
        const limit_row *ends = &block->list[row];
        double size = fabs(isfinite(ends->upper) ? ends->upper : ends->lower);
        self->limits[row] = (walk_limit){.lower = ends->lower,
                                         .upper = ends->upper,
                                         .leeway = ends->is_whole ? 0 : LEEWAY * (1 + size)};
    }
}

walk sp_walk_new(run *owner, arena *memory, const model *of) {
    walk self = {.owner = owner,
                 .model = of,
                 .sets_of = sp_sets_of_items(owner, memory, of),
                 .items = NEW(memory, walk_item, of->num_items),
                 .spans = NEW(memory, span, of->num_sets),
                 .uses = NEW(memory, double, of->num_sets),
                 .slopes = NEW(memory, double, of->num_sets),
                 .moved_at = NEW_ZEROS(memory, int64_t, of->num_sets),
                 .broken = new_roster(memory, sp_num_rows(of)),
                 .costly = new_roster(memory, of->num_sets),
                 .offered = {.memory = memory}};
    for (int32_t item = 0; item < of->num_items; item++)
        self.items[item] = (walk_item){.lower = of->lower[item], .upper = of->upper[item]};
    if (of->limits.count > 0)
        add_limits(&self, memory);
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t range = sp_range_of(of, set);
        span uses = self.spans[set] = range < 0 ? (span){0, 1} : of->ranges.spans[range];
        self.uses[set] = MAX(uses.least, MIN(0, uses.most));
        note_costly(&self, set);
    }
    sp_spend(owner, 10 * (int64_t)of->num_sets);
    sp_walk_refresh(&self);
    return self;
}
