/* Each round is a model of its own, with the same sets and some of the items. */
#include "lp/lazy.h"

/* An item is left out at first if it has at most this many sets, and need not be met exactly. */
#define LONGEST_LAZY_ITEM 3
/* They must be this many, and this many times the other rows. */
#define LEAST_LAZY_ITEMS 2000
#define LAZY_ITEMS_PER_ROW 8

/* Returns how many items are lazy. */
static int32_t mark_eager_items(const model *of, int32_t *sizes, bool *is_in) {
    int32_t count = 0;
    for (int32_t entry = 0; entry < sp_num_entries(of); entry++)
        sizes[of->items_of.entries[entry]]++;
    for (int32_t item = 0; item < of->num_items; item++) {
        is_in[item] = sizes[item] > LONGEST_LAZY_ITEM || of->lower[item] == of->upper[item];
        count += !is_in[item];
    }
    return count;
}

/* `row_at` gets the new number of each of the whole model's rows. */
static model *with_items(run *owner, arena *memory, const model *of, const bool *is_in,
                         int32_t *row_at) {
    model *made = NEW_COPY(memory, model, of, 1);
    int32_t *lower = NEW(memory, int32_t, of->num_items),
            *upper = NEW(memory, int32_t, of->num_items), count = 0;
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        if (row < of->num_items) {
            lower[count] = of->lower[row];
            upper[count] = of->upper[row];
        }
        row_at[row] = row >= of->num_items || is_in[row] ? count++ : NO_ITEM;
    }
    int32_t *starts = NEW(memory, int32_t, (int64_t)of->num_sets + 1), filled = starts[0] = 0;
    int32_t *entries = NEW(memory, int32_t, sp_num_entries(of));
    for (int32_t set = 0; set < of->num_sets; starts[++set] = filled)
        FOR_EACH (item, of->items_of, set) {
            entries[filled] = row_at[item];
            filled += row_at[item] != NO_ITEM;
        }
    sp_spend(owner, sp_pass_work(of));
    made->num_items = count - of->limits.count;
    made->num_cuts = 0;
    made->lower = lower;
    made->upper = upper;
    made->items_of = (lists){starts, entries};
    made->bits = (bitsets){0};
    made->origin = NULL;
    return made;
}

/* Returns how many items the levels break. */
static int32_t take_in_broken(run *owner, arena *memory, const model *of, const relaxation *lp,
                              bool *is_in) {
    double *totals = NEW_ZEROS(memory, double, of->num_items);
    int32_t count = 0;
    for (int32_t place = 0; place < lp->num_support; place++)
        FOR_EACH (item, of->items_of, lp->support[place])
            totals[item] += lp->levels[place];
    for (int32_t item = 0; item < of->num_items; item++) {
        bool is_broken = totals[item] < of->lower[item] - WHOLE_TOLERANCE ||
                         totals[item] > of->upper[item] + WHOLE_TOLERANCE;
        count += is_broken && !is_in[item];
        is_in[item] |= is_broken;
    }
    sp_spend(owner, 4 * (int64_t)of->num_items);
    return count;
}

/* `start` is for the whole model, in which the slack of an item that is left out is basic. */
static void save_round(arena *memory, const model *of, const relaxation *lp, const int32_t *row_at,
                       warm_start *start) {
    int32_t size = sp_num_rows(lp->model), *row_of = NEW(memory, int32_t, size);
    sp_relaxation_save(lp, start->basis);
    for (int32_t row = 0, filled = size; row < sp_num_rows(of); row++) {
        start->multipliers[row] = row_at[row] == NO_ITEM ? 0 : lp->prices.multipliers[row_at[row]];
        if (row_at[row] != NO_ITEM) {
            row_of[row_at[row]] = row;
            continue;
        }
        start->basis.members[filled] = ~row;
        start->basis.weights[filled++] = 1;
    }
    for (int32_t position = 0; position < size; position++)
        if (start->basis.members[position] < 0)
            start->basis.members[position] = ~row_of[~start->basis.members[position]];
}

/* Returns whether another round is needed. */
static bool take_round(run *owner, const domain *within, bool *is_in, bool is_first,
                       warm_start *start, int64_t deadline) {
    const model *of = within->model;
    arena *memory = sp_arena_open(owner);
    int32_t *row_at = NEW(memory, int32_t, sp_num_rows(of));
    derived round = {with_items(owner, memory, of, is_in, row_at), row_at, row_at};
    domain same = *within;
    same.model = round.model;
    relaxation *lp = sp_relaxation_new(owner, memory, round.model);
    if (is_first) {
        sp_relaxation_start(lp, &same);
    } else {
        warm_start carried = sp_carry_warm_start(memory, *start, sp_num_rows(of), round);
        sp_relaxation_start_warm(lp, &same, &carried);
    }
    bool is_solved = sp_relaxation_solve(lp, &same, INFINITY, deadline) == LP_SOLVED;
    save_round(memory, of, lp, row_at, start);
    bool goes_on = is_solved && take_in_broken(owner, memory, of, lp, is_in) > 0;
    sp_arena_close(memory);
    return goes_on;
}

bool sp_start_lazily(run *owner, const domain *within, warm_start *start, int64_t deadline) {
    const model *of = within->model;
    if (!sp_use(owner, USE_LAZY_ROWS, of->num_items >= LEAST_LAZY_ITEMS))
        return false;
    arena *memory = sp_arena_open(owner);
    bool *is_in = NEW(memory, bool, of->num_items);
    int32_t num_lazy = mark_eager_items(of, NEW_ZEROS(memory, int32_t, of->num_items), is_in);
    int32_t num_eager = sp_num_rows(of) - num_lazy;
    /* With no other rows, as in a graph, the first round would break them all. */
    bool pays = sp_use(owner, USE_LAZY_ROWS,
                       num_lazy >= LAZY_ITEMS_PER_ROW * (int64_t)num_eager &&
                           num_eager * (int64_t)num_eager >= num_lazy / 4);
    for (bool is_first = true; pays &&
                               take_round(owner, within, is_in, is_first, start, deadline) &&
                               owner->work < deadline;)
        is_first = false;
    sp_arena_close(memory);
    return pays;
}
