/* A hitting set problem: choose vertices of least weight, with at least one in every edge.
 *
 * A model whose items are covered at least once is one, with sets as vertices and items as edges.
 * So is a packing, with a vertex for leaving each set out and an edge for each pair that clashes.
 */
#ifndef SETPART_COVERING_COVER_H
#define SETPART_COVERING_COVER_H

#include "model/domain.h"
#include "model/incumbent.h"

typedef struct cover {
    int32_t num_vertices, num_edges;
    lists vertices_of;      /* for each edge; none is empty */
    const int64_t *weights; /* none is negative */
    int64_t offset;
} cover;

/* A cover with a vertex for each set of a model, and with the same values. A set that is decided
 * is in no edge, and its vertex must not be chosen. */
typedef struct model_cover {
    cover graph;
    const bool *is_negated; /* by set: whether its vertex is chosen when the set is not */
    bool has_cliques;       /* whether an item of three sets or more was split into pairs */
    const model *stand_in;
    int32_t *listed; /* scratch */
} model_cover;

/* Returns false unless the domain is a cover with whole costs and at most `most_entries`. */
bool sp_read_cover(run *owner, arena *memory, const domain *within, int64_t most_entries,
                   model_cover *found);

/* Writes in `sets` the solution with these vertices. */
selection sp_sets_of_cover(const model_cover *self, const bool *is_chosen, int32_t *sets);

/* Offers the solution with these vertices, and says whether it is one. */
bool sp_offer_cover(const model_cover *self, const bool *is_chosen, incumbent *best);

/* The weight of every vertex that is in an edge, or 0 if they differ. */
int64_t sp_common_weight(const cover *self);

/* The most vertices, each of this weight, that a solution within the cutoff can have. */
int32_t sp_most_vertices(const cover *self, int64_t weight, double cutoff);

#endif
