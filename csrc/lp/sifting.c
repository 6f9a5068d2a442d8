/* Sifting. A pivot costs as much as the loaded sets are many, and most sets of a wide problem are
 * never close to entering the basis. */
#include "lp/sifting.h"

/* The working size. A basis needs a few sets to choose from for each item, and a small LP can hold
 * more, as its pivots cost little beside a round. */
#define LEAST_WORKING_SETS 220
#define WORKING_SETS_PER_ITEM 3.0
/* Leaving out only a few sets would save less than the further rounds cost. */
#define TAKES_ALL_WITHIN 2.0
/* A round keeps and adds these parts of the working size. */
#define KEPT_PART 0.5
#define ADDED_PART 0.5
#define ITEMS_FOR_KEPT_PART 130.0
/* Loading anew pays once this part of the loaded sets is out. */
#define MOST_IDLE_PART 0.3

int32_t sp_working_size(run *owner, const model *of) {
    if (!sp_allowed(owner, USE_SIFTING))
        return of->num_sets;
    if (sp_forced(owner, USE_SIFTING))
        return 2;
    double size = LEAST_WORKING_SETS + WORKING_SETS_PER_ITEM * sp_num_rows(of);
    return (int32_t)MIN(size, of->num_sets);
}

static bool is_loaded(const relaxation *self, int32_t set) {
    return self->simplex->columns.variable_of[set] != 0;
}

static void choose(relaxation *self, int32_t *count, int32_t set) {
    if (*count % 256 == 0)
        RESERVE(self->memory, self->chosen, (int64_t)*count + 256);
    self->chosen[(*count)++] = set;
}

/* Chooses the loaded sets that the simplex's vertex rests on, and up to `most` of its other free
 * sets, by least reduced cost. Returns how many in all. */
static int32_t choose_loaded(relaxation *self, const domain *within, int32_t most) {
    const simplex *lp = self->simplex;
    int32_t count = 0, num_optional = 0;
    RESERVE(self->memory, self->candidates, lp->columns.num_sets);
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place, set = lp->columns.member[variable];
        bool is_free = within->state[set] == SET_FREE;
        if (lp->now.position[variable] >= 0 || within->state[set] == SET_IN ||
            (is_free && (lp->now.direction[variable] < 0 || sp_span(within, set).least != 0)))
            choose(self, &count, set);
        else if (is_free)
            self->candidates[num_optional++] = (ranked){lp->now.reduced[variable], set};
    }
    num_optional = sp_keep_smallest(self->owner, self->candidates, num_optional, most);
    for (int32_t place = 0; place < num_optional; place++)
        choose(self, &count, self->candidates[place].index);
    return count;
}

/* Lists the free sets that are not loaded and whose reduced costs are at most `ceiling`. */
static int32_t list_candidates(relaxation *self, const domain *within, double ceiling) {
    int32_t num_cheap = sp_list_cheap_sets(self->owner, within, &self->prices, ceiling), count = 0;
    RESERVE(self->memory, self->candidates, num_cheap);
    for (int32_t place = 0; place < num_cheap; place++) {
        int32_t set = self->prices.listed[place];
        self->candidates[count] = (ranked){self->prices.reduced[set], set};
        count += !is_loaded(self, set) && (!within->spans || sp_span(within, set).least == 0);
    }
    sp_spend(self->owner, 3 * (int64_t)num_cheap);
    return count;
}

/* Chooses the best `wanted` of the candidates, or all if they are not many more. */
static void choose_candidates(relaxation *self, int32_t found, int32_t wanted, int32_t *count) {
    if (found - wanted / 2 > wanted)
        found = sp_keep_smallest(self->owner, self->candidates, found, wanted);
    for (int32_t place = 0; place < found; place++)
        choose(self, count, self->candidates[place].index);
}

/* A set that is not loaded is at 0, as the least of its range. */
static void choose_newly_in(relaxation *self, const domain *within, int32_t *count) {
    const range_block *ranges = &self->model->ranges;
    for (int32_t range = 0; range < ranges->count; range++) {
        int32_t set = ranges->sets[range];
        if (within->state[set] == SET_FREE && within->spans[range].least != 0 &&
            !is_loaded(self, set))
            choose(self, count, set);
    }
    FOR_EACH_IN (set, within)
        if (!is_loaded(self, set))
            choose(self, count, set);
}

