/* A clique grows from each fractional set, by the highest level that clashes with all its members.
 * Sets at level 0 join last, and only if the clique is broken. */
#include "cuts/separators.h"
#include "model/clique.h"

#define LEAST_EXCESS 0.03
/* The work of all the growing, in passes over the model. */
#define MOST_PASSES 60

typedef struct grower {
    cut_list *found;
    const model *model;
    growing_clique grown;
    row_term *terms;
} grower;

static void add_set(grower *self, whole_rows rows, int32_t member) {
    run *owner = self->found->owner;
    FOR_EACH (item, self->model->items_of, member) {
        if (self->model->upper[item] != 1)
            continue;
        FOR_EACH_TERM (other, rows, item)
            sp_meet_vertex(&self->grown, other->set);
        owner->work += 4 + 2 * (rows.starts[item + 1] - rows.starts[item]);
    }
    sp_join_clique(owner, &self->grown, member);
}

/* Returns the total of the members' levels. */
static double grow(grower *self, whole_rows rows, int32_t seed, const double *reduced) {
    const double *levels = self->found->levels;
    double total = 0;
    sp_empty_clique(&self->grown);
    for (int32_t next = seed; next >= 0;) {
        add_set(self, rows, next);
        total += levels[next];
        next = -1;
        for (int32_t place = 0; place < self->grown.num_candidates; place++) {
            int32_t set = self->grown.candidates[place];
            if (next < 0 || levels[set] > levels[next] ||
                (levels[set] == levels[next] && reduced[set] < reduced[next]))
                next = set;
        }
    }
    return total;
}

void sp_find_clique_cuts(cut_list *found, whole_rows rows, const relaxation *lp) {
    const model *of = lp->model;
    run *owner = found->owner;
    grower self = {.found = found,
                   .model = of,
                   .grown = sp_growing_clique_new(found->memory, of->num_sets),
                   .terms = NEW(found->memory, row_term, of->num_sets)};
    whole_rows used = sp_whole_rows(owner, found->memory, of, lp->support, lp->num_support);
    bool *is_cut = NEW_ZEROS(found->memory, bool, of->num_sets);
    int64_t deadline = sp_deadline(owner, MOST_PASSES * sp_pass_work(of));
    for (int32_t place = 0; place < lp->num_support && owner->work < deadline; place++) {
        int32_t seed = lp->support[place];
        if (is_cut[seed] || sp_length(of->items_of, seed) == 0 || !sp_is_fractional_at(lp, place) ||
            grow(&self, used, seed, lp->prices.reduced) < 1 + LEAST_EXCESS)
            continue;
        if (!rows.starts)
            rows = sp_whole_rows(owner, found->memory, of, found->within->live,
                                 found->within->num_live);
        grow(&self, rows, seed, lp->prices.reduced);
        for (int32_t member = 0; member < self.grown.num_members; member++) {
            self.terms[member] = (row_term){self.grown.members[member], 1};
            is_cut[self.grown.members[member]] = true;
        }
        sp_propose_cut(found, self.terms, self.grown.num_members, 1);
    }
}
