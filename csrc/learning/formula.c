/* Making variables and constraints. What is already settled is left out of each. */
#include "learning/formula.h"

#include "base/sort.h"
#include "learning/propagation.h"

/* Short lists are cut from blocks of this size, as a block each would cost more than the list. */
#define BLOCK_BYTES 16384

static void grow_variables(formula *self) {
    int64_t room = self->variable_room = 2 * self->variable_room + 64;
    RESERVE(self->memory, self->values, 2 * room);
    RESERVE(self->memory, self->followers, 2 * room);
    RESERVE(self->memory, self->assignments, room);
    RESERVE(self->memory, self->phases, room);
    RESERVE(self->memory, self->targets, room);
    RESERVE(self->memory, self->marks, room);
    RESERVE(self->memory, self->trail, room);
    RESERVE(self->memory, self->level_starts, room + 2);
    RESERVE(self->memory, self->level_stamps, room + 2);
    CLEAR(self->level_stamps, room + 2);
    sp_order_reserve(&self->order, self->memory, self->variable_room);
}

formula *sp_formula_new(run *owner, arena *memory) {
    formula *self = NEW(memory, formula, 1);
    *self = (formula){.owner = owner, .memory = memory, .order = {.increment = 1}};
    grow_variables(self);
    return self;
}

static void *cut_list(formula *self, const void *old, int32_t count, int32_t room, size_t size) {
    int64_t bytes = room * (int64_t)size;
    if (bytes > self->num_spare) {
        self->num_spare = MAX(bytes, BLOCK_BYTES);
        self->spare = NEW(self->memory, char, self->num_spare);
    }
    char *list = self->spare;
    self->spare += bytes;
    self->num_spare -= bytes;
    return count ? memcpy(list, old, (size_t)count * size) : list;
}

void sp_grow_watches(formula *self, followers *of) {
    of->watch_room = 2 * of->watch_room + 4;
    of->watches = cut_list(self, of->watches, of->num_watches, of->watch_room, sizeof(watch));
}

literal sp_new_variable(formula *self) {
    if (self->num_variables == self->variable_room)
        grow_variables(self);
    int32_t variable = self->num_variables++;
    literal made = sp_literal(variable, true);
    self->values[made] = self->values[sp_not(made)] = 0;
    self->followers[made] = self->followers[sp_not(made)] = (followers){0};
    self->phases[variable] = false;
    self->targets[variable] = 0;
    self->marks[variable] = 0;
    sp_order_add(&self->order, variable);
    sp_spend(self->owner, 40);
    return made;
}

cause sp_store_clause(formula *self, const literal *literals, int32_t count, int32_t glue) {
    int32_t word = count > 2 ? self->num_words : NO_CLAUSE;
    if (count > 2) {
        if (count > INT32_MAX - CLAUSE_WORDS - word)
            sp_stop(self->owner, STOP_OUT_OF_MEMORY);
        RESERVE(self->memory, self->words, self->num_words += CLAUSE_WORDS + count);
        clause *made = sp_clause_at(self, word);
        *made = (clause){.size = count, .resume = 2, .glue = (int16_t)MIN(glue, INT16_MAX)};
        made->lives = 1;
        COPY(made->literals, literals, count);
    }
    sp_watch(self, literals[0], (watch){literals[1], word});
    sp_watch(self, literals[1], (watch){literals[0], word});
    return count > 2 ? (cause){BY_CLAUSE, word} : (cause){BY_PAIR, literals[1]};
}

static void settle(formula *self) {
    self->is_refuted = self->is_refuted || !sp_propagate_literals(self);
}

