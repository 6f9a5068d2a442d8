"""What a solve gives back. A Result holds plain values, and makes arrays and names on demand."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np

from .._base import pickling
from .._base.errors import counted, show

if TYPE_CHECKING:  # they would add milliseconds to the import
    from numpy.typing import NDArray

    from .records import Solution, Stats


class Status(StrEnum):
    """How a search ended. The members are in the order of setpart.h."""

    __module__ = "setpart"

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    GAP_LIMIT = "gap_limit"
    TIME_LIMIT = "time_limit"
    NODE_LIMIT = "node_limit"
    MEMORY_LIMIT = "memory_limit"
    CANCELLED = "cancelled"
    UNBOUNDED = "unbounded"
    FEASIBLE = "feasible"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


STATUSES = tuple(Status)

STOPS = {
    Status.GAP_LIMIT: "Reached the gap limit",
    Status.TIME_LIMIT: "Reached the time limit",
    Status.NODE_LIMIT: "Reached the node limit",
    Status.MEMORY_LIMIT: "Reached the memory limit",
    Status.CANCELLED: "Was cancelled",
    Status.FEASIBLE: "Ended without a proof",
    Status.UNKNOWN: "Ended without a proof",
}

# What the Cython layer copies out of a C result. Arrays are the bytes of native 64-bit values.
Outcome: TypeAlias = tuple[
    int,  # status
    float | None,  # objective
    float | None,  # bound
    float | None,  # gap
    list[tuple[bytes, float, bytes]],  # each solution's positions, objective and uses
    int,  # an item that too few sets hold, or -1
    float,  # seconds
    int,  # nodes
    str,  # kernels
    bytes,  # history
    Sequence[float],  # each limit's total in the best solution
    bytes | None,  # the sizes of its sets and then their items, in 32 bits
]
(
    _STATUS, _OBJECTIVE, _BOUND, _GAP, _SOLUTIONS, SHORT_ITEM, _SECONDS, _NODES, _KERNELS, _HISTORY,
    _TOTALS, _MEMBERS,
) = range(12)  # fmt: skip

Names: TypeAlias = Sequence[Any] | Mapping[int, Any] | None


def names_at(names: Names, selected: NDArray[np.int64]) -> list[Any]:
    positions: list[int] = selected.tolist()
    return positions if names is None else [names[position] for position in positions]


def number_text(value: float) -> str:
    """A whole number in full, and any other to 12 digits, which hides the noise of summing."""
    return f"{value + 0.0:.0f}" if value.is_integer() and abs(value) < 1e16 else f"{value:.12g}"


class Result:
    """How a solve ended, and the best that it found. Immutable and picklable."""

    __module__ = "setpart"
    __slots__ = ("_items", "_limits", "_names", "_outcome", "_reason")

    def __init__(
        self,
        outcome: Outcome,
        names: Names,
        reason: str | None,
        items: Sequence[Any] | None,
        limits: Sequence[Any],
    ) -> None:
        self._outcome: tuple[Any, ...] = outcome
        self._names = names
        self._reason = reason  # Why there is no solution, where that is plain to see.
        self._items = items
        self._limits = limits

    @property
    def status(self) -> Status:
        """A string enum. Only ``optimal``, ``infeasible`` and ``unbounded`` come with proof."""
        status: int = self._outcome[_STATUS]
        return STATUSES[status]

    @property
    def selected(self) -> NDArray[np.int64] | None:
        """The positions of the chosen sets in rising order, or None if no solution is known."""
        solutions = self._outcome[_SOLUTIONS]
        return np.frombuffer(solutions[0][0], np.int64) if solutions else None

    @property
    def names(self) -> list[Any] | None:
        """The names of the chosen sets, or None if no solution is known."""
        selected = self.selected
        return None if selected is None else names_at(self._names, selected)

    @property
    def uses(self) -> NDArray[np.float64] | None:
        """How often each of `selected` is used, or None if no solution is known."""
        solutions = self._outcome[_SOLUTIONS]
        return np.frombuffer(solutions[0][2]) if solutions else None

    @property
    def totals(self) -> dict[Any, float] | None:
        """Each limit's weighted sum, by its name, or None if no solution is known."""
        if not self._outcome[_SOLUTIONS]:
            return None
        return dict(zip(self._limits, self._outcome[_TOTALS], strict=True))

    @property
    def covering(self) -> dict[Any, list[Any]] | None:
        """For each item, the names of the chosen sets that hold it, or None if not known."""
        names, items, members = self.names, self._items, self._outcome[_MEMBERS]
        if names is None or items is None or members is None:
            return None
        sizes, held = np.split(np.frombuffer(members, np.int32), [len(names)])
        holders: list[list[Any]] = [[] for _ in items]
        owners = np.repeat(np.arange(len(names)), sizes)
        for item, owner in zip(held.tolist(), owners.tolist(), strict=True):
            holders[item].append(names[owner])
        return dict(zip(items, holders, strict=True))

    @property
    def objective(self) -> float | None:
        """The value of the best solution, or None if none is known."""
        objective: float | None = self._outcome[_OBJECTIVE]
        return objective

    @property
    def bound(self) -> float | None:
        """A value that no solution is better than, or None if none is known."""
        bound: float | None = self._outcome[_BOUND]
        return bound

    @property
    def gap(self) -> float | None:
        """``|objective - bound| / |objective|``, or None unless both are known."""
        gap: float | None = self._outcome[_GAP]
        return gap

    @property
    def solutions(self) -> list[Solution]:
        """Up to `num_solutions` distinct solutions, best first."""
        from .records import Solution

        solutions = []
        for positions, objective, uses in self._outcome[_SOLUTIONS]:
            selected = np.frombuffer(positions, np.int64)
            names = names_at(self._names, selected)
            solutions.append(Solution(selected, names, objective, np.frombuffer(uses)))
        return solutions

    @property
    def stats(self) -> Stats:
        from .records import Stats

        outcome = self._outcome
        history = tuple(
            (seconds, _known(objective), _known(bound))
            for seconds, objective, bound in np.frombuffer(outcome[_HISTORY])
            .reshape(-1, 3)
            .tolist()
        )
        return Stats(outcome[_SECONDS], outcome[_NODES], outcome[_KERNELS], history)

    @property
    def message(self) -> str:
        """The outcome in one sentence."""
        status, objective, selected = self.status, self.objective, self.selected
        if status is Status.INFEASIBLE:
            return f"There is no solution: {self._reason or 'no choice of sets meets every rule'}."
        if status is Status.UNBOUNDED:
            return "There is no optimum: the objective can be improved without end."
        if status is Status.UNKNOWN:
            return "Found no solution, and no proof that there is none."
        if objective is None or selected is None:
            return f"{STOPS[status]} before finding a solution."
        found = f"{counted(len(selected), 'set')} and objective {number_text(objective)}"
        if status is Status.OPTIMAL:
            return f"Found an optimal solution, with {found}."
        if self.gap is None or math.isinf(self.gap):
            return f"{STOPS[status]}; the best solution so far has {found}."
        within = f"within {100 * self.gap:.3g}% of the optimum"
        return f"{STOPS[status]}; the best solution so far has {found}, {within}."

    def __reduce__(self) -> tuple[Callable[..., Result], tuple[object, ...]]:
        outcome = list(self._outcome)
        outcome[_SOLUTIONS] = [
            (each.selected.tolist(), each.objective, each.uses.tolist()) for each in self.solutions
        ]
        if outcome[_MEMBERS] is not None:
            outcome[_MEMBERS] = np.frombuffer(outcome[_MEMBERS], np.int32).tolist()
        outcome[_HISTORY] = np.frombuffer(outcome[_HISTORY]).tolist()
        # Only the names in use travel, since the problem may have millions.
        names = self._names and {
            position: self._names[position]
            for positions, *_ in outcome[_SOLUTIONS]
            for position in positions
        }
        state = (outcome, names or None, self._reason, self._items, self._limits)
        return type(self)._unpickle, (pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, ...]) -> Self:
        pickling.require_known(version, "Result")
        outcome: Any = list(state[0])
        if version == pickling.FIRST_VERSION:
            outcome[_SOLUTIONS] = [(*each, [1] * len(each[0])) for each in outcome[_SOLUTIONS]]
            outcome += [(), None]
            state = (*state, None, ())
        outcome[_SOLUTIONS] = [
            (np.array(positions, np.int64).tobytes(), objective, np.array(uses, float).tobytes())
            for positions, objective, uses in outcome[_SOLUTIONS]
        ]
        outcome[_HISTORY] = np.array(outcome[_HISTORY], np.float64).tobytes()
        if outcome[_MEMBERS] is not None:
            outcome[_MEMBERS] = np.array(outcome[_MEMBERS], np.int32).tobytes()
        return cls(tuple(outcome), *state[1:])

    def __repr__(self) -> str:
        from .._base.display import abridged

        parts = [f"status={self.status!r}", f"objective={self.objective}", f"bound={self.bound}"]
        names = self.names
        if names is not None:
            parts.append(f"names=[{abridged(names)}]")
        return f"Result({', '.join(parts)})"

    def _repr_html_(self) -> str:
        from .._base.display import abridged, html_table

        rows = [("status", str(self.status))]
        for name, value in (("objective", self.objective), ("bound", self.bound)):
            if value is not None:
                rows.append((name, number_text(value)))
        names, stats = self.names, self.stats
        if names is not None:
            rows.append(("sets", abridged(names)))
        if (uses := self.uses) is not None and (uses != 1).any():
            rows.append(("uses", abridged(uses, number_text)))
        if totals := self.totals:
            pairs = list(totals.items())
            rows.append(("totals", abridged(pairs, lambda t: f"{show(t[0])}: {number_text(t[1])}")))
        rows.append(("work", f"{stats.seconds:.3g} s, {counted(stats.nodes, 'node')}"))
        return html_table(self.message, (), rows)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` holds the best that it had found."""

    __module__ = "setpart"

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return self.result.message
