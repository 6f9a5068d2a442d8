/* Listing on bitsets, once what is left is small and each item has room for only one more set.
 *
 * A node is a bitset of the sets that still fit. An item's sets are counted by a few AND and
 * population count instructions, and nothing has to be taken back. */
#ifndef SETPART_LISTING_BOARD_H
#define SETPART_LISTING_BOARD_H

#include "listing/ledger.h"

/* How a search that can be taken up again has come to rest. */
typedef enum rest { AT_SOLUTION, AT_DEADLINE, AT_END } rest;

typedef struct board board;

/* Of two items with equally few sets, it serves the earlier in `item_order`. */
board *sp_board_new(arena *memory, const ledger *from, const int32_t *item_order);

/* Takes over the ledger's free sets, or returns false if they do not suit. */
bool sp_board_load(board *self);

/* Goes on to the next solution, unless the run's work reaches `deadline` first. */
rest sp_board_advance(board *self, int64_t deadline);

/* Writes the sets that complete the ledger's to that solution, and says how many they are. */
int32_t sp_board_list(const board *self, int32_t *sets);

#endif
