/* Each end of a row is a sum: the upper over its literals, and the lower over their negations. */
#include "learning/encoding.h"

#include "learning/satisfy.h"
#include "model/stand_in.h"

/* Then no row's total reaches 2^62, however many sets it has. */
#define HEAVIEST_WEIGHT 1e9

static bool is_whole(const model *of, int32_t limit, double weight) {
    const limit_row *row = &of->limits.list[limit];
    return row->is_whole && fabs(weight) <= HEAVIEST_WEIGHT * row->grain;
}

static bool has_short_ranges(const range_block *ranges) {
    for (int32_t range = 0; range < ranges->count; range++)
        if (ranges->is_divisible[range] || ranges->spans[range].least < -MOST_SPELT_USES ||
            ranges->spans[range].most > MOST_SPELT_USES)
            return false;
    return true;
}

bool sp_can_encode(const model *of) {
    /* A literal must fit an index, with room for digits and the variables that a search adds. */
    if (sp_pass_work(of) > INT32_MAX / (of->ranges.count > 0 ? 512 : 64) ||
        !has_short_ranges(&of->ranges))
        return false;
    for (int32_t set = 0; set < of->num_sets; set++) {
        double most_worth = sp_range_of(of, set) < 0 ? 1 : MOST_SPELT_USES;
        FOR_EACH_WEIGHT (limit, weight, of, set)
            if (limit < of->limits.count - of->limits.num_cuts &&
                !is_whole(of, limit, weight * most_worth))
                return false;
    }
    return true;
}

static void add_term(literal_row *row, int32_t set, int64_t weight) {
    row->terms[row->count++] = (term){MAX(weight, -weight), sp_literal(set, weight > 0)};
    row->total += MAX(weight, -weight);
}

static void set_ends(literal_row *row, span ends) {
    int64_t shift = 0;
    for (int32_t place = 0; place < row->count; place++)
        shift += row->terms[place].literal & 1 ? row->terms[place].weight : 0;
    double far = 2 * (double)row->total + 2;
    int64_t lower = (int64_t)ceil(MAX(MIN(ends.least / row->grain, far), -far)) + shift;
    int64_t upper = (int64_t)floor(MAX(MIN(ends.most / row->grain, far), -far)) + shift;
    row->lower = MAX(MIN(lower, row->total + 1), 0);
    row->upper = MAX(MIN(upper, row->total), -1);
}

literal_row *sp_literal_rows(run *owner, arena *memory, const model *of) {
    literal_row *rows = NEW_ZEROS(memory, literal_row, sp_num_rows(of)),
                *limits = rows + of->num_items;
    bool *is_left_out = NEW_ZEROS(memory, bool, sp_num_rows(of));
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, of->items_of, set)
            rows[item].count++;
        FOR_EACH_WEIGHT (limit, weight, of, set) {
            limits[limit].count++;
            is_left_out[of->num_items + limit] |= !is_whole(of, limit, weight);
        }
    }
    term *terms = NEW(memory, term, (int64_t)sp_num_entries(of) + sp_num_weights(of));
    for (int32_t row = 0; row < sp_num_rows(of); row++) {
        int32_t limit = row - of->num_items, count = rows[row].count;
        bool has_grain = limit >= 0 && count > 0 && !is_left_out[row];
        rows[row] =
            (literal_row){.terms = terms,
                          .grain = has_grain ? of->limits.list[limit].grain : 1,
                          .is_cut = limit < 0 ? row >= of->num_items - of->num_cuts
                                              : limit >= of->limits.count - of->limits.num_cuts};
        terms += count;
    }
    for (int32_t set = 0; set < of->num_sets; set++) {
        FOR_EACH (item, of->items_of, set)
            add_term(&rows[item], set, 1);
        FOR_EACH_WEIGHT (limit, weight, of, set)
            if (!is_left_out[of->num_items + limit])
                add_term(&limits[limit], set, (int64_t)(weight / limits[limit].grain));
        sp_spend(owner, 10 + 10 * (int64_t)(sp_length(of->items_of, set) + sp_weights_in(of, set)));
    }
    for (int32_t row = 0; row < sp_num_rows(of); row++)
        if (!is_left_out[row])
            set_ends(&rows[row], sp_row_ends(of, row));
    return rows;
}

encoding sp_encoding_new(run *owner, arena *memory, arena *scratch, domain *within) {
    encoding self = {.formula = sp_formula_new(owner, memory),
                     .stand_in = sp_stand_in(memory, within->model),
                     .chosen = {.memory = memory}};
    *within = sp_spell_ranges(owner, memory, scratch, within, &self.spelt);
    const model *of = within->model;
    self.num_sets = of->num_sets;
    self.is_true = NEW(memory, bool, of->num_sets);
    for (int32_t set = 0; set < of->num_sets; set++) {
        sp_new_variable(self.formula);
        literal decided = sp_literal(set, within->state[set] == SET_IN);
        if (within->state[set] != SET_FREE)
            sp_add_clause(self.formula, &decided, 1);
    }
    return self;
}

/* While `excuse` is false, it takes up all the room between the row's ends. */
static void encode_end(encoding *self, const literal_row *row, bool is_upper, literal excuse) {
    int64_t most = is_upper ? row->upper : row->total - row->lower;
    if (most >= row->total && excuse == NO_LITERAL)
        return;
    int32_t count = row->count;
    RESERVE(self->formula->memory, self->terms, count + 1);
    for (int32_t place = 0; place < count; place++) {
        term next = row->terms[place];
        self->terms[place] = (term){next.weight, is_upper ? next.literal : sp_not(next.literal)};
    }
    if (excuse != NO_LITERAL)
        self->terms[count++] = (term){row->upper - row->lower, sp_not(excuse)};
    sp_add_sum(self->formula, self->terms, count, most);
}

void sp_encode_row(encoding *self, const literal_row *row, literal above_lower,
                   literal below_upper) {
    encode_end(self, row, true, above_lower);
    encode_end(self, row, false, below_upper);
}

bool sp_offer_assignment(encoding *self, incumbent *best) {
    for (int32_t set = 0; set < self->num_sets; set++)
        self->is_true[set] = sp_was_true(self->formula, sp_literal(set, true));
    sp_basket_clear(&self->chosen);
    sp_read_digits(&self->spelt, self->is_true, &self->chosen);
    sp_spend(self->formula->owner, 5 * (int64_t)self->num_sets);
    return sp_offer_uses(best, self->stand_in, sp_basket_view(&self->chosen));
}

void sp_forbid_assignment(encoding *self) {
    literal *differences = NEW(self->formula->memory, literal, self->num_sets);
    for (int32_t set = 0; set < self->num_sets; set++)
        differences[set] = sp_literal(set, !self->is_true[set]);
    sp_add_clause(self->formula, differences, self->num_sets);
    sp_release(self->formula->memory, differences);
}
