/* Looking over some free sets of a ledger: what state they are in, how to branch on them, and how
 * they fall apart. Every row that binds one of them must hold no other free set. */
#ifndef SETPART_LISTING_SURVEY_H
#define SETPART_LISTING_SURVEY_H

#include "listing/ledger.h"
#include "listing/memo.h"

typedef struct surveyor {
    const ledger *ledger;
    int32_t *item_rank;
    uint64_t *members;         /* a bit for each set; all 0 between calls */
    int64_t *row_seen, visit;  /* the last visit that reached each item, and each limit */
    int32_t *rows, *reordered; /* scratch */
    uint64_t *key;
} surveyor;

typedef struct survey {
    state_key key; /* equal keys have equal counts, if every inexact limit is sure to hold */
    split split;
    bool is_loose; /* no row binds */
} survey;

surveyor sp_surveyor_new(arena *memory, const ledger *of, const int32_t *item_order);

/* There must be a set. The key lasts until the next call. */
survey sp_survey(surveyor *self, const int32_t *sets, int32_t count);

/* Brings the sets of each component together, and writes its size at its first place in `sizes`. */
void sp_group_components(surveyor *self, int32_t *sets, int32_t count, int32_t *sizes);

#endif
