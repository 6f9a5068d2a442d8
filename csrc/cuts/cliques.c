/* A clique grows from each fractional set, by the highest level that clashes with all its members.
 * Sets at level 0 join last, and only if the clique is broken. */
#include "cuts/separators.h"

#define LEAST_EXCESS 0.03
/* The work of all the growing, in passes over the model. */
#define MOST_PASSES 60

typedef struct grower {
    cut_list *found;
    const model *model;
    row_term *members;
    int32_t num_members, *candidates, num_candidates;
    int64_t *seen_at, turn; /* by set: the last member that it was found to clash with */
} grower;

/* Adds a member, and keeps the candidates that clash with it. The first member lists them. */
static void join(grower *self, whole_rows rows, int32_t member) {
    bool is_first = self->num_members == 0;
    int64_t turn = ++self->turn, work = 10 + self->num_candidates;
    self->members[self->num_members++] = (row_term){member, 1};
    FOR_EACH (item, self->model->items_of, member) {
        if (self->model->upper[item] != 1)
            continue;
        FOR_EACH_TERM (other, rows, item) {
            if (is_first && self->seen_at[other->set] != turn)
                self->candidates[self->num_candidates++] = other->set;
            self->seen_at[other->set] = turn;
        }
        work += 4 + 2 * (rows.starts[item + 1] - rows.starts[item]);
    }
    int32_t kept = 0;
    for (int32_t place = 0; place < self->num_candidates; place++) {
        int32_t other = self->candidates[kept] = self->candidates[place];
        kept += self->seen_at[other] == turn && other != member;
    }
    self->num_candidates = kept;
    sp_spend(self->found->owner, work);
}

/* Returns the total of the members' levels. */
static double grow(grower *self, whole_rows rows, int32_t seed, const double *reduced) {
    const double *levels = self->found->levels;
    double total = 0;
    self->num_members = self->num_candidates = 0;
    for (int32_t next = seed; next >= 0;) {
        join(self, rows, next);
        total += levels[next];
        next = -1;
        for (int32_t place = 0; place < self->num_candidates; place++) {
            int32_t set = self->candidates[place];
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
                   .members = NEW(found->memory, row_term, of->num_sets),
                   .candidates = NEW(found->memory, int32_t, of->num_sets),
                   .seen_at = NEW_ZEROS(found->memory, int64_t, of->num_sets)};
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
        for (int32_t member = 0; member < self.num_members; member++)
            is_cut[self.members[member].set] = true;
        sp_propose_cut(found, self.members, self.num_members, 1);
    }
}
