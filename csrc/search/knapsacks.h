/* The bound of an assignment from multipliers for its jobs, with each agent's knapsack solved
 * exactly. It is at least the LP's. Profits are rounded up to whole numbers that a float holds, so
 * the tables are exact, and only overestimate. */
#ifndef SETPART_SEARCH_KNAPSACKS_H
#define SETPART_SEARCH_KNAPSACKS_H

#include "search/assignment.h"

/* What is still open at one node. A job with no agent left has been given away. */
typedef struct loading {
    uint64_t *agents_of; /* by job */
    double *multipliers; /* by job */
    int32_t rooms[MOST_AGENTS];
    double value; /* of the offers that were taken */
} loading;

typedef struct knapsacks {
    run *owner;
    arena *memory;
    const assignment *of;
    int32_t *takers; /* out, by job: how many agents took it */
    int32_t *taker;  /* out, by job: one of them */
    double *taking;  /* out, laid out as the offers: what forcing one in adds to the bound */
    double *leaving; /* likewise for forcing it out of its agent's knapsack */
    int32_t *open, num_open;
    int32_t *jobs; /* scratch, for one agent */
    float *profits, *table, *rest;
} knapsacks;

knapsacks sp_knapsacks_new(run *owner, arena *memory, const assignment *of);

/* Call when a job has been given away, or for another node. */
void sp_list_open_jobs(knapsacks *self, const loading *node);

/* A value that no solution of the node is below. `taking` and `leaving` are filled only with
 * `in_depth`. */
double sp_knapsack_bound(knapsacks *self, const loading *node, bool in_depth);

#endif
