/* A triangular matrix with a unit diagonal, as the flat list of steps that solves with it.
 *
 * A fairly full vector takes every step, which needs no branch. A very sparse one takes only the
 * steps of its nonzeros, found in order from a bitmap that marks them. */
#ifndef SETPART_LP_FACTOR_TRIANGLE_H
#define SETPART_LP_FACTOR_TRIANGLE_H

#include "lp/factor/markowitz.h"

typedef struct triangle {
    eliminations ordered;
    int32_t *starts; /* where each source's steps begin, in the order of solving */
    int32_t size;
    bool falls; /* sources are taken from the last to the first */
} triangle;

/* Orders `steps`, or their transposes, by source. Reuses the triangle's arrays. */
void sp_triangle_fill(triangle *self, arena *memory, eliminations steps, int32_t size,
                      bool transposes, bool falls);

void sp_triangle_solve(const triangle *self, double *values);

/* `marks` has a bit for each value that may not be zero. Returns the work done. */
int64_t sp_triangle_solve_marked(const triangle *self, double *values, uint32_t *marks);

/* The first word of `marks` from `word` on that is not zero, or `num_words`. */
static inline int32_t sp_next_marked_word(const uint32_t *marks, int32_t word, int32_t num_words) {
    for (uint64_t group[4]; word + 8 <= num_words; word += 8) {
        memcpy(group, marks + word, sizeof group);
        if (group[0] | group[1] | group[2] | group[3])
            break;
    }
    while (word < num_words && !marks[word])
        word++;
    return word;
}

#endif
