/* Choosing each limit's unit, and rounding to it. */
#include "listing/whole_limits.h"

#include "base/sort.h"
#include "model/problem.h"

/* The magnitudes of a limit's terms sum to less than 2 to this power, in its unit. */
#define TOTAL_BITS 59

typedef struct limit_sizes {
    double below, above;       /* the most that the negative terms, and the positive, can sum to */
    double uses;               /* of all its sets together, at most */
    double lightest, heaviest; /* of its weights */
    double unit;
    int32_t num_free;
} limit_sizes;

static limit_sizes *measure(run *owner, arena *memory, const model *of, const whole_span *uses) {
    limit_sizes *sizes = NEW_ZEROS(memory, limit_sizes, of->limits.count);
    for (int32_t set = 0; set < of->num_sets; set++) {
        double least = (double)uses[set].least, most = (double)uses[set].most;
        FOR_EACH_WEIGHT (row, weight, of, set) {
            limit_sizes *size = &sizes[row];
            size->below -= MIN(MIN(weight * least, weight * most), 0);
            size->above += MAX(MAX(weight * least, weight * most), 0);
            size->uses += MAX(-least, most);
            size->lightest = size->heaviest > 0 ? MIN(size->lightest, fabs(weight)) : fabs(weight);
            size->heaviest = MAX(size->heaviest, fabs(weight));
            size->num_free += least != most;
        }
        sp_spend(owner, 3 + 8 * (int64_t)sp_weights_in(of, set));
    }
    return sizes;
}

/* Twice what the judge allows at this end, and what the model has added to it, and our rounding. */
static double margin_at(double end, const limit_sizes *size) {
    double magnitude = fabs(end) + 2 * MIN(size->below, size->above) + size->lightest;
    return 2 * LIMIT_TOLERANCE * magnitude + 32 * DBL_EPSILON * size->heaviest +
           size->unit * size->uses;
}

/* An upper end, moved by `side` margins. */
static int64_t whole_end(double end, const limit_sizes *size, int side) {
    if (isfinite(end))
        end = floor((end + side * margin_at(end, size)) / size->unit);
    return (int64_t)MAX(MIN(end, (double)NO_END), (double)-NO_END);
}

static void set_ends(whole_limits *self, const model *of, limit_sizes *sizes) {
    for (int32_t row = 0, filled = 0; row < self->count; filled += sizes[row++].num_free) {
        const limit_row *ends = &of->limits.list[row];
        limit_sizes *size = &sizes[row];
        double magnitude = MAX(size->below + size->above, 1e-280);
        double finest = ldexp(1, ilogb(magnitude) + 1 - TOTAL_BITS);
        int doubt = !ends->is_whole || ends->grain < finest;
        bool is_cut = row >= self->count - of->limits.num_cuts;
        size->unit = doubt ? finest : ends->grain;
        self->accounts[row] =
            (limit_account){.lower = -whole_end(-ends->lower, size, doubt),
                            .upper = whole_end(ends->upper, size, doubt),
                            .sure_lower = is_cut ? -NO_END : -whole_end(-ends->lower, size, -doubt),
                            .sure_upper = is_cut ? NO_END : whole_end(ends->upper, size, -doubt),
                            .first_free = filled,
                            .end = filled,
                            .num_free = size->num_free};
        if (doubt && !is_cut)
            self->inexact[self->num_inexact++] = row;
    }
}

/* Leaves each term's place among the model's weights in `places`. */
static void add_terms(run *owner, whole_limits *self, const model *of, const whole_span *uses,
                      const limit_sizes *sizes, int32_t *places) {
    lists of_set = of->limits.of_set;
    for (int32_t set = 0; set < of->num_sets; set++) {
        whole_span range = uses[set];
        if (range.least == 0 && range.most == 0)
            continue;
        for (int32_t at = of_set.starts[set]; at < of_set.starts[set + 1]; at++) {
            limit_account *limit = &self->accounts[of_set.entries[at]];
            int64_t weight = self->weights[at] =
                (int64_t)(of->limits.weights[at] / sizes[of_set.entries[at]].unit);
            int64_t low = weight * (weight > 0 ? range.least : range.most);
            int64_t high = weight * (weight > 0 ? range.most : range.least);
            limit->low += low;
            limit->high += high;
            if (range.least != range.most) {
                places[limit->end] = at;
                self->terms[limit->end++] = (term){weight, high - low, set};
            }
        }
        sp_spend(owner, 4 + 12 * (int64_t)sp_length(of_set, set));
    }
}

/* Swings that differ beyond a double's digits may stay out of order. That can only delay an
 * inference, as a broken limit is seen by its totals. */
static void sort_terms(run *owner, arena *scratch, whole_limits *self, const int32_t *places) {
    int32_t num_terms = self->accounts[self->count - 1].end;
    term *unsorted = NEW_COPY(scratch, term, self->terms, num_terms);
    ranked *order = NEW(scratch, ranked, num_terms);
    for (int32_t at = 0; at < num_terms; at++)
        order[at] = (ranked){-(double)unsorted[at].swing, at};
    for (int32_t row = 0; row < self->count; row++)
        sp_sort(owner, order + self->accounts[row].first_free, self->accounts[row].num_free);
    for (int32_t at = 0; at < num_terms; at++) {
        self->terms[at] = unsorted[order[at].index];
        self->term_at[places[order[at].index]] = at;
    }
}

whole_limits sp_make_limits_whole(run *owner, arena *memory, const model *of,
                                  const whole_span *uses, double extra) {
    int32_t count = of->limits.count, num_weights = sp_num_weights(of);
    if (count == 0)
        return (whole_limits){0};
    whole_limits made = {.count = count,
                         .accounts = NEW(memory, limit_account, count),
                         .terms = NEW(memory, term, num_weights),
                         .weights = NEW(memory, int64_t, num_weights),
                         .term_at = NEW(memory, int32_t, num_weights),
                         .inexact = NEW(memory, int32_t, count)};
    arena *scratch = sp_arena_open(owner);
    limit_sizes *sizes = measure(owner, scratch, of, uses);
    int32_t *places = NEW(scratch, int32_t, num_weights);
    sizes[count - 1].above += extra;
    set_ends(&made, of, sizes);
    made.last_unit = sizes[count - 1].unit;
    add_terms(owner, &made, of, uses, sizes, places);
    sort_terms(owner, scratch, &made, places);
    sp_arena_close(scratch);
    return made;
}
