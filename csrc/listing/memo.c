/* Two generations of hash table. When the young one is full, the old one goes. */
#include "listing/memo.h"

#include "base/numbers.h"

#define FIRST_SLOTS 256
/* Records are cut from blocks, each this part of what the generation holds already. */
#define BLOCK_PART 8
#define LEAST_BLOCK_WORDS 512

typedef struct record {
    struct record *next;
    uint64_t hash;
    int32_t key_length, count_length;
    uint64_t words[]; /* the key, then the count's digits */
} record;

typedef struct generation {
    arena *memory; /* NULL while it is empty */
    record **slots;
    int64_t num_slots, count, bytes;
    uint64_t *block;
    int64_t block_words; /* that are left */
} generation;

struct memo {
    run *owner;
    generation young, old;
    int64_t most_bytes; /* of one generation */
};

memo *sp_memo_new(run *owner, arena *memory, int64_t most_bytes) {
    memo *self = NEW(memory, memo, 1);
    *self = (memo){.owner = owner, .most_bytes = most_bytes / 2};
    return self;
}

static uint64_t hash_of(state_key key) {
    uint64_t hash = 0;
    for (int32_t place = 0; place < key.length; place++)
        hash = sp_hash(hash ^ key.words[place]);
    return hash;
}

static record *find(const generation *within, state_key key, uint64_t hash) {
    record *next = within->memory ? within->slots[hash & (uint64_t)(within->num_slots - 1)] : NULL;
    while (next && (next->hash != hash || next->key_length != key.length ||
                    memcmp(next->words, key.words, (size_t)key.length * sizeof *key.words) != 0))
        next = next->next;
    return next;
}

static void link_in(generation *self, record *added) {
    record **slot = &self->slots[added->hash & (uint64_t)(self->num_slots - 1)];
    added->next = *slot;
    *slot = added;
}

static void add_slots(run *owner, generation *self) {
    record **slots = self->slots;
    int64_t count = self->num_slots;
    self->num_slots = MAX(2 * count, FIRST_SLOTS);
    self->slots = NEW_ZEROS(self->memory, record *, self->num_slots);
    self->bytes += (self->num_slots - count) * (int64_t)sizeof *slots;
    for (int64_t slot = 0; slot < count; slot++) {
        for (record *moved = slots[slot], *next; moved; moved = next) {
            next = moved->next;
            link_in(self, moved);
        }
        sp_spend(owner, 40);
    }
    sp_release(self->memory, slots);
}

static void add(memo *self, state_key key, uint64_t hash, natural count) {
    generation *young = &self->young;
    int64_t words = (int64_t)(sizeof(record) + 7) / 8 + key.length + (count.length + 1) / 2;
    if (!young->memory)
        young->memory = sp_arena_open(self->owner);
    if (young->count == young->num_slots)
        add_slots(self->owner, young);
    if (young->block_words < words) {
        young->block_words = MAX(words, MAX(LEAST_BLOCK_WORDS, young->bytes / 8 / BLOCK_PART));
        young->block = NEW(young->memory, uint64_t, young->block_words);
    }
    record *added = (record *)(void *)young->block;
    young->block += words;
    young->block_words -= words;
    young->bytes += 8 * words;
    young->count++;
    *added = (record){NULL, hash, key.length, count.length};
    COPY(added->words, key.words, key.length);
    if (count.length > 0)
        memcpy(added->words + key.length, count.digits, (size_t)count.length * sizeof(uint32_t));
    link_in(young, added);
}

bool sp_recall(memo *self, state_key key, natural *count) {
    uint64_t hash = hash_of(key);
    sp_spend(self->owner, 80 + 5 * (int64_t)key.length);
    record *young = find(&self->young, key, hash);
    record *found = young ? young : find(&self->old, key, hash);
    if (!found)
        return false;
    *count = (natural){(uint32_t *)(void *)(found->words + key.length), found->count_length};
    if (!young && self->young.bytes < self->most_bytes)
        add(self, key, hash, *count);
    return true;
}

void sp_remember(memo *self, state_key key, natural count) {
    if (self->young.bytes >= self->most_bytes) {
        if (self->old.memory)
            sp_arena_close(self->old.memory);
        self->old = self->young;
        self->young = (generation){0};
    }
    add(self, key, hash_of(key), count);
    sp_spend(self->owner, 80 + 5 * (int64_t)key.length + count.length);
}
