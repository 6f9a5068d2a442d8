/* A small model as a table of whole numbers, with an oracle that tries every use of every set. */
#ifndef SETPART_TESTS_SUPPORT_DENSE_H
#define SETPART_TESTS_SUPPORT_DENSE_H

#include "support.h"

#define BIT(technique) (1ull << (technique))

enum { MOST_SETS = 48, MOST_ROWS = 96, MOST_DIVISIBLE = 3 };

/* To minimise. The divisible sets come last, and are none or MOST_DIVISIBLE. */
typedef struct dense_model {
    int32_t num_sets, num_rows, num_divisible;
    double costs[MOST_SETS], least[MOST_SETS], most[MOST_SETS];
    double weights[MOST_ROWS][MOST_SETS], lower[MOST_ROWS], upper[MOST_ROWS];
    bool is_item[MOST_ROWS];
} dense_model;

extern dense_model drawn;

/* Both return the new number. There must be fewer than MOST_ROWS rows in the end. */
int32_t add_set(double cost, double least, double most);
int32_t add_row(bool is_item, double lower, double upper);

/* With each cost multiplied by `unit`. With `is_inexact`, some or all of the limits are multiplied
 * by an irrational number, which leaves the same solutions. The caller frees it. */
setpart_problem *make_problem(double unit, bool is_inexact);

/* Calls `visit` with the uses of every solution. Divisible sets take each of their vertices. */
void visit_solutions(void (*visit)(const double *uses));

/* Solves as a caller would, then by the `tested` techniques with little help, then at random. */
void check_drawn(uint64_t tested, uint64_t hindering);

#endif
