/* The OLL method (Andres, Kaufmann, Matheis and Schaub; Morgado, Dodaro and Marques-Silva).
 *
 * A solution's value is always `bound` plus the weights of its true penalties, and of what the
 * waiting cores and the counters' later outputs will add. The search assumes that no penalty is
 * paid. If some cannot all be spared, their least weight moves into the bound, and a new penalty
 * is charged for paying two of them. */
#include "learning/cores.h"

#include "base/sort.h"
#include "learning/counters.h"
#include "learning/encoding.h"
#include "learning/parity.h"
#include "learning/satisfy.h"

/* A try at shrinking a core, or at showing that one more of it is paid, ends after this many
 * conflicts. It ends sooner if it makes this many choices with none, and so is near a solution. */
#define TRIAL_CONFLICTS 100
#define TRIAL_CALM 20
/* Parity may cost this many passes over the model. Its longer cores are of little worth. */
#define PARITY_PASSES 100
#define LONGEST_PARITY_CORE 64
/* Each stratum takes in the penalties down to this part of the heaviest that is left. */
#define STRATUM_DEPTH 4

typedef struct penalty {
    literal paid;
    int64_t weight;
    counter *source; /* NULL, or the counter of which it is the last output */
    int32_t rank;    /* how many of that counter's literals it stands for */
    int64_t full_weight;
} penalty;

/* An output of a counter that is not yet charged for. Until all cores that share no penalty are
 * found, new penalties wait, which keeps the cores small (Berg and Jarvisalo). */
typedef struct waiting_charge {
    counter *source;
    int32_t rank;
    int64_t weight;
} waiting_charge;

struct core_search {
    encoding encoded;
    formula *formula;
    arena *memory;
    int64_t bound, lightest_assumed;
    penalty *penalties;
    int32_t num_penalties;
    int32_t *penalty_of; /* by variable */
    waiting_charge *waiting;
    int32_t num_waiting;
    bool is_charging;
    literal_list assumed, core, smaller;
};

/* Whether they still add up exactly with the ranges in digits. */
static bool has_small_costs(const model *of) {
    double total = fabs(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++)
        total += fabs(of->costs[set]) * (sp_range_of(of, set) < 0 ? 1 : 3 * MOST_SPELT_USES);
    return total < EXACT_INTEGERS;
}

bool sp_suits_cores(const model *of, const incumbent *best) {
    return best->scale.is_integral && sp_wants_only_best(best) && sp_can_encode(of) &&
           sp_has_whole_costs(of) && has_small_costs(of);
}

double sp_core_bound(const core_search *self) {
    return (double)self->bound;
}

static void add_penalty(core_search *self, penalty added) {
    RESERVE(self->memory, self->penalties, self->num_penalties + 1);
    RESERVE(self->memory, self->penalty_of, self->formula->num_variables);
    self->penalty_of[sp_variable(added.paid)] = self->num_penalties;
    self->penalties[self->num_penalties++] = added;
}

static penalty *penalty_for(const core_search *self, literal of) {
    return &self->penalties[self->penalty_of[sp_variable(of)]];
}

static void put_off(core_search *self, waiting_charge charge) {
    if (charge.rank > charge.source->size)
        return;
    RESERVE(self->memory, self->waiting, self->num_waiting + 1);
    self->waiting[self->num_waiting++] = charge;
}

/* Takes the least weight from each of the penalties, and returns it. */
static int64_t take_weight(core_search *self, literal_list paid) {
    int64_t least = INT64_MAX;
    for (int32_t place = 0; place < paid.count; place++)
        least = MIN(least, penalty_for(self, paid.entries[place])->weight);
    for (int32_t place = 0; place < paid.count; place++) {
        penalty *next = penalty_for(self, paid.entries[place]);
        next->weight -= least;
        if (next->source)
            put_off(self, (waiting_charge){next->source, next->rank + 1, next->full_weight});
        next->source = NULL;
    }
    return least;
}

static void pay_one_of(core_search *self, literal_list paid) {
    int64_t weight = take_weight(self, paid);
    self->bound += paid.count > 0 ? weight : 0;
    sp_add_clause(self->formula, paid.entries, paid.count);
    if (paid.count > 1)
        put_off(self, (waiting_charge){sp_counter_of(self->formula, paid.entries, paid.count), 2,
                                       weight});
}

