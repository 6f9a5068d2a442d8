/* Two watched literals for each clause, and a running slack for each sum. A sum's reason is worked
 * out only when it is asked for. */
#include "learning/propagation.h"

/* The place of a literal beyond the two watches that is not false, or 0. */
static inline int32_t find_new_watch(const int8_t *values, clause *of, int64_t *work) {
    int32_t first = of->resume, place = first;
    do {
        if (values[of->literals[place]] >= 0)
            return of->resume = place;
        place = place + 1 < of->size ? place + 1 : 2;
        ++*work;
    } while (place != first);
    return 0;
}

static inline bool visit_clauses(formula *self, literal made_true, int64_t *work) {
    const int8_t *values = self->values;
    followers *of = &self->followers[made_true];
    literal made_false = sp_not(made_true);
    int32_t count = of->num_watches, next = 0, kept = 0;
    watch *watches = of->watches;
    bool is_consistent = true;
    *work += 3 * (int64_t)count;
    while (next < count && is_consistent) {
        watch seen = watches[kept++] = watches[next++];
        if (values[seen.other] > 0)
            continue;
        literal implied = seen.other;
        cause why = {BY_PAIR, made_false};
        if (seen.clause != NO_CLAUSE) {
            clause *read = sp_clause_at(self, seen.clause);
            implied = watches[kept - 1].other = read->literals[0] ^ read->literals[1] ^ made_false;
            *work += 16;
            if (values[implied] > 0)
                continue;
            int32_t place = find_new_watch(values, read, work);
            read->literals[0] = implied;
            read->literals[1] = place ? read->literals[place] : made_false;
            if (place) {
                read->literals[place] = made_false;
                sp_watch(self, read->literals[1], (watch){implied, seen.clause});
                kept--;
                continue;
            }
            why = (cause){BY_CLAUSE, seen.clause};
        }
        if ((is_consistent = values[implied] == 0)) {
            sp_assign(self, implied, why);
        } else {
            self->conflict = why;
            self->conflicting = implied;
        }
    }
    while (next < count)
        watches[kept++] = watches[next++];
    of->num_watches = kept;
    return is_consistent;
}

/* Every slack is lowered even after a conflict, so that backtracking can raise them all. */
static inline bool visit_sums(formula *self, literal made_true, int64_t *work) {
    const followers *of = &self->followers[made_true];
    bool is_consistent = true;
    *work += 4 * (int64_t)of->num_sums;
    for (int32_t next = 0; next < of->num_sums; next++) {
        membership member = of->sums[next];
        sum *total = &self->sums[member.sum];
        int64_t slack = total->slack -= member.weight;
        if (slack >= total->heaviest || !is_consistent)
            continue;
        if (slack < 0) {
            self->conflict = (cause){BY_SUM, member.sum};
            is_consistent = false;
            continue;
        }
        int32_t place = 0;
        for (; place < total->count && total->terms[place].weight > slack; place++) {
            term other = total->terms[place];
            if (self->values[other.literal] != 0)
                continue;
            bool is_pair = member.weight + other.weight > total->most;
            sp_assign(self, sp_not(other.literal),
                      is_pair ? (cause){BY_PAIR, sp_not(made_true)} : (cause){BY_SUM, member.sum});
        }
        *work += 2 * (int64_t)place;
    }
    return is_consistent;
}

bool sp_propagate_literals(formula *self) {
    bool is_consistent = true;
    while (is_consistent && self->num_propagated < self->trail_length) {
        literal made_true = self->trail[self->num_propagated++];
        int64_t work = 20;
        is_consistent = visit_sums(self, made_true, &work) && visit_clauses(self, made_true, &work);
        sp_spend(self->owner, work);
    }
    return is_consistent;
}

void sp_backtrack(formula *self, int32_t level) {
    if (self->level <= level)
        return;
    int32_t length = self->level_starts[level + 1];
    for (int32_t place = length; place < self->trail_length; place++) {
        literal undone = self->trail[place];
        int32_t variable = sp_variable(undone);
        self->values[undone] = self->values[sp_not(undone)] = 0;
        self->phases[variable] = undone == sp_literal(variable, true);
        sp_order_restore(&self->order, variable);
        const followers *of = &self->followers[undone];
        for (int32_t next = 0; place < self->num_propagated && next < of->num_sums; next++)
            self->sums[of->sums[next].sum].slack += of->sums[next].weight;
    }
    int32_t num_undone = self->trail_length - length;
    self->num_propagated = MIN(self->num_propagated, length);
    self->trail_length = length;
    self->level = level;
    sp_spend(self->owner, 10 * (int64_t)num_undone);
}

/* The heaviest literals that were true before this place on the trail, until they pass `room`. */
static reason list_heavy(formula *self, const sum *of, int32_t before, int64_t room) {
    self->explained.count = 0;
    int32_t place = 0;
    for (; place < of->count && room >= 0; place++) {
        term next = of->terms[place];
        if (self->values[next.literal] <= 0 ||
            self->assignments[sp_variable(next.literal)].place >= before)
            continue;
        sp_push_literal(self->memory, &self->explained, sp_not(next.literal));
        room -= next.weight;
    }
    sp_spend(self->owner, 10 + 3 * (int64_t)place);
    return (reason){self->explained.entries, self->explained.count};
}

reason sp_reason_for(formula *self, int32_t variable) {
    const assignment *made = &self->assignments[variable];
    if (made->cause.kind == BY_PAIR)
        return (reason){&made->cause.index, 1};
    if (made->cause.kind == BY_CLAUSE) {
        const clause *of = sp_clause_at(self, made->cause.index);
        return (reason){of->literals + 1, of->size - 1};
    }
    const membership *member = self->followers[sp_not(self->trail[made->place])].sums;
    while (member->sum != made->cause.index)
        member++;
    const sum *of = &self->sums[member->sum];
    return list_heavy(self, of, made->place, of->most - member->weight);
}

reason sp_reason_for_conflict(formula *self) {
    if (self->conflict.kind == BY_CLAUSE) {
        const clause *of = sp_clause_at(self, self->conflict.index);
        return (reason){of->literals, of->size};
    }
    /* The sum held before the last literal that was propagated, so that one is in the reason. */
    if (self->conflict.kind == BY_SUM) {
        const sum *of = &self->sums[self->conflict.index];
        return list_heavy(self, of, self->num_propagated, of->most);
    }
    self->explained.count = 0;
    sp_push_literal(self->memory, &self->explained, self->conflict.index);
    sp_push_literal(self->memory, &self->explained, self->conflicting);
    return (reason){self->explained.entries, 2};
}
