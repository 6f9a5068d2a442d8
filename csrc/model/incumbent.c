/* Keeping the best solutions: each is carried back to the incumbent's model and checked there. */
#include "model/incumbent.h"

#include "base/sort.h"
#include "model/witness.h"

/* A fifth of the promised 1e-9, which leaves room for the errors of components to add up. */
#define RELATIVE_TOLERANCE 2e-10
/* Where costs cancel, a value is only as certain as the terms that it is the sum of. */
#define CANCELLATION_NOISE 1e-14

incumbent *sp_incumbent_new(run *owner, arena *memory, const model *of, cost_scale scale,
                            int64_t wanted) {
    incumbent *self = NEW(memory, incumbent, 1);
    *self = (incumbent){.owner = owner,
                        .memory = memory,
                        .model = of,
                        .scale = scale,
                        .tolerance = RELATIVE_TOLERANCE,
                        .cutoff = INFINITY,
                        .true_cutoff = INFINITY,
                        .bound = -INFINITY,
                        .wanted = wanted,
                        .table = NEW_ZEROS(memory, solution *, 2),
                        .table_size = 2,
                        .coverage = NEW(memory, int32_t, of->num_items)};
    return self;
}

/* Writes the solution in the sets of the incumbent's model, and returns how many they are. */
static int32_t lift(incumbent *self, const model *from, const int32_t *sets, int32_t count) {
    RESERVE(self->memory, self->lifted, count);
    if (count > 0)
        COPY(self->lifted, sets, count);
    for (; from != self->model; from = from->parent) {
        for (int32_t place = 0; from->origin && place < count; place++)
            self->lifted[place] = from->origin[self->lifted[place]];
        RESERVE(self->memory, self->lifted, (int64_t)count + from->num_fixed);
        for (int32_t place = 0; place < from->num_fixed; place++)
            self->lifted[count++] = from->fixed[place];
    }
    sp_sort_indices(self->lifted, count);
    return count;
}

static bool meets_limits(incumbent *self, const int32_t *sets, int32_t count) {
    const model *of = self->model;
    CLEAR(self->coverage, of->num_items);
    for (int32_t place = 0; place < count; place++)
        FOR_EACH (item, of->items_of, sets[place])
            self->coverage[item]++;
    for (int32_t item = 0; item < of->num_items; item++)
        if (self->coverage[item] < of->lower[item] || self->coverage[item] > of->upper[item])
            return false;
    return true;
}

static void appraise(const incumbent *self, const int32_t *sets, int32_t count, solution *result) {
    careful_sum sum = {self->model->offset, 0};
    double magnitude = fabs(self->model->offset);
    uint64_t hash = 0;
    for (int32_t place = 0; place < count; place++) {
        sp_add(&sum, self->model->costs[sets[place]]);
        magnitude += fabs(self->model->costs[sets[place]]);
        hash += sp_hash((uint64_t)sets[place]);
    }
    double value = sp_total(sum);
    double size = MAX(fabs(value), self->scale.smallest);
    /* The promise is about the caller's objective, in which an offset may cancel the value. */
    if (self->scale.shift != 0)
        size = MIN(size, fabs(value + self->scale.shift / self->scale.unit));
    double step = self->tolerance * size + CANCELLATION_NOISE * magnitude;
    if (self->scale.is_integral)
        step = fabs(value) < EXACT_INTEGERS ? 1 : step;
    double cutoff = MIN(value - step, nextafter(value, -INFINITY));
    *result = (solution){.hash = hash, .value = value, .cutoff = cutoff, .count = count};
}

static solution **slot_of(const incumbent *self, uint64_t hash) {
    return &self->table[hash & (uint64_t)(self->table_size - 1)];
}

static bool is_known(const incumbent *self, const solution *offered, const int32_t *sets) {
    for (const solution *known = *slot_of(self, offered->hash); known; known = known->next_alike)
        if (known->hash == offered->hash && known->count == offered->count &&
            memcmp(known->sets, sets, (size_t)known->count * sizeof *sets) == 0)
            return true;
    return false;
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

static void replace_worst(incumbent *self, solution *added) {
    solution **heap = self->worst_first, *worst = heap[0];
    solution **link = slot_of(self, worst->hash);
    while (*link != worst)
        link = &(*link)->next_alike;
    *link = worst->next_alike;
    int64_t place = 0;
    for (int64_t child = 1; child < self->count; place = child, child = 2 * child + 1) {
        child += child + 1 < self->count && heap[child + 1]->value > heap[child]->value;
        if (heap[child]->value <= added->value)
            break;
        heap[place] = heap[child];
    }
    heap[place] = added;
    if (self->best == worst)
        self->best = heap[0];
    sp_release(self->memory, worst);
}

static void keep(incumbent *self, const solution *offered, const int32_t *sets) {
    make_room(self);
    size_t bytes = sizeof(solution) + (size_t)offered->count * sizeof *sets;
    solution *added = sp_allocate(self->memory, 1, bytes);
    *added = *offered;
    added->serial = self->num_offered++;
    COPY(added->sets, sets, added->count);
    if (self->count < self->wanted)
        push(self, added);
    else
        replace_worst(self, added);
    enter_in_table(self, added);
    if (!self->best || added->value < self->best->value)
        self->best = added;
    if (self->count == self->wanted)
        self->true_cutoff = MIN(self->true_cutoff, self->worst_first[0]->cutoff);
    self->cutoff = MIN(self->cutoff, self->true_cutoff);
    if (self->on_change)
        self->on_change(self->listener, added);
}

bool sp_offer(incumbent *self, const model *from, const int32_t *sets, int32_t count) {
    count = lift(self, from, sets, count);
    if (!meets_limits(self, self->lifted, count))
        return false;
    solution offered;
    appraise(self, self->lifted, count, &offered);
    /* One that is better by less than the tolerance is not sought, but is welcome. */
    bool is_good = offered.value <= self->true_cutoff ||
                   (self->count == self->wanted && offered.value < self->worst_first[0]->value);
    if (is_good && !is_known(self, &offered, self->lifted))
        keep(self, &offered, self->lifted);
    sp_spend(self->owner, 200 + 30 * (int64_t)count + 3 * (int64_t)self->model->num_items);
    return true;
}

void sp_raise_bound(incumbent *self, const model *from, double bound) {
    if (from != self->model && from->is_partial)
        return;
    if (self->scale.is_integral)
        bound = ceil(bound);
    double unmatched = self->best ? MIN(self->best->cutoff, self->cutoff) : self->cutoff;
    if (from->witness && sp_witness_value(from) < MIN(bound, unmatched))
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
