/* The parts of a model that share no item, each as a model of its own. */
#ifndef SETPART_PRESOLVE_PARTS_H
#define SETPART_PRESOLVE_PARTS_H

#include "model/incumbent.h"

typedef struct parts {
    const model *model;
    int32_t link; /* an item that is left out, or -1 */
    int32_t count;
    int32_t kept; /* the one with the limits and ranges, or else the largest */
    lists items, sets;
    int32_t *place_of; /* each item's number within its part */
    int64_t *num_entries;
} parts;

/* With fewer than two parts, only the count is filled in. */
parts sp_find_parts(run *owner, arena *memory, const model *of, int32_t link);

/* A part with no limit or range. The link, if there is one, is its last item, and cannot bind. */
model sp_extract_part(run *owner, arena *memory, const parts *all, int32_t label);

/* The values of parts may cancel, so each is held to more digits than their total. */
incumbent *sp_part_incumbent(run *owner, arena *memory, const model *part, cost_scale scale);

#endif
