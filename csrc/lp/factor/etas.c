/* Product-form updates. A column that is not very sparse is stored in full, where a vector kernel
 * applies it faster than a list could. */
#include "lp/factor/etas.h"

/* A listed entry costs about as much as this many entries of a full column. */
#define LISTED_ENTRY_COST 8
/* Longer full columns would not stay in the cache. */
#define LONGEST_FULL_COLUMN 4096

void sp_etas_append(etas *self, const vector *column, int32_t position) {
    bool is_full =
        self->length <= LONGEST_FULL_COLUMN && column->count > self->length / LISTED_ENTRY_COST;
    eta added = {position, is_full ? -1 : 0, self->num_values, self->num_indices,
                 1 / column->values[position]};
    RESERVE(self->memory, self->list, self->count + 1);
    if (is_full) {
        added.first_value = (self->num_values + LANES - 1) / LANES * LANES;
        RESERVE(self->memory, self->values, added.first_value + self->length);
        COPY(self->values + added.first_value, column->values, self->length);
        self->values[added.first_value + position] = 0;
        self->num_values = added.first_value + self->length;
    } else {
        RESERVE(self->memory, self->values, self->num_values + column->count);
        RESERVE(self->memory, self->indices, self->num_indices + column->count);
        for (int32_t place = 0; place < column->count; place++) {
            int32_t index = column->indices[place];
            if (index == position)
                continue;
            self->indices[self->num_indices++] = index;
            self->values[self->num_values++] = column->values[index];
            added.count++;
        }
    }
    self->list[self->count++] = added;
}

void sp_etas_truncate(etas *self, int32_t count) {
    if (count >= self->count)
        return;
    self->num_values = self->list[count].first_value;
    self->num_indices = self->list[count].first_index;
    self->count = count;
}

int64_t sp_etas_apply(const etas *self, double *values, uint32_t *marks) {
    int64_t work = self->count;
    for (int32_t next = 0; next < self->count; next++) {
        const eta *change = &self->list[next];
        if (fabs(values[change->position]) <= NEGLIGIBLE)
            continue;
        double value = values[change->position] *= change->scale;
        const double *entries = self->values + change->first_value;
        if (change->count < 0) {
            self->owner->kernels->add_multiple(values, entries, -value, self->length);
            if (marks)
                memset(marks, 0xff, (size_t)self->length / 8);
            work += self->length / 4;
            continue;
        }
        for (int32_t place = 0; place < change->count; place++) {
            int32_t index = self->indices[change->first_index + place];
            values[index] -= value * entries[place];
            if (marks)
                sp_set_bit(marks, index);
        }
        work += 10 + change->count;
    }
    return work;
}

int64_t sp_etas_apply_transposed(const etas *self, vector *values) {
    int64_t work = 0;
    for (int32_t next = self->count - 1; next >= 0; next--) {
        const eta *change = &self->list[next];
        const double *entries = self->values + change->first_value;
        double old = values->values[change->position], sum = 0;
        if (change->count < 0)
            for (int32_t place = 0; place < values->count; place++)
                sum += entries[values->indices[place]] * values->values[values->indices[place]];
        for (int32_t place = 0; place < change->count; place++)
            sum += entries[place] * values->values[self->indices[change->first_index + place]];
        work += 5 + 3 * (change->count < 0 ? values->count : change->count) / 2;
        if (old != 0 || fabs(sum) > NEGLIGIBLE)
            sp_vector_add(values, change->position, (old - sum) * change->scale - old);
    }
    return work;
}
