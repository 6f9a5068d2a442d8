"""A Weighted case as a model of each modelling layer. Each imports its library on first use."""

import numpy as np


def named_rows(case):
    """(name, place in `case.arrays()`, terms, lower, upper) for each row that has an end."""
    for place, (weights, lower, upper) in enumerate(case.counting_rows() + case.limits):
        if lower is not None or upper is not None:
            terms = [(at, weight) for at, weight in enumerate(weights) if weight]
            yield f"row{place}", place, terms, lower, upper


def in_pulp(case):
    """The model, its variables, and (place, constraint) for each constraint."""
    import pulp

    from tests.helpers.models import add_variable

    model = pulp.LpProblem("case", pulp.LpMaximize if case.maximize else pulp.LpMinimize)
    x = [
        add_variable(model, f"x{at:03}", *ends, "Continuous" if at in case.divisible else "Integer")
        for at, ends in enumerate(case.uses)
    ]
    model += pulp.lpDot(case.costs, x) + case.offset
    places = []
    for name, place, terms, lower, upper in named_rows(case):
        total = pulp.lpSum(weight * x[at] for at, weight in terms)
        if lower == upper:
            sides = [total == lower]
        else:
            sides = [] if lower is None else [total >= lower]
            sides += [] if upper is None else [total <= upper]
        for number, side in enumerate(sides):
            model += side, f"{name}_{number}"
            places.append(place)
    constraints = model.constraints() if callable(model.constraints) else model.constraints.values()
    return model, x, list(zip(places, constraints, strict=True))


def in_pyomo(case):
    """A model with variables `x`, and constraints `rows` by their places."""
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(
        range(len(case.sets)),
        domain=lambda _, at: pyo.Reals if at in case.divisible else pyo.Integers,
        bounds=lambda _, at: case.uses[at],
    )
    model.goal = pyo.Objective(
        expr=sum(cost * model.x[at] for at, cost in enumerate(case.costs)) + case.offset,
        sense=pyo.maximize if case.maximize else pyo.minimize,
    )
    model.rows = pyo.Constraint(pyo.Any)
    for _, place, terms, lower, upper in named_rows(case):
        total = sum(weight * model.x[at] for at, weight in terms or [(0, 0)])
        model.rows[place] = (lower, total, upper)
    return model


def in_cvxpy(case):
    """The problem, its variable, and (places, sign of the dual, constraint) for each block."""
    import cvxpy as cp

    whole = np.flatnonzero(case.integer())
    x = cp.Variable(len(case.sets), integer=(whole,) if len(whole) else False, bounds=case.bounds())
    matrix, lower, upper = case.arrays()
    blocks = []
    if len(rows := np.flatnonzero(lower == upper)):
        blocks.append((rows, -1, matrix[rows] @ x == lower[rows]))
    if len(rows := np.flatnonzero((lower < upper) & np.isfinite(lower))):
        blocks.append((rows, 1, matrix[rows] @ x >= lower[rows]))
    if len(rows := np.flatnonzero((lower < upper) & np.isfinite(upper))):
        blocks.append((rows, -1, matrix[rows] @ x <= upper[rows]))
    goal = (cp.Maximize if case.maximize else cp.Minimize)(np.array(case.costs) @ x + case.offset)
    return cp.Problem(goal, [block for *_, block in blocks]), x, blocks


def endless():
    """A cover that takes no time to satisfy, and is never proved."""
    from tests.helpers.generators import endless_sets
    from tests.helpers.weighted import Weighted

    sets = [[line // 6 for line in lines if line % 6 == 0] for lines in endless_sets()]
    num_items = 1 + max(map(max, filter(None, sets)))
    return Weighted(sets, [1] * len(sets), [(1, None)] * num_items, [(0, 1)] * len(sets))
