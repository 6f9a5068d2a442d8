/* Changing the rows means a new simplex, which costs about as much as going to another node. So
 * rows are kept for longer whenever changes take too much of the work. */
#include "lp/lazy_rows.h"

#include "model/some_rows.h"

/* Rows are left out only if that leaves at most this part of them, and saves this many. */
#define MOST_HELD_PART 0.5
#define LEAST_ROWS_SAVED 60
/* The simplex is replaced for fewer rows once only this part of its own is needed. */
#define PART_LEFT_TO_SHED 0.6
#define FIRST_PATIENCE 20
#define MOST_CHANGING_PART 0.2
/* With no basis to go by, an item is left out if it has at most this many sets. They must be this
 * many, and this many times the other rows. */
#define LONGEST_LAZY_ITEM 3
#define LEAST_LAZY_ITEMS 2000
#define LAZY_ITEMS_PER_ROW 8
#define ALWAYS INT64_MAX
#define NEVER INT64_MIN

/* The levels of divisible sets are refined within the simplex, which needs their limits. */
static bool may_go(const model *of, int32_t row) {
    span ends = sp_row_ends(of, row);
    return ends.least != ends.most && (row < of->num_items || of->ranges.num_divisible == 0 ||
                                       of->limits.list[row - of->num_items].is_whole);
}

static bool pays_to_hold(const lazy_rows *self, int32_t num_held) {
    int32_t num_rows = sp_num_rows(self->model);
    return sp_use(self->owner, USE_LAZY_ROWS,
                  num_held <= MIN(MOST_HELD_PART * num_rows, num_rows - LEAST_ROWS_SAVED));
}

lazy_rows sp_lazy_rows_new(run *owner, arena *memory, const model *of) {
    int32_t num_rows = sp_num_rows(of), num_kept = 0;
    lazy_rows self = {.owner = owner, .model = of};
    for (int32_t row = 0; row < num_rows; row++)
        num_kept += !may_go(of, row);
    if (!(self.is_used = pays_to_hold(&self, num_kept)))
        return self;
    self.patience = sp_forced(owner, USE_LAZY_ROWS) ? 1 : FIRST_PATIENCE;
    self.needed_at = NEW(memory, int64_t, num_rows);
    self.row_of = NEW(memory, int32_t, num_rows);
    self.row_at = NEW(memory, int32_t, num_rows);
    for (int32_t row = 0; row < num_rows; row++) {
        self.needed_at[row] = may_go(of, row) ? NEVER : ALWAYS;
        self.row_of[row] = self.row_at[row] = row;
    }
    self.totals = sp_vector_new(memory, num_rows);
    self.whole = (basis){NEW(memory, int32_t, num_rows), NEW(memory, float, num_rows)};
    self.held = (basis){NEW(memory, int32_t, num_rows), NEW(memory, float, num_rows)};
    return self;
}

static void need(lazy_rows *self, int32_t row) {
    self->needed_at[row] = MAX(self->needed_at[row], self->num_solves);
}

void sp_carry_needs(lazy_rows *self, const lazy_rows *from, const int32_t *row_at) {
    if (!self->is_used || !from->is_used)
        return;
    self->num_solves = from->num_solves;
    self->patience = from->patience;
    self->changing_work = from->changing_work;
    self->solving_work = from->solving_work;
    for (int32_t row = 0; row < sp_num_rows(self->model); row++)
        need(self, row);
    for (int32_t row = 0; row < sp_num_rows(from->model); row++)
        if (row_at[row] != NO_ITEM)
            self->needed_at[row_at[row]] = from->needed_at[row];
}

static bool is_needed(const lazy_rows *self, int32_t row) {
    return self->needed_at[row] >= self->num_solves - self->patience;
}

static simplex *replace(lazy_rows *self, arena *parent, const simplex *old, bool holds_all) {
    const model *of = self->model;
    arena *memory = sp_arena_open_within(parent);
    int32_t *was_at = NEW_COPY(memory, int32_t, self->row_at, sp_num_rows(of)), size = 0;
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        self->row_of[size] = row;
        self->row_at[row] = holds_all || is_needed(self, row) ? size++ : NO_ITEM;
    }
    simplex *made = sp_simplex_new(
        self->owner, memory, holds_all ? of : sp_with_rows(self->owner, memory, of, self->row_at));
    made->cost_scale = old->cost_scale;
    made->ignores_fixed = old->ignores_fixed;
    made->box = old->box;
    sp_simplex_set_perturbation(made, old->perturbation);
    for (int32_t row = 0; row < size; row++)
        if (made->now.lower[row] == made->now.upper[row] && was_at[self->row_of[row]] != NO_ITEM)
            made->now.cost[row] = old->now.cost[was_at[self->row_of[row]]];
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = memory;
    return made;
}

simplex *sp_choose_first_rows(lazy_rows *self, arena *memory, simplex *lp) {
    const model *of = self->model;
    if (!self->is_used || !sp_use(self->owner, USE_LAZY_ROWS, of->num_items >= LEAST_LAZY_ITEMS))
        return lp;
    int32_t *sizes = NEW_ZEROS(memory, int32_t, of->num_items);
    int64_t num_lazy = 0;
    for (int32_t entry = 0; entry < sp_num_entries(of); entry++)
        sizes[of->items_of.entries[entry]]++;
    for (int32_t item = 0; item < of->num_items; item++)
        num_lazy += sizes[item] <= LONGEST_LAZY_ITEM && may_go(of, item);
    int64_t num_eager = sp_num_rows(of) - num_lazy;
    /* With no other rows, as in a graph, the first levels would break them all. */
    bool pays = num_lazy >= LAZY_ITEMS_PER_ROW * num_eager && num_eager * num_eager >= num_lazy / 4;
    for (int32_t row = 0; pays && row < sp_num_rows(of); row++)
        if (row >= of->num_items || sizes[row] > LONGEST_LAZY_ITEM)
            need(self, row);
    sp_release(memory, sizes);
    return sp_use(self->owner, USE_LAZY_ROWS, pays) ? replace(self, memory, lp, false) : lp;
}

