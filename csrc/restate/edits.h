/* The edits to a draft. Those that take `keeps_all` do less if every solution must be kept. */
#ifndef SETPART_RESTATE_EDITS_H
#define SETPART_RESTATE_EDITS_H

#include "restate/draft.h"

/* Takes fixed sets out of the rows, drops ends that cannot bind, and makes weights as small as the
 * same solutions allow. */
void sp_tidy_rows(draft *self);

/* Writes a row that only says "none of these without that one" as a row for each of them. */
void sp_split_big_rows(draft *self);

/* Adds a row that asks the sets that open capacities for enough of it in all, and says whether it
 * did. */
bool sp_add_total_capacity(draft *self);

/* Makes divisible sets whole where that loses nothing, substitutes those that only balance a row,
 * and fixes sets that only do harm. */
void sp_simplify_sets(draft *self, bool keeps_all);

/* Keeps one of the rows that have the same weights, with the tightest ends. Returns how many it
 * drops. */
int32_t sp_merge_equal_rows(draft *self);

/* Drops the rows that are sums of others, and says how many. Tidying would disguise them. */
int32_t sp_drop_sums(draft *self);

/* Replaces equal sets by one with a range, if many are equal, and says whether it did. Keeps a best
 * solution. */
bool sp_merge_equal_sets(draft *self);

/* Grows rows that allow one set into cliques, and drops the rows that those imply. Returns how many
 * rows that saves. */
int32_t sp_merge_cliques(draft *self);

/* Complements sets so that rows of 1s and -1s become items. */
void sp_complement_sets(draft *self);

#endif
