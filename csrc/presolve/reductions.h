/* Finding sets and items that a model can do without. */
#ifndef SETPART_PRESOLVE_REDUCTIONS_H
#define SETPART_PRESOLVE_REDUCTIONS_H

#include "model/derive.h"

typedef struct reduction {
    run *owner;
    arena *memory;
    const model *model;
    lists sets_of;
    uint8_t *state;       /* out: starts with every set free */
    int32_t *implied_by;  /* out: as sp_restrict takes it; starts with every item staying */
    int64_t deadline;     /* each search gives up when the run's work reaches this */
    bool swapped_witness; /* out: a set of the witness gave way to one that is as good */
} reduction;

/* Whether the coverings that the items need cannot be made up of the sets' sizes, as with an odd
 * number of items and sets of two. Neither the LP nor a search would see that soon. */
bool sp_sizes_forbid(const model *of);

/* These keep every solution. */
void sp_reduce_nested_items(reduction *self);
void sp_reduce_blocking_sets(reduction *self);

/* These keep a best solution, but not all the others. */
void sp_reduce_duplicate_sets(reduction *self);
void sp_reduce_dominated_sets(reduction *self);

#endif
