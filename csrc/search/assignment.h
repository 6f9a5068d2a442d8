/* A domain seen as a generalised assignment: each set gives one item, its job, to one limit, its
 * agent. One more set may have a range, and raise the agents' room, as the longest load does. */
#ifndef SETPART_SEARCH_ASSIGNMENT_H
#define SETPART_SEARCH_ASSIGNMENT_H

#include "model/domain.h"

#define MOST_AGENTS 64
#define NO_SET (-1)

typedef struct offer {
    int32_t set; /* NO_SET for leaving out a job that may be left out */
    int32_t weight;
    double cost;
} offer;

typedef struct assignment {
    int32_t num_jobs, num_agents; /* the last agent stands for no limit, and has room for all */
    offer *offers;                /* by job, then by agent */
    uint64_t *agents_of;          /* by job: those that have an offer, as bits */
    int32_t *item_of;             /* by job */
    int32_t lever;                /* the set with a range, or NO_SET */
    double rooms[MOST_AGENTS];    /* with no use of the lever */
    double room_per_use[MOST_AGENTS];
    double units[MOST_AGENTS]; /* of the limit's own weights in one of an offer; negative for a
                                  lower end */
    double fixed_value;        /* the offset, and the sets that are in */
} assignment;

/* For a propagated domain. Returns false if it is no such thing. Cuts are left out. */
bool sp_read_assignment(run *owner, arena *memory, const domain *within, assignment *made);

static inline offer *sp_offer_of(const assignment *self, int32_t job, int32_t agent) {
    return &self->offers[(int64_t)job * self->num_agents + agent];
}

#endif
