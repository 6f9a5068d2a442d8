/* The counts of states that were met before, within a cap on memory. Keys are kept whole, so no
 * collision can spoil a count. What has not been asked for in a long while is forgotten. */
#ifndef SETPART_LISTING_MEMO_H
#define SETPART_LISTING_MEMO_H

#include "listing/naturals.h"

typedef struct state_key {
    const uint64_t *words;
    int32_t length;
} state_key;

typedef struct memo memo;

memo *sp_memo_new(run *owner, arena *memory, int64_t most_bytes);

/* The count belongs to the memo, and lasts until the next call. */
bool sp_recall(memo *self, state_key key, natural *count);

void sp_remember(memo *self, state_key key, natural count);

#endif
