/* The rounds of solving and pricing. */
#include "lp/relaxation.h"

#include "lp/sifting.h"
#include "lp/volume.h"

/* The deadline is looked at after this many pivots. */
#define PIVOTS_PER_STRETCH 64
/* Dropping sets could undo the last round for ever, so it stops after this many. */
#define ROUNDS_THAT_MAY_DROP 40
/* The penalty for a short item starts at this many typical costs, and grows 16-fold each time. */
#define FIRST_PENALTY 1.0
#define MOST_SOFTENINGS 4
/* Multipliers from subgradient steps save a tall LP most of its pivots. A small LP has few, and
 * for a wide one the steps' passes over all the sets cost more than they save. */
#define LEAST_ITEMS_FOR_STEPS 50
#define MOST_SETS_PER_ITEM_SQUARED 1.5
/* Rough multipliers are a floor under the first duals of unequal limits, so they are cut a bit. */
#define TRUSTED_PART 0.9
#define BOX_GROWTH 1e3
#define LARGEST_BOX 1e13
/* A bound this far below the levels' cost, relatively, has lost more than perturbation explains. */
#define LARGEST_LOSS 1e-4

relaxation *sp_relaxation_new(run *owner, arena *memory, const model *of) {
    relaxation *self = NEW(memory, relaxation, 1);
    *self = (relaxation){.owner = owner,
                         .memory = memory,
                         .model = of,
                         .simplex = sp_simplex_new(owner, memory, of),
                         .rows = sp_lazy_rows_new(owner, memory, of),
                         .prices = sp_prices_new(memory, of),
                         .working_size = sp_working_size(owner, of)};
    return self;
}

/* Rows that the simplex does not hold have no multiplier, so pricing need not see them. */
static domain with_held_rows(const relaxation *self, const domain *within) {
    domain same = *within;
    same.model = self->simplex->model;
    return same;
}

static void price_duals(relaxation *self, const domain *within) {
    domain held = with_held_rows(self, within);
    COPY(self->prices.multipliers, self->simplex->duals.values, self->simplex->size);
    sp_price(self->owner, &held, &self->prices);
    sp_spread_multipliers(&self->rows, self->simplex, self->prices.multipliers);
}

void sp_relaxation_resume(relaxation *self, const domain *within, basis from) {
    self->simplex = sp_choose_rows(&self->rows, self->memory, self->simplex, &from);
    self->working_size = sp_working_size(self->owner, self->simplex->model);
    sp_simplex_load_basis(self->simplex, from.members, from.weights, within);
    price_duals(self, within);
    sp_sift_afresh(self, within);
}

static void read_levels(relaxation *self) {
    const simplex *lp = self->simplex;
    RESERVE(self->memory, self->support, lp->columns.num_sets);
    RESERVE(self->memory, self->levels, lp->columns.num_sets);
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place;
        self->support[self->num_support] = lp->columns.member[variable];
        double level = sp_simplex_value(lp, variable);
        self->num_support +=
            level > PRIMAL_TOLERANCE ||
            (level != 0 && sp_range_of(self->model, lp->columns.member[variable]) >= 0);
    }
    sp_sort_indices(self->support, self->num_support);
    self->value = self->model->offset;
    for (int32_t place = 0; place < self->num_support; place++) {
        int32_t set = self->support[place];
        double level = sp_simplex_value(lp, lp->columns.variable_of[set]);
        self->levels[place] = sp_range_of(self->model, set) < 0 ? MIN(level, 1) : level;
        self->value += self->levels[place] * self->model->costs[set];
        self->num_fractional += sp_is_fractional_at(self, place);
    }
    sp_spend(self->owner, 3 * (int64_t)lp->columns.num_sets + 40 * (int64_t)self->num_support);
}

static bool ray_is_proof(relaxation *self, const domain *within) {
    const simplex *lp = self->simplex;
    for (int32_t row = 0; row < lp->size; row++)
        self->prices.multipliers[row] = lp->ray_sign * lp->step.inverse_row.values[row];
    domain held = with_held_rows(self, within);
    bool is_proof = sp_price_ray(self->owner, &held, &self->prices);
    sp_spread_multipliers(&self->rows, lp, self->prices.multipliers);
    return is_proof;
}

/* Gives up where the simplex has plainly stalled, since a weak bound only costs time. */
static simplex_status pivot_until(relaxation *self, double limit, int64_t deadline) {
    simplex *lp = self->simplex;
    if (self->owner->switches.most_pivots > 0)
        return sp_simplex_solve(lp, limit, self->owner->switches.most_pivots);
    int64_t last =
        lp->iterations + 1000 + (lp->perturbation > 0 ? 100 : 10) * (int64_t)lp->columns.count;
    for (;;) {
        int64_t before = lp->iterations;
        simplex_status status = sp_simplex_solve(lp, limit, PIVOTS_PER_STRETCH);
        if (status != SIMPLEX_UNFINISHED || lp->iterations < before + PIVOTS_PER_STRETCH ||
            lp->iterations > last || self->owner->work >= deadline)
            return status;
    }
}

