/* Finding the vertices of a graph that its symmetries make the same as a given one. */
#ifndef SETPART_COVERING_ORBITS_H
#define SETPART_COVERING_ORBITS_H

#include "base/arena.h"
#include "covering/bit_graph.h"

/* Removes from `alive` the vertex, and those that it is found to map to in the graph of the alive
 * vertices, and says how many. Gives up when the run's work reaches `deadline`. */
int32_t sp_remove_orbit(run *owner, const bit_graph *graph, uint64_t *alive, int32_t vertex,
                        int64_t deadline);

#endif
