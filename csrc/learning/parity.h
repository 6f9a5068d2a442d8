/* Cores that come of parity. Each row that must be met exactly is an equation modulo 2, and a sum
 * of those can show that an odd number of penalties is paid. Learning by clauses finds that only at
 * exponential cost, and an LP never. */
#ifndef SETPART_LEARNING_PARITY_H
#define SETPART_LEARNING_PARITY_H

#include "learning/encoding.h"

typedef struct parity_system {
    run *owner;
    arena *memory;
    const literal *paid; /* by set: what its column stands for */
    int32_t num_sets, num_equations, words;
    uint64_t *equations; /* a bit for each set, and then one for an odd total */
} parity_system;

/* It has no equations if solving them would cost more than `budget`. */
parity_system sp_parity_new(const encoding *of, arena *memory, const literal_row *rows,
                            int32_t num_rows, const literal *paid, int64_t budget);

/* From now on no core holds this set. */
void sp_parity_eliminate(parity_system *self, int32_t set);

/* Makes the equations short, by giving each a set of its own. */
void sp_parity_reduce(parity_system *self);

/* Lists the `paid` literals of the shortest odd equation. Returns false if none is odd. */
bool sp_parity_core(const parity_system *self, literal_list *core);

#endif
