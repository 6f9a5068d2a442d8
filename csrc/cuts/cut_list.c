/* Tidying, measuring and choosing cuts. */
#include "cuts/cut_list.h"

/* Larger weights are rounded to this many steps. More would only trouble the simplex. */
#define LARGEST_WEIGHT 16384.0
#define LEAST_DEPTH 1e-3
/* Two cuts at a smaller angle than this cosine's do the same job. */
#define MOST_LIKENESS 0.95

cut_list sp_cut_list_new(run *owner, arena *memory, const relaxation *lp, const domain *within) {
    double *levels = NEW_ZEROS(memory, double, lp->model->num_sets);
    for (int32_t place = 0; place < lp->num_support; place++)
        levels[lp->support[place]] = lp->levels[place];
    return (cut_list){owner, memory, within, levels, NULL, 0};
}

/* Multiplies by a power of two, and rounds each weight. The end makes up for the most that this can
 * add to the total. Returns false if that has no limit. */
static bool coarsen(const cut_list *self, cut *made, double factor) {
    careful_sum negated = {-made->upper * factor, 0};
    for (row_term *part = made->terms; part < made->terms + made->count; part++) {
        span uses = sp_span(self->within, part->set);
        double weight = part->weight * factor, level = self->levels[part->set];
        double nearest = sp_nearest_integer(weight);
        bool goes_up = fabs(weight - nearest) * (uses.most - uses.least) < 0.01
                           ? nearest > weight
                           : uses.most - level < level - uses.least;
        part->weight = goes_up ? ceil(weight) : floor(weight);
        double added = part->weight == weight
                           ? 0
                           : (part->weight - weight) * (goes_up ? uses.most : uses.least);
        if (!isfinite(added))
            return false;
        sp_add(&negated, -added - DBL_EPSILON * fabs(added));
    }
    made->upper = -sp_total_down(negated);
    return true;
}

static void drop_zeros_and_divide(const cut_list *self, cut *made) {
    int32_t kept = 0;
    int64_t divisor = 0;
    bool is_whole = true;
    for (const row_term *part = made->terms; part < made->terms + made->count; part++) {
        if (part->weight == 0)
            continue;
        divisor = divisor == 1 ? 1 : sp_common_divisor((int64_t)part->weight, divisor);
        is_whole &= !sp_is_divisible(self->within->model, part->set);
        made->terms[kept++] = *part;
    }
    made->count = kept;
    if (!is_whole || divisor == 0)
        return;
    made->upper = floor(floor(made->upper) / (double)divisor);
    for (int32_t place = 0; divisor > 1 && place < kept; place++)
        made->terms[place].weight /= (double)divisor;
}

void sp_propose_cut(cut_list *self, row_term *terms, int32_t count, double upper) {
    cut made = {terms, count, upper, 0};
    double largest = 0, excess = 0, norm = 0;
    sp_spend(self->owner, 50 + 15 * (int64_t)count);
    drop_zeros_and_divide(self, &made);
    for (int32_t place = 0; place < made.count; place++)
        largest = MAX(largest, fabs(terms[place].weight));
    if (largest > LARGEST_WEIGHT) {
        if (!coarsen(self, &made, sp_power_of_two(LARGEST_WEIGHT / largest)))
            return;
        drop_zeros_and_divide(self, &made);
    }
    for (const row_term *part = terms; part < terms + made.count; part++) {
        excess += part->weight * self->levels[part->set];
        norm += part->weight * part->weight;
    }
    made.depth = (excess - made.upper) / sqrt(MAX(norm, 1));
    if (!(made.depth > LEAST_DEPTH) || made.count == 0)
        return;
    made.terms = NEW_COPY(self->memory, row_term, terms, made.count);
    RESERVE(self->memory, self->list, self->count + 1)[self->count] = made;
    self->count++;
}

static double norm_of(const cut *of) {
    double sum = 0;
    for (int32_t place = 0; place < of->count; place++)
        sum += of->terms[place].weight * of->terms[place].weight;
    return sqrt(sum);
}

/* `spread` is all zero before and after. */
static bool is_like_any(run *owner, const cut *tried, const cut *kept, const double *norms,
                        int32_t count, double *spread) {
    enum { MOST_COMPARED = 100 };
    bool is_like = false;
    for (int32_t place = 0; place < tried->count; place++)
        spread[tried->terms[place].set] = tried->terms[place].weight;
    for (int32_t other = count - 1; other >= MAX(count - MOST_COMPARED, 0) && !is_like; other--) {
        double product = 0;
        for (const row_term *part = kept[other].terms; part < kept[other].terms + kept[other].count;
             part++)
            product += part->weight * spread[part->set];
        is_like = product > MOST_LIKENESS * norms[other] * norms[count];
        sp_spend(owner, 4 + kept[other].count);
    }
    for (int32_t place = 0; place < tried->count; place++)
        spread[tried->terms[place].set] = 0;
    return is_like;
}

void sp_choose_cuts(cut_list *self, int32_t most_cuts, int64_t most_terms) {
    ranked *by_depth = NEW(self->memory, ranked, self->count);
    for (int32_t place = 0; place < self->count; place++)
        by_depth[place] = (ranked){-self->list[place].depth, place};
    sp_sort(self->owner, by_depth, self->count);
    double *spread =
        NEW_ZEROS(self->memory, double, self->count > 0 ? self->within->model->num_sets : 0);
    double *norms = NEW(self->memory, double, self->count);
    cut *kept = NEW(self->memory, cut, self->count);
    int32_t count = 0;
    for (int32_t place = 0; place < self->count && count < most_cuts; place++) {
        const cut *tried = &self->list[by_depth[place].index];
        norms[count] = norm_of(tried);
        if (tried->count > most_terms ||
            is_like_any(self->owner, tried, kept, norms, count, spread))
            continue;
        most_terms -= tried->count;
        kept[count++] = *tried;
    }
    self->list = kept;
    self->count = count;
}
