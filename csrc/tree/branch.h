/* A way to split a domain in two. Every solution is on at least one side, and each side decides at
 * least one free set. */
#ifndef SETPART_TREE_BRANCH_H
#define SETPART_TREE_BRANCH_H

#include "model/domain.h"

/* With two items: no chosen set holds both, or one does (Ryan and Foster). With one set: it has
 * at most `threshold` uses, or more. */
enum { SIDE_DOWN, SIDE_UP };

typedef struct branch {
    int32_t first;  /* an item with room for one more set only; or the set */
    int32_t second; /* the other item, or -1 */
    bool is_second_single;
    double level;    /* how far the LP leans to SIDE_UP */
    double gains[2]; /* the expected rise of the bound on each side */
    double threshold;
} branch;

/* Lists the free sets that one side decides, and says how many they are. */
int32_t sp_list_decided(const domain *within, lists sets_of, const branch *split, int side,
                        int32_t *sets);

/* The uses that one side leaves to a set that it decides. */
static inline span sp_decided_span(const domain *within, const branch *split, int side,
                                   int32_t set) {
    span uses = sp_span(within, set);
    return split->second < 0 && side == SIDE_UP ? (span){split->threshold + 1, uses.most}
                                                : (span){uses.least, split->threshold};
}

#endif
