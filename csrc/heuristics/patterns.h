/* Looking for a cover or a packing that has some of its model's symmetry. The best solutions of
 * codes and designs often do, and a walk among whole orbits of sets finds what no other would. */
#ifndef SETPART_HEURISTICS_PATTERNS_H
#define SETPART_HEURISTICS_PATTERNS_H

#include "model/incumbent.h"

/* Tries one random group of symmetries of the incumbent's model, which must be a pure cover or
 * packing with no set given. Returns false if it finds no such group. */
bool sp_try_pattern(run *owner, incumbent *best, int64_t deadline);

#endif
