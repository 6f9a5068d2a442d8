/* Following the witness. */
#include "model/witness.h"

#include "model/validity.h"

/* The uses of a divisible set come from some solver, and are only about right. */
#define WITNESS_TOLERANCE 1e-6

bool sp_holds_witness(const domain *within) {
    const double *witness = within->model->witness;
    for (int32_t set = 0; witness && set < within->model->num_sets; set++) {
        span uses = sp_span(within, set);
        if (witness[set] < uses.least || witness[set] > uses.most)
            return false;
    }
    return witness != NULL;
}

double sp_witness_value(const model *of) {
    double value = of->offset, magnitude = fabs(of->offset), doubt = 0;
    bool is_whole = sp_is_integer(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++) {
        double cost = of->witness[set] * of->costs[set];
        value += cost;
        magnitude += fabs(cost);
        is_whole &= sp_is_integer(cost);
        doubt += sp_is_divisible(of, set) ? WITNESS_TOLERANCE * fabs(cost) : 0;
    }
    return doubt + (is_whole && magnitude < EXACT_INTEGERS ? value : value + 1e-13 * magnitude);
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
    basket chosen = {.memory = memory};
    for (int32_t set = 0; set < of->num_sets; set++)
        sp_basket_add(&chosen, set, of->witness[set]);
    validator checks = sp_validator_new(memory, of);
    checks.tolerance = WITNESS_TOLERANCE;
    if (!sp_is_solution(&checks, sp_basket_view(&chosen)))
        sp_fault(owner, step);
    sp_arena_close(memory);
}
