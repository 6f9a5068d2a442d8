/* A rival earns credit at its share of all other work, and spends it once that is enough to repay
 * setting it up, or the work that it must repeat. */
#include "root/rivals.h"

#include "learning/encoding.h"
#include "root/contenders.h"
#include "root/specialists.h"

/* A solve that ends within about 30 ms is left alone. If its LP is flat, that is 5 ms, or 1 ms
 * under limits, where cuts are dear and seldom lift a flat LP. */
#define WORK_BEFORE_RIVALS 30000000
#define WORK_BEFORE_EARLY_TURNS 5000000
#define WORK_BEFORE_EARLY_TURNS_UNDER_LIMITS 1000000
/* A specialist's turn is this many times as long as its last. */
#define TURN_GROWTH 4.0
/* A search may hold this part of the spare memory, and is dropped beyond it. It takes less than a
 * byte for each unit of work, so that also limits the length of a turn. */
#define MEMORY_PART 16
/* A search is made afresh when the root has only this part of its sets left. */
#define PART_LEFT_TO_RENEW 0.5
/* For tests: forced turns are many and short. */
#define FORCED_TURNS 100
#define FORCED_TURN 4000

static const struct {
    technique name;
    bool (*take_turn)(rivals *, root *, int64_t deadline); /* returns whether the solve is over */
} kinds[NUM_RIVALS] = {[BY_LOADING] = {USE_KNAPSACKS, sp_take_loading_turn},
                       [BY_LINKED_PARTS] = {USE_LINKED_COMPONENTS, sp_take_linked_turn},
                       [BY_STRICTNESS] = {USE_STRICTNESS, sp_take_strict_turn},
                       [BY_BITSETS] = {USE_BITSET_SEARCH, sp_take_bitset_turn},
                       [BY_CORES] = {USE_CORES, sp_take_core_turn},
                       [BY_DESCENT] = {USE_LEARNING, sp_take_descent_turn},
                       [BY_AIMING] = {USE_AIMING, sp_take_aiming_turn}};

void sp_drop_rival(rival *self) {
    if (self->memory)
        sp_arena_close(self->memory);
    self->memory = NULL;
}

bool sp_renew_rival(rival *self, const root *top) {
    if (self->memory && top->model->num_sets > PART_LEFT_TO_RENEW * self->num_sets)
        return false;
    sp_drop_rival(self);
    self->memory = sp_arena_open(top->owner);
    self->num_sets = top->model->num_sets;
    self->work = 0;
    return true;
}

/* The length of the turn that is due, or 0. */
static double due_turn(const rival *self, rival_kind kind, const root *top, int64_t room) {
    if (kind < NUM_SPECIALISTS)
        return self->credit >= TURN_GROWTH * (double)self->last_turn ? self->credit : 0;
    double length = MIN(self->credit, (double)room);
    return length >= sp_least_turn(top->model) ? length : 0;
}

static bool take_forced_turns(rivals *all, rival_kind kind, root *top) {
    for (int32_t turn = 0; turn < FORCED_TURNS && all->each[kind].share > 0; turn++)
        if (kinds[kind].take_turn(all, top, sp_root_deadline(top, FORCED_TURN)))
            return true;
    return false;
}

static bool take_turn(rivals *all, rival_kind kind, root *top) {
    rival *self = &all->each[kind];
    run *owner = top->owner;
    int64_t started = owner->work, bytes = owner->bytes;
    int64_t room = sp_spare_bytes(owner) / MEMORY_PART;
    double length = due_turn(self, kind, top, room);
    if (self->share == 0 || !sp_use(owner, kinds[kind].name, length > 0) ||
        (kind >= NUM_SPECIALISTS && !sp_can_encode(top->model)))
        return false;
    bool is_over = sp_forced(owner, kinds[kind].name) && take_forced_turns(all, kind, top);
    if (!is_over && length > 0 && self->share > 0)
        is_over = kinds[kind].take_turn(all, top, sp_root_deadline(top, length));
    self->last_turn = owner->work - started;
    self->credit = MIN(self->credit - (double)self->last_turn, 0);
    self->work += self->last_turn;
    self->bytes += owner->bytes - bytes;
    if (self->memory && self->bytes > room) {
        sp_drop_rival(self);
        *self = (rival){.share = LEAST_SHARE};
    }
    return is_over || sp_is_proved(top->best);
}

/* For the kinds from `first` to before `end`. They earn nothing by each other's turns. */
static progress take_turns(rivals *all, rival_kind first, rival_kind end, root *top,
                           int64_t started) {
    int64_t now = top->owner->work;
    for (rival_kind kind = first; kind < end && !sp_root_is_late(top); kind++) {
        rival *self = &all->each[kind];
        self->credit += self->share * (double)(now - MAX(self->paid_until, started));
        if (take_turn(all, kind, top))
            return FINISHED;
    }
    for (rival_kind kind = first; kind < end; kind++)
        if (all->each[kind].share > 0)
            all->each[kind].paid_until = top->owner->work;
    return STILL_OPEN;
}

progress sp_try_specialists(rivals *self, root *top, int64_t started) {
    if (top->status == LP_UNFINISHED)
        return STILL_OPEN;
    sp_choose_specialists(self, top);
    return take_turns(self, 0, NUM_SPECIALISTS, top, started);
}

static progress try_contenders(rivals *self, root *top, int64_t started) {
    if (top->model->is_partial)
        return STILL_OPEN;
    if (!self->has_begun)
        sp_choose_contenders(self, top);
    self->has_begun = true;
    return take_turns(self, NUM_SPECIALISTS, NUM_RIVALS, top, started);
}

progress sp_give_rivals_a_turn(rivals *self, root *top, int64_t started) {
    if (sp_try_specialists(self, top, started))
        return FINISHED;
    bool is_time = self->has_begun || top->owner->work - started >= WORK_BEFORE_RIVALS;
    return is_time ? try_contenders(self, top, started) : STILL_OPEN;
}

progress sp_try_rivals_early(rivals *self, root *top, int64_t started) {
    int64_t delay =
        sp_is_pure(top->model) ? WORK_BEFORE_EARLY_TURNS : WORK_BEFORE_EARLY_TURNS_UNDER_LIMITS;
    bool is_wanted =
        top->owner->work - started >= delay && !top->model->is_partial && sp_has_flat_lp(top);
    for (rival_kind kind = NUM_SPECIALISTS; kind < NUM_RIVALS; kind++)
        is_wanted |=
            self->each[kind].share > FIRST_SHARE || sp_forced(top->owner, kinds[kind].name);
    return is_wanted ? try_contenders(self, top, started) : STILL_OPEN;
}

void sp_close_rivals(rivals *self) {
    for (int32_t kind = 0; kind < NUM_RIVALS; kind++)
        sp_drop_rival(&self->each[kind]);
}
