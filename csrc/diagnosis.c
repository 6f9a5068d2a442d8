/* A deletion filter that leaves out whole blocks of items while it can. An item whose absence
 * allows a solution is needed in every smaller conflict too, so each is settled once. */
#include "diagnosis.h"

#include "lp/relaxation.h"
#include "schedule.h"

typedef struct filter {
    run *owner;
    model loose; /* with no costs, and limits on the marked items only */
    const model *given;
    int32_t *lower, *upper;
    bool *trial;
} filter;

static void apply_marks(filter *self, const bool *marks) {
    for (int32_t item = 0; item < self->given->num_items; item++) {
        self->lower[item] = marks[item] ? self->given->lower[item] : 0;
        self->upper[item] = marks[item] ? self->given->upper[item] : self->given->num_sets;
    }
}

/* Without the sets that help no item. */
static derived essence_of(filter *self, arena *memory) {
    domain useful = sp_domain_new(memory, &self->loose);
    for (int32_t set = 0; set < self->loose.num_sets; set++) {
        bool helps = false;
        FOR_EACH (item, self->loose.items_of, set)
            helps |= self->lower[item] > 0;
        useful.state[set] = helps ? SET_FREE : SET_OUT;
        sp_spend(self->owner, 5 + sp_length(self->loose.items_of, set));
    }
    sp_compact(&useful);
    return sp_restrict(self->owner, (model_memory){memory, memory}, &useful, NULL);
}

static bool has_solution(filter *self, const bool *marks) {
    arena *memory = sp_arena_open(self->owner);
    apply_marks(self, marks);
    const model *of = essence_of(self, memory).model;
    cost_scale scale = {.unit = 1, .is_integral = true};
    incumbent *best = sp_incumbent_new(self->owner, memory, of, scale, 1);
    sp_solve_model(self->owner, of, best, 1);
    bool has_one = best->best != NULL;
    sp_arena_close(memory);
    return has_one;
}

/* If even the LP has no solution, its ray names few items. Marks those in `trial`. */
static bool mark_ray(filter *self, const bool *marks) {
    arena *memory = sp_arena_open(self->owner);
    apply_marks(self, marks);
    domain all = sp_domain_new(memory, &self->loose);
    relaxation *lp = sp_relaxation_new(self->owner, memory, &self->loose);
    sp_relaxation_start(lp, &all);
    enum { MOST_PASSES = 5000 };
    int64_t deadline = sp_deadline(self->owner, MOST_PASSES * sp_pass_work(&self->loose));
    bool has_ray = sp_relaxation_solve(lp, &all, INFINITY, deadline) == LP_HOPELESS;
    for (int32_t item = 0; item < self->loose.num_items; item++)
        self->trial[item] = marks[item] && lp->prices.multipliers[item] != 0;
    sp_arena_close(memory);
    return has_ray;
}

/* Copies the marks to `trial`, less `count` of them from `first` on. Returns the item after the
 * last that was left out, or -1 if none was. */
static int32_t leave_out(filter *self, const bool *marks, int32_t first, int32_t count) {
    int32_t end = -1;
    COPY(self->trial, marks, self->loose.num_items);
    for (int32_t item = first; item < self->loose.num_items && count > 0; item++) {
        end = marks[item] ? item + 1 : end;
        count -= marks[item];
        self->trial[item] = false;
    }
    return end;
}

void sp_diagnose(run *owner, arena *memory, const model *of, diagnosis *found) {
    int32_t num_items = of->num_items, block = 0;
    filter self = {owner,
                   *of,
                   of,
                   NEW(memory, int32_t, num_items),
                   NEW(memory, int32_t, num_items),
                   NEW(memory, bool, num_items)};
    self.loose.costs = NEW_ZEROS(memory, double, of->num_sets);
    self.loose.lower = self.lower;
    self.loose.upper = self.upper;
    bool *marks = found->marks = NEW(memory, bool, num_items);
    memset(marks, true, (size_t)num_items);
    if (mark_ray(&self, marks))
        COPY(marks, self.trial, num_items);
    else if (has_solution(&self, marks))
        return;
    found->is_known = true;
    for (int32_t item = 0; item < num_items; item++)
        block += marks[item];
    block = block / 2 + 1;
    for (int32_t first = 0, end; (end = leave_out(&self, marks, first, block)) >= 0;) {
        if (!has_solution(&self, self.trial)) {
            COPY(marks, self.trial, num_items);
            block = MIN(block + block / 2 + 1, num_items);
        } else if (block > 1) {
            block /= 2;
        } else {
            first = end;
        }
    }
    found->is_minimal = true;
}
