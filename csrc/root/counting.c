/* Trying one side of the count as a cut, and keeping the other. */
#include "root/counting.h"

#include "cuts/adding.h"
#include "model/witness.h"

/* The costs must all be within this part of the first. */
#define WIDEST_SPREAD 0.2
#define LEAST_FRACTION 0.01

/* With equal costs, rounding the bound does the same. */
static bool has_fixed_charge(const model *of) {
    bool differs = false;
    for (int32_t set = 0; set < of->num_sets; set++) {
        if (fabs(of->costs[set] - of->costs[0]) > WIDEST_SPREAD * fabs(of->costs[0]))
            return false;
        differs |= of->costs[set] != of->costs[0];
    }
    return differs;
}

/* The model in which `sign` times the number of sets is at most `upper`. */
static derived with_count(root *self, model_memory memory, double sign, double upper) {
    arena *scratch = sp_arena_open(self->owner);
    cut count = {NEW(scratch, row_term, self->model->num_sets), self->model->num_sets, upper, 0};
    for (int32_t set = 0; set < count.count; set++)
        count.terms[set] = (row_term){set, sign};
    derived made = sp_with_cuts(self->owner, memory, self->model, NULL, NO_SUBSETS, &count, 1);
    made.model->num_cuts = made.model->limits.num_cuts = 0;
    sp_arena_close(scratch);
    return made;
}

static bool is_hopeless(root *self, double sign, double upper) {
    arena *memory = sp_arena_open(self->owner);
    derived tried = with_count(self, (model_memory){memory, memory}, sign, upper);
    warm_start start = sp_carry_warm_start(memory, self->start, sp_num_rows(self->model), tried);
    domain within = self->domain;
    within.model = tried.model;
    relaxation *lp = sp_relaxation_new(self->owner, memory, tried.model);
    sp_relaxation_start_warm(lp, &within, &start);
    /* No dearer than all that has been done so far. */
    int64_t deadline = sp_root_deadline(self, (double)self->owner->work + 1e6);
    bool is_so = sp_relaxation_solve(lp, &within, self->best->cutoff, deadline) == LP_HOPELESS;
    sp_arena_close(memory);
    return is_so;
}

progress sp_round_count(root *self) {
    const model *of = self->model;
    if (self->status != LP_SOLVED ||
        of->num_cuts + of->limits.num_cuts + of->ranges.num_divisible > 0 ||
        !sp_use(self->owner, USE_COUNT_ROUNDING, has_fixed_charge(of)))
        return STILL_OPEN;
    double sign = of->costs[0] < 0 ? -1 : 1, count = 0;
    for (int32_t place = 0; place < self->lp->num_support; place++)
        count += sign * self->lp->levels[place];
    if (MIN(count - floor(count), ceil(count) - count) < LEAST_FRACTION ||
        !is_hopeless(self, sign, floor(count)))
        return STILL_OPEN;
    model_memory next = {self->memory.lasting, sp_arena_open(self->owner)};
    derived made = with_count(self, next, -sign, -ceil(count));
    if (of->witness &&
        (!sp_holds_witness(&self->domain) || sp_witness_value(of) > self->best->cutoff))
        made.model->witness = NULL;
    sp_check_witness_fits(self->owner, made.model, "rounding the count lost the witness");
    sp_root_move(self, made, next.bulk);
    return sp_root_relax(self, self->deadline);
}
