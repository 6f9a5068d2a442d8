/* All assumptions share the first level, so a restart keeps them, and they add only one to a
 * clause's glue. Two modes take turns: one restarts whenever the glue rises, which suits proofs,
 * and a steady one heads back to its longest trail, which suits finding solutions. */
#include "learning/satisfy.h"

#include "learning/analysis.h"
#include "learning/forgetting.h"

#define ASSUMED_LEVEL 1
#define ACTIVITY_KEPT 0.95
/* The two averages of glue look back about this many conflicts. A restart is due when the first
 * passes the second by this factor. */
#define RECENT_CONFLICTS 32
#define USUAL_CONFLICTS 4096
#define RESTART_MARGIN 1.1
#define LEAST_RESTART_CONFLICTS 4
/* The steady mode restarts after this many conflicts, times a term of Luby's sequence. */
#define STEADY_CONFLICTS 64
/* The n-th mode lasts n times this many conflicts. */
#define MODE_CONFLICTS 1000
/* After the n-th round of forgetting, the next is this many conflicts away, times the root of n. */
#define FORGETTING_CONFLICTS 500

/* Returns false, with the core, if an assumption is false already. */
static bool assume(formula *self, literal_list assumed, literal_list *core) {
    sp_open_level(self);
    sp_spend(self->owner, 3 * (int64_t)assumed.count);
    for (int32_t place = 0; place < assumed.count; place++) {
        literal next = assumed.entries[place];
        if (self->values[next] == 0) {
            sp_assign(self, next, (cause){BY_CHOICE, 0});
        } else if (self->values[next] < 0) {
            sp_push_literal(self->memory, core, next);
            sp_trace_choices(self, (reason){&next, 1}, core);
            return false;
        }
    }
    return true;
}

static void decide(formula *self) {
    int32_t variable;
    do {
        variable = sp_order_pop(&self->order);
        self->owner->work += 60;
    } while (self->values[sp_literal(variable, true)] != 0);
    int8_t target = self->pace.is_steady ? self->targets[variable] : 0;
    sp_open_level(self);
    sp_assign(self, sp_literal(variable, target ? target > 0 : self->phases[variable]),
              (cause){BY_CHOICE, 0});
}

static void note_trail(formula *self) {
    int32_t length = self->level_starts[self->level];
    if (!self->pace.is_steady || length <= self->pace.longest_trail)
        return;
    self->pace.longest_trail = length;
    for (int32_t place = 0; place < length; place++) {
        int32_t variable = sp_variable(self->trail[place]);
        self->targets[variable] = self->values[sp_literal(variable, true)];
    }
    sp_spend(self->owner, 2 * (int64_t)length);
}

static void learn(formula *self) {
    pacing *pace = &self->pace;
    self->num_conflicts++;
    note_trail(self);
    int32_t glue = sp_learn_from_conflict(self);
    double count = (double)self->num_conflicts;
    pace->recent_glue += (glue - pace->recent_glue) / MIN(count, RECENT_CONFLICTS);
    pace->usual_glue += (glue - pace->usual_glue) / MIN(count, USUAL_CONFLICTS);
    sp_order_decay(&self->order, ACTIVITY_KEPT);
}

/* 1, 1, 2, 1, 1, 2, 4, ..., counting from 1. */
static int64_t luby_term(int64_t index) {
    for (;;) {
        int64_t power = 1;
        while (2 * power <= index)
            power *= 2;
        if (index == 2 * power - 1)
            return power;
        index -= power - 1;
    }
}

static void restart_if_due(formula *self) {
    pacing *pace = &self->pace;
    int64_t since = self->num_conflicts - pace->last_restart;
    bool is_due = pace->is_steady
                      ? since >= STEADY_CONFLICTS * luby_term(pace->num_steady_restarts + 1)
                      : since >= LEAST_RESTART_CONFLICTS &&
                            pace->recent_glue > RESTART_MARGIN * pace->usual_glue;
    if (!is_due && self->num_conflicts < pace->next_mode)
        return;
    pace->last_restart = self->num_conflicts;
    pace->num_steady_restarts += pace->is_steady;
    sp_backtrack(self, ASSUMED_LEVEL);
    if (self->num_conflicts < pace->next_mode)
        return;
    pace->is_steady = ++pace->num_modes % 2 == 0;
    pace->next_mode = self->num_conflicts + MODE_CONFLICTS * pace->num_modes;
    pace->longest_trail = 0;
}

static void forget_if_due(formula *self) {
    pacing *pace = &self->pace;
    if (self->num_conflicts < pace->next_forgetting)
        return;
    sp_backtrack(self, 0);
    if (pace->num_forgettings++ > 0)
        sp_forget_clauses(self);
    pace->next_forgetting =
        self->num_conflicts + (int64_t)(FORGETTING_CONFLICTS * sqrt((double)pace->num_forgettings));
}

static verdict search(formula *self, question asked, literal_list *core) {
    for (int32_t calm = 0; !self->is_refuted;) {
        if (!sp_propagate_literals(self)) {
            if (self->level <= ASSUMED_LEVEL) {
                self->is_refuted = self->level == 0;
                sp_trace_choices(self, sp_reason_for_conflict(self), core);
                break;
            }
            learn(self);
            asked.most_conflicts--;
            calm = 0;
            continue;
        }
        if (self->level > 0 && self->trail_length == self->num_variables)
            return SATISFIED;
        if (self->level > 0 && (self->owner->work >= asked.deadline || asked.most_conflicts <= 0 ||
                                calm >= asked.most_calm))
            return UNDECIDED;
        if (calm++ == 0) {
            restart_if_due(self);
            forget_if_due(self);
        }
        if (self->level > 0)
            decide(self);
        else if (!assume(self, asked.assumed, core))
            break;
    }
    return CONTRADICTED;
}

verdict sp_satisfy(formula *self, question asked, literal_list *core) {
    core->count = 0;
    verdict found = search(self, asked, core);
    sp_backtrack(self, 0);
    return found;
}
