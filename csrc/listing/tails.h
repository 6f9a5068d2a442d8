/* The ways in which a state of the board can be completed, kept for when it comes again. In a
 * tiling most states do. The live pieces say all about a state, as each open slot is in one of
 * them. */
#ifndef SETPART_LISTING_TAILS_H
#define SETPART_LISTING_TAILS_H

#include "listing/layout.h"

/* A state whose tails take more entries is not kept. Those below it still are. */
#define MOST_TAIL_ENTRIES 4096

/* Tails lie end to end, each as its length and then its sets. */
typedef struct tail_list {
    const int32_t *next, *end;
    int64_t work; /* that it took to find them */
} tail_list;

typedef struct recording {
    bool is_on;
    uint64_t key[MOST_WORDS];
    int32_t num_before; /* the sets that led to the state */
    int32_t *entries, length;
    int64_t work_at_start;
} recording;

typedef struct tail_table {
    run *owner;
    arena *memory;
    struct tail_entry *entries; /* NULL until it is first asked */
    int32_t *pool, pool_length;
    int64_t era; /* entries of any other are void */
    int64_t num_chances, num_asked, num_found;
} tail_table;

static inline void sp_forget_tails(tail_table *self) {
    self->era++;
    self->pool_length = 0;
}

/* Looks for the present level of `on`. If it is new, `into` may start to record it. The tails last
 * until the next recording is kept. */
bool sp_find_tails(tail_table *self, const layout *on, recording *into, tail_list *found);

/* Adds a solution, of which the first `num_before` sets are not part of the tail. */
void sp_record_tail(tail_table *self, recording *into, const int32_t *sets, int32_t count);

/* For when the state has been searched to its end. */
void sp_keep_tails(tail_table *self, recording *from);

#endif
