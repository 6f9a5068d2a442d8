/* Growing a clique, a member at a time. Two vertices clash if they share a group, such as a row
 * that allows one of its sets. */
#ifndef SETPART_MODEL_CLIQUE_H
#define SETPART_MODEL_CLIQUE_H

#include "base/arena.h"

typedef struct growing_clique {
    int32_t *members, num_members;
    int32_t *candidates, num_candidates; /* those that clash with every member */
    int64_t *seen_at, turn;              /* by vertex: the last turn in which it was met */
} growing_clique;

static inline growing_clique sp_growing_clique_new(arena *memory, int32_t num_vertices) {
    return (growing_clique){.members = NEW(memory, int32_t, num_vertices),
                            .candidates = NEW(memory, int32_t, num_vertices),
                            .seen_at = NEW_ZEROS(memory, int64_t, num_vertices),
                            .turn = 1};
}

static inline void sp_empty_clique(growing_clique *self) {
    self->num_members = self->num_candidates = 0;
}

/* Notes a vertex that clashes with the next member. Those of the first become the candidates. */
static inline void sp_meet_vertex(growing_clique *self, int32_t other) {
    if (self->num_members == 0 && self->seen_at[other] != self->turn)
        self->candidates[self->num_candidates++] = other;
    self->seen_at[other] = self->turn;
}

/* The vertex is no candidate once the next member has joined, even if it was met. */
static inline void sp_shun_vertex(growing_clique *self, int32_t other) {
    self->seen_at[other] = 0;
}

/* Adds a member, and keeps the candidates that were met since the last. */
static inline void sp_join_clique(run *owner, growing_clique *self, int32_t member) {
    int32_t count = self->num_candidates, kept = 0;
    sp_shun_vertex(self, member);
    for (int32_t place = 0; place < count; place++) {
        int32_t other = self->candidates[kept] = self->candidates[place];
        kept += self->seen_at[other] == self->turn;
    }
    self->members[self->num_members++] = member;
    self->num_candidates = kept;
    self->turn++;
    sp_spend(owner, 10 + (self->num_members > 1) * count);
}

#endif
