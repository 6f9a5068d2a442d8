/* The reductions of a cover. Each keeps a best solution, and the value of every one that is left.
 * Each looks at one vertex, which must be in an edge, and says whether it changed anything. */
#ifndef SETPART_COVERING_RULES_H
#define SETPART_COVERING_RULES_H

#include "covering/hypergraph.h"

/* Takes the vertex if it weighs nothing, or is alone in an edge. */
bool sp_take_if_plain(hypergraph *self, int32_t vertex);

/* Removes the edges that hold all of one of the vertex's edges. */
bool sp_remove_wider_edges(hypergraph *self, int32_t vertex);

/* Drops the vertex if one that is no heavier is in all its edges. */
bool sp_drop_if_dominated(hypergraph *self, int32_t vertex);

/* For a vertex whose edges are all pairs. If it and its twins outweigh their neighbours, these are
 * taken. If they nearly do, the neighbours are folded into one. If the neighbours are a clique, the
 * vertex's weight is passed on to them. */
bool sp_remove_by_neighbours(hypergraph *self, int32_t vertex);

/* Takes the vertex if any solution without it can be turned into one with it, by swaps. */
bool sp_take_if_unconfined(hypergraph *self, int32_t vertex);

/* This one looks at the whole cover. It takes the neighbours of each independent set that outweighs
 * them, part by part. It gives up on some when the run's work reaches `deadline`. */
void sp_take_crowns(hypergraph *self, int64_t deadline);

#endif
