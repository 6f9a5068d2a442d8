/* A rival earns credit at its share of all other work, and spends it once that is enough to repay
 * setting it up. It starts with a large share only on the kinds of model that it is made for. */
#include "root/rivals.h"

#include "learning/encoding.h"
#include "root/attempts.h"
#include "root/puzzle.h"

#define LEAST_SHARE 0.015
#define FIRST_SHARE 1.0
/* For a seeker whose work others share: the heuristics look for a first solution too, and with
 * equal costs the restarting search aims at the bound. */
#define SHARED_SHARE 0.2
#define MOST_SHARE 6.0
/* A solve that ends within about 30 ms is left alone, or within 5 ms if its LP is flat. */
#define WORK_BEFORE_RIVALS 30000000
#define WORK_BEFORE_EARLY_TURNS 5000000
/* A turn is at least this many passes over the model, of which setting up takes about a third. */
#define LEAST_PASSES 150
#define LEAST_TURN 500000
/* A search may hold this part of the spare memory, and is dropped beyond it. It takes less than a
 * byte for each unit of work, so that also limits the length of a turn. */
#define MEMORY_PART 16
/* A search is made afresh when the root has only this part of its sets left. */
#define PART_LEFT_TO_RENEW 0.5
/* With more sets in a row than this on average, reasons are too long to learn from. With no more
 * than the second number, cores are small. */
#define LONG_ROW 128
#define SHORT_ROW 10
/* An LP is flat if this part of the sets have no reduced cost. */
#define FLAT_PART 0.5
/* A seeker's share doubles with a success, and keeps this part without one. */
#define SHARE_DECAY 0.75
/* A solution is a success if it closes this part of the gap. */
#define USEFUL_GAIN 0.2
/* An aim that yields nothing reaches this much further, within this part of the gap. */
#define AIM_GROWTH 1.5
#define HIGHEST_AIM 0.3
/* A search gets an equal share if, at its present pace, it would end within this many times its
 * work so far. The bitset searches only guess their pace, and are given more benefit of the doubt.
 */
#define CORE_PATIENCE 3.0
#define BITSET_PATIENCE 1e4
/* The first cores are easy on any model, so their share grows by no more than this in a turn. */
#define CORE_SHARE_GROWTH 3.0
/* For tests: forced turns are many and short. */
#define FORCED_TURNS 100
#define FORCED_TURN 4000

static double mean_row(const model *of) {
    return (sp_num_entries(of) + (double)sp_num_weights(of)) / MAX(sp_num_rows(of), 1);
}

static bool has_exact_item(const model *of) {
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->lower[item] == of->upper[item])
            return true;
    return false;
}

/* Whether the LP is no guide to a solution. Covers and packings have local search for that. */
static bool is_flat(const root *top) {
    double least = 1e-4 * top->lp->simplex->cost_scale;
    return top->status == LP_SOLVED && mean_row(top->model) <= LONG_ROW &&
           has_exact_item(top->model) &&
           sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, least) >=
               FLAT_PART * top->domain.num_live;
}

static double least_turn(const model *of) {
    return (double)MAX(LEAST_PASSES * sp_pass_work(of), LEAST_TURN);
}

static double clamp_share(double share) {
    return MIN(MAX(share, LEAST_SHARE), MOST_SHARE);
}

static void drop(rival *self) {
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = NULL;
}

/* Returns whether the rival needs a new search, for which it then has memory. */
static bool renew(rival *self, const root *top) {
    if (self->memory && top->model->num_sets > PART_LEFT_TO_RENEW * self->num_sets)
        return false;
    drop(self);
    self->memory = sp_arena_open(top->owner);
    self->num_sets = top->model->num_sets;
    self->work = 0;
    return true;
}

static bool has_equal_costs(const model *of) {
    for (int32_t set = 1; set < of->num_sets; set++)
        if (fabs(of->costs[set]) != fabs(of->costs[0]))
            return false;
    return of->num_sets > 0 && of->costs[0] != 0;
}

static bool may_suit_bitsets(const root *top) {
    const model *of = top->model;
    return sp_wants_only_best(top->best) && top->best->scale.is_integral &&
           sp_has_no_tolerance(top->best) && has_equal_costs(of) &&
           (of->num_sets <= MOST_GRAPH_VERTICES ||
            top->best->cutoff - of->offset <= MOST_DENSE_CHOICES * of->costs[0]);
}

