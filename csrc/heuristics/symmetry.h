/* Finding a random symmetry of a pure model: a renumbering of its sets that changes nothing. */
#ifndef SETPART_HEURISTICS_SYMMETRY_H
#define SETPART_HEURISTICS_SYMMETRY_H

#include "model/model.h"

/* Writes where each set goes. Returns false if it finds no symmetry that could move most sets. It
 * goes by hashes, so the answer is a guide and no proof. */
bool sp_find_symmetry(run *owner, const model *of, int32_t *image);

#endif
