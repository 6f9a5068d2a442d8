/* The free sets of a small, plain ledger as bits, and the levels of a search on them. */
#ifndef SETPART_LISTING_LAYOUT_H
#define SETPART_LISTING_LAYOUT_H

#include "listing/ledger.h"

/* Wider bitsets would cost more at each node than the ledger's counters do. */
#define MOST_WORDS 16
/* Beyond this, only multiples of four words are compiled. */
#define MOST_EXACT_WORDS 8
#define MOST_PIECES (64 * MOST_WORDS)
#define MOST_SLOTS 1024

/* The sets are numbered anew as pieces, and the items that bind as slots. */
typedef struct pieces {
    const ledger *ledger;
    arena *memory;
    const int32_t *item_order;
    int32_t *item_rank;
    int32_t *slot_of; /* by item; all -1 between calls */
    int32_t items[MOST_SLOTS], num_slots;
    int32_t sets[MOST_PIECES], starts[MOST_PIECES + 1];
    uint16_t *slots; /* of each piece, end to end */
} pieces;

typedef struct level {
    uint64_t live[MOST_WORDS];
    uint64_t untried[MOST_WORDS]; /* the bits that it branches on */
    int32_t first_open, num_open; /* its slots that are still to be covered, in `open` */
    int32_t taken;                /* the bit that leads to the next level */
} level;

/* A choice of the pieces, with a bit for each. */
typedef struct layout {
    int32_t num_words, depth;
    uint16_t piece_at[MOST_PIECES];
    uint64_t *holders; /* num_words for each slot */
    uint16_t *open;
    level *levels;
} layout;

void sp_pieces_init(pieces *self, arena *memory, const ledger *from, const int32_t *item_order);

/* Takes the ledger's free sets, which must be few enough, and lays them all out. Returns false if a
 * limit binds one, if one has a range, or if an item that binds has room for two. */
bool sp_lay_out_ledger(pieces *self, layout *target);

/* Lays out only what is live at the present level of `from`. */
void sp_lay_out_level(const pieces *self, const layout *from, layout *target);

#endif
