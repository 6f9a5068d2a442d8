/* Counted blocks in linked lists: each arena lists its blocks, and the run lists its arenas. */
#include "base/arena.h"

#include <stdlib.h>

#define CACHE_LINE 64
#define SPARE_BYTES 128

/* Sits just before the memory that the caller sees. */
typedef struct header {
    struct header *previous, *next;
    void *allocation;
    int64_t capacity; /* bytes that the caller may use */
} header;

#define OVERHEAD ((int64_t)sizeof(header) + CACHE_LINE + SPARE_BYTES)

struct arena {
    run *owner;
    arena *previous, *next;
    header *blocks;
    arena *parent;
    int32_t num_children;
};

static void *counted_malloc(run *owner, int64_t bytes) {
    if (bytes > sp_spare_bytes(owner))
        sp_stop(owner, STOP_MEMORY_LIMIT);
    bool fails = ++owner->allocations == owner->switches.fail_allocation;
    void *allocation = fails || (uint64_t)bytes > SIZE_MAX / 2 ? NULL : malloc((size_t)bytes);
    if (!allocation)
        sp_stop(owner, STOP_OUT_OF_MEMORY);
    owner->bytes += bytes;
    return allocation;
}

arena *sp_arena_open(run *owner) {
    arena *self = counted_malloc(owner, sizeof(arena));
    *self = (arena){.owner = owner, .next = owner->arenas};
    if (self->next)
        self->next->previous = self;
    owner->arenas = self;
    return self;
}

arena *sp_arena_open_within(arena *parent) {
    arena *self = sp_arena_open(parent->owner);
    self->parent = parent;
    parent->num_children++;
    return self;
}

/* They are younger, so they come before it in the run's list. */
static void close_children(arena *self) {
    for (arena *passed = self; self->num_children > 0;)
        if (passed->previous->parent == self)
            sp_arena_close(passed->previous);
        else
            passed = passed->previous;
}

void sp_arena_close(arena *self) {
    close_children(self);
    if (self->parent)
        self->parent->num_children--;
    while (self->blocks)
        sp_release(self, self->blocks + 1);
    *(self->previous ? &self->previous->next : &self->owner->arenas) = self->next;
    if (self->next)
        self->next->previous = self->previous;
    self->owner->bytes -= (int64_t)sizeof(arena);
    free(self);
}

void *sp_allocate(arena *self, int64_t count, size_t size) {
    if (count < 0 || (double)count * (double)size > 1e18)
        sp_stop(self->owner, STOP_OUT_OF_MEMORY);
    int64_t capacity = count * (int64_t)size;
    char *allocation = counted_malloc(self->owner, capacity + OVERHEAD);
    char *start = allocation + sizeof(header);
    start += (CACHE_LINE - (uintptr_t)start % CACHE_LINE) % CACHE_LINE;
    header *block = (header *)(void *)start - 1;
    *block = (header){.next = self->blocks, .allocation = allocation, .capacity = capacity};
    if (block->next)
        block->next->previous = block;
    self->blocks = block;
    return start;
}

void *sp_allocate_zeros(arena *self, int64_t count, size_t size) {
    return memset(sp_allocate(self, count, size), 0, (size_t)count * size + SPARE_BYTES);
}

void *sp_allocate_copy(arena *self, const void *source, int64_t count, size_t size) {
    void *copy = sp_allocate(self, count, size);
    return count ? memcpy(copy, source, (size_t)count * size) : copy;
}

void sp_release(arena *self, void *memory) {
    if (!memory)
        return;
    header *block = (header *)memory - 1;
    *(block->previous ? &block->previous->next : &self->blocks) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    self->owner->bytes -= block->capacity + OVERHEAD;
    free(block->allocation);
}

void *sp_reserve(arena *self, void *memory, int64_t count, size_t size) {
    if (!memory)
        return sp_allocate(self, count, size);
    int64_t capacity = ((header *)memory - 1)->capacity;
    if (count * (int64_t)size <= capacity)
        return memory;
    void *larger = sp_allocate(self, count + count / 2, size);
    memcpy(larger, memory, (size_t)capacity);
    sp_release(self, memory);
    return larger;
}
