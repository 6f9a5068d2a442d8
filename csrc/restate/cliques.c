/* A literal is a set or its complement, and a row that allows one of its literals is a clique. Two
 * literals clash if they share such a row, so the graph takes no more room than the rows do. */
#include "base/sort.h"
#include "model/clique.h"
#include "restate/edits.h"

/* A longer row is as good as a clique already, and dear to grow. */
#define LONGEST_GROWN 40
/* The search starts with this much work for each literal of a row, and earns more for each row that
 * it saves. So it soon gives up where there is nothing to find. */
#define FIRST_WORK_PER_ENTRY 10
#define FIRST_WORK 200000
#define WORK_PER_SAVED_ROW 20000

typedef struct merger {
    draft *draft;
    int32_t num_cliques;
    lists literals_of, cliques_of;
    int32_t *row_of;      /* by clique; -1 for one side of a row that has two, which must stay */
    bool *is_implied;     /* by clique */
    int32_t *num_held;    /* by clique; all zero between uses */
    growing_clique grown; /* of literals */
    int32_t *merit;       /* by literal: its clashes with members that no grown clique has yet */
} merger;

/* The side, 1 or -1, on which a row of 1s and -1s allows only one literal; or 0. */
static double clique_side(const draft_row *row) {
    int32_t num_negative = 0;
    for (int32_t place = 0; place < row->count; place++)
        num_negative += row->terms[place].weight < 0;
    if (row->upper + num_negative == 1)
        return 1;
    return row->count - num_negative - row->lower == 1 ? -1 : 0;
}

static void list_cliques(merger *self, arena *memory) {
    const draft *of = self->draft;
    int32_t *starts = NEW_ZEROS(memory, int32_t, (int64_t)of->num_rows + 1), *literals = NULL,
            filled = 0;
    self->row_of = NEW(memory, int32_t, of->num_rows);
    for (int32_t number = 0; number < of->num_rows; number++) {
        const draft_row *row = &of->rows[number];
        double side = row->count > 1 && sp_is_unit_row(of, row) ? clique_side(row) : 0;
        sp_spend(of->owner, 10 + 4 * (int64_t)row->count);
        if (side == 0)
            continue;
        RESERVE(memory, literals, (int64_t)filled + row->count);
        for (const row_term *part = row->terms; part < row->terms + row->count; part++)
            literals[filled++] = 2 * part->set + (part->weight != side);
        self->row_of[self->num_cliques++] =
            isfinite(row->lower) && isfinite(row->upper) ? -1 : number;
        starts[self->num_cliques] = filled;
    }
    self->literals_of = (lists){starts, literals};
}

static void add_literal(merger *self, int32_t member) {
    growing_clique *grown = &self->grown;
    int64_t work = 0;
    FOR_EACH (clique, self->cliques_of, member) {
        FOR_EACH (other, self->literals_of, clique) {
            if (grown->num_members == 0 && grown->seen_at[other] != grown->turn)
                self->merit[other] = 0;
            sp_meet_vertex(grown, other);
            self->merit[other] += !self->is_implied[clique] && self->merit[other] < INT32_MAX;
        }
        work += 4 + 2 * sp_length(self->literals_of, clique);
    }
    self->draft->owner->work += work;
    sp_shun_vertex(grown, member ^ 1);
    sp_join_clique(self->draft->owner, grown, member);
}

static void grow(merger *self, int32_t clique) {
    const growing_clique *grown = &self->grown;
    sp_empty_clique(&self->grown);
    FOR_EACH (literal, self->literals_of, clique)
        add_literal(self, literal);
    while (grown->num_candidates > 0) {
        int32_t best = grown->candidates[0];
        for (int32_t place = 1; place < grown->num_candidates; place++) {
            int32_t other = grown->candidates[place];
            best = self->merit[other] > self->merit[best] ? other : best;
        }
        add_literal(self, best);
    }
}

/* Drops the rows that lie within the members, and says how many. With `is_trial`, it only counts.
 */
static int32_t drop_implied(merger *self, bool is_trial) {
    int32_t count = 0;
    for (int32_t place = 0; place < self->grown.num_members; place++)
        FOR_EACH (clique, self->cliques_of, self->grown.members[place]) {
            if (++self->num_held[clique] < sp_length(self->literals_of, clique) ||
                self->is_implied[clique] || self->row_of[clique] < 0)
                continue;
            count++;
            self->is_implied[clique] = !is_trial;
            if (!is_trial)
                sp_drop_row(&self->draft->rows[self->row_of[clique]]);
        }
    for (int32_t place = 0; place < self->grown.num_members; place++)
        FOR_EACH (clique, self->cliques_of, self->grown.members[place])
            self->num_held[clique] = 0;
    return count;
}

static void add_members(merger *self, row_term *terms) {
    int32_t num_negative = 0;
    for (int32_t place = 0; place < self->grown.num_members; place++) {
        terms[place] =
            (row_term){self->grown.members[place] / 2, self->grown.members[place] % 2 ? -1 : 1};
        num_negative += self->grown.members[place] % 2;
    }
    sp_add_row(self->draft, terms, self->grown.num_members, -INFINITY, 1 - num_negative);
}

static int32_t grow_all(merger *self, arena *memory) {
    run *owner = self->draft->owner;
    row_term *terms = NEW(memory, row_term, self->draft->num_sets);
    int64_t deadline = owner->work + FIRST_WORK +
                       FIRST_WORK_PER_ENTRY * (int64_t)self->literals_of.starts[self->num_cliques];
    int64_t stride = sp_scattering_stride(self->num_cliques);
    int32_t num_saved = 0;
    for (int32_t turn = 0; turn < self->num_cliques && owner->work < deadline; turn++) {
        int32_t clique = (int32_t)(turn * stride % self->num_cliques),
                size = sp_length(self->literals_of, clique);
        if (self->is_implied[clique] || self->row_of[clique] < 0 || size > LONGEST_GROWN)
            continue;
        grow(self, clique);
        if (self->grown.num_members == size && drop_implied(self, true) == 1)
            continue;
        int32_t saved = drop_implied(self, false) - 1;
        add_members(self, terms);
        num_saved += saved;
        deadline += WORK_PER_SAVED_ROW * (int64_t)saved;
    }
    return num_saved;
}

int32_t sp_merge_cliques(draft *of) {
    arena *memory = sp_arena_open(of->owner);
    merger self = {.draft = of};
    list_cliques(&self, memory);
    int32_t num_literals = 2 * of->num_sets, num_saved = 0;
    if (self.num_cliques > 1) {
        self.cliques_of =
            sp_transpose(of->owner, memory, self.literals_of, self.num_cliques, num_literals);
        self.is_implied = NEW_ZEROS(memory, bool, self.num_cliques);
        self.num_held = NEW_ZEROS(memory, int32_t, self.num_cliques);
        self.grown = sp_growing_clique_new(memory, num_literals);
        self.merit = NEW_ZEROS(memory, int32_t, num_literals);
        num_saved = grow_all(&self, memory);
    }
    sp_arena_close(memory);
    return num_saved;
}