static bool take_bitset_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_BITSETS];
    run *owner = top->owner;
    if (!may_suit_bitsets(top))
        return false;
    if (renew(self, top)) {
        model_cover *read = NEW(self->memory, model_cover, 1);
        int64_t most_entries =
            sp_num_entries(top->model) + MOST_GRAPH_VERTICES * MOST_GRAPH_VERTICES;
        bool is_cover = sp_read_cover(owner, self->memory, &top->domain, most_entries, read);
        all->graph = is_cover ? sp_graph_search_new(owner, self->memory, read) : NULL;
        all->dense = is_cover && !all->graph
                         ? sp_dense_search_new(owner, self->memory, read, top->best->cutoff)
                         : NULL;
    }
    if (!all->graph && !all->dense) { /* a lower cutoff or a smaller model may yet suit one */
        drop(self);
        self->share = LEAST_SHARE;
        return false;
    }
    bool is_over = all->graph ? sp_search_graph(all->graph, top->best, deadline)
                              : sp_search_dense(all->dense, top->best, deadline);
    double done = all->graph ? sp_graph_part_done(all->graph) : sp_dense_part_done(all->dense);
    self->share = clamp_share(sqrt(BITSET_PATIENCE * done));
    return is_over;
}

/* Compares the gap that is left with what about the last half of its work has gained. */
static double core_share(rivals *all, const root *top) {
    const rival *self = &all->each[BY_CORES];
    double bound = sp_core_bound(all->cores);
    if (self->work >= 2 * all->later.work) {
        all->earlier = all->later;
        all->later = (milestone){self->work, bound};
    }
    double gain = bound - all->earlier.bound;
    if (bound + (mean_row(top->model) <= SHORT_ROW ? gain : 0) < top->best->bound)
        return self->share * SHARE_DECAY / 2;
    double pace = CORE_PATIENCE * (gain + 1) / (top->best->cutoff + 1 - bound);
    return gain > 0 ? pace * pace : MIN(pace * pace, FIRST_SHARE);
}

static bool take_core_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_CORES];
    bool is_leading = self->memory && sp_core_bound(all->cores) >= top->best->bound;
    if (!self->memory && !sp_suits_cores(top->model, top->best))
        return false;
    if (!is_leading && sp_suits_cores(top->model, top->best) && renew(self, top)) {
        all->cores = sp_core_search_new(top->owner, self->memory, &top->domain);
        all->later = (milestone){0, sp_core_bound(all->cores)};
    }
    if (sp_search_cores(all->cores, top->best, deadline))
        return true;
    double wanted = core_share(all, top);
    self->share = clamp_share(MIN(wanted, CORE_SHARE_GROWTH * self->share));
    return false;
}

static seeker *new_seeker(const rival *self, const root *top) {
    return sp_seeker_new(top->owner, self->memory, &top->domain, top->start.multipliers);
}

static bool take_descent_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_DESCENT];
    double gap = top->best->cutoff - top->best->bound;
    double wanted = top->best->cutoff - (isfinite(gap) ? USEFUL_GAIN * gap : 0);
    if (renew(self, top))
        all->descent = new_seeker(self, top);
    if (sp_seek(all->descent, top->best, INFINITY, deadline))
        return true;
    if (top->best->cutoff < wanted)
        self->share = MIN(2 * self->share, FIRST_SHARE);
    else if (top->best->best || mean_row(top->model) > LONG_ROW)
        self->share = clamp_share(SHARE_DECAY * self->share);
    return false;
}

/* Seeks under a ceiling near the bound, which rises further each time that nothing is below it. */
static bool take_aiming_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_AIMING];
    incumbent *best = top->best;
    double cutoff = best->cutoff;
    while (best->scale.is_integral && fabs(best->bound) < EXACT_INTEGERS / 4 &&
           top->owner->work < deadline) {
        if (all->ceiling < best->bound)
            drop(self);
        if (renew(self, top)) {
            all->aim = new_seeker(self, top);
            all->ceiling = best->bound + all->reach;
        }
        if (!sp_seek(all->aim, best, all->ceiling, deadline))
            break;
        if (all->ceiling >= best->cutoff || sp_is_proved(best))
            return true;
        sp_raise_bound(best, top->model, all->ceiling + 1);
        all->reach = MIN(2 * all->reach + 1, EXACT_INTEGERS / 4);
    }
    if (best->cutoff < cutoff) {
        self->share = clamp_share(2 * self->share);
        return false;
    }
    /* A ceiling just below the optimum is the hardest, so one that yields nothing is raised. */
    self->share = clamp_share(SHARE_DECAY * self->share);
    if (self->memory && all->ceiling < best->bound + HIGHEST_AIM * (best->cutoff - best->bound)) {
        all->reach = MIN(floor(AIM_GROWTH * all->reach) + 1, EXACT_INTEGERS / 4);
        drop(self);
    }
    return false;
}

