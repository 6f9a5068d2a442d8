/* Candidates, their scores, and trials. */
#include "tree/branching.h"

#include "lp/fractions.h"

/* A branch's record is trusted once each side has been measured this often. */
#define RELIABLE_COUNT 2
/* Trials end after this many, or after this many in a row that beat nothing. */
#define MOST_TRIALS 16
#define MOST_IDLE_TRIALS 3
/* A few pivots already rank the branches well. */
#define PIVOTS_PER_TRIAL 18
/* A pair that the LP has all but decided would leave one side unchanged. */
#define LEAST_PAIR_LEVEL 1e-3
/* In a score, each gain counts as at least this part of a typical cost. */
#define LEAST_GAIN_PART 1e-5
/* A pair of items with this many sets each is half as promising as one of very many. A set by
 * itself counts as a pair with the second number. */
#define HALF_BREADTH 10.0
#define BREADTH_OF_SET 4

typedef struct candidates {
    arena *memory;
    branch *list;
    int32_t count;
} candidates;

brancher sp_brancher_new(run *owner, arena *memory, const model *of, lists sets_of) {
    return (brancher){owner, sets_of, sp_pseudocosts_new(memory, of),
                      NEW(memory, int32_t, of->num_sets)};
}

void sp_take_side(brancher *self, domain *within, const branch *split, int side) {
    int32_t count = sp_list_decided(within, self->sets_of, split, side, self->decided);
    for (int32_t place = 0; place < count; place++)
        sp_narrow(within, self->decided[place],
                  sp_decided_span(within, split, side, self->decided[place]));
    sp_spend(self->owner, 100 + 10 * (int64_t)count);
}

static void add_candidate(candidates *found, branch split) {
    RESERVE(found->memory, found->list, found->count + 1);
    found->list[found->count++] = split;
}

static void list_pairs_of(const fractions *parts, const domain *within, int32_t first,
                          double *shared, candidates *found) {
    double total = 0;
    FOR_EACH (set, parts->sets_of, first) {
        double level = within->state[parts->set_at[set]] == SET_FREE ? parts->levels[set] : 0;
        total += level;
        FOR_EACH (item, parts->items_of, set)
            shared[item] += level;
    }
    FOR_EACH (set, parts->sets_of, first)
        FOR_EACH (second, parts->items_of, set) {
            double level = shared[second];
            bool is_single = parts->is_single[second];
            shared[second] = 0;
            if (level > LEAST_PAIR_LEVEL && level < total - LEAST_PAIR_LEVEL &&
                (!is_single || parts->item_at[second] > parts->item_at[first]))
                add_candidate(found, (branch){parts->item_at[first],
                                              parts->item_at[second],
                                              is_single,
                                              level / total,
                                              {0, 0},
                                              0});
        }
}

static void list_pairs(run *owner, const relaxation *lp, const domain *within, candidates *found) {
    int32_t *covered = NEW(found->memory, int32_t, lp->model->num_items);
    sp_count_coverage(owner, within, covered, NULL);
    fractions parts = sp_fractions(owner, found->memory, lp, covered);
    double *shared = NEW_ZEROS(found->memory, double, parts.num_items);
    for (int32_t first = 0; first < parts.num_items; first++) {
        if (parts.is_single[first])
            list_pairs_of(&parts, within, first, shared, found);
        sp_spend(owner, 40 * (int64_t)sp_length(parts.sets_of, first));
    }
}

/* Whether the set is whole and free, and each side of the threshold would narrow it. */
static bool can_split(const domain *within, int32_t set, double threshold) {
    span uses = sp_span(within, set);
    return uses.least <= threshold && threshold < uses.most &&
           fabs(threshold) < EXACT_INTEGERS / 2 && !sp_is_divisible(within->model, set);
}

/* Unless `takes_all`, only the sets that hold no item, which no pair decides. */
static void list_sets(const relaxation *lp, const domain *within, bool takes_all,
                      candidates *found) {
    for (int32_t place = 0; place < lp->num_support; place++) {
        int32_t set = lp->support[place];
        if (!sp_is_fractional_at(lp, place) ||
            (!takes_all && sp_length(lp->model->items_of, set) > 0))
            continue;
        double threshold = floor(lp->levels[place]);
        if (can_split(within, set, threshold))
            add_candidate(
                found, (branch){set, -1, false, lp->levels[place] - threshold, {0, 0}, threshold});
    }
}

/* Splits next to a level that is all but whole, on the side where it errs if that can be done. */
static bool split_at(const domain *within, int32_t set, double level, branch *chosen) {
    span uses = sp_span(within, set);
    double threshold = MAX(uses.least, MIN(ceil(level) - 1, uses.most - 1));
    *chosen = (branch){set, -1, false, -1, {0, 0}, threshold};
    return can_split(within, set, threshold);
}

/* With nothing fractional, the least whole set of the LP's solution; failing that, the cheapest. */
static bool choose_any_set(const relaxation *lp, const domain *within, branch *chosen) {
    double largest_error = -1, least_cost = INFINITY;
    branch split;
    for (int32_t place = 0; place < lp->num_support; place++) {
        double level = lp->levels[place], error = fabs(level - sp_nearest_integer(level));
        if (error > largest_error && split_at(within, lp->support[place], level, &split)) {
            largest_error = error;
            *chosen = split;
        }
    }
    for (int32_t place = 0; largest_error < 0 && place < within->num_live; place++) {
        int32_t set = within->live[place];
        if (lp->prices.reduced[set] < least_cost && split_at(within, set, 0, &split)) {
            least_cost = lp->prices.reduced[set];
            *chosen = split;
        }
    }
    return largest_error >= 0 || least_cost < (double)INFINITY;
}

