/* Which of the searches without an LP suit a model, and their turns. */
#include "root/contenders.h"

#include "learning/encoding.h"
#include "root/attempts.h"
#include "root/puzzle.h"

/* For a seeker whose work others share: the heuristics look for a first solution too, and with
 * equal costs the restarting search aims at the bound. */
#define SHARED_SHARE 0.2
#define MOST_SHARE 6.0
/* A turn is at least this many passes over the model, of which setting up takes about a third. */
#define LEAST_PASSES 150
#define LEAST_TURN 500000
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

static double mean_row(const model *of) {
    return (sp_num_entries(of) + (double)sp_num_weights(of)) / MAX(sp_num_rows(of), 1);
}

static bool has_exact_item(const model *of) {
    for (int32_t item = 0; item < of->num_items; item++)
        if (of->lower[item] == of->upper[item])
            return true;
    return false;
}

bool sp_has_flat_lp(const root *top) {
    double least = 1e-4 * top->lp->simplex->cost_scale;
    return top->status == LP_SOLVED && mean_row(top->model) <= LONG_ROW &&
           has_exact_item(top->model) &&
           sp_list_cheap_sets(top->owner, &top->domain, &top->lp->prices, least) >=
               FLAT_PART * top->domain.num_live;
}

double sp_least_turn(const model *of) {
    return (double)MAX(LEAST_PASSES * sp_pass_work(of), LEAST_TURN);
}

static double clamp_share(double share) {
    return MIN(MAX(share, LEAST_SHARE), MOST_SHARE);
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

bool sp_take_bitset_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_BITSETS];
    run *owner = top->owner;
    if (!may_suit_bitsets(top))
        return false;
    if (sp_renew_rival(self, top)) {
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
        sp_drop_rival(self);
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

bool sp_take_core_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_CORES];
    bool is_leading = self->memory && sp_core_bound(all->cores) >= top->best->bound;
    if (!self->memory && !sp_suits_cores(top->model, top->best))
        return false;
    if (!is_leading && sp_suits_cores(top->model, top->best) && sp_renew_rival(self, top)) {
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

bool sp_take_descent_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_DESCENT];
    double gap = top->best->cutoff - top->best->bound;
    double wanted = top->best->cutoff - (isfinite(gap) ? USEFUL_GAIN * gap : 0);
    if (sp_renew_rival(self, top))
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
bool sp_take_aiming_turn(rivals *all, root *top, int64_t deadline) {
    rival *self = &all->each[BY_AIMING];
    incumbent *best = top->best;
    double cutoff = best->cutoff;
    while (best->scale.is_integral && fabs(best->bound) < EXACT_INTEGERS / 4 &&
           top->owner->work < deadline) {
        if (all->ceiling < best->bound)
            sp_drop_rival(self);
        if (sp_renew_rival(self, top)) {
            all->aim = new_seeker(self, top);
            all->ceiling = ceil(best->bound) + all->reach;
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
        sp_drop_rival(self);
    }
    return false;
}

static void favour(rival *self, const model *of, double share) {
    self->share = share;
    self->credit = sp_least_turn(of);
}

void sp_choose_contenders(rivals *all, const root *top) {
    const model *of = top->model;
    bool is_lost = !top->best->best && mean_row(of) <= LONG_ROW;
    bool has_flat_costs = !sp_is_puzzle(of) && sp_has_flat_lp(top);
    for (int32_t kind = NUM_SPECIALISTS; kind < NUM_RIVALS; kind++)
        all->each[kind].share = LEAST_SHARE;
    if (may_suit_bitsets(top))
        favour(&all->each[BY_BITSETS], of, FIRST_SHARE);
    if (has_equal_costs(of) && mean_row(of) <= SHORT_ROW)
        favour(&all->each[BY_CORES], of, FIRST_SHARE);
    else if (has_flat_costs && sp_has_coarse_costs(top)) /* one turn shows what parity gives */
        favour(&all->each[BY_CORES], of, LEAST_SHARE);
    if (has_flat_costs)
        favour(&all->each[BY_AIMING], of, has_equal_costs(of) ? SHARED_SHARE : FIRST_SHARE);
    if (is_lost)
        favour(&all->each[BY_DESCENT], of, SHARED_SHARE);
}
