"""CP-SAT, through ortools."""

import math

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Floats, Linear
from benchmarks.common.timing import Answer
from benchmarks.peers.clock import timed

_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "FEASIBLE": "stopped",
    "UNKNOWN": "stopped",
}
# CP-SAT needs finite ranges. This is where it cuts them itself when it reads a linear model.
_LARGEST = 1e7
_MOST_DECIMALS = 9


def solve(instance: Instance | Linear, cap: float) -> Answer:
    model, chosen = _linear_model(instance) if isinstance(instance, Linear) else _model(instance)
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
    if isinstance(instance, Linear):
        return Answer(_STATUSES[status], seconds, values=[solver.value(each) for each in chosen])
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


def _linear_model(linear: Linear) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    """Each row is scaled to integers by a power of ten."""
    model = cp_model.CpModel()
    ranges = zip(linear.lower.clip(min=-_LARGEST), linear.upper.clip(max=_LARGEST), strict=True)
    x = [model.new_int_var(math.ceil(lower), math.floor(upper), "") for lower, upper in ranges]
    rows = linear.matrix.tocsr()
    for i, (lower, upper) in enumerate(zip(linear.row_lower, linear.row_upper, strict=True)):
        span = slice(rows.indptr[i], rows.indptr[i + 1])
        scale = _scale(rows.data[span]) or 10**_MOST_DECIMALS
        weights = [round(weight * scale) for weight in rows.data[span].tolist()]
        model.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum([x[j] for j in rows.indices[span]], weights),
            math.ceil(round(lower * scale, 6)) if lower > -math.inf else cp_model.INT_MIN,
            math.floor(round(upper * scale, 6)) if upper < math.inf else cp_model.INT_MAX,
        )
    model.minimize(cp_model.LinearExpr.weighted_sum(x, _weights(linear)))
    return model, x


def _scale(numbers: Floats) -> int | None:
    """The smallest power of ten that makes integers of them all."""
    exact = (d for d in range(_MOST_DECIMALS + 1) if np.array_equal(numbers.round(d), numbers))
    return next((10**decimals for decimals in exact), None)


def _weights(instance: Instance | Linear) -> list[int] | list[float]:
    """The costs as the smallest integers that a power of ten makes of them.

    CP-SAT works in integers, and is slower with large ones. Costs that are no short decimals are
    left for it to scale.
    """
    costs = instance.sense * instance.costs
    if scale := _scale(costs):
        return [round(cost * scale) for cost in costs.tolist()]
    return [float(cost) for cost in costs]
