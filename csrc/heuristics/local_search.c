/* Choosing the core, and the way to walk on it. */
#include "heuristics/local_search.h"

#include "heuristics/core.h"
#include "heuristics/moves.h"
#include "heuristics/penalties.h"
#include "heuristics/squeezing.h"

/* The core has this many sets, and this many more for each row. A partition is hard to find among
 * few, so there it grows with each try. */
#define LEAST_CORE 500
#define CORE_SETS_PER_ROW 5
/* Where each set has one item, any few sets for each make a solution, and fewer are searched
 * better. */
#define PART_FOR_ASSIGNMENT 0.3
/* No one first weight suits all covers, so the tries take these in turn. */
static const double first_weights[] = {100, 3000, 1};

struct local_search {
    walk walk;
    bool squeezes;
    penalties penalties;
};

static void start_from(walk *self, selection start) {
    const model *of = self->model;
    for (int32_t set = 0, place = 0; set < of->num_sets; set++) {
        int32_t origin = of->origin[set];
        while (place < start.count && start.sets[place] < origin)
            place++;
        if (place == start.count || start.sets[place] != origin)
            continue;
        double uses = sp_uses_at(start, place);
        uses = sp_is_divisible(of, set) ? uses : ceil(uses - 0.5);
        uses = MAX(self->spans[set].least, MIN(uses, self->spans[set].most));
        if (uses != self->uses[set])
            sp_walk_move(self, set, uses - self->uses[set]);
    }
}

static double core_size(const run *owner, const model *of, int32_t attempt) {
    double size = LEAST_CORE + CORE_SETS_PER_ROW * (double)sp_num_rows(of);
    size = sp_forced(owner, USE_SIFTING) ? 1 : size;
    size *= sp_is_assignment(of) ? PART_FOR_ASSIGNMENT : 1;
    return size * (1 << attempt % (sp_suits_squeezing(of) ? 2 : 4));
}

local_search *sp_local_search_new(run *owner, arena *memory, const domain *within,
                                  const prices *priced, selection start, int32_t attempt) {
    double size = core_size(owner, within->model, attempt);
    core cheap = sp_cheap_core(owner, memory, within, priced, start, size);
    if (!cheap.model)
        return NULL;
    local_search *self = NEW(memory, local_search, 1);
    self->walk = sp_walk_new(owner, memory, cheap.model);
    self->walk.random = sp_hash(owner->random + (uint64_t)owner->work);
    self->squeezes = sp_allowed(owner, USE_SQUEEZING) && sp_suits_squeezing(cheap.model);
    if (self->squeezes) {
        sp_begin_squeezing(&self->walk, first_weights[attempt % 3]);
    } else {
        start_from(&self->walk, start);
        self->penalties = sp_begin_penalties(&self->walk, memory, cheap.multipliers);
    }
    return self;
}

void sp_local_search(local_search *self, incumbent *best, int64_t deadline) {
    if (self->squeezes)
        sp_squeeze(&self->walk, best, deadline);
    else
        sp_lower_penalties(&self->walk, &self->penalties, best, deadline);
}
