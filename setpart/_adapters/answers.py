"""Solves a linear model for a modelling layer, and answers in its own variables and rows.

A model with no integers goes to `relax`, which also gives duals. Any other goes to `solve`, as
does one whose relaxed solution fails the check against the model.
"""

from __future__ import annotations

import threading
import time
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from .._base.errors import InputError
from .._linear.draft import Floats
from .._linear.model import Model
from .._linear.translation import translate, translate_literally
from .._problem.drafts import build
from .._problem.problem import Problem
from .._results.records import Progress
from .._results.result import STOPS, Interrupted, Result, Status, number_text
from .._solving.relax import relax
from .._solving.solve import solve

# HiGHS's names are taken too, so that a call written for it needs no other change.
_SYNONYMS = {"mip_rel_gap": "gap", "mip_abs_gap": "abs_gap", "mip_max_nodes": "node_limit"}
_ENDINGS = {
    Status.INFEASIBLE: "There is no solution.",
    Status.UNBOUNDED: "There is no optimum: the objective can be improved without end.",
}


@dataclass(frozen=True)
class Settings:
    """The options that every layer has. None is the solver's default."""

    time_limit: float | None = None
    node_limit: int | None = None
    memory_limit: int | None = None
    gap: float | None = None
    abs_gap: float | None = None
    threads: int | None = None

    def updated(self, options: Mapping[str, Any]) -> Self:
        """Take options by name, with a warning for those that mean nothing here."""
        known = {each.name for each in fields(self)}
        given = {_SYNONYMS.get(name, name): value for name, value in options.items()}
        if ignored := [name for name in given if name not in known]:
            warnings.warn(f"setpart ignores {', '.join(ignored)}", RuntimeWarning, stacklevel=3)
        return replace(self, **{name: given[name] for name in known.intersection(given)})


@dataclass
class Answer:
    """How a solve ended. A dual is the rate at which the objective changes as a row's end rises."""

    status: Status
    message: str
    seconds: float
    nodes: int = 0
    values: Floats | None = None
    objective: float | None = None
    bound: float | None = None
    duals: Floats | None = None
    reduced_costs: Floats | None = None
    ray: Floats | None = None  # by row, if a model that minimises over no integers is infeasible
    unused_start: str | None = None  # why the start was passed over
    interrupt: Interrupted | None = None  # to be raised once the best so far has been stored


def answer(model: Model, settings: Settings, start: Floats | None = None) -> Answer:
    """Solve a model. `start` has a value or NaN for each variable, and need not be valid."""
    if not model.integer.any():
        found, is_checked = _continuous(model, settings)
        if is_checked:
            return found
        settings = _after(settings, found.seconds)
    return _searched(model, settings, start)


def _searched(model: Model, settings: Settings, start: Floats | None) -> Answer:
    translation = translate(model)
    problem = build(translation.draft)
    began, uses, unused_start, interrupt = time.perf_counter(), None, None, None
    if start is not None:
        try:
            uses = _completed(problem, start[translation.variables], settings.time_limit)
        except InputError as error:
            unused_start = f"the warm start is not used: {error}"
        settings = _after(settings, time.perf_counter() - began)
    try:
        result = _search(problem, settings, uses)
    except Interrupted as stop:
        result, interrupt = stop.result, stop
    status, message = result.status, result.message
    if status is Status.CANCELLED and interrupt is None:
        status = Status.GAP_LIMIT
        message = f"Stopped within the absolute gap, with objective {result.objective}."
    found = Answer(status, message, time.perf_counter() - began, result.stats.nodes)
    found.unused_start, found.interrupt = unused_start, interrupt
    if status is not Status.UNBOUNDED:
        found.values = translation.values(result.selected, result.uses)
        found.objective, found.bound = result.objective, result.bound
    return found


def _continuous(model: Model, settings: Settings) -> tuple[Answer, bool]:
    """Also tell whether it stands: the simplex has tolerances, and `relax` does not check its x."""
    translation = translate_literally(model)
    problem, began = build(translation.draft), time.perf_counter()
    relaxation = relax(problem, time_limit=settings.time_limit)
    status, objective = relaxation.status, relaxation.objective
    if objective is None:
        message = _ENDINGS.get(status) or f"{STOPS[status]} before finding a solution."
    else:
        message = f"Found an optimal solution, with objective {number_text(objective)}."
    found = Answer(status, message, time.perf_counter() - began)
    if relaxation.duals is not None and relaxation.limit_duals is not None:
        found.values, found.objective, found.bound = np.array(relaxation.x), objective, objective
        found.duals = translation.row_duals(relaxation.duals, relaxation.limit_duals)
        priced = model.values * found.duals[model.rows]
        found.reduced_costs = model.costs - np.bincount(model.columns, priced, len(model.costs))
    if relaxation.ray is not None and relaxation.limit_ray is not None and not model.maximize:
        found.ray = translation.row_duals(relaxation.ray, relaxation.limit_ray)
    try:
        if found.values is not None:
            _as_start(problem, found.values)
    except InputError:
        return found, False
    return found, status is not Status.UNKNOWN


def _completed(problem: Problem, values: Floats, time_limit: float | None) -> dict[int, float]:
    """Round the whole variables, and find values for the others if theirs do not fit."""
    divisible = problem.divisible
    uses = np.where(np.isnan(values), np.clip(0, problem.min_uses, problem.max_uses), values)
    uses = np.where(divisible, uses, np.round(uses))
    try:
        return _as_start(problem, uses)
    except InputError:
        if not divisible.any() or not np.isfinite(uses).all():
            raise
        fixed = problem.replace(
            min_uses=np.where(divisible, problem.min_uses, uses),
            max_uses=np.where(divisible, problem.max_uses, uses),
        )
        if (x := relax(fixed, time_limit=time_limit).x) is None:
            raise
    return _as_start(problem, np.where(divisible, x, uses))


def _as_start(problem: Problem, uses: Floats) -> dict[int, float]:
    selected = np.flatnonzero(uses)
    problem.check(selected, uses[selected])
    return dict(zip(selected.tolist(), uses[selected].tolist(), strict=True))


def _after(settings: Settings, seconds: float) -> Settings:
    """Take time that has been spent off the limit. One that is not valid is left to be refused."""
    if isinstance(settings.time_limit, int | float) and settings.time_limit > 0:
        return replace(settings, time_limit=max(settings.time_limit - seconds, 0))
    return settings


def _search(problem: Problem, settings: Settings, start: dict[int, float] | None) -> Result:
    abs_gap, close_enough = settings.abs_gap, threading.Event()

    def watch(now: Progress) -> None:
        if now.objective is None or now.bound is None or abs_gap is None:
            return
        if abs(now.objective - now.bound) <= abs_gap:
            close_enough.set()

    return solve(
        problem,
        time_limit=settings.time_limit,
        node_limit=settings.node_limit,
        memory_limit=settings.memory_limit,
        gap=settings.gap or 0.0,
        start=start,
        threads=settings.threads or 1,
        progress=watch if abs_gap else None,
        cancel=close_enough if abs_gap else None,
    )
