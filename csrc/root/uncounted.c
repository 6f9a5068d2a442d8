/* The model without its count is a relaxation: its bounds hold, and its solutions may fit. */
#include "root/uncounted.h"

/* With fewer items, one more in every set costs little, and a count that binds would waste this
 * solve. */
#define LEAST_ITEMS_TO_DROP_COUNT 1000
/* Enough for a problem that needs an LP and little search. */
#define UNCOUNTED_PASSES 1000.0

typedef struct relay {
    incumbent *loose, *real;
} relay;

static bool has_count(const model *of) {
    for (int32_t set = 0; set < of->num_sets; set++) {
        int32_t size = sp_length(of->items_of, set);
        if (size == 0 || sp_list(of->items_of, set)[size - 1] != of->num_items - 1)
            return false;
    }
    return of->num_items > 1 && of->num_cuts == 0;
}

static void pass_on(void *listener, const solution *added) {
    const relay *self = listener;
    if (added)
        sp_offer(self->real, self->loose->model, added->chosen.sets, added->chosen.count);
    else
        sp_raise_bound(self->real, self->loose->model, self->loose->bound);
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
    relay link = {sp_incumbent_new(owner, memory, loose, self->best->scale, 1), self->best};
    link.loose->on_change = pass_on;
    link.loose->listener = &link;
    self->solve(owner, loose, link.loose,
                sp_root_deadline(self, UNCOUNTED_PASSES * (double)sp_pass_work(of)));
    sp_arena_close(memory);
    return sp_is_proved(self->best) ? FINISHED : STILL_OPEN;
}
