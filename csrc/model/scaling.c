/* Geometric scaling: the largest weight goes as far above 1 as the smallest is below. */
#include "model/scaling.h"

#include "base/numbers.h"

/* A stray tiny weight must not blow the others up beyond this. */
#define LARGEST_WEIGHT 1024.0
/* Within this factor of its rows, a set keeps its own unit. */
#define HARMLESS_FACTOR 32.0
#define EXTREME_FACTOR 1e150

double sp_limit_factor(double smallest, double largest) {
    if (largest == 0)
        return 1;
    double top = MIN(sqrt(largest / smallest), LARGEST_WEIGHT);
    /* Ordinary rows of mixed weights do best with their largest near 1. */
    top = top < HARMLESS_FACTOR ? 1 : top;
    return sp_power_of_two(MIN(top / largest, EXTREME_FACTOR));
}

void sp_scale_limits(run *owner, limit_draft *self, double *factors) {
    arena *memory = sp_arena_open(owner);
    double *smallest = NEW(memory, double, self->count);
    double *largest = NEW_ZEROS(memory, double, self->count), *factor = smallest;
    int32_t num_weights = self->of_set.starts[self->num_sets];
    const int32_t *rows = self->of_set.entries;
    for (int32_t row = 0; row < self->count; row++)
        smallest[row] = INFINITY;
    for (int32_t at = 0; at < num_weights; at++) {
        smallest[rows[at]] = MIN(smallest[rows[at]], fabs(self->weights[at]));
        largest[rows[at]] = MAX(largest[rows[at]], fabs(self->weights[at]));
        sp_spend(owner, 4);
    }
    for (int32_t row = 0; row < self->count; row++) {
        /* A limit without weights is scaled by how far it misses 0, so that no tolerance hides it.
         */
        if (largest[row] == 0)
            smallest[row] = largest[row] =
                MAX(MAX(self->list[row].lower, -self->list[row].upper), 0);
        factor[row] = sp_limit_factor(smallest[row], largest[row]);
        self->list[row].lower *= factor[row];
        self->list[row].upper *= factor[row];
        self->list[row].grain *= factor[row];
        if (factors)
            factors[row] *= factor[row];
    }
    for (int32_t at = 0; at < num_weights; at++)
        self->weights[at] *= factor[rows[at]];
    sp_arena_close(memory);
}

bool sp_scale_divisible_sets(run *owner, limit_draft *self, const range_block *ranges,
                             double *units) {
    arena *memory = sp_arena_open(owner);
    double *finest = NEW(memory, double, self->count);
    bool has_any = false;
    for (int32_t row = 0; row < self->count; row++)
        finest[row] = 1;
    for (int32_t range = 0; range < ranges->count; range++) {
        int32_t set = ranges->sets[range];
        int32_t first = self->of_set.starts[set], end = self->of_set.starts[set + 1];
        double smallest = INFINITY, largest = 0;
        for (int32_t at = first; at < end; at++) {
            smallest = MIN(smallest, fabs(self->weights[at]));
            largest = MAX(largest, fabs(self->weights[at]));
        }
        double unit = first < end ? 1 / (sqrt(smallest) * sqrt(largest)) : 1;
        sp_spend(owner, 10 + 4 * (int64_t)(end - first));
        if (!ranges->is_divisible[range] || MAX(unit, 1 / unit) <= HARMLESS_FACTOR)
            continue;
        units[set] *= unit = sp_power_of_two(MAX(1e-10, MIN(unit, 1e10)));
        for (int32_t at = first; at < end; at++) {
            self->weights[at] *= unit;
            finest[self->of_set.entries[at]] = MIN(finest[self->of_set.entries[at]], unit);
        }
        has_any = true;
    }
    for (int32_t row = 0; row < self->count; row++)
        self->list[row].grain *= finest[row];
    sp_arena_close(memory);
    return has_any;
}
