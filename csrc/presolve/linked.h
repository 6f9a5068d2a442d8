/* Components that one item links, such as a count of the sets. Each is solved for the numbers of
 * its sets that matter, and a table over the total picks one number from each. */
#ifndef SETPART_PRESOLVE_LINKED_H
#define SETPART_PRESOLVE_LINKED_H

#include "bound/prices.h"
#include "model/incumbent.h"

/* The item that links otherwise separate parts, none of which is most of the model; or -1. */
int32_t sp_find_link(run *owner, const model *of);

typedef struct linker linker;

/* NULL if the costs cannot be added up safely. `multiplier` is a good one for the link. It keeps
 * nothing of the model's bulk. */
linker *sp_linker_new(run *owner, arena *memory, const model *of, int32_t link, double multiplier,
                      incumbent *whole);

/* Offers a best solution within the cutoff, if there is one. Returns false if the run's work
 * reaches `deadline` first. The next call then goes on with the part that was cut short, and with
 * that part's best solution and bound. */
bool sp_solve_linked(linker *self, subsolver solve, int64_t deadline);

#endif
