/* What branches have gained so far, for each unit that they moved the LP's level. */
#ifndef SETPART_TREE_PSEUDOCOSTS_H
#define SETPART_TREE_PSEUDOCOSTS_H

#include "tree/branch.h"

typedef struct gain_record {
    int32_t first, second;
    double sums[2];
    int32_t counts[2];
} gain_record;

/* A direct-mapped table: a branch that is pushed out is only tried again. */
typedef struct pseudocosts {
    gain_record *records;
    int32_t size;
    gain_record of_pairs, of_sets; /* totals, for branches that are new */
} pseudocosts;

pseudocosts sp_pseudocosts_new(arena *memory, const model *of);
void sp_pseudocosts_copy(pseudocosts *target, const pseudocosts *source);

void sp_record_gain(pseudocosts *self, const branch *split, int side, double gain);

/* Fills in the branch's gains, and says how many records the weaker of them rests on. */
int32_t sp_estimate_gains(const pseudocosts *self, branch *split);

#endif
