/* Costs are scaled by a power of two and rounded down, and multipliers are rounded to the same
 * grid. All that follows is in integers, so each sum holds for every solution within the ceiling,
 * whatever the multipliers are. */
#include "learning/seeking.h"

#include "learning/encoding.h"
#include "learning/satisfy.h"

/* The scale brings the magnitude of all terms to about 2^this, so each total is a double. */
#define PRICE_BITS 48
/* Reduced costs below this part of the largest are the noise of the LP, and are left out. */
#define NOISE_PART 1e-6

/* A solution's value, times the scale, is at least `base` plus the true terms of the sum. */
typedef struct cost_sum {
    int32_t index;
    int64_t base;
} cost_sum;

struct seeker {
    encoding encoded;
    double scale;
    cost_sum sums[2];
    int32_t num_sums;
    literal_list core;
};

typedef struct pricing {
    int64_t *reduced; /* by set */
    int64_t base;
    term *terms; /* first for the rows that leave their priced end */
    int32_t num_terms;
    bool is_loose; /* a row can leave its end by more than is charged for */
} pricing;

static double multiplier_of(const literal_row *rows, const double *multipliers, int32_t row) {
    double multiplier = multipliers ? multipliers[row] * rows[row].grain : 0;
    return fabs(multiplier) < 1e200 && rows[row].lower <= rows[row].upper ? multiplier : 0;
}

static double choose_scale(const model *of, const literal_row *rows, const double *multipliers) {
    double magnitude = fabs(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++)
        magnitude += fabs(of->costs[set]);
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        magnitude += fabs(multiplier_of(rows, multipliers, row)) * (double)rows[row].total;
    return ldexp(1, PRICE_BITS - ilogb(MAX(MIN(magnitude, DBL_MAX), 1e-250)));
}

/* A negative cost that underflows must still round down. */
static int64_t scale_down(double cost, double scale) {
    return cost < 0 ? MIN((int64_t)floor(cost * scale), -1) : (int64_t)(cost * scale);
}

static pricing plain_costs(arena *memory, const model *of, double scale) {
    pricing made = {.reduced = NEW(memory, int64_t, of->num_sets),
                    .base = scale_down(of->offset, scale),
                    .terms = NEW(memory, term, (int64_t)of->num_sets + sp_num_rows(of))};
    for (int32_t set = 0; set < of->num_sets; set++)
        made.reduced[set] = scale_down(of->costs[set], scale);
    return made;
}

static void price_row(seeker *self, pricing *priced, const literal_row *row, int64_t multiplier) {
    priced->base += multiplier * (multiplier > 0 ? row->lower : row->upper);
    for (int32_t place = 0; place < row->count; place++) {
        term next = row->terms[place];
        bool is_negated = next.literal & 1;
        priced->reduced[sp_variable(next.literal)] -=
            (is_negated ? -1 : 1) * multiplier * next.weight;
        priced->base -= is_negated ? multiplier * next.weight : 0;
    }
    /* In an exact row, choosing a literal decides far more than refusing one. */
    for (int32_t place = 0; place < row->count && row->lower == row->upper; place++)
        sp_prefer(self->encoded.formula, row->terms[place].literal);
    literal leaves_end = NO_LITERAL;
    if (multiplier != 0 && row->lower < row->upper) {
        leaves_end = sp_new_variable(self->encoded.formula);
        priced->terms[priced->num_terms++] = (term){MAX(multiplier, -multiplier), leaves_end};
        priced->is_loose |= row->upper - row->lower > 1;
    }
    if (multiplier != 0 || !row->is_cut)
        sp_encode_row(&self->encoded, row, multiplier > 0 ? leaves_end : NO_LITERAL,
                      multiplier < 0 ? leaves_end : NO_LITERAL);
}

static void add_cost_sum(seeker *self, pricing *priced, double noise_part) {
    formula *within = self->encoded.formula;
    int64_t total = 0, largest = 0;
    for (int32_t set = 0; set < self->encoded.num_sets; set++) {
        int64_t cost = priced->reduced[set];
        int8_t value = within->values[sp_literal(set, true)];
        priced->base += value > 0 ? cost : value == 0 ? MIN(cost, 0) : 0;
        if (value == 0)
            priced->terms[priced->num_terms++] =
                (term){MAX(cost, -cost), sp_literal(set, cost > 0)};
    }
    for (int32_t place = 0; place < priced->num_terms; place++)
        largest = MAX(largest, priced->terms[place].weight);
    int32_t count = 0;
    for (int32_t place = 0; place < priced->num_terms; place++) {
        if ((double)priced->terms[place].weight <= noise_part * (double)largest)
            continue;
        total += priced->terms[place].weight;
        priced->terms[count++] = priced->terms[place];
    }
    priced->is_loose |= count < priced->num_terms;
    self->sums[self->num_sums++] =
        (cost_sum){sp_add_lasting_sum(within, priced->terms, count, total), priced->base};
}

seeker *sp_seeker_new(run *owner, arena *memory, const domain *within, const double *multipliers) {
    arena *scratch = sp_arena_open(owner);
    domain spelt = *within;
    seeker *self = NEW(memory, seeker, 1);
    *self = (seeker){.encoded = sp_encoding_new(owner, memory, scratch, &spelt)};
    const model *of = spelt.model;
    const literal_row *rows = sp_literal_rows(owner, scratch, of);
    self->scale = choose_scale(of, rows, multipliers);
    pricing priced = plain_costs(scratch, of, self->scale);
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        double multiplier = rows[row].total ? multiplier_of(rows, multipliers, row) : 0;
        price_row(self, &priced, &rows[row], (int64_t)(multiplier * self->scale));
    }
    add_cost_sum(self, &priced, multipliers ? NOISE_PART : 0);
    if (multipliers && priced.is_loose) {
        priced = plain_costs(scratch, of, self->scale);
        add_cost_sum(self, &priced, 0);
    }
    sp_arena_close(scratch);
    return self;
}

static void lower_ceiling(seeker *self, double ceiling) {
    double far = ldexp(1, PRICE_BITS + 8);
    int64_t most = (int64_t)ceil(MAX(MIN(ceiling * self->scale, far), -far));
    for (int32_t which = 0; which < self->num_sums; which++)
        sp_lower_sum(self->encoded.formula, self->sums[which].index, most - self->sums[which].base);
}

bool sp_seek(seeker *self, incumbent *best, double ceiling, int64_t deadline) {
    formula *within = self->encoded.formula;
    lower_ceiling(self, MIN(ceiling, best->cutoff));
    while (!within->is_refuted && !sp_is_proved(best) && within->owner->work < deadline) {
        if (sp_satisfy(within, sp_question((literal_list){0}, deadline), &self->core) != SATISFIED)
            continue;
        sp_offer_assignment(&self->encoded, best);
        sp_forbid_assignment(&self->encoded);
        lower_ceiling(self, MIN(ceiling, best->cutoff));
    }
    return within->is_refuted || sp_is_proved(best);
}
