/* A deletion filter that leaves out whole blocks of rows while it can. A row whose absence allows a
 * solution is needed in every smaller conflict too, so each is settled once. */
#include "diagnosis.h"

#include "lp/relaxation.h"
#include "schedule.h"

typedef struct filter {
    run *owner;
    model loose; /* with no costs, and ends on the marked rows only */
    const model *given;
    int32_t *lower, *upper;
    limit_row *limits;
    bool *trial;
    diagnosis *found;
} filter;

static void apply_marks(filter *self, const bool *marks) {
    for (int32_t item = 0; item < self->given->num_items; item++) {
        self->lower[item] = marks[item] ? self->given->lower[item] : 0;
        self->upper[item] = marks[item] ? self->given->upper[item] : self->given->num_sets;
    }
    for (int32_t row = 0; row < self->given->limits.count; row++) {
        self->limits[row] = self->given->limits.list[row];
        self->limits[row].lower =
            marks[self->given->num_items + row] ? self->limits[row].lower : (double)-INFINITY;
        self->limits[row].upper =
            marks[self->given->num_items + row] ? self->limits[row].upper : (double)INFINITY;
    }
}

/* Without the sets that help no row; NULL if it plainly has no solution. */
static const model *essence_of(filter *self, arena *memory) {
    domain useful = sp_domain_new(memory, &self->loose);
    for (int32_t set = 0; set < self->loose.num_sets; set++) {
        bool helps = !sp_is_pure_set(&self->loose, set);
        FOR_EACH (item, self->loose.items_of, set)
            helps |= self->lower[item] > 0;
        if (!helps && useful.state[set] == SET_FREE)
            useful.state[set] = SET_OUT;
        sp_spend(self->owner, 5 + sp_length(self->loose.items_of, set));
    }
    if (!sp_propagate(self->owner, &useful))
        return NULL;
    return sp_restrict(self->owner, (model_memory){memory, memory}, &useful, NULL).model;
}

/* False only with proof. */
static bool may_have_solution(filter *self, const bool *marks) {
    arena *memory = sp_arena_open(self->owner);
    apply_marks(self, marks);
    const model *of = essence_of(self, memory);
    bool may_have = false;
    if (of) {
        cost_scale scale = {.unit = 1, .is_integral = true};
        incumbent *best = sp_incumbent_new(self->owner, memory, of, scale, 1);
        sp_solve_model(self->owner, of, best, 1);
        may_have = best->best || best->doubt < (double)INFINITY;
        self->found->is_doubtful |= may_have && !best->best;
    }
    sp_arena_close(memory);
    return may_have;
}

/* If even the LP has no solution, its ray names few rows. Marks those in `trial`. */
static bool mark_ray(filter *self, const bool *marks) {
    arena *memory = sp_arena_open(self->owner);
    apply_marks(self, marks);
    domain all = sp_domain_new(memory, &self->loose);
    relaxation *lp = sp_relaxation_new(self->owner, memory, &self->loose);
    sp_relaxation_start(lp, &all);
    enum { MOST_PASSES = 5000 };
    int64_t deadline = sp_deadline(self->owner, MOST_PASSES * sp_pass_work(&self->loose));
    bool has_ray = sp_relaxation_solve(lp, &all, INFINITY, deadline) == LP_HOPELESS;
    for (int32_t row = 0; row < sp_num_rows(&self->loose); row++)
        self->trial[row] = marks[row] && lp->prices.multipliers[row] != 0;
    sp_arena_close(memory);
    return has_ray;
}

/* Copies the marks to `trial`, less `count` of them from `first` on. Returns the row after the
 * last that was left out, or -1 if none was. */
static int32_t leave_out(filter *self, const bool *marks, int32_t first, int32_t count) {
    int32_t end = -1;
    COPY(self->trial, marks, sp_num_rows(&self->loose));
    for (int32_t row = first; row < sp_num_rows(&self->loose) && count > 0; row++) {
        end = marks[row] ? row + 1 : end;
        count -= marks[row];
        self->trial[row] = false;
    }
    return end;
}

void sp_diagnose(run *owner, arena *memory, const model *of, diagnosis *found) {
    int32_t num_rows = sp_num_rows(of), block = 0;
    filter self = {owner,
                   *of,
                   of,
                   NEW(memory, int32_t, num_rows),
                   NEW(memory, int32_t, num_rows),
                   NEW(memory, limit_row, of->limits.count),
                   NEW(memory, bool, num_rows),
                   found};
    self.loose.costs = NEW_ZEROS(memory, double, of->num_sets);
    self.loose.lower = self.lower;
    self.loose.upper = self.upper;
    self.loose.limits.list = self.limits;
    bool *marks = found->marks = NEW(memory, bool, num_rows);
    memset(marks, true, (size_t)num_rows);
    if (mark_ray(&self, marks))
        COPY(marks, self.trial, num_rows);
    else if (may_have_solution(&self, marks))
        return;
    found->is_known = true;
    for (int32_t row = 0; row < num_rows; row++)
        block += marks[row];
    block = block / 2 + 1;
    for (int32_t first = 0, end; (end = leave_out(&self, marks, first, block)) >= 0;) {
        if (!may_have_solution(&self, self.trial)) {
            COPY(marks, self.trial, num_rows);
            block = MIN(block + block / 2 + 1, num_rows);
        } else if (block > 1) {
            block /= 2;
        } else {
            first = end;
        }
    }
    found->is_minimal = !found->is_doubtful;
}
