/* The paper's network and its bound, in the caller's terms. */
#include "bound/network.h"

#include "api/call.h"
#include "base/numbers.h"
#include "model/prepare.h"

setpart_code setpart_flow_network(const setpart_problem *problem, int64_t *tails, int64_t *heads,
                                  int64_t *capacities, double *costs, setpart_error *error) {
    if (!problem || !tails || !heads || !capacities || !costs)
        return sp_bad_argument(error, "the problem or an array for the arcs is NULL");
    if (!sp_is_plain(problem))
        return sp_refuse_network(error);
    lists items_of = {problem->starts, problem->items};
    int64_t first_item = 1 + (int64_t)problem->num_sets, sink = first_item + problem->num_items;
    int64_t inner_arc = problem->num_sets, first_sink_arc = inner_arc + problem->num_entries;
    for (int32_t item = 0; item < problem->num_items; item++) {
        int64_t arc = first_sink_arc + item, upper = sp_problem_upper(problem, item);
        tails[arc] = first_item + item;
        heads[arc] = sink;
        capacities[arc] = upper == SETPART_UNLIMITED ? 0 : upper;
        costs[arc] = 0;
    }
    for (int32_t set = 0; set < problem->num_sets; set++) {
        int32_t size = sp_length(items_of, set);
        tails[set] = 0;
        heads[set] = 1 + set;
        capacities[set] = size;
        costs[set] = size > 0 ? problem->costs[set] / size : 0;
        FOR_EACH (item, items_of, set) {
            tails[inner_arc] = 1 + set;
            heads[inner_arc] = first_item + item;
            capacities[inner_arc] = 1;
            costs[inner_arc++] = 0;
            if (sp_problem_upper(problem, item) == SETPART_UNLIMITED)
                capacities[first_sink_arc + item]++;
        }
    }
    return SETPART_OK;
}

typedef struct bound_call {
    run run;
    setpart_problem problem; /* a shallow copy, without the limits on the number of sets */
    const double *multipliers;
    double value;
    int64_t *flow;
} bound_call;

/* Takes each item's multiplier out of the costs of its sets, and returns the least that the
 * multipliers add to any solution. */
static double reweight(arena *memory, const model *of, const double *multipliers, double sign,
                       double *costs) {
    int32_t *holders = NEW_ZEROS(memory, int32_t, of->num_items);
    for (int32_t set = 0; set < of->num_sets; set++) {
        careful_sum cost = {costs[set], 0};
        FOR_EACH (item, of->items_of, set) {
            sp_add(&cost, -sign * multipliers[item]);
            holders[item]++;
        }
        costs[set] = sp_total(cost);
    }
    careful_sum least = {0, 0};
    for (int32_t item = 0; item < of->num_items; item++) {
        double multiplier = sign * multipliers[item];
        int32_t most = MIN(of->upper[item], holders[item]);
        sp_add(&least, multiplier * (multiplier > 0 ? of->lower[item] : most));
    }
    return sp_total(least);
}

static void find_bound(void *argument) {
    bound_call *self = argument;
    arena *memory = sp_arena_open(&self->run);
    model of =
        sp_prepare(&self->run, memory, &self->problem, self->multipliers ? FOR_NAMING : FOR_SOLVING)
            .model;
    double sign = self->problem.maximize ? -1 : 1, *costs = NEW(memory, double, of.num_sets);
    for (int32_t set = 0; set < of.num_sets; set++)
        costs[set] = sign * of.costs[set];
    double value = self->multipliers ? reweight(memory, &of, self->multipliers, sign, costs) : 0;
    network sets =
        sp_network_new(&self->run, memory, of.items_of, of.num_items, of.num_sets, costs);
    value += sp_network_flow(&self->run, &sets, NULL, of.lower, of.upper, self->flow).cost;
    self->value = sign * value + self->problem.offset;
}

setpart_code setpart_network_bound(const setpart_problem *problem, const double *multipliers,
                                   double *value, int64_t *flow, setpart_error *error) {
    if (!problem || !value)
        return sp_bad_argument(error, "`problem` or `value` is NULL");
    if (!sp_is_plain(problem))
        return sp_refuse_network(error);
    for (int32_t item = 0; multipliers && item < problem->num_items; item++)
        if (!(fabs(multipliers[item]) <= SETPART_MAX_COST))
            return sp_fail(error, SETPART_ERROR_ARGUMENT, (culprit){-1, item, -1},
                           "the multiplier of item %d must be a finite number of magnitude at "
                           "most 1e100",
                           (int)item);
    bound_call self = {.problem = *problem, .multipliers = multipliers, .flow = flow};
    self.problem.min_sets = 0;
    self.problem.max_sets = SETPART_UNLIMITED;
    sp_run_begin(&self.run);
    if (sp_protect(&self.run, find_bound, &self) == STOP_NONE)
        *value = self.value;
    sp_run_end(&self.run);
    return sp_stop_error(&self.run, error);
}
