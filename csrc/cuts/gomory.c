/* Choosing sums of rows to round. The choice needs no proof, since any whole multiples give a true
 * cut. */
#include "cuts/separators.h"

/* A row of the inverse is taken as fractions with a denominator up to this, or else in fine steps.
 */
#define LARGEST_DENOMINATOR 100000
#define FINE_DIVISOR 17179869184.0
#define FRACTION_NOISE 1e-7
#define LEAST_FRACTION 0.02
#define LEAST_PROMISE 2e-3
#define MOST_DIVISORS 6

/* Writes the row of the inverse as whole multiples, and returns their divisor. */
static double make_multiples(const relaxation *lp, const vector *inverse, multiple *rows,
                             int32_t *count) {
    const model *of = lp->simplex->model;
    double divisor = 1;
    *count = 0;
    for (int32_t place = 0; place < inverse->count; place++) {
        int32_t row = inverse->indices[place];
        if (fabs(inverse->values[row]) < 1e-9 || sp_grain_of(of, row) == 0)
            continue;
        rows[*count] =
            (multiple){sp_model_row(&lp->rows, row), inverse->values[row] * sp_grain_of(of, row)};
        if (divisor > 0)
            divisor *= sp_denominator(rows[*count].times * divisor, LARGEST_DENOMINATOR / divisor,
                                      FRACTION_NOISE, 10 * FRACTION_NOISE);
        ++*count;
    }
    divisor = divisor > 0 ? divisor : FINE_DIVISOR;
    for (int32_t place = 0; place < *count; place++)
        rows[place].times = sp_nearest_integer(rows[place].times * divisor);
    return divisor;
}

/* Those whose values are far from whole, and whose rows of the inverse are small, come first. */
static int32_t rank_positions(const simplex *lp, ranked *positions) {
    const model *of = lp->model;
    int32_t count = 0;
    for (int32_t position = 0; position < lp->size; position++) {
        int32_t member = lp->columns.member[lp->now.variable[position]];
        double value = lp->now.value[position], fraction = value - floor(value);
        if (member >= 0 ? sp_is_divisible(of, member)
                        : ~member >= of->num_items && sp_grain_of(of, ~member) != 1)
            continue;
        positions[count] =
            (ranked){-fraction * (1 - fraction) / lp->now.weight[position], position};
        count += MIN(fraction, 1 - fraction) > LEAST_FRACTION;
    }
    sp_sort(lp->owner, positions, count);
    return count;
}

typedef struct tableau {
    relaxation *lp;
    vector inverse;
    multiple *rows;
    int32_t count;
    double divisor;
} tableau;

static void read_row(tableau *self, int32_t position) {
    simplex *solved = self->lp->simplex;
    sp_vector_clear(&self->inverse);
    solved->factor->methods->inverse_row(solved->factor, position, &self->inverse);
    self->divisor = make_multiples(self->lp, &self->inverse, self->rows, &self->count);
    sp_spend(solved->owner, 40 * (int64_t)self->count + solved->size);
}

void sp_find_gomory_cuts(rounder *with, relaxation *lp, int32_t most) {
    arena *memory = with->found->memory;
    int32_t size = lp->simplex->size;
    ranked *positions = NEW(memory, ranked, size);
    tableau read = {lp, sp_vector_new(memory, size), NEW(memory, multiple, size), 0, 0};
    int32_t count = rank_positions(lp->simplex, positions);
    count = MIN(count, most);
    for (int32_t place = 0; place < count; place++) {
        read_row(&read, positions[place].index);
        positions[place].key = -sp_try_rounding(with, read.rows, read.count, read.divisor);
    }
    sp_sort(lp->owner, positions, count);
    for (int32_t place = 0;
         place < count && -positions[place].key > LEAST_PROMISE && with->terms_left > 0; place++) {
        read_row(&read, positions[place].index);
        sp_propose_rounding(with, read.rows, read.count, read.divisor);
    }
}

static void round_limit(rounder *with, int32_t row) {
    double best_promise = LEAST_PROMISE, best_divisor = 0;
    int32_t num_tried = 0;
    multiple best = {row, 0};
    FOR_EACH_TERM (part, with->used, row) {
        double level = with->found->levels[part->set];
        if (!sp_is_fractional(level - floor(level)) || sp_is_divisible(with->model, part->set) ||
            num_tried++ >= MOST_DIVISORS)
            continue;
        for (multiple tried = {row, 1}; tried.times <= 4; tried.times *= 2) {
            double promise = sp_try_rounding(with, &tried, 1, fabs(part->weight));
            if (promise > best_promise) {
                best_promise = promise;
                best_divisor = fabs(part->weight);
                best = tried;
            }
        }
    }
    if (best_divisor > 0)
        sp_propose_rounding(with, &best, 1, best_divisor);
}

void sp_find_limit_roundings(rounder *with) {
    const model *of = with->model;
    for (int32_t row = of->num_items; row < sp_num_rows(of) - of->limits.num_cuts; row++)
        round_limit(with, row);
}
