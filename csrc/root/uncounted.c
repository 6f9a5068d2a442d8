/* The model without its count is a relaxation: its bounds hold, and its solutions may fit. */
#include "root/uncounted.h"

#include "root/relay.h"

/* With fewer items, one more in every set costs little, and a count that binds would waste this
 * solve. */
#define LEAST_ITEMS_TO_DROP_COUNT 1000
/* Enough for a problem that needs an LP and little search. */
#define UNCOUNTED_PASSES 1000.0

static bool has_count(const model *of) {
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t size = sp_length(of->items_of, set);
        if (size == 0 || sp_list(of->items_of, set)[size - 1] != of->num_items - 1)
            return false;
    }
    return of->num_items > 1 && of->num_cuts == 0;
}

progress sp_try_uncounted(root *self) {
    run *owner = self->owner;
    const model *of = self->model;
    if (!sp_use(owner, USE_UNCOUNTED, of->num_items >= LEAST_ITEMS_TO_DROP_COUNT) ||
        self->deadline < INT64_MAX || !sp_wants_only_best(self->best) || !sp_is_pure(of) ||
        !has_count(of))
        return STILL_OPEN;
    arena *memory = sp_arena_open(owner);
    int32_t *implied_by = NEW(memory, int32_t, of->num_items);
    for (int32_t item = 0; item < of->num_items; item++)
        implied_by[item] = item == of->num_items - 1 ? 0 : NO_ITEM;
    model *loose =
        sp_restrict(owner, (model_memory){memory, memory}, &self->domain, implied_by).model;
    loose->witness = NULL; /* it need not be the best without the count */
    relay link = {.outer = self->best, .from = of, .is_looser = true};
    sp_open_relay(&link, memory, loose);
    sp_relay_cutoff(&link);
    if (self->solve(owner, loose, link.inner,
                    sp_root_deadline(self, UNCOUNTED_PASSES * (double)sp_pass_work(of))))
        sp_finish_relay(&link);
    sp_arena_close(memory);
    return sp_is_proved(self->best) ? FINISHED : STILL_OPEN;
}
