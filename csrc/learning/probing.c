/* A literal that a successful trial made true cannot fail, so it needs no trial of its own until
 * something more has been decided. */
#include "learning/probing.h"

#include "learning/encoding.h"
#include "learning/propagation.h"

/* Deciding this part of the sets earns the budget once more. */
#define PART_TO_EARN_BUDGET 0.02

typedef struct prober {
    formula *formula;
    int32_t num_sets;
    bool *is_safe; /* by literal, within a round */
    int64_t deadline, reward;
} prober;

static bool survives(prober *self, literal tried) {
    formula *within = self->formula;
    int32_t first = within->trail_length;
    sp_open_level(within);
    sp_assign(within, tried, (cause){BY_CHOICE, 0});
    bool is_consistent = sp_propagate_literals(within);
    for (int32_t place = first; is_consistent && place < within->trail_length; place++)
        self->is_safe[within->trail[place]] = true;
    sp_backtrack(within, 0);
    return is_consistent;
}

/* Returns whether any literal failed. */
static bool take_round(prober *self) {
    formula *within = self->formula;
    int32_t count = 2 * self->num_sets, num_decided = within->trail_length;
    int64_t stride = sp_scattering_stride(count);
    CLEAR(self->is_safe, count);
    for (int32_t turn = 0; turn < count && within->owner->work < self->deadline; turn++) {
        literal tried = (literal)(turn * stride % count), other = sp_not(tried);
        sp_spend(within->owner, 10);
        if (within->is_refuted || within->values[tried] || self->is_safe[tried] ||
            survives(self, tried))
            continue;
        sp_add_clause(within, &other, 1);
        self->deadline += self->reward;
    }
    return within->trail_length > num_decided && !within->is_refuted;
}

bool sp_probe(run *owner, domain *within, int64_t budget) {
    arena *memory = sp_arena_open(owner);
    domain spelt = *within;
    encoding encoded = sp_encoding_new(owner, memory, memory, &spelt);
    const literal_row *rows = sp_literal_rows(owner, memory, spelt.model);
    for (int32_t row = 0; row < sp_num_rows(spelt.model); row++)
        if (!rows[row].is_cut)
            sp_encode_row(&encoded, &rows[row], NO_LITERAL, NO_LITERAL);
    prober self = {encoded.formula, encoded.num_sets, NEW(memory, bool, 2 * encoded.num_sets),
                   sp_deadline(owner, budget),
                   (int64_t)((double)budget / MAX(PART_TO_EARN_BUDGET * encoded.num_sets, 1))};
    while (take_round(&self))
        continue;
    bool is_feasible = !self.formula->is_refuted;
    for (int32_t set = 0; is_feasible && set < within->model->num_sets; set++) {
        int8_t value = self.formula->values[sp_literal(set, true)];
        if (value != 0 && sp_range_of(within->model, set) < 0)
            within->state[set] = value > 0 ? SET_IN : SET_OUT;
    }
    sp_compact(within);
    sp_arena_close(memory);
    return is_feasible;
}
