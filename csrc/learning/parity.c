/* Gaussian elimination on rows of bits. */
#include "learning/parity.h"

#include "base/bit_rows.h"

static uint64_t *equation_at(const parity_system *self, int32_t index) {
    return self->equations + (int64_t)index * self->words;
}

static void add_equation(parity_system *self, const formula *within, const literal_row *row) {
    uint64_t *bits = equation_at(self, self->num_equations++);
    bool is_odd = row->lower & 1;
    for (int32_t place = 0; place < row->count; place++) {
        literal next = row->terms[place].literal;
        if (row->terms[place].weight % 2 == 0)
            continue;
        if (within->values[next] == 0)
            sp_row_add(bits, sp_variable(next));
        is_odd ^=
            within->values[next] ? within->values[next] > 0 : next != self->paid[sp_variable(next)];
    }
    if (is_odd)
        sp_row_add(bits, self->num_sets);
    sp_spend(self->owner, self->words + 4 * (int64_t)row->count);
}

parity_system sp_parity_new(const encoding *of, arena *memory, const literal_row *rows,
                            int32_t num_rows, const literal *paid, int64_t budget) {
    int32_t num_sets = of->num_sets;
    parity_system self = {of->formula->owner,         memory, paid, num_sets, 0,
                          sp_row_words(num_sets + 1), NULL};
    int64_t count = 0;
    for (int32_t row = 0; row < num_rows; row++)
        count += rows[row].lower == rows[row].upper;
    if ((double)count * ((double)count * self.words / 4 + num_sets) > (double)budget)
        return self;
    self.equations = NEW_ZEROS(memory, uint64_t, count *self.words);
    for (int32_t row = 0; row < num_rows; row++)
        if (rows[row].lower == rows[row].upper)
            add_equation(&self, of->formula, &rows[row]);
    return self;
}

/* Takes the set out of every equation but one. */
static void pivot(parity_system *self, int32_t index, int32_t set) {
    const uint64_t *source = equation_at(self, index);
    int32_t words = self->words;
    for (int32_t other = 0; other < self->num_equations; other++) {
        uint64_t *target = equation_at(self, other);
        if (other == index || !sp_row_has(target, set))
            continue;
        for (int32_t word = 0; word < words; word++)
            target[word] ^= source[word];
        sp_spend(self->owner, 5 + words / 2);
    }
}

void sp_parity_eliminate(parity_system *self, int32_t set) {
    sp_spend(self->owner, self->num_equations);
    for (int32_t index = 0; index < self->num_equations; index++) {
        if (!sp_row_has(equation_at(self, index), set))
            continue;
        pivot(self, index, set);
        if (index < --self->num_equations)
            COPY(equation_at(self, index), equation_at(self, self->num_equations), self->words);
        return;
    }
}

void sp_parity_reduce(parity_system *self) {
    for (int32_t index = 0; index < self->num_equations; index++) {
        const uint64_t *bits = equation_at(self, index);
        int32_t first = sp_first_common(bits, bits, self->words);
        if (first >= 0 && first < self->num_sets)
            pivot(self, index, first);
    }
}

bool sp_parity_core(const parity_system *self, literal_list *core) {
    const uint64_t *shortest = NULL;
    int32_t least = INT32_MAX;
    for (int32_t index = 0; index < self->num_equations; index++) {
        const uint64_t *bits = equation_at(self, index);
        int32_t length =
            sp_row_has(bits, self->num_sets) ? sp_count_common(bits, bits, self->words) : INT32_MAX;
        shortest = length < least ? bits : shortest;
        least = MIN(least, length);
        sp_spend(self->owner, 3 + self->words);
    }
    core->count = 0;
    FOR_EACH_BIT (set, shortest, shortest ? self->words : 0)
        if (set < self->num_sets)
            sp_push_literal(self->memory, core, self->paid[set]);
    return shortest != NULL;
}
