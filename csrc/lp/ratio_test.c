/* The long-step ratio test, with Harris's tolerance.
 *
 * As the duals move, reduced costs change sign one by one. Each such variable can flip to its
 * other bound, which uses up part of the violation, and the step goes on while any is left. */
#include "lp/ratio_test.h"

/* A pivot this much smaller than one already passed is not worth the longer step. */
#define PIVOT_RATIO 0.02

static double pivot_of(const simplex *self, int32_t variable) {
    return fabs(self->columns.row.values[variable]);
}

/* How much of the violation flipping the variable takes up. */
static double capacity_of(const simplex *self, int32_t variable) {
    return pivot_of(self, variable) * (self->now.upper[variable] - self->now.lower[variable]);
}

/* Lists the breakpoints that the step may reach, and says how many. */
static int32_t find_breakpoints(simplex *self, double sign, double violation) {
    const vector *row = &self->columns.row;
    breakpoint_scan scan = {.row = row->values,
                            .reduced = self->now.reduced,
                            .direction = self->now.direction,
                            .sign = sign,
                            .least_pivot = self->least_pivot,
                            .blocking_pivot = violation - self->now.tolerance / 2,
                            .tolerance = self->dual_tolerance,
                            .longest_step = DBL_MAX / 1e30,
                            .found = self->found};
    if (self->columns.row_is_listed)
        for (int32_t place = 0; place < row->count; place++)
            sp_consider_breakpoint(&scan, row->indices[place]);
    else
        self->owner->kernels->scan_breakpoints(&scan, self->columns.count);
    int32_t count = 0;
    for (int32_t place = 0; place < scan.num_found; place++) {
        int32_t variable = scan.found[place];
        double room = scan.reduced[variable] * scan.direction[variable];
        double step = MAX(room, 0) / pivot_of(self, variable);
        self->breakpoints[count] = (ranked){step, variable};
        count += step <= scan.longest_step;
    }
    sp_spend(self->owner, 12 * (int64_t)scan.num_found +
                              (self->columns.row_is_listed ? 5 * row->count : self->columns.count));
    return count;
}

/* Moves the nearest of the breakpoints from `first` on to `first`. Few are ever needed in order,
 * so each is found by a scan; past a handful, the rest are sorted at once. */
static void bring_nearest(simplex *self, int32_t first, int32_t count) {
    enum { MOST_SCANS = 8 };
    ranked *points = self->breakpoints;
    if (first == MOST_SCANS)
        sp_sort(self->owner, points + first, count - first);
    if (first >= MOST_SCANS)
        return;
    int32_t nearest = first;
    double least = points[first].key;
    for (int32_t place = first + 1; place < count; place++) {
        nearest = points[place].key < least ? place : nearest;
        least = MIN(least, points[place].key);
    }
    ranked moved = points[nearest];
    points[nearest] = points[first];
    points[first] = moved;
}

/* Among the breakpoints from `last` on that tie with it within the tolerance, puts the one with
 * the largest pivot at `last`. */
static void prefer_large_pivot(simplex *self, int32_t last, int32_t count) {
    ranked *points = self->breakpoints;
    double reach = INFINITY;
    for (int32_t place = last; place < count; place++)
        if (points[place].key <= reach)
            reach = MIN(reach, points[place].key +
                                   self->dual_tolerance / pivot_of(self, points[place].index));
    for (int32_t place = last + 1; place < count; place++)
        if (points[place].key <= reach &&
            pivot_of(self, points[place].index) > pivot_of(self, points[last].index))
            points[last] = points[place];
}

dual_step sp_ratio_test(simplex *self, double sign, double violation) {
    ranked *points = self->breakpoints;
    int32_t count = find_breakpoints(self, sign, violation), last = 0;
    double left = violation, largest = 0;
    for (; last < count; last++) {
        bring_nearest(self, last, count);
        largest = MAX(largest, pivot_of(self, points[last].index));
        left -= capacity_of(self, points[last].index);
        if (left <= self->now.tolerance || pivot_of(self, points[last].index) >= violation)
            break;
    }
    if (last == count)
        return (dual_step){.entering = -1};
    prefer_large_pivot(self, last, count);
    while (last > 0 && pivot_of(self, points[last].index) < PIVOT_RATIO * MIN(largest, 1))
        last--;
    dual_step step = {points[last].index, points[last].key, points[last].key * violation, last};
    for (int32_t place = 0; place < last; place++) {
        self->found[place] = points[place].index;
        step.gain -= (step.length - points[place].key) * capacity_of(self, points[place].index);
    }
    return step;
}
