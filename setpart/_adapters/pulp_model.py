"""Copies a PuLP model into arrays, and a solution back, with few Python calls for each entry."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.errors import InputError, show
from .._linear.draft import Floats, Integers
from .._linear.model import Model

_chain = itertools.chain.from_iterable


@dataclass
class Extracted:
    """A model, with PuLP's objects for its columns and rows."""

    model: Model
    variables: list[Any]
    constraints: list[Any]
    idle: list[Any]  # variables that the problem lists, but that are in no term

    def values(self) -> Floats:
        """Give the values that the variables have now, with NaN for none."""
        return _floats([variable.varValue for variable in self.variables])

    def assign(self, values: Floats | None) -> None:
        """Store a solution and its slacks. With none, clear them, so that nothing stale is left."""
        model = self.model
        stored, slacks = [None] * len(self.variables), [None] * len(self.constraints)
        if values is not None:
            sums = np.bincount(model.rows, model.values * values[model.columns], len(slacks))
            sides = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
            stored, slacks = values.tolist(), (sides - sums).tolist()
        for variable, value in zip(self.variables, stored, strict=True):
            variable.varValue = value
        for constraint, slack in zip(self.constraints, slacks, strict=True):
            constraint.slack = slack
        for variable in self.idle:
            variable.varValue = None if values is None else _nearest_to_zero(variable)

    def assign_duals(self, duals: Floats | None, reduced_costs: Floats | None) -> None:
        """Store `pi` and `dj`, or clear them. PuLP 4 keeps those that it already has."""
        if duals is None or reduced_costs is None:
            prices, costs = [None] * len(self.constraints), [None] * len(self.variables)
        else:
            prices, costs = duals.tolist(), reduced_costs.tolist()
        for constraint, price in zip(self.constraints, prices, strict=True):
            constraint.pi = price
        for variable, cost in zip(self.variables, costs, strict=True):
            variable.dj = cost


def _nearest_to_zero(variable: Any) -> float:
    whole = variable.cat != "Continuous"
    if variable.lowBound is not None and variable.lowBound > 0:
        return float(math.ceil(variable.lowBound) if whole else variable.lowBound)
    if variable.upBound is not None and variable.upBound < 0:
        return float(math.floor(variable.upBound) if whole else variable.upBound)
    return 0.0


def extract(lp: Any) -> Extracted:
    """Copy the variables that the objective or a constraint uses, and all constraints."""
    modern = hasattr(lp, "exported_variables")
    if lp.has_sos() if modern else lp.sos1 or lp.sos2:
        raise InputError(f"not a linear model: {show(lp.name)} has SOS constraints")
    # PuLP 3.3 warns of its mapping, but can be called like PuLP 4.
    constraints = list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())
    objective = lp.objective
    sums: list[Any] = [{} if objective is None else objective, *constraints]
    variables, sizes, columns, values = _terms_4(lp, sums) if modern else _terms_3(sums)

    split = sizes[0]
    sides = -_floats([constraint.constant for constraint in constraints])
    senses = _floats([constraint.sense for constraint in constraints])
    lower = _floats([variable.lowBound for variable in variables])
    upper = _floats([variable.upBound for variable in variables])
    model = Model(
        rows=np.repeat(np.arange(len(constraints)), sizes[1:]),
        columns=columns[split:],
        values=values[split:],
        row_lower=np.where(senses >= 0, sides, -np.inf),  # LpConstraintLE is -1, and GE is 1
        row_upper=np.where(senses <= 0, sides, np.inf),
        row_names=[c.name for c in constraints] if modern else _names_3(lp),
        costs=np.bincount(columns[:split], values[:split], len(variables)).astype(np.float64),
        lower=np.where(np.isnan(lower), -np.inf, lower),
        upper=np.where(np.isnan(upper), np.inf, upper),
        integer=np.array([variable.cat != "Continuous" for variable in variables], np.bool_),
        names=[variable.name for variable in variables],
        offset=0.0 if objective is None else float(objective.constant),
        maximize=lp.sense < 0,
    )
    return Extracted(model, variables, constraints, [] if modern else _idle_3(lp, variables))


def _idle_3(lp: Any, used: list[Any]) -> list[Any]:
    """Such as those of an earlier objective. PuLP's own solvers give them a value too."""
    identities = set(map(id, used))
    return [variable for variable in lp._variables if id(variable) not in identities]


def _floats(values: list[float | None]) -> Floats:
    return np.array(values, np.float64)  # None becomes NaN


def _names_3(lp: Any) -> list[str]:
    """Give the keys, since a constraint that PuLP named itself does not know its name."""
    return list(lp._constraints if hasattr(lp, "_constraints") else lp.constraints)


def _terms_3(sums: list[Any]) -> tuple[list[Any], list[int], Integers, Floats]:
    """Go by identity, since hashing a variable is a call into Python."""
    terms = [getattr(each, "expr", each) for each in sums]
    used = list(_chain(terms))
    identities = np.fromiter(map(id, used), np.uintp, len(used))
    _, firsts, columns = np.unique(identities, return_index=True, return_inverse=True)
    order = np.argsort(firsts)  # addresses differ from run to run, and the answer must not
    values = np.fromiter(_chain(each.values() for each in terms), np.float64, len(used))
    variables = [used[first] for first in firsts[order].tolist()]
    return variables, list(map(len, terms)), np.argsort(order)[columns], values


def _terms_4(lp: Any, sums: list[Any]) -> tuple[list[Any], list[int], Integers, Floats]:
    variables = lp.exported_variables()
    columns, values = zip(*map(_ids_and_values, sums), strict=True)
    places = np.searchsorted([variable.id for variable in variables], np.hstack(columns))
    return variables, list(map(len, values)), places, np.hstack(values)


def _ids_and_values(expression: Any) -> tuple[Integers, Floats]:
    """Ask the Rust object where there is one: PuLP wraps each term, which takes most of a solve."""
    inner = getattr(expression, "_constr", None) or getattr(expression, "_expr", None)
    terms = list(expression.items()) if inner is None else inner.items()
    ids = [v.id for v, _ in terms] if inner is None else [v.id() for v, _ in terms]
    return np.array(ids, np.intp), np.array([value for _, value in terms], np.float64)
