/* Laying the weights out, and adding rows of them. */
#include "lp/weight_rows.h"

/* A vector kernel passes this many weights in the time that one is scattered. */
#define WEIGHTS_PER_SCATTER 8

/* Leaves each start one place up, so that filling moves it to where it belongs. Returns how many
 * weights are stored in full. */
static int64_t lay_out(weight_rows *self, int32_t num_limits) {
    int64_t num_full = 0;
    for (int32_t limit = 0; limit < num_limits; limit++) {
        bool is_full = self->starts[limit + 2] > self->count / WEIGHTS_PER_SCATTER;
        self->full_at[limit] = is_full ? num_full : -1;
        num_full += is_full ? self->count : 0;
        self->starts[limit + 2] = self->starts[limit + 1] + (is_full ? 0 : self->starts[limit + 2]);
    }
    return num_full;
}

void sp_weight_rows_load(run *owner, arena *memory, weight_rows *self, const model *of,
                         const int32_t *member, int32_t first, int32_t num_sets) {
    int32_t num_limits = of->limits.count;
    self->first = first;
    self->count = sp_round_up(num_sets, LANES);
    int32_t *starts = RESERVE(memory, self->starts, num_limits + 2);
    RESERVE(memory, self->full_at, num_limits);
    CLEAR(starts, num_limits + 2);
    for (int32_t place = 0; place < num_sets; place++)
        FOR_EACH (limit, of->limits.of_set, member[first + place])
            starts[limit + 2]++;
    int64_t num_full = lay_out(self, num_limits);
    RESERVE(memory, self->variables, starts[num_limits + 1]);
    RESERVE(memory, self->values, starts[num_limits + 1]);
    RESERVE(memory, self->full, num_full);
    CLEAR(self->full, num_full);
    for (int32_t place = 0; place < num_sets; place++)
        FOR_EACH_WEIGHT (limit, weight, of, member[first + place]) {
            if (self->full_at[limit] >= 0) {
                self->full[self->full_at[limit] + place] = weight;
                continue;
            }
            self->variables[starts[limit + 1]] = first + place;
            self->values[starts[limit + 1]++] = weight;
        }
    sp_spend(owner,
             num_full + 4 * (int64_t)starts[num_limits] + 6 * ((int64_t)num_sets + num_limits));
}

int64_t sp_add_weight_row(const kernels *fast, const weight_rows *self, int32_t limit,
                          double factor, vector *target, bool lists_indices) {
    if (self->full_at[limit] >= 0) {
        fast->add_multiple(target->values + self->first, self->full + self->full_at[limit], factor,
                           self->count);
        return 8 + self->count / WEIGHTS_PER_SCATTER;
    }
    int32_t first = self->starts[limit], end = self->starts[limit + 1];
    if (lists_indices)
        for (int32_t at = first; at < end; at++)
            sp_vector_add(target, self->variables[at], factor * self->values[at]);
    else
        for (int32_t at = first; at < end; at++)
            target->values[self->variables[at]] += factor * self->values[at];
    return 8 + end - first;
}
