/* A number is a set, or ~row for a slack. A basic slack that cannot move is stored at its own row's
 * place, as that row's dual instead. A degenerate basis leaves such duals open, and any others
 * would lose the optimum that it stood for. */
#include "api/stored_basis.h"

/* A dual gives up its last two bits, to fit below every other number. */
static int64_t pack_dual(double dual) {
    return INT64_MIN + (int64_t)(sp_bits_of(dual) >> 2);
}

static double unpack_dual(int64_t number) {
    double dual;
    uint64_t bits = (uint64_t)number << 2;
    memcpy(&dual, &bits, sizeof dual);
    return fabs(dual) < 1e200 ? dual : 0;
}

void sp_store_basis(basis_terms terms, const simplex *solved, int64_t *stored) {
    const vertex *now = &solved->now;
    int32_t position = 0;
    for (int32_t place = 0; place < sp_num_callers_rows(terms.problem); place++) {
        int32_t row = sp_prepared_row(terms.prepared, place);
        stored[place] = ~(int64_t)place;
        if (row >= 0 && now->position[row] < 0) {
            while (solved->columns.member[now->variable[position]] < 0)
                position++;
            stored[place] = solved->columns.member[now->variable[position++]];
        } else if (row >= 0 && now->lower[row] == now->upper[row]) {
            stored[place] =
                pack_dual(now->cost[row] * terms.cost_unit * sp_row_factor(terms.prepared, place));
        }
    }
}

warm_start sp_restore_basis(arena *memory, basis_terms terms, const int64_t *stored) {
    const model *of = &terms.prepared->model;
    int32_t size = sp_num_rows(of), num_places = sp_num_callers_rows(terms.problem);
    warm_start start = sp_warm_start_new(memory, size);
    bool *is_taken = NEW_ZEROS(memory, bool, of->num_sets);
    int32_t count = 0, filler = ~(size - 1);
    for (int32_t place = 0; place < num_places && count < size; place++) {
        int64_t number = stored[place];
        if (number >= 0 && number < of->num_sets && !is_taken[number]) {
            is_taken[number] = true;
            start.basis.members[count++] = (int32_t)number;
        }
        bool is_dual = number < INT64_MIN / 2;
        if (number >= 0 || (!is_dual && ~number >= num_places))
            continue;
        int32_t row = sp_prepared_row(terms.prepared, is_dual ? place : (int32_t)~number);
        if (row >= 0 && is_dual)
            start.multipliers[row] =
                unpack_dual(number) / terms.cost_unit / sp_row_factor(terms.prepared, place);
        if (row >= 0)
            start.basis.members[count++] = filler = ~row;
    }
    while (count < size)
        start.basis.members[count++] = filler;
    start.basis.weights = NULL;
    return start;
}
