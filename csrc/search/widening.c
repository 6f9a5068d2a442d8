/* Choosing the ceilings. */
#include "search/widening.h"

#include "base/sort.h"
#include "search/stack_input.h"

#define SAMPLE_SIZE 256
/* The first round lets in about this many sets for each item. */
#define FIRST_SETS_PER_ITEM 1.5
/* Each round should take this many times the work of the last. The earlier rounds then cost little
 * beside the final one, and that does not overshoot by much. */
#define WANTED_RISE 5.0
/* Below this much work, a round's cost is mostly that of setting it up. */
#define TRIVIAL_WORK 30000

/* About the slack that lets in a few sets for each item, beyond those that cost nothing. */
static double first_slack(run *owner, const domain *within, const prices *priced) {
    ranked sample[SAMPLE_SIZE];
    int32_t count = 0, spacing = within->num_live / SAMPLE_SIZE + 1;
    for (int32_t place = 0; place < within->num_live; place += spacing) {
        int32_t set = within->live[place];
        sample[count] = (ranked){priced->reduced[set], set};
        count += priced->reduced[set] > 1e-5 * fabs(within->model->costs[set]);
    }
    int32_t wanted = (int32_t)(FIRST_SETS_PER_ITEM * within->model->num_items / spacing) + 1;
    wanted = sp_keep_smallest(owner, sample, count, MIN(wanted, count / 8 + 1));
    double slack = 0;
    for (int32_t place = 0; place < wanted; place++)
        slack = MAX(slack, sample[place].key);
    return slack;
}

bool sp_widening_search(run *owner, const domain *within, const prices *priced, incumbent *best,
                        int64_t deadline) {
    if (!sp_suits_stack(owner, within))
        return false;
    double slack = first_slack(owner, within, priced), highest = INFINITY;
    double growth = 2;
    if (!within->model->is_partial)
        slack = MAX(slack, (best->bound - priced->bound) * 1.1);
    for (int32_t round = 0, previous_work = 0;; round++) {
        if (round == 6 || slack == 0)
            highest = sp_highest_value(within);
        double ceiling = slack == 0 ? highest : MIN(priced->bound + slack, highest);
        if (best->scale.is_integral)
            ceiling = ceil(ceiling);
        int64_t started = owner->work;
        if (!sp_stack_search(owner, within, priced, best, ceiling, deadline))
            return false;
        if (ceiling >= MIN(highest, best->cutoff) || sp_is_proved(best))
            return true;
        sp_raise_bound(best, within->model, best->scale.is_integral ? ceiling + 1 : ceiling);
        if (owner->work >= deadline)
            return false;
        double work = (double)(owner->work - started);
        if (work > TRIVIAL_WORK && previous_work > 0) {
            double rise = work / previous_work / WANTED_RISE;
            growth = 1 + (growth - 1) * (rise > 2 ? 0.6 : rise > 1 ? 0.8 : rise > 0.5 ? 1 : 1.25);
            growth = MIN(growth, 2);
        }
        previous_work = (int32_t)MIN(work, INT32_MAX);
        slack = MAX(slack, ceiling - priced->bound) * (round > 40 ? 1e3 : growth);
    }
}
