/* The paper's greedy network bound (Algorithm 1).
 *
 * Flow runs from a source through the sets and their items to a sink, and a unit through a set
 * costs the set's cost over its size. A solution is a flow that leaves every set empty or full.
 * Without that rule, the cheapest flow is found greedily, and its cost is a lower bound. */
#ifndef SETPART_BOUND_NETWORK_H
#define SETPART_BOUND_NETWORK_H

#include "base/sort.h"
#include "model/model.h"

typedef struct network {
    lists items_of;
    int32_t num_items, num_sets;
    const double *costs;
    ranked *by_unit_cost;
    int32_t *filled; /* units that each item has taken */
} network;

/* Sorts the sets, once for any number of bounds. `costs` must outlive the network. */
network sp_network_new(run *owner, arena *memory, lists items_of, int32_t num_items,
                       int32_t num_sets, const double *costs);

typedef struct network_flow {
    double cost;  /* infinite if an item cannot be filled */
    double error; /* the most by which rounding can have changed it */
} network_flow;

/* The cheapest flow through the sets that are not `barred` (NULL bars none), in which each item
 * takes between `lower` and `upper` units. `flow` gets the units through each set, or is NULL. */
network_flow sp_network_flow(run *owner, const network *self, const uint8_t *barred,
                             const int32_t *lower, const int32_t *upper, int64_t *flow);

#endif
