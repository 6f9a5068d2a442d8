/* What is left of a cover when no reduction applies, as a model of its own. */
#ifndef SETPART_COVERING_REDUCED_H
#define SETPART_COVERING_REDUCED_H

#include "covering/cover.h"
#include "covering/way_back.h"

/* Each of its solutions stands for one of the cover with the same value, a best one among them. */
typedef struct reduced_cover {
    model model;
    const int32_t *vertex_of; /* by set of the model */
    int32_t num_vertices;     /* of the cover */
    way_back back;
} reduced_cover;

/* Stops reducing when the run's work reaches `deadline`. */
reduced_cover sp_reduce_cover(run *owner, arena *memory, const cover *of, int64_t deadline);

/* Says for each vertex of the cover whether it is chosen. */
void sp_expand_solution(const reduced_cover *self, selection chosen, bool *is_chosen);

#endif