void sp_add_clause(formula *self, const literal *literals, int32_t count) {
    literal_list *open = &self->pending;
    open->count = 0;
    sp_spend(self->owner, 30 + 3 * (int64_t)count);
    for (int32_t place = 0; place < count; place++) {
        if (self->values[literals[place]] > 0)
            return;
        if (self->values[literals[place]] == 0)
            sp_push_literal(self->memory, open, literals[place]);
    }
    if (open->count == 0)
        self->is_refuted = true;
    else if (open->count == 1)
        sp_assign(self, open->entries[0], (cause){BY_CHOICE, 0});
    else
        sp_store_clause(self, open->entries, open->count, 0);
    settle(self);
}

/* Weights beyond 2^53 can have equal keys, so a last pass puts them in their exact order. */
static void sort_terms(formula *self, term *terms, int32_t count) {
    ranked *order = NEW(self->memory, ranked, count);
    term *copies = NEW_COPY(self->memory, term, terms, count);
    for (int32_t place = 0; place < count; place++)
        order[place] = (ranked){-(double)terms[place].weight, place};
    sp_sort(self->owner, order, count);
    for (int32_t next = 0; next < count; next++) {
        term moved = copies[order[next].index];
        int32_t place = next;
        for (; place > 0 && terms[place - 1].weight < moved.weight; place--)
            terms[place] = terms[place - 1];
        terms[place] = moved;
    }
    sp_release(self->memory, copies);
    sp_release(self->memory, order);
}

int32_t sp_add_lasting_sum(formula *self, const term *terms, int32_t count, int64_t most) {
    RESERVE(self->memory, self->sums, self->num_sums + 1);
    int32_t index = self->num_sums++;
    sum made = {.slack = most, .most = most, .count = count};
    made.terms = cut_list(self, terms, count, count + 1, sizeof(term));
    bool is_sorted = true;
    for (int32_t place = 0; place < count; place++) {
        followers *of = &self->followers[terms[place].literal];
        if (of->num_sums == of->sum_room) {
            of->sum_room = 2 * of->sum_room + 2;
            of->sums = cut_list(self, of->sums, of->num_sums, of->sum_room, sizeof(membership));
        }
        of->sums[of->num_sums++] = (membership){terms[place].weight, index};
        made.slack -= self->values[terms[place].literal] > 0 ? terms[place].weight : 0;
        made.heaviest = MAX(made.heaviest, terms[place].weight);
        is_sorted &= place == 0 || terms[place].weight <= terms[place - 1].weight;
    }
    if (!is_sorted)
        sort_terms(self, made.terms, count);
    self->sums[index] = made;
    sp_spend(self->owner, 50 + 15 * (int64_t)count);
    sp_lower_sum(self, index, most);
    return index;
}

void sp_lower_sum(formula *self, int32_t index, int64_t most) {
    sum *of = &self->sums[index];
    of->slack -= of->most - MIN(most, of->most);
    of->most = MIN(most, of->most);
    self->is_refuted |= of->slack < 0;
    for (int32_t place = 0; place < of->count && of->terms[place].weight > of->slack; place++)
        if (self->values[of->terms[place].literal] == 0)
            sp_assign(self, sp_not(of->terms[place].literal), (cause){BY_CHOICE, 0});
    settle(self);
}

void sp_add_sum(formula *self, term *terms, int32_t count, int64_t most) {
    int32_t num_open = 0;
    int64_t total = 0, lightest = INT64_MAX;
    for (int32_t place = 0; place < count; place++) {
        term next = terms[place];
        most -= self->values[next.literal] > 0 ? next.weight : 0;
        if (self->values[next.literal] != 0)
            continue;
        terms[num_open++] = next;
        total += next.weight;
        lightest = MIN(lightest, next.weight);
    }
    if (total <= most)
        return;
    if (num_open > 0 && total - lightest > most) {
        sp_add_lasting_sum(self, terms, num_open, most);
        return;
    }
    /* Any one literal that is false makes room for the rest. */
    self->learnt.count = 0;
    for (int32_t place = 0; place < num_open; place++)
        sp_push_literal(self->memory, &self->learnt, sp_not(terms[place].literal));
    sp_add_clause(self, self->learnt.entries, self->learnt.count);
}
