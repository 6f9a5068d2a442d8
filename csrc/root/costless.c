/* Solving a copy of the model with no costs. */
#include "root/costless.h"

void sp_find_any_solution(run *owner, incumbent *best, whole_solver solve, int32_t threads) {
    if (best->best)
        return;
    arena *memory = sp_arena_open(owner);
    model costless = *best->model;
    costless.costs = NEW_ZEROS(memory, double, costless.num_sets);
    costless.witness = NULL;
    incumbent *any =
        sp_incumbent_new(owner, memory, &costless, (cost_scale){.unit = 1, .is_integral = true}, 1);
    any->judge = best->judge;
    solve(owner, &costless, any, threads);
    if (any->best) {
        sp_offer_uses(best, best->model, any->best->chosen);
    } else {
        best->doubt = any->doubt < (double)INFINITY ? (double)-INFINITY : any->doubt;
        sp_raise_bound(best, best->model, INFINITY);
    }
    sp_arena_close(memory);
}