static void need_binding_rows(lazy_rows *self, basis from) {
    int32_t num_rows = sp_num_rows(self->model);
    double *is_slack = self->totals.values;
    for (int32_t position = 0; position < num_rows; position++)
        if (from.members[position] < 0)
            is_slack[~from.members[position]] = 1;
    for (int32_t row = 0; row < num_rows; row++)
        if (is_slack[row] == 0)
            need(self, row);
    CLEAR(is_slack, num_rows);
}

/* A slack that is listed twice may leave places to fill. */
static basis held_part(lazy_rows *self, basis from, int32_t size) {
    int32_t count = 0;
    for (int32_t position = 0; position < sp_num_rows(self->model); position++) {
        int32_t member = from.members[position];
        self->held.members[count] = member < 0 ? ~self->row_at[~member] : member;
        self->held.weights[count] = from.weights ? from.weights[position] : 1;
        count += member >= 0 || self->row_at[~member] != NO_ITEM;
    }
    for (; count < size; count++) {
        self->held.members[count] = ~0;
        self->held.weights[count] = 1;
    }
    return self->held;
}

simplex *sp_choose_rows(lazy_rows *self, arena *memory, simplex *lp, basis *from) {
    if (!self->is_used)
        return lp;
    int32_t num_rows = sp_num_rows(self->model), num_needed = 0, num_missing = 0;
    need_binding_rows(self, *from);
    for (int32_t row = 0; row < num_rows; row++) {
        num_needed += is_needed(self, row);
        num_missing += self->needed_at[row] >= self->num_solves && self->row_at[row] == NO_ITEM;
    }
    sp_spend(self->owner, 5 * (int64_t)num_rows);
    bool pays = pays_to_hold(self, num_needed);
    if (num_missing > 0 || (pays && num_needed <= PART_LEFT_TO_SHED * lp->size)) {
        int64_t started = self->owner->work;
        lp = replace(self, memory, lp, !pays);
        self->changing_work += self->owner->work - started;
    }
    *from = held_part(self, *from, lp->size);
    return lp;
}

bool sp_note_broken_rows(lazy_rows *self, const simplex *lp) {
    const model *of = self->model;
    int32_t num_rows = sp_num_rows(of), num_broken = 0;
    if (lp->size == num_rows)
        return false;
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place, set = lp->columns.member[variable];
        double level = sp_simplex_value(lp, variable);
        if (level == 0)
            continue;
        sp_vector_add_set(&self->totals, of, set, level);
        sp_spend(self->owner, 2 * ((int64_t)sp_length(of->items_of, set) + sp_weights_in(of, set)));
    }
    for (int32_t row = 0; row < num_rows; row++) {
        span ends = sp_row_ends(of, row);
        double total = self->totals.values[row];
        if (MAX(ends.least - total, total - ends.most) > PRIMAL_TOLERANCE &&
            self->row_at[row] == NO_ITEM) {
            need(self, row);
            num_broken++;
        }
    }
    sp_vector_clear(&self->totals);
    sp_spend(self->owner, 2 * ((int64_t)num_rows + lp->columns.num_sets));
    return num_broken > 0;
}

void sp_note_solve(lazy_rows *self, const simplex *lp, int64_t work) {
    if (!self->is_used)
        return;
    for (int32_t row = 0; row < lp->size; row++)
        if (lp->now.position[row] < 0)
            need(self, self->row_of[row]);
    self->solving_work += work;
    if (++self->num_solves % self->patience != 0 || sp_forced(self->owner, USE_LAZY_ROWS))
        return;
    if ((double)self->changing_work > MOST_CHANGING_PART * (double)self->solving_work)
        self->patience *= 2;
    self->changing_work = self->solving_work = 0;
}

void sp_spread_basis(const lazy_rows *self, const simplex *lp, basis spread) {
    int32_t num_rows = sp_num_rows(self->model), filled = lp->size;
    if (filled == num_rows)
        return;
    for (int32_t position = 0; position < lp->size; position++)
        if (spread.members[position] < 0)
            spread.members[position] = ~self->row_of[~spread.members[position]];
    for (int32_t row = 0; filled < num_rows; row++) {
        spread.members[filled] = ~row;
        filled += self->row_at[row] == NO_ITEM;
    }
    for (int32_t position = lp->size; spread.weights && position < num_rows; position++)
        spread.weights[position] = 1;
}

void sp_spread_multipliers(const lazy_rows *self, const simplex *lp, double *multipliers) {
    int32_t num_rows = sp_num_rows(self->model);
    if (lp->size == num_rows)
        return;
    CLEAR(multipliers + lp->size, num_rows - lp->size);
    for (int32_t row = lp->size - 1; row >= 0; row--) {
        double multiplier = multipliers[row];
        multipliers[row] = 0;
        multipliers[self->row_of[row]] = multiplier;
    }
}
