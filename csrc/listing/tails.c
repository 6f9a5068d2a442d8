/* A table in which a new state displaces the old, and a pool that is emptied when it is full. */
#include "listing/tails.h"

#define NUM_ENTRIES 4096
#define MOST_POOL_ENTRIES (1 << 20)
/* A short search is not worth a table. After that it is asked while one in so many questions finds
 * something, and otherwise at one in so many chances. */
#define LEAST_CHANCES 32
#define FIRST_QUESTIONS 512
#define QUESTIONS_PER_FIND 8
#define CHANCES_PER_QUESTION 64

typedef struct tail_entry {
    uint64_t key[MOST_WORDS];
    int64_t era, work;
    int32_t first, end;
} tail_entry;

static tail_entry *entry_for(const tail_table *self, const uint64_t *key) {
    uint64_t hash = 0;
    for (int32_t word = 0; word < MOST_WORDS; word++)
        hash = key[word] ? sp_hash(hash ^ key[word]) : hash + 1;
    return &self->entries[hash % NUM_ENTRIES];
}

static bool is_worth_asking(tail_table *self) {
    int64_t allowed = FIRST_QUESTIONS + QUESTIONS_PER_FIND * self->num_found +
                      ++self->num_chances / CHANCES_PER_QUESTION;
    return sp_use(self->owner, USE_STATE_TABLE,
                  self->num_chances > LEAST_CHANCES && self->num_asked < allowed);
}

bool sp_find_tails(tail_table *self, const layout *on, recording *into, tail_list *found) {
    into->is_on = is_worth_asking(self);
    if (!into->is_on)
        return false;
    if (!self->entries)
        self->entries = NEW_ZEROS(self->memory, tail_entry, NUM_ENTRIES);
    CLEAR(into->key, MOST_WORDS);
    for (int32_t word = 0; word < on->num_words; word++)
        for (uint64_t rest = on->levels[on->depth].live[word]; rest; rest &= rest - 1) {
            int32_t piece = on->piece_at[64 * word + sp_lowest_bit_of_64(rest)];
            into->key[piece >> 6] |= (uint64_t)1 << (piece & 63);
        }
    self->num_asked++;
    self->owner->work += 50 + 40 * on->num_words;
    const tail_entry *known = entry_for(self, into->key);
    into->is_on = known->era != self->era || memcmp(known->key, into->key, sizeof into->key) != 0;
    into->length = 0;
    into->work_at_start = self->owner->work;
    if (into->is_on)
        return false;
    self->num_found++;
    *found = (tail_list){self->pool + known->first, self->pool + known->end, known->work};
    return true;
}

void sp_record_tail(tail_table *self, recording *into, const int32_t *sets, int32_t count) {
    count -= into->num_before;
    into->is_on &= into->length + 1 + count <= MOST_TAIL_ENTRIES;
    if (!into->is_on)
        return;
    if (!into->entries)
        into->entries = NEW(self->memory, int32_t, MOST_TAIL_ENTRIES);
    into->entries[into->length] = count;
    COPY(into->entries + into->length + 1, sets + into->num_before, count);
    into->length += 1 + count;
}

void sp_keep_tails(tail_table *self, recording *from) {
    if (!from->is_on)
        return;
    if (self->pool_length + from->length > MOST_POOL_ENTRIES)
        sp_forget_tails(self);
    RESERVE(self->memory, self->pool, self->pool_length + from->length);
    if (from->length > 0)
        COPY(self->pool + self->pool_length, from->entries, from->length);
    tail_entry *entry = entry_for(self, from->key);
    *entry = (tail_entry){.era = self->era,
                          .work = self->owner->work - from->work_at_start,
                          .first = self->pool_length,
                          .end = self->pool_length + from->length};
    COPY(entry->key, from->key, MOST_WORDS);
    self->pool_length = entry->end;
}
