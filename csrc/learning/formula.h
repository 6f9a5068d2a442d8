/* Clauses and weighted sums over true-or-false variables, with a partial assignment of them.
 *
 * Every clause that is learnt follows from the constraints, and all arithmetic is in integers. So
 * a formula that is refuted has no solution. Constraints are added only with nothing decided. */
#ifndef SETPART_LEARNING_FORMULA_H
#define SETPART_LEARNING_FORMULA_H

#include "base/numbers.h"
#include "learning/order.h"

/* Twice a variable's number, plus one if it is negated. */
typedef int32_t literal;
#define NO_LITERAL (-1)

static inline literal sp_literal(int32_t variable, bool is_true) {
    return 2 * variable + !is_true;
}

static inline literal sp_not(literal of) {
    return of ^ 1;
}

static inline int32_t sp_variable(literal of) {
    return of >> 1;
}

typedef struct literal_list {
    literal *entries;
    int32_t count, room;
} literal_list;

static inline void sp_push_literal(arena *memory, literal_list *list, literal added) {
    if (list->count == list->room) {
        list->room = 2 * list->room + 16;
        RESERVE(memory, list->entries, list->room);
    }
    list->entries[list->count++] = added;
}

/* A clause of three literals or more lies among the formula's words. Its first two are watched. */
typedef struct clause {
    int32_t size;
    int32_t resume; /* where the last search for a new watch ended */
    int16_t glue;   /* how many levels it spanned when learnt; 0 if it was given */
    int16_t lives;  /* how many more rounds of forgetting it survives unused; -1 to go */
    literal literals[];
} clause;

#define CLAUSE_WORDS ((int32_t)(sizeof(clause) / sizeof(int32_t)))
#define NO_CLAUSE (-1)

typedef struct watch {
    literal other;  /* while this is true, the clause need not be read */
    int32_t clause; /* NO_CLAUSE if `other` is all the rest of it */
} watch;

typedef struct term {
    int64_t weight;
    literal literal;
} term;

/* The weights of the true literals add up to at most `most`. */
typedef struct sum {
    int64_t slack; /* `most`, less the weights of the true literals that were propagated */
    int64_t heaviest, most;
    term *terms; /* by falling weight */
    int32_t count;
} sum;

typedef struct membership {
    int64_t weight;
    int32_t sum;
} membership;

/* What must be looked at when a literal becomes true. */
typedef struct followers {
    watch *watches; /* of the clauses that hold its negation */
    membership *sums;
    int32_t num_watches, watch_room, num_sums, sum_room;
} followers;

typedef enum cause_kind { BY_CHOICE, BY_PAIR, BY_CLAUSE, BY_SUM } cause_kind;

typedef struct cause {
    cause_kind kind;
    int32_t index; /* the pair's false literal, the clause's first word, or the sum */
} cause;

typedef struct assignment {
    cause cause;
    int32_t level, place; /* on the trail */
} assignment;

/* When to restart and to forget. */
typedef struct pacing {
    double recent_glue, usual_glue;
    int64_t last_restart, next_forgetting, num_forgettings;
    int64_t next_mode, num_modes, num_steady_restarts;
    int32_t longest_trail; /* without a conflict, since the mode began */
    bool is_steady;
} pacing;

typedef struct formula {
    run *owner;
    arena *memory;
    bool is_refuted;
    int32_t num_variables, variable_room;

    int8_t *values; /* by literal: 1, -1, or 0 while it is open */
    followers *followers;
    assignment *assignments; /* by variable, as are the next three */
    bool *phases;            /* the last value */
    int8_t *targets;         /* the value on the longest trail, or 0 */
    uint8_t *marks;
    variable_order order;

    literal *trail;
    int32_t trail_length, num_propagated;
    int32_t level, *level_starts;

    int32_t *words, num_words;
    sum *sums;
    int32_t num_sums;
    char *spare; /* what is left of the block that short lists are cut from */
    int64_t num_spare;

    cause conflict;
    literal conflicting; /* the literal that it would have made true, for a pair */
    literal_list learnt, explained, marked, pending;
    int64_t *level_stamps, num_conflicts;
    pacing pace;
} formula;

formula *sp_formula_new(run *owner, arena *memory);

/* Returns the new variable as a literal. It is tried as false first. */
literal sp_new_variable(formula *self);

/* The literal is tried before its negation, until a search has had its say. */
static inline void sp_prefer(formula *self, literal preferred) {
    self->phases[sp_variable(preferred)] = preferred == sp_literal(sp_variable(preferred), true);
}

/* At least one of the literals, which are of different variables, must be true. */
void sp_add_clause(formula *self, const literal *literals, int32_t count);

/* The terms are of different variables, with weights that are positive and total less than 2^62.
 * They are left in any order. */
void sp_add_sum(formula *self, term *terms, int32_t count, int64_t most);

/* The same, but always kept as a sum. Returns its number, by which `most` can be lowered. */
int32_t sp_add_lasting_sum(formula *self, const term *terms, int32_t count, int64_t most);
void sp_lower_sum(formula *self, int32_t index, int64_t most);

/* Stores two or more literals and watches the first two. Returns the cause of the first. */
cause sp_store_clause(formula *self, const literal *literals, int32_t count, int32_t glue);

void sp_grow_watches(formula *self, followers *of);

static inline void sp_watch(formula *self, literal watched, watch added) {
    followers *of = &self->followers[sp_not(watched)];
    if (of->num_watches == of->watch_room)
        sp_grow_watches(self, of);
    of->watches[of->num_watches++] = added;
}

static inline clause *sp_clause_at(const formula *self, int32_t word) {
    return (clause *)(void *)(self->words + word);
}

static inline int32_t sp_level_of(const formula *self, literal of) {
    return self->assignments[sp_variable(of)].level;
}

static inline void sp_open_level(formula *self) {
    self->level_starts[++self->level] = self->trail_length;
}

static inline void sp_assign(formula *self, literal made_true, cause why) {
    self->values[made_true] = 1;
    self->values[sp_not(made_true)] = -1;
    self->assignments[sp_variable(made_true)] = (assignment){why, self->level, self->trail_length};
    self->trail[self->trail_length++] = made_true;
}

#endif
