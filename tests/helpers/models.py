"""A seeded Case as a model of PuLP, in any of its releases."""

import warnings

import pulp
import pytest


def rows_of(case):
    """(name, positions of sets, lower, upper) for each item and any limit on the count."""
    rows = [
        (f"item{k}", [j for j, held in enumerate(case.sets) if k in held], lower, upper)
        for k, (lower, upper) in enumerate(zip(case.lower, case.upper, strict=True))
    ]
    if case.min_sets or case.max_sets is not None:
        rows.append(("count", list(range(len(case.sets))), case.min_sets, case.max_sets))
    return rows


def add_variable(model, name, *arguments, **keywords):
    return getattr(model, "add_variable", pulp.LpVariable)(name, *arguments, **keywords)


def pulp_model(case):
    """The model and its variables."""
    model = pulp.LpProblem("case", pulp.LpMaximize if case.maximize else pulp.LpMinimize)
    chosen = [add_variable(model, f"set{j:03}", cat="Binary") for j in range(len(case.sets))]
    model += pulp.lpDot(case.costs, chosen) + case.offset
    for name, holders, lower, upper in rows_of(case):
        total = pulp.lpSum(chosen[j] for j in holders)
        if lower == upper:
            model += total == lower, name
            continue
        if lower:
            model += total >= lower, f"{name}_least"
        if upper is not None:
            model += total <= upper, f"{name}_most"
    return model, chosen


def pulps_own_solver(**options):
    """CBC where PuLP brings it, as PuLP 3 does, and otherwise HiGHS."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        solver = getattr(pulp, "PULP_CBC_CMD", pulp.HiGHS)(msg=False, **options)
    if not solver.available():
        pytest.skip(f"PuLP's {solver.name} does not run here")
    return solver
