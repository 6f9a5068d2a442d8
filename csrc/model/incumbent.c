/* Keeping the best solutions: each is carried back to the incumbent's model and checked there. */
#include "model/incumbent.h"

#include "model/witness.h"

/* A fifth of the promised 1e-9, which leaves room for the errors of components to add up. */
#define RELATIVE_TOLERANCE 2e-10
/* With divisible sets, a proof is only as sharp as the simplex. */
#define DIVISIBLE_TOLERANCE 1e-8
/* Where costs cancel, a value is only as certain as the terms that it is the sum of. */
#define CANCELLATION_NOISE 1e-14
/* A bound that falls short of a solution by this many tolerances is put down to rounding. */
#define DOUBT_STEPS 50
/* So is the cost of this much of a divisible set. */
#define LEAST_USE 1e-12

incumbent *sp_incumbent_new(run *owner, arena *memory, const model *of, cost_scale scale,
                            int64_t wanted) {
    incumbent *self = NEW(memory, incumbent, 1);
    *self = (incumbent){.owner = owner,
                        .memory = memory,
                        .model = of,
                        .scale = scale,
                        .tolerance =
                            of->ranges.num_divisible > 0 ? DIVISIBLE_TOLERANCE : RELATIVE_TOLERANCE,
                        .cutoff = INFINITY,
                        .true_cutoff = INFINITY,
                        .bound = -INFINITY,
                        .doubt = INFINITY,
                        .sure_bound = -INFINITY,
                        .wanted = wanted,
                        .table = NEW_ZEROS(memory, solution *, 2),
                        .table_size = 2,
                        .lifted = {.memory = memory},
                        .checks = sp_validator_new(memory, of)};
    for (int32_t range = 0; range < of->ranges.count; range++)
        if (of->ranges.is_divisible[range])
            self->blur = MAX(self->blur, LEAST_USE * fabs(of->costs[of->ranges.sets[range]]));
    return self;
}

void sp_lift(const model *from, const model *to, selection chosen, basket *lifted) {
    sp_basket_clear(lifted);
    for (int32_t place = 0; place < chosen.count; place++)
        sp_basket_add(lifted, chosen.sets[place], sp_uses_at(chosen, place));
    for (; from != to; from = from->parent) {
        for (int32_t place = 0; from->origin && place < lifted->count; place++)
            lifted->sets[place] = from->origin[lifted->sets[place]];
        for (int32_t place = 0; place < from->fixed.count; place++)
            sp_basket_add(lifted, from->fixed.sets[place], sp_uses_at(from->fixed, place));
    }
    sp_basket_sort(lifted);
}

static solution appraise(const incumbent *self, selection chosen) {
    const model *of = self->model;
    careful_sum sum = {of->offset, 0};
    double magnitude = fabs(of->offset);
    uint64_t hash = 0;
    for (int32_t place = 0; place < chosen.count; place++) {
        int32_t set = chosen.sets[place];
        double uses = sp_uses_at(chosen, place);
        sp_add(&sum, of->costs[set] * uses);
        magnitude += fabs(of->costs[set] * uses);
        hash += sp_is_divisible(of, set) ? 0 : sp_hash((uint64_t)set + sp_bits_of(uses));
    }
    double value = sp_total(sum);
    double size = MAX(fabs(value), self->scale.smallest);
    /* The promise is about the caller's objective, in which an offset may cancel the value. */
    if (self->scale.shift != 0)
        size = MIN(size, fabs(value + self->scale.shift / self->scale.unit));
    double noise = CANCELLATION_NOISE * (of->ranges.num_divisible > 0 ? 1e3 : 1);
    bool is_exact =
        self->scale.is_integral && (chosen.uses ? magnitude : fabs(value)) < EXACT_INTEGERS;
    double step = is_exact ? 1 : self->tolerance * size + noise * magnitude;
    return (solution){.hash = hash,
                      .value = value,
                      .cutoff = MIN(value - step, nextafter(value, -INFINITY)),
                      .is_exact = is_exact,
                      .chosen = chosen};
}

static solution **slot_of(const incumbent *self, uint64_t hash) {
    return &self->table[hash & (uint64_t)(self->table_size - 1)];
}

/* Whether they differ in divisible sets at most. */
static bool are_alike(const model *of, selection first, selection second) {
    for (int32_t one = 0, other = 0;; one++, other++) {
        while (one < first.count && sp_is_divisible(of, first.sets[one]))
            one++;
        while (other < second.count && sp_is_divisible(of, second.sets[other]))
            other++;
        if (one == first.count || other == second.count)
            return one == first.count && other == second.count;
        if (first.sets[one] != second.sets[other] ||
            sp_uses_at(first, one) != sp_uses_at(second, other))
            return false;
    }
}

static solution *find_alike(const incumbent *self, const solution *offered) {
    solution *known = *slot_of(self, offered->hash);
    while (known && (known->hash != offered->hash ||
                     !are_alike(self->model, known->chosen, offered->chosen)))
        known = known->next_alike;
    return known;
}

