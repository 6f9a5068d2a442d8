/* Branch-and-reduce on bitsets, for a cover of pairs with equal weights. The vertices that such a
 * cover leaves out are an independent set, and the search looks for the largest. */
#ifndef SETPART_COVERING_GRAPH_SEARCH_H
#define SETPART_COVERING_GRAPH_SEARCH_H

#include "covering/cover.h"

typedef struct graph_search graph_search;

/* A node holds a matrix of this many rows at most. Larger graphs are out of reach anyway. */
#define MOST_GRAPH_VERTICES 2048

/* NULL if the cover is of another kind. The cover must outlast the search. */
graph_search *sp_graph_search_new(run *owner, arena *memory, const model_cover *of);

/* Goes on until the run's work reaches `deadline`. Returns whether it has offered the best solution
 * within the cutoff, or shown that there is none. */
bool sp_search_graph(graph_search *self, incumbent *best, int64_t deadline);

/* A rough guess at the part of the search that is behind it. */
double sp_graph_part_done(const graph_search *self);

#endif
