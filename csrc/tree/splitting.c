/* Looking for parts now and then. */
#include "tree/splitting.h"

#include "model/derive.h"
#include "presolve/parts.h"

/* The largest part may be this much of what is left, which must not be so little that a few nodes
 * finish it. */
#define LARGEST_PART 0.7
#define LEAST_SETS 60
/* A try may cost as much as this many nodes. */
#define NODES_PER_TRY 300

static bool has_exact_sums(const model *of) {
    double total = fabs(of->offset);
    for (int32_t set = 0; set < of->num_sets; set++)
        total += fabs(of->costs[set]);
    return total < EXACT_INTEGERS / 2;
}

bool sp_solve_if_split(run *owner, splitter *self, const domain *within, incumbent *best,
                       double node_work) {
    /* Parts are solved to a tolerance of their own, which only exact costs can ignore. */
    if (!self->solve || !sp_wants_only_best(best) || !best->scale.is_integral ||
        !sp_is_pure(within->model) ||
        !sp_use(owner, USE_NODE_SPLITTING,
                within->num_live >= LEAST_SETS && self->num_skipped++ >= self->wait))
        return false;
    arena *memory = sp_arena_open(owner);
    domain left = sp_domain_new(memory, within->model);
    sp_domain_copy(&left, within);
    bool is_over = !sp_propagate(owner, &left);
    model *rest =
        is_over ? NULL : sp_restrict(owner, (model_memory){memory, memory}, &left, NULL).model;
    parts all = rest ? sp_find_parts(owner, memory, rest, -1) : (parts){.count = 1};
    if (all.count > 1 && (double)all.num_entries[all.kept] <= LARGEST_PART * sp_num_entries(rest) &&
        has_exact_sums(rest)) {
        rest->is_partial = true; /* its bounds hold for this node alone */
        rest->witness = NULL;
        is_over = self->solve(owner, rest, best,
                              sp_deadline(owner, (int64_t)(NODES_PER_TRY * node_work) + 1000000));
    }
    sp_arena_close(memory);
    self->wait = is_over ? self->wait / 4 : MIN(2 * self->wait + 1, INT32_MAX);
    self->num_skipped = 0;
    return is_over;
}
