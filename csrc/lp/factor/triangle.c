/* Triangular solves. */
#include "lp/factor/triangle.h"

#include "lp/vector.h"

static int32_t turn_of(const triangle *self, int32_t source) {
    return self->falls ? self->size - 1 - source : source;
}

void sp_triangle_fill(triangle *self, arena *memory, eliminations steps, int32_t size,
                      bool transposes, bool falls) {
    self->size = size;
    self->falls = falls;
    self->ordered.count = steps.count;
    RESERVE(memory, self->ordered.steps, steps.count);
    int32_t *starts = RESERVE(memory, self->starts, (int64_t)size + 2);
    CLEAR(starts, size + 2);
    for (int32_t place = 0; place < steps.count; place++) {
        elimination step = steps.steps[place];
        starts[turn_of(self, transposes ? step.target : step.source) + 2]++;
    }
    for (int32_t turn = 0; turn < size; turn++)
        starts[turn + 2] += starts[turn + 1];
    for (int32_t place = 0; place < steps.count; place++) {
        elimination step = steps.steps[place];
        if (transposes)
            step = (elimination){step.target, step.source, step.factor};
        self->ordered.steps[starts[turn_of(self, step.source) + 1]++] = step;
    }
}

void sp_triangle_solve(const triangle *self, double *values) {
    for (int32_t place = 0; place < self->ordered.count; place++) {
        elimination step = self->ordered.steps[place];
        values[step.target] -= step.factor * values[step.source];
    }
}

static int32_t take_steps_of(const triangle *self, int32_t source, double *values,
                             uint32_t *marks) {
    double value = values[source];
    if (fabs(value) <= NEGLIGIBLE)
        return 2;
    int32_t begin = self->starts[turn_of(self, source)];
    int32_t end = self->starts[turn_of(self, source) + 1];
    for (int32_t place = begin; place < end; place++) {
        elimination step = self->ordered.steps[place];
        values[step.target] -= step.factor * value;
        sp_set_bit(marks, step.target);
    }
    return 15 + 3 * (end - begin);
}

/* The last word of `marks` up to `word` that is not zero, or -1. */
static int32_t previous_marked_word(const uint32_t *marks, int32_t word) {
    for (uint64_t group[4]; word >= 7; word -= 8) {
        memcpy(group, marks + word - 7, sizeof group);
        if (group[0] | group[1] | group[2] | group[3])
            break;
    }
    while (word >= 0 && !marks[word])
        word--;
    return word;
}

/* A step marks only what comes later in the order, so one sweep meets every mark. */
int64_t sp_triangle_solve_marked(const triangle *self, double *values, uint32_t *marks) {
    int32_t num_words = sp_words_for(self->size);
    int64_t work = num_words / 8;
    if (self->falls) {
        for (int32_t word = num_words; (word = previous_marked_word(marks, word - 1)) >= 0;)
            for (uint32_t done = 0, rest; (rest = marks[word] & ~done);) {
                done |= 1u << sp_highest_bit(rest);
                work += take_steps_of(self, 32 * word + sp_highest_bit(rest), values, marks);
            }
        return work;
    }
    for (int32_t word = -1; (word = sp_next_marked_word(marks, word + 1, num_words)) < num_words;)
        for (uint32_t done = 0, rest; (rest = marks[word] & ~done);) {
            done |= 1u << sp_lowest_bit(rest);
            work += take_steps_of(self, 32 * word + sp_lowest_bit(rest), values, marks);
        }
    return work;
}