void sp_relaxation_start(relaxation *self, const domain *within) {
    self->simplex = sp_choose_first_rows(&self->rows, self->memory, self->simplex);
    self->working_size = sp_working_size(self->owner, self->simplex->model);
    domain held = with_held_rows(self, within);
    double num_items = held.model->num_items;
    bool is_tall = num_items >= MAX(LEAST_ITEMS_FOR_STEPS, held.model->limits.count) &&
                   within->num_live <= MOST_SETS_PER_ITEM_SQUARED * num_items * num_items;
    if (sp_use(self->owner, USE_SUBGRADIENT, is_tall))
        sp_approach_duals(self->owner, &held, &self->prices);
    else
        sp_price(self->owner, &held, &self->prices);
    self->is_rough = sp_simplex_start_from(self->simplex, self->prices.multipliers, TRUSTED_PART);
    sp_spread_multipliers(&self->rows, self->simplex, self->prices.multipliers);
    sp_sift_afresh(self, within);
}

void sp_relaxation_start_warm(relaxation *self, const domain *within, const warm_start *from) {
    sp_simplex_start_from(self->simplex, from->multipliers, 0);
    sp_relaxation_resume(self, within, from->basis);
}

/* Puts each loaded variable that is not basic at the end that is nearer to its value in `uses`. */
static void sit_near(relaxation *self, const double *uses) {
    simplex *lp = self->simplex;
    vertex *now = &lp->now;
    vector *slacks = &lp->step.column;
    sp_vector_clear(slacks);
    for (int32_t variable = lp->columns.count - 1; variable >= 0; variable--) {
        int32_t member = lp->columns.member[variable];
        if (member == NO_MEMBER)
            continue;
        double value = member < 0 ? slacks->values[variable] : uses[member];
        if (member >= 0 && value != 0)
            sp_columns_add(&lp->columns, variable, -value, slacks);
        if (now->direction[variable] != 0)
            now->direction[variable] =
                now->upper[variable] - value < value - now->lower[variable] ? -1 : 1;
    }
    sp_simplex_refresh(lp);
}

void sp_relaxation_start_at(relaxation *self, const domain *within, const warm_start *from,
                            const double *uses) {
    simplex *lp = self->simplex;
    sp_simplex_start_from(lp, from->multipliers, 0);
    sp_simplex_load_basis(lp, from->basis.members, from->basis.weights, within);
    int32_t count = 0, *sets = NEW(self->memory, int32_t, within->num_live + lp->size);
    for (int32_t set = 0; set < self->model->num_sets; set++) {
        sets[count] = set;
        count += lp->columns.variable_of[set] || (uses[set] != 0 && within->state[set] != SET_OUT);
    }
    sp_simplex_load(lp, sets, count, within);
    sp_release(self->memory, sets);
    sit_near(self, uses);
    price_duals(self, within);
    sp_sift_afresh(self, within);
}

typedef struct rounds {
    double limit; /* for the simplex's objective */
    int32_t count;
    int32_t num_softenings;
    bool is_soft, has_rebuilt;
} rounds;

static bool has_short_item(const relaxation *self) {
    const model *held = self->simplex->model;
    for (int32_t item = 0; item < held->num_items; item++)
        if (sp_simplex_value(self->simplex, item) > PRIMAL_TOLERANCE - held->lower[item])
            return true;
    return false;
}

/* Returns false if the box is not what holds the simplex back, or can grow no more. */
static bool widen_box(relaxation *self, bool along_ray) {
    simplex *lp = self->simplex;
    if (sp_is_pure(self->model) || lp->box >= LARGEST_BOX ||
        !sp_simplex_leans_on_box(lp, along_ray))
        return false;
    /* Lowered costs can make a ray of no cost into one that improves for ever. */
    bool blames_costs = lp->box > FIRST_BOX && lp->perturbation > 0 && !along_ray;
    lp->box = blames_costs ? FIRST_BOX : lp->box * BOX_GROWTH;
    if (blames_costs)
        sp_simplex_perturb(lp, 0);
    else
        sp_simplex_refresh(lp);
    return true;
}

/* The loaded sets have no solution, but the ray does not prove that of all the live ones.
 * Following rays would add a few useful sets a round, so letting items go short comes first. */
static bool look_for_feasibility(relaxation *self, const domain *within, rounds *state) {
    simplex *lp = self->simplex;
    if (widen_box(self, true))
        return true;
    if (!state->is_soft && state->num_softenings < MOST_SOFTENINGS && lp->model->num_items > 0) {
        sp_simplex_soften(lp, ldexp(FIRST_PENALTY * lp->cost_scale, 4 * state->num_softenings++));
        return state->is_soft = true;
    }
    if (sp_sift_blocking(self, within))
        return true;
    if (state->has_rebuilt && (lp->least_pivot < LEAST_PIVOT || self->model->limits.count == 0))
        return false;
    /* With weights far apart, a tiny entry may be no rounding, but the only way on. */
    lp->least_pivot = state->has_rebuilt ? 1.1 * SINGULAR_PIVOT : LEAST_PIVOT;
    sp_simplex_rebuild(lp);
    return state->has_rebuilt = true;
}

