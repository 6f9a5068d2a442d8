"""CP-SAT, through ortools."""

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.common.instance import Instance
from benchmarks.common.timing import Answer
from benchmarks.peers.clock import timed

_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "FEASIBLE": "stopped",
    "UNKNOWN": "stopped",
}


def solve(instance: Instance, cap: float) -> Answer:
    model, chosen = _model(instance)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = cap
    solver.parameters.absolute_gap_limit = 0
    # A lone worker otherwise leaves covering rows out of its LP, and then proves next to nothing.
    solver.parameters.linearization_level = 2

    seconds = timed(lambda: solver.solve(model), cap)

    status = solver.response_proto.status.name
    if status not in ("OPTIMAL", "FEASIBLE"):
        return Answer(_STATUSES[status], seconds)
    selected = [j for j, variable in enumerate(chosen) if solver.boolean_value(variable)]
    return Answer(_STATUSES[status], seconds, selected)


def _model(instance: Instance) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(instance.num_sets)]
    holders: list[list[cp_model.IntVar]] = [[] for _ in range(instance.num_items)]
    for variable, items in zip(chosen, instance.sets(), strict=True):
        for item in items:
            holders[item].append(variable)
    for variables, lower, upper in zip(holders, instance.lower, instance.upper, strict=True):
        if lower == upper == 1:
            model.add_exactly_one(variables)
        else:
            total = cp_model.LinearExpr.sum(variables)
            model.add_linear_constraint(total, int(lower), int(min(upper, instance.num_sets)))
    if instance.min_sets > 0:
        model.add(cp_model.LinearExpr.sum(chosen) >= instance.min_sets)
    if instance.max_sets is not None:
        model.add(cp_model.LinearExpr.sum(chosen) <= instance.max_sets)
    model.minimize(cp_model.LinearExpr.weighted_sum(chosen, _weights(instance)))
    if instance.start is not None:
        start = set(instance.start)
        for j, variable in enumerate(chosen):
            model.add_hint(variable, j in start)
    return model, chosen


def _weights(instance: Instance) -> list[int] | list[float]:
    """The costs as the smallest integers that a power of ten makes of them.

    CP-SAT works in integers, and is slower with large ones. Costs that are no short decimals are
    left for it to scale.
    """
    costs = instance.sense * instance.costs
    for decimals in range(10):
        if np.array_equal(costs.round(decimals), costs):
            return [round(cost * 10**decimals) for cost in costs.tolist()]
    return [float(cost) for cost in costs]
