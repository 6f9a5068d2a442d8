"""Copies a Pyomo model into arrays. Fixed variables and parameters become constants."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as aml
from pyomo.common.gc_manager import PauseGC
from pyomo.network import Port
from pyomo.repn.linear import LinearRepnVisitor
from pyomo.repn.util import categorize_valid_components

from .._base.errors import InputError, show
from .._linear.draft import Floats, Integers
from .._linear.model import Model

_chain = itertools.chain.from_iterable
_LINEAR_PARTS = {
    *(aml.Block, aml.Constraint, aml.Expression, aml.ExternalFunction, aml.Objective),
    *(aml.Param, aml.RangeSet, aml.Set, aml.Suffix, aml.Var, Port),
}


@dataclass
class Extracted:
    """A model, with Pyomo's objects. Its names are positions, as Pyomo is slow to spell its own."""

    model: Model
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool

    def values(self) -> Floats:
        """Give the values that the variables have now, with NaN for none."""
        return np.array([variable.value for variable in self.variables], np.float64)


def extract(block: Any) -> Extracted:
    """Copy the active objective and constraints, and the variables that they use."""
    _need_linear_parts(block)
    objectives = list(block.component_data_objects(aml.Objective, active=True))
    if len(objectives) > 1:
        names = " and ".join(show(each.name) for each in objectives[:2])
        raise InputError(f"a model may have one active objective, but this has {names}")
    with PauseGC():  # the visitor makes many small objects, and none of them is in a cycle
        return _extract(block, objectives[0] if objectives else None)


def _need_linear_parts(block: Any) -> None:
    _, unknown = categorize_valid_components(block, active=True, valid=_LINEAR_PARTS)
    for kind, parts in unknown.items():
        raise InputError(f"not a linear model: {show(parts[0].name)} is a {kind.__name__}")


def _extract(block: Any, objective: Any) -> Extracted:
    visitor = LinearRepnVisitor({})
    constraints = list(block.component_data_objects(aml.Constraint, active=True))
    goal = _linear(visitor, 0 if objective is None else objective.expr, objective)
    sums, ends = [goal.linear], []
    for constraint in constraints:
        lower, body, upper = constraint.to_bounded_expression(True)
        total = _linear(visitor, body, constraint)
        sums.append(total.linear)
        ends.append((lower, upper, total.constant))
    variables, columns = _columns(visitor.var_map, sums)
    values = np.fromiter(_chain(each.values() for each in sums), np.float64, len(columns))
    split = len(goal.linear)
    row_lower, row_upper = _ranges([each[:2] for each in ends])
    constants = np.array([each[2] for each in ends], np.float64)
    lower, upper = _ranges([variable.bounds for variable in variables])
    model = Model(
        rows=np.repeat(np.arange(len(constraints)), list(map(len, sums[1:]))),
        columns=columns[split:],
        values=values[split:],
        row_lower=row_lower - constants,
        row_upper=row_upper - constants,
        row_names=range(len(constraints)),
        costs=np.bincount(columns[:split], values[:split], len(variables)).astype(np.float64),
        lower=lower,
        upper=upper,
        integer=_are_integer(variables),
        names=range(len(variables)),
        offset=float(goal.constant),
        maximize=objective is not None and objective.sense == aml.maximize,
    )
    return Extracted(model, variables, constraints, objective is not None)


def _linear(visitor: Any, expression: Any, owner: Any) -> Any:
    total = visitor.walk_expression(expression)
    if total.nonlinear is not None:
        raise InputError(f"not a linear model: {show(owner.name)} has a nonlinear term")
    return total


def _columns(seen: dict[int, Any], sums: list[dict[int, float]]) -> tuple[list[Any], Integers]:
    """Give the variables that have a term, in the order of `seen`, and the column of each term."""
    place = dict(zip(seen, range(len(seen)), strict=True))
    places = np.fromiter(map(place.__getitem__, _chain(sums)), np.intp)
    used = np.bincount(places, minlength=len(seen)) > 0
    return list(itertools.compress(seen.values(), used.tolist())), (np.cumsum(used) - 1)[places]


def _ranges(pairs: list[tuple[float | None, float | None]]) -> tuple[Floats, Floats]:
    lower = [-np.inf if end is None else end for end, _ in pairs]
    upper = [np.inf if end is None else end for _, end in pairs]
    return np.array(lower, np.float64), np.array(upper, np.float64)


def _are_integer(variables: list[Any]) -> np.typing.NDArray[np.bool_]:
    """Ask once for each domain, since most variables share one."""
    domains = [id(variable.domain) for variable in variables]
    is_integer = {}
    for domain, variable in dict(zip(domains, variables, strict=True)).items():
        is_integer[domain] = variable.is_integer()
        if not is_integer[domain] and not variable.is_continuous():
            raise InputError(f"not a linear model: the domain of {show(variable.name)} has gaps")
    return np.fromiter(map(is_integer.__getitem__, domains), np.bool_, len(domains))