static void pay_all_but_one_of(core_search *self, literal_list *paid) {
    int64_t weight = take_weight(self, *paid);
    self->bound += weight * (paid->count - 1);
    for (int32_t place = 0; place < paid->count; place++)
        paid->entries[place] = sp_not(paid->entries[place]);
    literal all = sp_new_variable(self->formula);
    sp_push_literal(self->memory, paid, all);
    sp_add_clause(self->formula, paid->entries, paid->count);
    add_penalty(self, (penalty){.paid = all, .weight = weight});
}

/* One end of a row of ones says that at most `num_spared` of its literals, or of their negations,
 * are false. That can be a core as it stands. */
static void pay_for_end(core_search *self, const literal_row *row, bool is_upper) {
    int64_t num_spared = is_upper ? row->upper : row->total - row->lower;
    if (row->total != row->count || (num_spared != 1 && num_spared != row->count - 1))
        return;
    literal_list *paid = &self->core;
    paid->count = 0;
    for (int32_t place = 0; place < row->count; place++) {
        literal next = is_upper ? sp_not(row->terms[place].literal) : row->terms[place].literal;
        if (penalty_for(self, next)->paid == next && penalty_for(self, next)->weight > 0)
            sp_push_literal(self->memory, paid, next);
    }
    sp_spend(self->formula->owner, 5 * (int64_t)row->count);
    if (num_spared == 1 && paid->count > 1)
        pay_all_but_one_of(self, paid);
    else if (paid->count == num_spared + 1)
        pay_one_of(self, *paid);
}

/* First come the rows that raise the bound most for each penalty that they use up. */
static void pay_for_rows(core_search *self, arena *scratch, const literal_row *rows,
                         int32_t count) {
    ranked *order = NEW(scratch, ranked, 2 * (int64_t)count);
    int32_t num_ends = 0;
    for (int32_t row = 0; row < count; row++) {
        const literal_row *next = &rows[row];
        if (next->is_cut || next->count == 0)
            continue;
        if (next->lower > 0)
            order[num_ends++] = (ranked){-(double)next->lower / next->count, 2 * row};
        if (next->upper < next->total)
            order[num_ends++] = (ranked){(double)next->upper / next->count - 1, 2 * row + 1};
    }
    sp_sort(self->formula->owner, order, num_ends);
    for (int32_t place = 0; place < num_ends; place++)
        pay_for_end(self, &rows[order[place].index / 2], order[place].index % 2);
}

static void pay_for_parity(core_search *self, arena *scratch, const literal_row *rows,
                           const model *of) {
    literal *paid = NEW(scratch, literal, of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++)
        paid[set] = self->penalties[set].paid;
    parity_system system = sp_parity_new(&self->encoded, scratch, rows, sp_num_rows(of), paid,
                                         PARITY_PASSES * sp_pass_work(of));
    for (int32_t set = 0; set < of->num_sets; set++)
        if (self->penalties[set].weight == 0)
            sp_parity_eliminate(&system, set);
    sp_parity_reduce(&system);
    for (literal_list core = {0}; !self->formula->is_refuted && sp_parity_core(&system, &core) &&
                                  core.count <= LONGEST_PARITY_CORE;) {
        pay_one_of(self, core);
        for (int32_t place = 0; place < core.count; place++)
            if (penalty_for(self, core.entries[place])->weight == 0)
                sp_parity_eliminate(&system, sp_variable(core.entries[place]));
    }
}

/* Returns false if every penalty is assumed already. */
static bool deepen_stratum(core_search *self) {
    int64_t heaviest = 0;
    for (int32_t place = 0; place < self->num_penalties; place++)
        if (self->penalties[place].weight < self->lightest_assumed)
            heaviest = MAX(heaviest, self->penalties[place].weight);
    self->lightest_assumed = heaviest / STRATUM_DEPTH + 1;
    return heaviest > 0;
}

core_search *sp_core_search_new(run *owner, arena *memory, const domain *within) {
    arena *scratch = sp_arena_open(owner);
    domain spelt = *within;
    encoding encoded = sp_encoding_new(owner, memory, scratch, &spelt);
    const model *of = spelt.model;
    core_search *self = NEW(memory, core_search, 1);
    *self = (core_search){.encoded = encoded,
                          .memory = memory,
                          .bound = (int64_t)of->offset,
                          .lightest_assumed = INT64_MAX};
    self->formula = self->encoded.formula;
    for (int32_t set = 0; set < of->num_sets; set++) {
        int64_t cost = (int64_t)of->costs[set];
        bool is_free = spelt.state[set] == SET_FREE;
        self->bound += is_free ? MIN(cost, 0) : spelt.state[set] == SET_IN ? cost : 0;
        add_penalty(self, (penalty){.paid = sp_literal(set, cost > 0),
                                    .weight = is_free ? MAX(cost, -cost) : 0});
    }
    const literal_row *rows = sp_literal_rows(owner, scratch, of);
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        if (!rows[row].is_cut)
            sp_encode_row(&self->encoded, &rows[row], NO_LITERAL, NO_LITERAL);
    pay_for_rows(self, scratch, rows, sp_num_rows(of));
    pay_for_parity(self, scratch, rows, of);
    sp_arena_close(scratch);
    deepen_stratum(self);
    return self;
}

