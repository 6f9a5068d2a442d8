/* The one allocator. An arena owns blocks and frees them together; the run owns the arenas.
 * No call here returns NULL: failure, or passing the memory limit, stops the run. */
#ifndef SETPART_BASE_ARENA_H
#define SETPART_BASE_ARENA_H

#include <string.h>

#include "base/run.h"

typedef struct arena arena;

arena *sp_arena_open(run *owner);
/* Closing `parent` closes it too. */
arena *sp_arena_open_within(arena *parent);
void sp_arena_close(arena *self);

/* Blocks start on a cache line and have two spare lines at the end, so that a vector loop may
 * read or write up to 16 doubles past the last element. */
void *sp_allocate(arena *self, int64_t count, size_t size);
void *sp_allocate_zeros(arena *self, int64_t count, size_t size);
void *sp_allocate_copy(arena *self, const void *source, int64_t count, size_t size);

/* Frees one block early. Accepts NULL. */
void sp_release(arena *self, void *block);

/* Returns `block`, or a larger copy of it with room for `count` elements. Accepts NULL. */
void *sp_reserve(arena *self, void *block, int64_t count, size_t size);

/* How many more bytes the memory limit allows. */
static inline int64_t sp_spare_bytes(const run *owner) {
    return owner->byte_limit - owner->bytes;
}

/* For a step that is not needed, and that would hold a second model and LP beside the first. */
static inline bool sp_has_room_to_double(const run *owner) {
    return sp_spare_bytes(owner) > owner->bytes;
}

#define NEW(arena, type, count) ((type *)sp_allocate(arena, count, sizeof(type)))
#define NEW_ZEROS(arena, type, count) ((type *)sp_allocate_zeros(arena, count, sizeof(type)))
#define NEW_COPY(arena, type, source, count)                                                       \
    ((type *)sp_allocate_copy(arena, source, count, sizeof(type)))
#define RESERVE(arena, array, count) ((array) = sp_reserve(arena, array, count, sizeof *(array)))
#define COPY(target, source, count) memcpy(target, source, (size_t)(count) * sizeof *(target))
#define CLEAR(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))

#endif