/* From near 0 for a branch that decides only a set or two, to 1 for one that decides many. */
static double breadth_of(const brancher *self, const branch *split) {
    double size = split->second < 0 ? BREADTH_OF_SET : sp_length(self->sets_of, split->first);
    if (split->second >= 0)
        size = MIN(size, sp_length(self->sets_of, split->second));
    return size / (size + HALF_BREADTH);
}

static double score_of(const brancher *self, const relaxation *lp, const branch *split) {
    double scale = lp->simplex->cost_scale, least = LEAST_GAIN_PART * breadth_of(self, split);
    return (split->gains[SIDE_DOWN] / scale + least * split->level) *
           (split->gains[SIDE_UP] / scale + least * (1 - split->level));
}

/* Returns the gain of a few pivots on one side, which is at most `room`. */
static double try_side(brancher *self, simplex *lp, const domain *within, const branch *split,
                       int side, double room) {
    int32_t count = sp_list_decided(within, self->sets_of, split, side, self->decided);
    double before = lp->now.objective;
    for (int32_t place = 0; place < count; place++)
        if (lp->columns.variable_of[self->decided[place]])
            sp_simplex_decide(lp, lp->columns.variable_of[self->decided[place]],
                              sp_decided_span(within, split, side, self->decided[place]));
    sp_spend(self->owner, 20 * (int64_t)count);
    simplex_status status = sp_simplex_solve(lp, before + room, PIVOTS_PER_TRIAL);
    double gain = status == SIMPLEX_INFEASIBLE ? room : lp->now.objective - before;
    sp_simplex_restore(lp);
    return gain > 0 ? MIN(gain, room) : 0;
}

static void try_branch(brancher *self, simplex *lp, const domain *within, double room,
                       branch *split) {
    if (!lp->is_trial)
        sp_simplex_save(lp);
    for (int side = SIDE_DOWN; side <= SIDE_UP; side++) {
        split->gains[side] = try_side(self, lp, within, split, side, room);
        sp_record_gain(&self->history, split, side, split->gains[side]);
    }
}

static branch choose_best(brancher *self, relaxation *lp, const domain *within, double cutoff,
                          candidates found) {
    ranked *heap = NEW(found.memory, ranked, found.count);
    for (int32_t place = 0; place < found.count; place++) {
        branch *split = &found.list[place];
        bool is_new = sp_estimate_gains(&self->history, split) == 0;
        double trust = is_new ? breadth_of(self, split) : 1;
        heap[place] = (ranked){-score_of(self, lp, split) * trust * trust, place};
    }
    sp_make_heap(heap, found.count);
    sp_spend(self->owner, 40 * (int64_t)found.count);
    branch best = found.list[heap[0].index];
    if (!sp_allowed(self->owner, USE_STRONG_BRANCHING))
        return best;
    double best_score = -1, room = MIN(MAX(cutoff - lp->value, 0), 10 * lp->simplex->cost_scale);
    for (int32_t count = found.count, trials = 0, idle = 0;
         count > 0 && trials < MOST_TRIALS && idle < MOST_IDLE_TRIALS; idle++) {
        branch *split = &found.list[heap[0].index];
        heap[0] = heap[--count];
        sp_sift_down(heap, count, 0);
        if (sp_estimate_gains(&self->history, split) < RELIABLE_COUNT) {
            try_branch(self, lp->simplex, within, room, split);
            trials++;
        }
        if (score_of(self, lp, split) > best_score) {
            best = *split;
            best_score = score_of(self, lp, split);
            idle = MIN(best.gains[SIDE_DOWN], best.gains[SIDE_UP]) >= room ? MOST_IDLE_TRIALS : -1;
        }
    }
    sp_simplex_keep(lp->simplex);
    return best;
}

/* A set in one row alone mostly follows from the others, as a penalty does. So those go first. */
static void drop_followers(const model *of, candidates *found) {
    int32_t kept = 0, num_items = of->num_items - of->num_cuts,
            num_limits = of->limits.count - of->limits.num_cuts;
    for (int32_t place = 0; place < found->count; place++) {
        branch split = found->list[place];
        int32_t num_rows = split.second >= 0 ? 2 : 0;
        if (split.second < 0) {
            FOR_EACH (item, of->items_of, split.first)
                num_rows += item < num_items;
            FOR_EACH_WEIGHT (row, weight, of, split.first)
                num_rows += row < num_limits && weight != 0;
        }
        if (num_rows > 1)
            found->list[kept++] = split;
    }
    found->count = kept > 0 ? kept : found->count;
}

bool sp_choose_branch(brancher *self, relaxation *lp, const domain *within, double cutoff,
                      branch *chosen) {
    candidates found = {sp_arena_open(self->owner), NULL, 0};
    if (lp->num_fractional > 0 && sp_allowed(self->owner, USE_PAIR_BRANCHING))
        list_pairs(self->owner, lp, within, &found);
    if (found.count == 0 || !sp_is_pure(lp->model))
        list_sets(lp, within, found.count == 0 || sp_has_short_sets(lp->model), &found);
    drop_followers(lp->model, &found);
    if (found.count > 0)
        *chosen = choose_best(self, lp, within, cutoff, found);
    sp_arena_close(found.memory);
    return found.count > 0 || choose_any_set(lp, within, chosen);
}
