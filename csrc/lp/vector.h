/* A vector that is stored in full and also lists where it is not zero. */
#ifndef SETPART_LP_VECTOR_H
#define SETPART_LP_VECTOR_H

#include "base/arena.h"
#include "base/kernels.h"
#include "base/numbers.h"
#include "model/model.h"

/* The matrix is ones, or scaled to be near that, so anything this small is what is left of a
 * cancellation. */
#define NEGLIGIBLE 1e-13

typedef struct vector {
    double *values;
    int32_t *indices; /* each index whose value is not zero, once */
    int32_t count;
} vector;

/* Zeros follow the values, as far as the kernels read. */
static inline vector sp_vector_new(arena *memory, int32_t length) {
    return (vector){NEW_ZEROS(memory, double, sp_round_up(length + 1, 32)),
                    NEW(memory, int32_t, length), 0};
}

static inline void sp_vector_clear(vector *self) {
    for (int32_t place = 0; place < self->count; place++)
        self->values[self->indices[place]] = 0;
    self->count = 0;
}

/* A sum that cancels stays a tiny number, so that its index is not listed a second time. */
static inline void sp_vector_add(vector *self, int32_t index, double amount) {
    double old = self->values[index], sum = old + amount;
    self->indices[self->count] = index;
    self->count += old == 0;
    self->values[index] = sum == 0 ? 1e-100 : sum;
}

/* Adds `amount` times a set's column to a vector over the rows. */
static inline void sp_vector_add_set(vector *self, const model *of, int32_t set, double amount) {
    FOR_EACH (item, of->items_of, set)
        sp_vector_add(self, item, amount);
    FOR_EACH_WEIGHT (row, weight, of, set)
        sp_vector_add(self, of->num_items + row, amount * weight);
}

/* Lists the indices anew, after `values` was written directly. */
static inline void sp_vector_index(vector *self, int32_t length) {
    double *values = self->values;
    for (int32_t index = 0; index < length; index++)
        values[index] = fabs(values[index]) > NEGLIGIBLE ? values[index] : 0;
    int32_t count = 0;
    for (int32_t index = 0; index < length; index++) {
        uint64_t bits; /* the test is cheaper on an integer */
        memcpy(&bits, &values[index], sizeof bits);
        self->indices[count] = index;
        count += bits != 0;
    }
    self->count = count;
}

#endif
