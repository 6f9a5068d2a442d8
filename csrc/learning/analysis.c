/* Resolution up to the first literal through which the whole conflict passes (Marques-Silva and
 * Sakallah). Literals that the others imply are then dropped (Sorensson and Biere). */
#include "learning/analysis.h"

enum { UNMARKED, IN_CLAUSE, IMPLIED, NOT_IMPLIED };

/* Deeper chains of reasons seldom end in the clause, and the stack must stay small. */
#define DEEPEST_REASON 30
/* A clause of low glue that is used survives one more round of forgetting than others do. */
#define LOW_GLUE 6

static void mark(formula *self, int32_t variable, uint8_t as) {
    self->marks[variable] = as;
    sp_push_literal(self->memory, &self->marked, variable);
}

static void clear_marks(formula *self) {
    sp_spend(self->owner, 30 * (int64_t)self->marked.count);
    while (self->marked.count > 0)
        self->marks[self->marked.entries[--self->marked.count]] = UNMARKED;
}

static void note_use(formula *self, cause used) {
    if (used.kind != BY_CLAUSE)
        return;
    clause *of = sp_clause_at(self, used.index);
    of->lives = of->glue <= LOW_GLUE ? 2 : 1;
}

/* Leaves the clause in `learnt`, with its one literal of the present level first. */
static void resolve(formula *self) {
    literal_list *learnt = &self->learnt;
    learnt->count = 0;
    sp_push_literal(self->memory, learnt, NO_LITERAL);
    note_use(self, self->conflict);
    reason why = sp_reason_for_conflict(self);
    for (int32_t num_open = 0, place = self->trail_length;;) {
        for (int32_t next = 0; next < why.count; next++) {
            int32_t variable = sp_variable(why.literals[next]);
            if (self->marks[variable] || self->assignments[variable].level == 0)
                continue;
            mark(self, variable, IN_CLAUSE);
            sp_order_bump(&self->order, variable, 1);
            if (self->assignments[variable].level == self->level)
                num_open++;
            else
                sp_push_literal(self->memory, learnt, why.literals[next]);
        }
        self->owner->work += 10 + 3 * (int64_t)why.count;
        do
            place--;
        while (!self->marks[sp_variable(self->trail[place])]);
        if (--num_open == 0) {
            learnt->entries[0] = sp_not(self->trail[place]);
            return;
        }
        note_use(self, self->assignments[sp_variable(self->trail[place])].cause);
        why = sp_reason_for(self, sp_variable(self->trail[place]));
    }
}

/* Stamps the levels of the clause, and says how many they are. */
static int32_t stamp_levels(formula *self, int64_t stamp) {
    int32_t count = 0;
    for (int32_t place = 0; place < self->learnt.count; place++) {
        int32_t level = sp_level_of(self, self->learnt.entries[place]);
        count += self->level_stamps[level] != stamp;
        self->level_stamps[level] = stamp;
    }
    return count;
}

/* Whether the clause's literals alone give the variable its value. */
static bool is_implied(formula *self, int32_t variable, int32_t depth) {
    if (self->assignments[variable].cause.kind == BY_CHOICE || depth > DEEPEST_REASON)
        return false;
    reason why = sp_reason_for(self, variable);
    literal_list *pending = &self->pending;
    int32_t first = pending->count;
    bool is_so = true;
    for (int32_t next = 0; next < why.count && is_so; next++) {
        int32_t other = sp_variable(why.literals[next]), level = self->assignments[other].level;
        if (level == 0 || self->marks[other] == IN_CLAUSE || self->marks[other] == IMPLIED)
            continue;
        is_so = !self->marks[other] && self->level_stamps[level] == self->num_conflicts;
        sp_push_literal(self->memory, pending, other);
    }
    self->owner->work += 15 + 3 * (int64_t)why.count;
    for (int32_t next = first; next < pending->count && is_so; next++) {
        int32_t other = pending->entries[next];
        if (!self->marks[other])
            mark(self, other, is_implied(self, other, depth + 1) ? IMPLIED : NOT_IMPLIED);
        is_so = self->marks[other] == IMPLIED;
    }
    pending->count = first;
    return is_so;
}

int32_t sp_learn_from_conflict(formula *self) {
    resolve(self);
    int32_t glue = stamp_levels(self, self->num_conflicts), count = 1, level = 0;
    literal *literals = self->learnt.entries;
    self->pending.count = 0;
    for (int32_t place = 1; place < self->learnt.count; place++) {
        literal next = literals[place];
        if (is_implied(self, sp_variable(next), 0))
            continue;
        literals[count++] = next;
        if (sp_level_of(self, next) > level) { /* the last to be undone must be watched */
            level = sp_level_of(self, next);
            literals[count - 1] = literals[1];
            literals[1] = next;
        }
    }
    clear_marks(self);
    sp_backtrack(self, level);
    sp_assign(self, literals[0],
              count > 1 ? sp_store_clause(self, literals, count, glue) : (cause){BY_CHOICE, 0});
    return glue;
}

void sp_trace_choices(formula *self, reason from, literal_list *chosen) {
    for (int32_t traced = 0;;) {
        for (int32_t next = 0; next < from.count; next++) {
            int32_t variable = sp_variable(from.literals[next]);
            if (!self->marks[variable] && self->assignments[variable].level > 0)
                mark(self, variable, IN_CLAUSE);
        }
        if (traced == self->marked.count)
            break;
        int32_t variable = self->marked.entries[traced++];
        const assignment *made = &self->assignments[variable];
        if (made->cause.kind == BY_CHOICE)
            sp_push_literal(self->memory, chosen, self->trail[made->place]);
        from = made->cause.kind == BY_CHOICE ? (reason){0} : sp_reason_for(self, variable);
    }
    clear_marks(self);
}