void sp_sift_afresh(relaxation *self, const domain *within) {
    int32_t count = choose_loaded(self, within, self->working_size);
    choose_newly_in(self, within, &count);
    bool takes_all = within->num_live <= TAKES_ALL_WITHIN * self->working_size;
    int32_t wanted = takes_all ? within->num_live : self->working_size;
    double ceiling = sp_guess_ceiling(self->owner, within, &self->prices, wanted);
    choose_candidates(self, list_candidates(self, within, ceiling), wanted, &count);
    sp_simplex_load(self->simplex, self->chosen, count, within);
}

/* How many sets that are not loaded have negative reduced costs, true and perturbed. */
static int32_t count_improving(relaxation *self, const domain *within) {
    const simplex *lp = self->simplex;
    double ceiling = -10 * lp->dual_tolerance;
    int32_t found = sp_list_cheap_sets(self->owner, within, &self->prices, ceiling), count = 0;
    for (int32_t place = 0; place < found && count <= self->working_size; place++) {
        int32_t set = self->prices.listed[place];
        double raised_by = self->model->costs[set] == 0 ? sp_simplex_cost(lp, set) : 0;
        count += !is_loaded(self, set) && self->prices.reduced[set] + raised_by <= ceiling;
    }
    return count;
}

/* On the long way to a first optimum, dropped sets keep coming back. In a tall LP the factor sets
 * the price of a pivot, so there it is cheaper to keep more of them. */
static int32_t num_to_keep(const relaxation *self) {
    double tallness = self->num_solves == 0 ? self->simplex->size / ITEMS_FOR_KEPT_PART : 1;
    return (int32_t)MIN(KEPT_PART * MAX(tallness, 1) * self->working_size, INT32_MAX);
}

bool sp_sift_improving(relaxation *self, const domain *within, bool may_drop) {
    int32_t num_improving = count_improving(self, within);
    if (num_improving == 0)
        return false;
    int32_t wanted = MAX(1, (int32_t)(ADDED_PART * self->working_size));
    int32_t count = choose_loaded(self, within, may_drop ? num_to_keep(self) : INT32_MAX);
    /* Sets that are nearly improving come too, as they would be next. */
    double ceiling = sp_guess_ceiling(self->owner, within, &self->prices,
                                      num_improving > wanted ? wanted : wanted + count);
    int32_t found = list_candidates(self, within, ceiling);
    if (ceiling < 0 && found < MIN(num_improving, wanted / 4 + 1))
        found = list_candidates(self, within, 0);
    choose_candidates(self, found, wanted, &count);
    sp_simplex_load(self->simplex, self->chosen, count, within);
    return true;
}

bool sp_sift_blocking(relaxation *self, const domain *within) {
    simplex *lp = self->simplex;
    int32_t count = choose_loaded(self, within, INT32_MAX);
    int32_t found = list_candidates(self, within, -1e-9);
    if (found == 0)
        return false;
    /* Those that the duals would reach first as they move along the ray, as in a ratio test. */
    for (int32_t place = 0; place < found; place++) {
        ranked *candidate = &self->candidates[place];
        double reduced = self->model->costs[candidate->index];
        FOR_EACH (item, lp->model->items_of, candidate->index)
            reduced -= lp->duals.values[item];
        FOR_EACH_WEIGHT (row, weight, lp->model, candidate->index)
            reduced -= weight * lp->duals.values[lp->model->num_items + row];
        candidate->key = reduced / -candidate->key;
        sp_spend(self->owner, 20);
    }
    choose_candidates(self, found, self->working_size / 2 + 1, &count);
    sp_simplex_load(lp, self->chosen, count, within);
    return true;
}

void sp_sift_follow(relaxation *self, const domain *within) {
    simplex *lp = self->simplex;
    int32_t num_idle = 0, num_missing = 0;
    for (int32_t place = 0; place < lp->columns.num_sets; place++) {
        int32_t variable = lp->columns.first_set + place;
        int32_t set = lp->columns.member[variable];
        sp_simplex_decide(lp, variable, sp_span(within, set));
        num_idle += within->state[set] == SET_OUT && lp->now.position[variable] < 0;
    }
    choose_newly_in(self, within, &num_missing);
    sp_spend(self->owner, 4 * (int64_t)lp->columns.num_sets);
    if (num_missing == 0 && num_idle <= lp->columns.num_sets * MOST_IDLE_PART)
        return;
    int32_t count = choose_loaded(self, within, INT32_MAX);
    choose_newly_in(self, within, &count);
    sp_simplex_load(lp, self->chosen, count, within);
}
