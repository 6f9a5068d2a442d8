/* Following the witness. */
#include "model/witness.h"

#include "base/numbers.h"

bool sp_holds_witness(const domain *within) {
    const uint8_t *witness = within->model->witness;
    for (int32_t set = 0; witness && set < within->model->num_sets; set++)
        if (within->state[set] == (witness[set] ? SET_OUT : SET_IN))
            return false;
    return witness != NULL;
}

double sp_witness_value(const model *of) {
    double value = of->offset, magnitude = fabs(of->offset);
    bool is_whole = sp_is_integer(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++) {
        double cost = of->witness[set] ? of->costs[set] : 0;
        value += cost;
        magnitude += fabs(cost);
        is_whole &= sp_is_integer(cost);
    }
    return is_whole && magnitude < EXACT_INTEGERS ? value : value + 1e-13 * magnitude;
}

void sp_check_witness(run *owner, const model *of, double cutoff, bool held, bool kept,
                      const char *step) {
    if (held && !kept && sp_witness_value(of) <= cutoff)
        sp_fault(owner, step);
}

void sp_check_witness_fits(run *owner, const model *of, const char *step) {
    if (!of->witness)
        return;
    arena *memory = sp_arena_open(owner);
    int32_t *coverage = NEW_ZEROS(memory, int32_t, of->num_items);
    for (int32_t set = 0; set < of->num_sets; set++)
        FOR_EACH (item, of->items_of, set)
            coverage[item] += of->witness[set];
    for (int32_t item = 0; item < of->num_items; item++)
        if (coverage[item] < of->lower[item] || coverage[item] > of->upper[item])
            sp_fault(owner, step);
    sp_arena_close(memory);
}
