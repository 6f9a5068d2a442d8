/* Clauses are judged by their glue (Audemard and Simon), and by whether they were used lately. */
#include "learning/forgetting.h"

#include "base/sort.h"

/* A clause of so few levels is kept for good. */
#define LASTING_GLUE 2
/* Of those that were not used lately, this part goes. */
#define PART_FORGOTTEN 0.75

static void doom_idle_clauses(formula *self) {
    ranked *idle = NEW(self->memory, ranked, self->num_words / (CLAUSE_WORDS + 3));
    int32_t count = 0;
    for (int32_t word = 0; word < self->num_words;) {
        clause *of = sp_clause_at(self, word);
        if (of->glue > LASTING_GLUE && of->lives > 0)
            of->lives--;
        else if (of->glue > LASTING_GLUE)
            idle[count++] = (ranked){-(of->glue * (double)self->num_variables + of->size), word};
        word += CLAUSE_WORDS + of->size;
    }
    count = sp_keep_smallest(self->owner, idle, count, (int32_t)(PART_FORGOTTEN * count));
    for (int32_t place = 0; place < count; place++)
        sp_clause_at(self, idle[place].index)->lives = -1;
    sp_release(self->memory, idle);
}

static void keep_only_pairs_watched(formula *self) {
    for (literal next = 0; next < 2 * self->num_variables; next++) {
        followers *of = &self->followers[next];
        int32_t kept = 0;
        for (int32_t place = 0; place < of->num_watches; place++)
            if (of->watches[place].clause == NO_CLAUSE &&
                self->values[of->watches[place].other] == 0)
                of->watches[kept++] = of->watches[place];
        sp_spend(self->owner, 5 + 2 * (int64_t)of->num_watches);
        of->num_watches = kept;
    }
}

void sp_forget_clauses(formula *self) {
    doom_idle_clauses(self);
    keep_only_pairs_watched(self);
    int32_t end = self->num_words;
    self->num_words = 0;
    literal_list *open = &self->pending;
    for (int32_t word = 0; word < end;) {
        const clause *of = sp_clause_at(self, word);
        int16_t lives = of->lives;
        word += CLAUSE_WORDS + of->size;
        open->count = 0;
        for (int32_t place = 0; place < of->size && lives >= 0; place++) {
            if (self->values[of->literals[place]] == 0)
                sp_push_literal(self->memory, open, of->literals[place]);
            lives = self->values[of->literals[place]] > 0 ? -1 : lives;
        }
        if (lives < 0)
            continue;
        cause stored = sp_store_clause(self, open->entries, open->count, of->glue);
        if (stored.kind == BY_CLAUSE)
            sp_clause_at(self, stored.index)->lives = lives;
        sp_spend(self->owner, 30 + 3 * (int64_t)open->count);
    }
}
