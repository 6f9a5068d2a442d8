"""The sets so far, and the bound that any multipliers prove over them.

Multipliers are one array: the items, the number of sets, then the limits. All values here are to
be minimised, so those of a maximising problem have the other sign.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._base import arrays
from ..._base.errors import InputError, show
from ..._problem.extras import NONE, limits_of
from ..._problem.problem import Problem
from .prices import Prices

Floats: TypeAlias = NDArray[np.float64]

# The part of its terms' magnitudes by which a reduced cost may be off, after the simplex.
NOISE = 1e-9
# The same for a sum that is merely rounded.
_ROUNDING = 1e-13
_LARGEST = 1e100  # as in the core
# What Python and two copies of the problem hold for a set, and for each item or weight of it.
_SET_BYTES, _ENTRY_BYTES = 300, 30


class Candidate(NamedTuple):
    """A set by positions. Two that are equal are repeats."""

    items: tuple[int, ...]
    cost: float
    weights: tuple[tuple[int, float], ...]  # by limit, with no zeros


class Pool:
    """A problem that grows. Sets that are added wait until `problem` is next asked for."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._waiting: list[Candidate] = []
        self.sign = -1 if problem.maximize else 1
        self.bytes = 0
        extras = problem._extras or NONE
        self.is_divisible = np.ndim(extras.divisible) == 0 and bool(extras.divisible)
        table = limits_of(extras, problem.num_sets)
        self._items = {item: at for at, item in enumerate(problem.items)}
        self._limits = {name: at for at, name in enumerate(table.names)}
        most_sets = math.inf if problem.max_sets is None else problem.max_sets
        self._lower = np.concatenate((problem.lower, [problem.min_sets or -math.inf], table.lower))
        self._upper = np.concatenate((problem.upper, [most_sets], table.upper))
        starts, members, costs = (part.tolist() for part in problem._arrays())
        firsts, rows, weights = (part.tolist() for part in table.arrays()[:3])
        pairs = list(zip(rows, weights, strict=True))
        self._known = {
            Candidate(
                tuple(members[starts[at] : starts[at + 1]]),
                cost,
                tuple(pair for pair in pairs[firsts[at] : firsts[at + 1]] if pair[1]),
            )
            for at, cost in enumerate(costs)
        }

    def __len__(self) -> int:
        return self._problem.num_sets + len(self._waiting)

    def __contains__(self, candidate: Candidate) -> bool:
        return candidate in self._known

    @property
    def num_rows(self) -> int:
        return len(self._lower)

    @property
    def problem(self) -> Problem:
        if self._waiting:
            self._problem, self._waiting = self._extended(), []
        return self._problem

    def add(self, candidate: Candidate) -> None:
        self._known.add(candidate)
        self._waiting.append(candidate)
        self.bytes += _SET_BYTES + _ENTRY_BYTES * (
            len(candidate.items) + 4 * len(candidate.weights)
        )

    def _extended(self) -> Problem:
        old, labels, limits = self._problem, list(self._items), list(self._limits)
        sets: Any = [[labels[item] for item in each.items] for each in self._waiting]
        names: list[Any] = list(range(old.num_sets, len(self)))
        if old._names is not None and not (taken := set(old._names)).isdisjoint(names):
            names = [("priced", name) if name in taken else name for name in names]
            sets = dict(zip(names, sets, strict=True))
        weights: dict[Any, Floats] = {}
        for place, each in enumerate(self._waiting):
            for limit, weight in each.weights:
                if limits[limit] not in weights:
                    weights[limits[limit]] = np.zeros(len(self._waiting))
                weights[limits[limit]][place] = weight
        costs = [each.cost for each in self._waiting]
        if old._extras is None:
            return old.extended(sets, costs)
        return old.extended(sets, costs, weights=weights, min_uses=0)

    def checked(self, given: Any) -> Candidate:
        """What a pricer has yielded, by positions."""
        if not isinstance(given, (tuple, list)) or len(given) not in (2, 3):
            raise InputError(
                f"a pricer must yield (items, cost) or (items, cost, weights), not {show(given)}"
            )
        try:
            weights = self._weights(given[2]) if len(given) > 2 and given[2] is not None else ()
            return Candidate(self._positions(given[0]), _finite(given[1], "its cost"), weights)
        except InputError as error:
            raise InputError(f"the pricer's set {show(given[0])} is not valid: {error}") from None

    def _positions(self, items: Any) -> tuple[int, ...]:
        try:
            if isinstance(items, (str, bytes)):
                raise TypeError
            positions = sorted(map(self._items.__getitem__, items))
        except KeyError as error:
            raise InputError(f"{show(error.args[0])} is not one of the items") from None
        except TypeError:
            raise InputError("it must be a collection of items") from None
        if len(set(positions)) < len(positions):
            twice = next(at for at in positions if positions.count(at) > 1)
            raise InputError(f"it holds item {show(self._problem.items[twice])} twice")
        return tuple(positions)

    def _weights(self, weights: object) -> tuple[tuple[int, float], ...]:
        if not isinstance(weights, Mapping):
            raise InputError(f"its weights must be a mapping by limit, not {show(weights)}")
        pairs = []
        for name, weight in weights.items():
            if name not in self._limits:
                raise InputError(f"{show(name)} is not one of the limits")
            if value := _finite(weight, "each weight"):
                pairs.append((self._limits[name], value))
        return tuple(sorted(pairs))

    def cleaned(self, multipliers: Floats) -> Floats:
        """Without those that rest on an end that is missing, which are noise."""
        ends = np.where(multipliers > 0, self._lower, self._upper)
        return np.where(np.isfinite(ends), multipliers, 0.0)

    def prices(self, multipliers: Floats, threshold: float, cost_weight: int) -> Prices:
        values, count = multipliers.tolist(), len(self._items)
        duals = dict(zip(self._items, values[:count], strict=True))
        limit_duals = dict(zip(self._limits, values[count + 1 :], strict=True))
        return Prices(duals, values[count], limit_duals, threshold, cost_weight)

    def reduced_cost(
        self, candidate: Candidate, multipliers: list[float], cost_weight: int
    ) -> tuple[float, float]:
        """The reduced cost, and the noise in it."""
        count = len(self._items)
        terms = [multipliers[item] for item in candidate.items]
        terms += [multipliers[count + 1 + limit] * weight for limit, weight in candidate.weights]
        terms += (multipliers[count], -cost_weight * candidate.cost)
        return -sum(terms), NOISE * sum(map(abs, terms))

    def bound(self, multipliers: Floats) -> float:
        """What no solution is below, if no set outside the pool has a negative reduced cost."""
        problem = self.problem
        reduced = self.sign * problem.costs - self._earnings(multipliers, 1)
        magnitudes = np.abs(problem.costs) + self._earnings(multipliers, -1)
        uses = np.where(reduced > 0, problem.min_uses, self._most_uses())
        # A set with no end to its uses has a reduced cost of 0 in theory, but seldom to the bit.
        uses[np.isinf(uses) & (np.abs(reduced) <= NOISE * magnitudes)] = 0
        ends = np.where(multipliers > 0, self._lower, self._upper)[multipliers != 0]
        terms = np.concatenate((reduced * uses, multipliers[multipliers != 0] * ends))
        offset = self.sign * problem.offset
        magnitude = np.abs(terms).sum() + magnitudes @ np.abs(uses) + abs(offset)
        return float(terms.sum() + offset - _ROUNDING * magnitude)

    def _earnings(self, multipliers: Floats, sign: int) -> Floats:
        """For each set, the sum of its terms, or with a sign of -1 that of their magnitudes."""
        problem, count = self.problem, len(self._items)
        table = limits_of(problem._extras or NONE, problem.num_sets)
        starts, members, _ = problem._arrays()
        parts = (
            (starts, multipliers[members]),
            (table.starts, multipliers[count + 1 :][table.rows] * table.weights),
            (np.arange(problem.num_sets + 1), np.full(problem.num_sets, multipliers[count])),
        )
        total = np.zeros(problem.num_sets)
        for firsts, terms in parts:
            total += np.bincount(_owners(firsts), terms if sign > 0 else np.abs(terms), len(total))
        return total

    def _most_uses(self) -> Floats:
        """Each set's max_uses, or less where an item or max_sets allows no more."""
        problem = self.problem
        if (problem.min_uses < 0).any():
            return problem.max_uses
        starts, members, _ = problem._arrays()
        most: Floats = np.minimum(problem.max_uses, self._upper[len(self._items)])
        np.minimum.at(most, _owners(starts), self._upper[members])
        return most


def _owners(starts: NDArray[Any]) -> NDArray[np.intp]:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def _finite(value: Any, what: str) -> float:
    if type(value) not in (int, float) or not abs(value) <= _LARGEST:
        value = arrays.number(value, what)
        if not abs(value) <= _LARGEST:
            raise InputError(f"{what} must be finite, and at most 1e100 in size, not {show(value)}")
    return float(value)
