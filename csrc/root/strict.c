/* The strict model is made from the incumbent's own, which has no cuts. */
#include "root/strict.h"

#include "model/derive.h"
#include "model/totals.h"

/* A penalty costs this many times what the bound is above the lowest value. */
#define PENALTY_FACTOR 4.0
/* The ceiling is this part of the cheapest penalty above the lowest value. A penalty is at least
 * the second part of that value's terms, so rounding cannot make up the difference. */
#define CEILING_PART 0.9
#define LEAST_PENALTY_PART 1e-6

/* With every set at its cheap end. */
static extreme lowest_value(const domain *all) {
    const model *of = all->model;
    reach value = {.low = {of->offset, fabs(of->offset), 0}};
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0)
            sp_extend_reach(&value, of->costs[set], sp_span(all, set));
    return value.low;
}

static bool is_slack(const domain *all, int32_t set) {
    const model *of = all->model;
    return all->state[set] == SET_FREE && !sp_is_divisible(of, set) &&
           sp_length(of->items_of, set) + sp_weights_in(of, set) == 1;
}

double sp_strict_ceiling(run *owner, const incumbent *best) {
    const model *of = best->model;
    if (sp_is_pure(of) || !isfinite(best->bound))
        return -INFINITY;
    arena *memory = sp_arena_open(owner);
    domain all = sp_domain_new(memory, of);
    extreme lowest = lowest_value(&all);
    double least = MAX(PENALTY_FACTOR * (best->bound - lowest.sum),
                       LEAST_PENALTY_PART * lowest.magnitude),
           cheapest = INFINITY;
    for (int32_t set = 0; set < of->num_sets; set++)
        if (fabs(of->costs[set]) > least && is_slack(&all, set))
            cheapest = MIN(cheapest, fabs(of->costs[set]));
    sp_spend(owner, 10 * (int64_t)of->num_sets);
    sp_arena_close(memory);
    if (lowest.num_infinite > 0 || !isfinite(cheapest))
        return -INFINITY;
    double ceiling = lowest.sum + CEILING_PART * cheapest;
    return best->scale.is_integral ? floor(ceiling) : ceiling;
}

/* Keeps at its cheap end each whole set of which one use would pass the cutoff. Returns NULL if no
 * solution is left. */
static const model *make_strict(run *owner, arena *memory, const incumbent *best) {
    const model *of = best->model;
    domain within = sp_domain_new(memory, of);
    extreme lowest = lowest_value(&within);
    double room = best->cutoff - lowest.sum + LEAST_PENALTY_PART / 100 * lowest.magnitude;
    for (int32_t set = 0; set < of->num_sets; set++) {
        span uses = sp_span(&within, set);
        double end = of->costs[set] > 0 ? uses.least : uses.most;
        if (of->costs[set] != 0 && fabs(of->costs[set]) > room && !sp_is_divisible(of, set))
            sp_narrow(&within, set, (span){end, end});
    }
    if (!sp_propagate(owner, &within))
        return NULL;
    return sp_restrict(owner, (model_memory){memory, memory}, &within, NULL).model;
}

bool sp_search_strictly(root *top, double ceiling, int64_t deadline) {
    incumbent *best = top->best;
    arena *memory = sp_arena_open(top->owner);
    sp_set_ceiling(best, ceiling);
    const model *strict = make_strict(top->owner, memory, best);
    bool is_over = !strict || sp_search_restated(top->owner, strict, best, top->solve, deadline);
    if (is_over)
        sp_raise_bound(best, best->model, INFINITY);
    sp_set_ceiling(best, INFINITY);
    sp_raise_bound(best, best->model, best->bound); /* to a whole value, if they all are */
    sp_arena_close(memory);
    return is_over;
}

progress sp_finish_strictly(root *top, whole_solver solve, int32_t threads) {
    arena *memory = sp_arena_open(top->owner);
    const model *strict = make_strict(top->owner, memory, top->best);
    if (strict && !sp_solve_restated(top->owner, strict, top->best, solve, threads))
        solve(top->owner, strict, top->best, threads);
    sp_arena_close(memory);
    return FINISHED;
}
