/* Searching without an LP. */
#include "root/puzzle.h"

#include "heuristics/local_search.h"
#include "search/stack.h"
#include "search/stack_input.h"

/* Where the stack search is suited, it is the likelier to succeed, and can also prove. */
#define WALK_PART 0.1

bool sp_is_puzzle(const model *of) {
    for (int32_t set = 0; set < of->num_sets; set++)
        if (of->costs[set] != 0)
            return false;
    return true;
}

progress sp_try_puzzle(root *self, int64_t budget) {
    run *owner = self->owner;
    incumbent *best = self->best;
    arena *memory = sp_arena_open(owner);
    prices priced = sp_prices_new(memory, self->model);
    sp_price(owner, &self->domain, &priced);
    sp_raise_bound(best, self->model, priced.bound);
    bool suits_stack = sp_suits_stack(owner, &self->domain);
    bool is_finished = suits_stack && sp_stack_search(owner, &self->domain, &priced, best,
                                                      sp_highest_value(&self->domain),
                                                      sp_root_deadline(self, (double)budget));
    if (!is_finished && sp_allowed(owner, USE_LOCAL_SEARCH) && sp_wants_only_best(best))
        sp_local_search(owner, self->model, best,
                        sp_root_deadline(self, (double)budget * (suits_stack ? WALK_PART : 1)));
    sp_arena_close(memory);
    return is_finished || sp_is_proved(best) ? FINISHED : STILL_OPEN;
}
