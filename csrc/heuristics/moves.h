/* Finding the moves of a walk that lower its value and penalties together. */
#ifndef SETPART_HEURISTICS_MOVES_H
#define SETPART_HEURISTICS_MOVES_H

#include "heuristics/walk.h"

/* Two shifts. Longer chains cost more than they gain. */
#define LONGEST_MOVE 4

typedef struct move {
    double change; /* in value and penalties; infinite if there is no move */
    int32_t count;
    int32_t sets[LONGEST_MOVE];
    double steps[LONGEST_MOVE];
} move;

/* Whether the model assigns each item to one of its sets under limits: no set has two items. Once
 * each item has a set, a move then shifts items from one to another, and never breaks an item. */
bool sp_is_assignment(const model *of);

/* The best move that brings a broken row nearer to its ends, among sets that last moved before the
 * step `tabu_from`. */
move sp_find_mending_move(walk *self, int32_t row, bool shifts, int64_t tabu_from);

/* The move that changes a set's uses by one in the direction of `sign`. A divisible set goes as far
 * as the next end of a limit. */
move sp_find_move_of(walk *self, int32_t set, double sign, bool shifts);

void sp_make_move(walk *self, const move *made);

#endif
