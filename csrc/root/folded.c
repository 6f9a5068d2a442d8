/* The reduced model has the same values, so bounds and cutoffs pass between the two unchanged. */
#include "root/folded.h"

#include "covering/reduced.h"
#include "root/relay.h"

/* The rules need short edges, or a packing's few clashes. So the cover may have this many entries
 * for each of the model's items and sets. */
#define ENTRIES_PER_ROW 8
/* The rules may cost this many passes over the cover. */
#define REDUCING_PASSES 300
/* They must remove this part of the sets. Cliques that were split into pairs may not all be found
 * again, so there they must remove more. */
#define LEAST_PART_REMOVED 0.05
#define LEAST_PART_FOR_CLIQUES 0.3

typedef struct folder {
    relay link;
    model_cover read;
    reduced_cover reduced;
} folder;

static selection carry_back(const void *context, run *owner, arena *memory, selection chosen) {
    const folder *self = context;
    int32_t count = self->read.graph.num_vertices;
    bool *is_chosen = NEW(memory, bool, count);
    sp_expand_solution(&self->reduced, chosen, is_chosen);
    owner->work += count;
    return sp_sets_of_cover(&self->read, is_chosen, NEW(memory, int32_t, count));
}

/* Gives the heuristics something to improve: the start's vertices, and others where they are
 * needed. */
static void take_start(const folder *self, arena *memory) {
    const model *of = self->link.inner->model;
    selection start = self->link.outer->best->chosen;
    bool *is_chosen = NEW_COPY(memory, bool, self->read.is_negated, self->read.graph.num_vertices);
    for (int32_t place = 0; place < start.count; place++)
        is_chosen[start.sets[place]] ^= true;
    bool *is_hit = NEW_ZEROS(memory, bool, of->num_items);
    int32_t *sets = NEW(memory, int32_t, of->num_sets), count = 0;
    for (int32_t pass = 0; pass < 2; pass++) {
        for (int32_t set = 0; set < of->num_sets; set++) {
            bool is_needed = false;
            FOR_EACH (item, of->items_of, set)
                is_needed |= !is_hit[item];
            if (!is_needed || (pass == 0 && !is_chosen[self->reduced.vertex_of[set]]))
                continue;
            sets[count++] = set;
            FOR_EACH (item, of->items_of, set)
                is_hit[item] = true;
        }
    }
    sp_offer(self->link.inner, of, sets, count);
}

static bool reduce(folder *self, arena *memory) {
    run *owner = self->link.outer->owner;
    const model *of = self->link.outer->model;
    int64_t most_entries =
        sp_forced(owner, USE_FOLDING)
            ? INT32_MAX
            : ENTRIES_PER_ROW * (int64_t)MIN(of->num_items, 8 * (int64_t)of->num_sets);
    if (sp_num_entries(of) > most_entries)
        return false;
    domain all = sp_domain_new(memory, of);
    if (!sp_read_cover(owner, memory, &all, most_entries, &self->read))
        return false;
    const cover *graph = &self->read.graph;
    int64_t pass = graph->vertices_of.starts[graph->num_edges] + (int64_t)of->num_sets;
    self->reduced =
        sp_reduce_cover(owner, memory, graph, sp_deadline(owner, REDUCING_PASSES * pass));
    double least = self->read.has_cliques ? LEAST_PART_FOR_CLIQUES : LEAST_PART_REMOVED;
    return sp_use(owner, USE_FOLDING, self->reduced.model.num_sets < (1 - least) * of->num_sets);
}

bool sp_solve_folded(run *owner, incumbent *best, whole_solver solve, int32_t threads) {
    if (!sp_allowed(owner, USE_FOLDING) || !sp_wants_only_best(best) || !best->scale.is_integral ||
        !sp_has_no_tolerance(best))
        return false;
    arena *memory = sp_arena_open(owner);
    folder self = {
        .link = {.outer = best, .from = best->model, .carry_back = carry_back, .context = &self}};
    bool is_reduced = reduce(&self, memory);
    if (is_reduced) {
        model *inner = &self.reduced.model;
        sp_add_bitsets(owner, memory, inner);
        sp_open_relay(&self.link, memory, inner);
        if (best->best)
            take_start(&self, memory);
        sp_relay_cutoff(&self.link);
        if (inner->num_sets == 0)
            sp_offer(self.link.inner, inner, NULL, 0);
        else
            solve(owner, inner, self.link.inner, threads);
        sp_finish_relay(&self.link);
    }
    sp_arena_close(memory);
    return is_reduced;
}
