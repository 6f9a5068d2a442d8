/* Writing a ledger's solution as a selection. A listing can spend more on this than on its search.
 */
#ifndef SETPART_LISTING_TRANSCRIPT_H
#define SETPART_LISTING_TRANSCRIPT_H

#include "listing/ledger.h"

typedef struct transcript {
    const ledger *ledger;
    int32_t *sets;
    double *uses;    /* NULL if no set has a range */
    uint64_t *marks; /* a bit for each set; all 0 between calls */
} transcript;

transcript sp_transcript_new(arena *memory, const ledger *of);

/* The ledger's chosen sets, and `count` free ones that the caller has put in `sets` and that are
 * used once, in rising order. */
selection sp_transcribe(transcript *self, int32_t count);

#endif
