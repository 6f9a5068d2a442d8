"""The best solution and bound of a solve by pricing, and the Result that is made of them."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base import pickling
from ..._problem.problem import Problem
from ..._results.records import Progress
from ..._results.result import STATUSES, Result, Status

_SECONDS_BETWEEN_PROGRESS = 1.0


class PricedResult(Result):
    """A Result with the problem that its positions refer to."""

    __module__ = "setpart"
    __slots__ = ("_problem",)

    def __init__(self, plain: Result, problem: Problem) -> None:
        super().__init__(*_parts(plain))
        self._problem = problem

    @property
    def problem(self) -> Problem:
        """The problem that was given, with the sets that were added after its own."""
        return self._problem

    def __reduce__(self) -> tuple[Callable[..., Result], tuple[object, ...]]:
        return type(self)._unpickle, (pickling.VERSION, (Result(*_parts(self)), self._problem))

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, ...]) -> PricedResult:
        pickling.require_known(version, "Result")
        return cls(*state)


def _parts(result: Result) -> tuple[Any, ...]:
    return result._outcome, result._names, result._reason, result._items, result._limits


class Record:
    """`value` and `bound` are to be minimised, and are infinite while they are not known."""

    def __init__(self, sign: int, progress: Callable[[Progress], object] | None) -> None:
        self.value, self.bound = math.inf, -math.inf
        self.best: Result | None = None
        self._sign, self._progress = sign, progress
        self._started = time.monotonic()
        self._next_progress = _SECONDS_BETWEEN_PROGRESS
        self._nodes, self._kernels = 0, "scalar"
        self._history: list[tuple[float, float, float]] = []
        self._shown = Progress(0, 0, None, None, None, None, None)  # has the best solution

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def mute(self) -> None:
        self._progress = None

    def raise_bound(self, bound: float) -> None:
        if min(bound, self.value) > self.bound:
            self.bound = min(bound, self.value)
            self._changed(0)

    def watch(self, now: Progress, ceiling: float) -> None:
        """Follows a solve over the pool. Every other solution has a value of `ceiling` or more."""
        before = self.value, self.bound
        if now.objective is not None and self._sign * now.objective < self.value:
            self.value, self._shown = self._sign * now.objective, now
        if now.bound is not None:
            self.bound = max(self.bound, min(self._sign * now.bound, ceiling))
        self.bound = min(self.bound, self.value)
        if (self.value, self.bound) != before:
            self._changed(now.nodes)
        self.tick(now.nodes)

    def take(self, result: Result, ceiling: float) -> None:
        """Likewise at its end."""
        self._nodes += result.stats.nodes
        self._kernels = result.stats.kernels
        self.best = self.best if result.selected is None else result
        solution = result.selected, result.names, result.uses
        self.watch(Progress(0, 0, result.objective, result.bound, *solution), ceiling)
        if result.status is Status.INFEASIBLE and ceiling < math.inf:
            self.raise_bound(ceiling)

    def tick(self, nodes: int = 0) -> None:
        """Calls `progress` if it is time to."""
        if self._progress is not None and self.seconds() >= self._next_progress:
            shown = self._shown
            solution = shown.selected, shown.names, shown.uses
            objective, bound = self._callers(self.value), self._callers(self.bound)
            self._progress(
                Progress(self.seconds(), self._nodes + nodes, objective, bound, *solution)
            )
            self._next_progress = self.seconds() + _SECONDS_BETWEEN_PROGRESS

    def _changed(self, nodes: int) -> None:
        self._history.append((self.seconds(), self.value, self.bound))
        self._next_progress = 0
        self.tick(nodes)

    def _callers(self, value: float) -> float | None:
        return self._sign * value + 0.0 if math.isfinite(value) else None

    def result(self, status: Status, problem: Problem) -> PricedResult:
        best = self.best
        objective = None if best is None else best.objective
        has_bound = status not in (Status.INFEASIBLE, Status.UNBOUNDED)
        bound, gap = self._callers(self.bound) if has_bound else None, None
        if objective is not None and bound is not None:
            is_closed = status is Status.OPTIMAL or objective == bound
            gap = 0.0 if is_closed else abs(1 - bound / objective) if objective else math.inf
        history = np.array(self._history).reshape(-1, 3) * (1, self._sign, self._sign)
        history[np.isinf(history)] = math.nan
        outcome: Any = (
            STATUSES.index(status), objective, bound, gap,
            [] if best is None else best._outcome[4], -1, self.seconds(), self._nodes,
            self._kernels, history.tobytes(), *(((), None) if best is None else best._outcome[10:]),
        )  # fmt: skip
        plain = Result(outcome, problem._names, None, problem.items, tuple(problem.limits))
        return PricedResult(plain, problem)
