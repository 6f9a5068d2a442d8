/* Searching without an LP. */
#include "root/puzzle.h"

#include "search/restarting.h"
#include "search/stack.h"
#include "search/stack_input.h"

/* With few items, bitsets make a node cheaper than counts do. */
#define MOST_ITEMS_FOR_STACK 192

bool sp_is_puzzle(const model *of) {
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0)
            return false;
    return sp_is_pure(of);
}

progress sp_try_puzzle(root *self, int64_t budget) {
    run *owner = self->owner;
    incumbent *best = self->best;
    arena *memory = sp_arena_open(owner);
    prices priced = sp_prices_new(memory, self->model);
    sp_price(owner, &self->domain, &priced);
    sp_raise_bound(best, self->model, priced.bound);
    double ceiling = sp_highest_value(&self->domain);
    int64_t deadline = sp_root_deadline(self, (double)budget);
    bool prefers_stack = self->model->num_items <= MOST_ITEMS_FOR_STACK ||
                         !sp_suits_restarting(owner, self->model, best);
    bool is_finished = false;
    if (prefers_stack && sp_suits_stack(owner, &self->domain, best))
        is_finished = sp_stack_search(owner, &self->domain, &priced, best, ceiling, deadline);
    /* The stack search sticks to its first choices, so the other gets a turn even after it. */
    if (!is_finished && sp_suits_restarting(owner, self->model, best))
        is_finished = sp_restarting_search(owner, &self->domain, &priced, best, ceiling,
                                           sp_root_deadline(self, (double)budget));
    sp_arena_close(memory);
    return is_finished || sp_is_proved(best) ? FINISHED : STILL_OPEN;
}
