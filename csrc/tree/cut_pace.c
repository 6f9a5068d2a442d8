/* Rounds that do not pay are tried ever more seldom. */
#include "tree/cut_pace.h"

#include "base/arena.h"
#include "base/numbers.h"

/* A smaller tree ends before cuts could repay their trial. */
#define FIRST_WAIT 30
#define ROUNDS_ON_TRIAL 4
/* Cuts also slow the later nodes. So a round must gain this part of what a branch does, both in all
 * and for its work. */
#define LEAST_GAIN_PART 0.7
#define REMEMBERED 30

void sp_note_yield(yield *self, double gain, int64_t work) {
    self->count = MIN(self->count + 1, REMEMBERED);
    self->gain += (gain - self->gain) / self->count;
    self->work += ((double)work - self->work) / self->count;
}

static bool rounds_pay(const cut_pace *self) {
    double dearness = MAX(self->rounds.work / (self->branches.work + 1), 1);
    return self->rounds.gain > LEAST_GAIN_PART * dearness * self->branches.gain;
}

bool sp_is_round_due(const run *owner, cut_pace *self) {
    bool is_on_trial = self->rounds.count < ROUNDS_ON_TRIAL;
    bool is_due = self->num_skipped++ >= FIRST_WAIT + self->wait;
    if (!is_on_trial && rounds_pay(self)) {
        is_due = true;
    } else if (!is_on_trial && is_due) {
        self->wait = 2 * self->wait + FIRST_WAIT;
        self->num_skipped = 0;
        self->rounds.count = ROUNDS_ON_TRIAL; /* so that this one counts for much */
    }
    return sp_use(owner, USE_NODE_CUTS,
                  is_due && sp_allowed(owner, USE_CUTS) && sp_has_room_to_double(owner));
}