/* Returns false if the levels break no row. */
static bool take_in_rows(relaxation *self, const domain *within, rounds *state) {
    if (!sp_note_broken_rows(&self->rows, self->simplex))
        return false;
    if (state->is_soft)
        sp_simplex_soften(self->simplex, 0);
    state->is_soft = false;
    int64_t started = self->owner->work, counted = self->rows.changing_work;
    sp_relaxation_save(self, self->rows.whole);
    sp_relaxation_resume(self, within, self->rows.whole);
    self->rows.changing_work = counted + self->owner->work - started;
    return true;
}

static lp_status take_rounds(relaxation *self, const domain *within, double cutoff,
                             int64_t deadline, rounds *state) {
    for (;; state->count++) {
        simplex *lp = self->simplex;
        simplex_status status = pivot_until(self, state->limit, deadline);
        sp_simplex_find_duals(lp);
        if (self->is_rough && self->owner->work < deadline) {
            self->is_rough = false;
            sp_simplex_perturb(lp, lp->perturbation);
            continue;
        }
        if (self->is_rough)
            status = SIMPLEX_UNFINISHED;
        if (status == SIMPLEX_INFEASIBLE) {
            /* Before the first solution, and with many sets left out, a proof is too unlikely.
             * With no item to soften, the next sets are found by the ray, so it is priced anyway.
             */
            bool may_prove = self->num_solves > 0 || state->num_softenings > 0 ||
                             lp->columns.num_sets >= within->num_live || lp->model->num_items == 0;
            if (may_prove && ray_is_proof(self, within)) {
                self->prices.bound = INFINITY;
                return LP_HOPELESS;
            }
            if (look_for_feasibility(self, within, state))
                continue;
            status = SIMPLEX_UNFINISHED;
        }
        price_duals(self, within);
        if (self->prices.bound > cutoff)
            return LP_HOPELESS;
        if (status == SIMPLEX_UNFINISHED)
            return self->owner->work >= deadline ? LP_UNFINISHED : LP_STALLED;
        if (sp_sift_improving(self, within, state->count < ROUNDS_THAT_MAY_DROP))
            continue;
        if (status == SIMPLEX_ABOVE_LIMIT) {
            state->limit = INFINITY;
        } else if (take_in_rows(self, within, state) || widen_box(self, false)) {
            continue;
        } else if (state->is_soft && has_short_item(self)) {
            sp_simplex_soften(lp, 0);
            state->is_soft = false;
        } else {
            read_levels(self);
            return LP_SOLVED;
        }
    }
}

static lp_status solve_in_rounds(relaxation *self, const domain *within, double cutoff,
                                 int64_t deadline) {
    /* A little past the cutoff, so that the proved bound is likely to be past it too. */
    rounds state = {.limit = cutoff + 10 * self->simplex->dual_tolerance * self->simplex->size};
    self->num_support = self->num_fractional = 0;
    int64_t started = self->owner->work;
    lp_status status = take_rounds(self, within, cutoff, deadline, &state);
    if (status != LP_UNFINISHED)
        sp_note_solve(&self->rows, self->simplex, self->owner->work - started);
    if (state.is_soft)
        sp_simplex_soften(self->simplex, 0);
    self->simplex->least_pivot = LEAST_PIVOT;
    self->num_solves += status != LP_UNFINISHED;
    return status;
}

lp_status sp_relaxation_sharpen(relaxation *self, const domain *within, double cutoff) {
    double perturbation = self->simplex->perturbation;
    sp_simplex_perturb(self->simplex, 0);
    lp_status status = solve_in_rounds(self, within, cutoff, INT64_MAX);
    sp_simplex_perturb(self->simplex, perturbation);
    return status;
}

lp_status sp_relaxation_solve(relaxation *self, const domain *within, double cutoff,
                              int64_t deadline) {
    sp_sift_follow(self, within);
    lp_status status = solve_in_rounds(self, within, cutoff, deadline);
    /* The levels cost more than the cutoff, so only the perturbation may keep the bound under it.
     */
    double noise = 1e-12 * fabs(self->value);
    bool is_blunt = self->model->ranges.count > 0 &&
                    self->value - self->prices.bound >
                        LARGEST_LOSS * (fabs(self->value) + self->simplex->cost_scale);
    if (status == LP_SOLVED && (self->value > cutoff + noise || is_blunt) &&
        self->simplex->perturbation > 0)
        return sp_relaxation_sharpen(self, within, cutoff);
    return status;
}