static verdict try_briefly(core_search *self, literal_list assumed, int64_t deadline) {
    return sp_satisfy(self->formula, (question){assumed, deadline, TRIAL_CONFLICTS, TRIAL_CALM},
                      &self->smaller);
}

/* Tries the core without each of its assumptions in turn. Those before `num_needed` have stayed. */
static void shrink_core(core_search *self, int64_t deadline) {
    literal_list *core = &self->core;
    for (int32_t num_needed = 0;
         num_needed < core->count && core->count > 1 && self->formula->owner->work < deadline;) {
        literal left_out = core->entries[--core->count];
        if (try_briefly(self, *core, deadline) != CONTRADICTED) {
            core->entries[core->count++] = core->entries[num_needed];
            core->entries[num_needed++] = left_out;
            continue;
        }
        sp_sort_indices(self->smaller.entries, self->smaller.count);
        int32_t kept = 0, num_were_needed = num_needed;
        for (int32_t place = 0; place < core->count; place++) {
            literal next = core->entries[place];
            if (sp_find_index(self->smaller.entries, self->smaller.count, next) >= 0)
                core->entries[kept++] = next;
            else
                num_needed -= place < num_were_needed;
        }
        core->count = kept;
    }
}

static void pay_for_core(core_search *self, int64_t deadline) {
    literal_list *core = &self->core;
    shrink_core(self, deadline);
    for (int32_t place = 0; place < core->count; place++)
        core->entries[place] = sp_not(core->entries[place]);
    pay_one_of(self, *core);
}

/* An output that must be true is paid at once, and the next takes its place. */
static void charge_next_waiting(core_search *self, int64_t deadline) {
    waiting_charge next = self->waiting[--self->num_waiting];
    literal paid = sp_at_least(self->formula, next.source, next.rank), spared = sp_not(paid);
    add_penalty(self, (penalty){paid, next.weight, next.source, next.rank, next.weight});
    if (try_briefly(self, (literal_list){&spared, 1, 1}, deadline) == CONTRADICTED)
        pay_one_of(self, (literal_list){&paid, 1, 1});
}

/* A penalty that alone would pass the cutoff is never paid. */
static void list_assumptions(core_search *self, double cutoff) {
    self->assumed.count = 0;
    for (int32_t place = 0; place < self->num_penalties; place++) {
        const penalty *next = &self->penalties[place];
        literal spared = sp_not(next->paid);
        if (next->weight == 0 || self->formula->values[spared] > 0)
            continue;
        if ((double)(self->bound + next->weight) > cutoff)
            sp_add_clause(self->formula, &spared, 1);
        else if (next->weight >= self->lightest_assumed)
            sp_push_literal(self->memory, &self->assumed, spared);
    }
    sp_spend(self->formula->owner, 3 * (int64_t)self->num_penalties);
}

bool sp_search_cores(core_search *self, incumbent *best, int64_t deadline) {
    for (;;) {
        sp_raise_bound(best, self->encoded.stand_in, (double)self->bound);
        if (self->formula->is_refuted || (double)self->bound > best->cutoff)
            return true;
        if (self->formula->owner->work >= deadline)
            return false;
        if (self->num_waiting > 0 && self->is_charging) {
            charge_next_waiting(self, deadline);
            continue;
        }
        self->is_charging = false;
        list_assumptions(self, best->cutoff);
        verdict found =
            sp_satisfy(self->formula, sp_question(self->assumed, deadline), &self->core);
        if (found == CONTRADICTED)
            pay_for_core(self, deadline);
        else if (found == SATISFIED && !sp_offer_assignment(&self->encoded, best))
            sp_forbid_assignment(&self->encoded);
        else if (self->num_waiting > 0)
            self->is_charging = true;
        else if (found == SATISFIED && !deepen_stratum(self))
            return true;
    }
}