static void enter_in_table(incumbent *self, solution *added) {
    solution **slot = slot_of(self, added->hash);
    added->next_alike = *slot;
    *slot = added;
}

/* All allocation comes before any change, so that a stop leaves the solutions whole. */
static void make_room(incumbent *self) {
    RESERVE(self->memory, self->worst_first, self->count + 1);
    if (self->count < self->table_size)
        return;
    solution **table = NEW_ZEROS(self->memory, solution *, 4 * self->table_size);
    sp_release(self->memory, self->table);
    self->table = table;
    self->table_size *= 4;
    for (int64_t place = 0; place < self->count; place++)
        enter_in_table(self, self->worst_first[place]);
}

static void push(incumbent *self, solution *added) {
    solution **heap = self->worst_first;
    int64_t place = self->count++;
    for (; place > 0 && heap[(place - 1) / 2]->value < added->value; place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = added;
}

/* Puts `added` in the place of a solution that is no better. */
static void replace(incumbent *self, solution *old, solution *added) {
    solution **heap = self->worst_first, **link = slot_of(self, old->hash);
    while (*link != old)
        link = &(*link)->next_alike;
    *link = old->next_alike;
    int64_t place = 0;
    while (heap[place] != old)
        place++;
    for (int64_t child = 2 * place + 1; child < self->count; place = child, child = 2 * child + 1) {
        child += child + 1 < self->count && heap[child + 1]->value > heap[child]->value;
        if (heap[child]->value <= added->value)
            break;
        heap[place] = heap[child];
    }
    heap[place] = added;
    if (self->best == old)
        self->best = added;
    sp_release(self->memory, old);
}

static void keep(incumbent *self, const solution *offered, solution *alike) {
    make_room(self);
    solution *added =
        sp_allocate(self->memory, 1, sizeof(solution) + sp_selection_bytes(offered->chosen));
    *added = *offered;
    added->serial = self->num_offered++;
    added->chosen = sp_store_selection(offered->chosen, added + 1);
    if (!alike && self->count < self->wanted)
        push(self, added);
    else
        replace(self, alike ? alike : self->worst_first[0], added);
    enter_in_table(self, added);
    if (!self->best || added->value < self->best->value)
        self->best = added;
    if (self->count == self->wanted)
        self->true_cutoff = MIN(self->true_cutoff, self->worst_first[0]->cutoff);
    self->cutoff = MIN(self->cutoff, self->true_cutoff);
    if (self->on_change)
        self->on_change(self->listener, added);
}

bool sp_offer_uses(incumbent *self, const model *from, selection chosen) {
    sp_lift(from, self->model, chosen, &self->lifted);
    chosen = sp_basket_view(&self->lifted);
    if (!sp_is_solution(&self->checks, chosen))
        return false;
    solution offered = appraise(self, chosen), *alike = find_alike(self, &offered);
    /* One that is better by less than the tolerance is not sought, but is welcome. */
    bool is_good = offered.value <= self->true_cutoff ||
                   (self->count == self->wanted && offered.value < self->worst_first[0]->value);
    if (is_good && (!alike || offered.value < alike->value)) {
        if (self->judge.admits && !self->judge.admits(self->judge.context, self->owner, chosen))
            return false;
        keep(self, &offered, alike);
    }
    sp_spend(self->owner, 200 + 30 * (int64_t)chosen.count + 3 * (int64_t)sp_num_rows(self->model));
    return true;
}

double sp_true_bound(const incumbent *self) {
    const solution *best = self->best;
    double bound = self->bound;
    if (best && best->is_exact)
        bound = MIN(ceil(bound), best->value);
    else if (best) /* twice the step, as the search adds up costs with no margin here and there */
        bound = MIN(bound, best->value) - (best->value - best->cutoff);
    double doubt = self->scale.is_integral ? ceil(self->doubt) : self->doubt;
    return MAX(MIN(bound, doubt) - self->leeway,
               best ? MIN(self->sure_bound, best->value) : self->sure_bound);
}

bool sp_is_beyond_doubt(const incumbent *self, double bound) {
    if (self->count < self->wanted)
        return bound == (double)INFINITY;
    const solution *worst = self->worst_first[0];
    if (worst->is_exact)
        return bound > worst->cutoff;
    return bound > worst->value - (worst->value - worst->cutoff) * DOUBT_STEPS - self->blur;
}

void sp_raise_bound(incumbent *self, const model *from, double bound) {
    if (from != self->model && from->is_partial)
        return;
    if (self->scale.is_integral)
        bound = ceil(bound);
    double unmatched = self->best ? MIN(self->best->cutoff, self->cutoff) : self->cutoff;
    if (from->witness && sp_witness_value(from) < MIN(MIN(bound, unmatched), self->doubt))
        sp_fault(self->owner, "a bound passed the witness");
    /* Whatever lies above the cutoff may have been dropped from the model without being seen. */
    if (bound > self->cutoff)
        bound = nextafter(self->cutoff, INFINITY);
    if (!(bound > self->bound))
        return;
    self->bound = bound;
    if (self->on_change)
        self->on_change(self->listener, NULL);
}