static const struct {
    technique name;
    bool (*take_turn)(rivals *, root *, int64_t deadline); /* returns whether the solve is over */
} kinds[NUM_RIVALS] = {[BY_BITSETS] = {USE_BITSET_SEARCH, take_bitset_turn},
                       [BY_CORES] = {USE_CORES, take_core_turn},
                       [BY_DESCENT] = {USE_LEARNING, take_descent_turn},
                       [BY_AIMING] = {USE_AIMING, take_aiming_turn}};

static void favour(rival *self, const model *of, double share) {
    self->share = share;
    self->credit = least_turn(of);
}

static void set_first_shares(rivals *self, const root *top) {
    const model *of = top->model;
    bool is_lost = !top->best->best && mean_row(of) <= LONG_ROW;
    bool has_flat_costs = !sp_is_puzzle(of) && is_flat(top);
    for (int32_t kind = 0; kind < NUM_RIVALS; kind++)
        self->each[kind].share = LEAST_SHARE;
    if (may_suit_bitsets(top))
        favour(&self->each[BY_BITSETS], of, FIRST_SHARE);
    if (has_equal_costs(of) && mean_row(of) <= SHORT_ROW)
        favour(&self->each[BY_CORES], of, FIRST_SHARE);
    else if (has_flat_costs && sp_has_coarse_costs(top)) /* one turn shows what parity gives */
        favour(&self->each[BY_CORES], of, LEAST_SHARE);
    if (has_flat_costs)
        favour(&self->each[BY_AIMING], of, has_equal_costs(of) ? SHARED_SHARE : FIRST_SHARE);
    if (is_lost)
        favour(&self->each[BY_DESCENT], of, SHARED_SHARE);
    self->has_begun = true;
}

static bool take_turn(rivals *all, rival_kind kind, root *top) {
    rival *self = &all->each[kind];
    run *owner = top->owner;
    bool is_forced = sp_forced(owner, kinds[kind].name), is_over = false;
    int64_t started = owner->work, bytes = owner->bytes;
    int64_t room = sp_spare_bytes(owner) / MEMORY_PART;
    double length = MIN(self->credit, (double)room);
    bool is_due = length >= least_turn(top->model);
    if (!sp_use(owner, kinds[kind].name, is_due) || !sp_can_encode(top->model))
        return false;
    for (int32_t left = is_forced ? FORCED_TURNS : 1; left > 0 && !is_over; left--)
        is_over = kinds[kind].take_turn(all, top,
                                        sp_root_deadline(top, is_forced ? FORCED_TURN : length));
    self->credit = MIN(self->credit - (double)(owner->work - started), 0);
    self->work += owner->work - started;
    self->bytes += owner->bytes - bytes;
    if (self->bytes > room) {
        drop(self);
        *self = (rival){.share = LEAST_SHARE};
    }
    return is_over || sp_is_proved(top->best);
}

static progress take_turns(rivals *self, root *top, int64_t started) {
    if (top->model->is_partial)
        return STILL_OPEN;
    if (!self->has_begun)
        set_first_shares(self, top);
    double others = (double)(top->owner->work - MAX(self->last_turn, started));
    for (rival_kind kind = 0; kind < NUM_RIVALS && !sp_root_is_late(top); kind++) {
        self->each[kind].credit += self->each[kind].share * others;
        if (take_turn(self, kind, top))
            return FINISHED;
    }
    self->last_turn = top->owner->work;
    return STILL_OPEN;
}

progress sp_give_rivals_a_turn(rivals *self, root *top, int64_t started) {
    bool is_time = self->has_begun || top->owner->work - started >= WORK_BEFORE_RIVALS;
    return is_time ? take_turns(self, top, started) : STILL_OPEN;
}

progress sp_try_rivals_early(rivals *self, root *top, int64_t started) {
    bool is_wanted = top->owner->work - started >= WORK_BEFORE_EARLY_TURNS &&
                     !top->model->is_partial && is_flat(top);
    for (rival_kind kind = 0; kind < NUM_RIVALS; kind++)
        is_wanted |= sp_forced(top->owner, kinds[kind].name);
    return is_wanted ? take_turns(self, top, started) : STILL_OPEN;
}

void sp_close_rivals(rivals *self) {
    for (int32_t kind = 0; kind < NUM_RIVALS; kind++)
        drop(&self->each[kind]);
}
