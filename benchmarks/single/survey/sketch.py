"""Builds a seeded model a variable and a row at a time, and draws the data that shapes share."""

import math
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from benchmarks.common.linear import Linear

Terms = Mapping[Any, Any] | Iterable[int]  # weights by variable, or variables that each weigh 1
Integers = NDArray[np.int64]


class Sketch:
    """A variable is its position. The model minimises, so a gain is a negative cost."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.RandomState(seed)
        self._variables: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[Mapping[int, Any], float, float]] = []

    def variable(self, cost: Any = 0, most: Any = 1, whole: bool = True) -> int:
        self._variables.append((float(cost), float(most), whole))
        return len(self._variables) - 1

    def variables(self, costs: Any, most: Any = 1, whole: bool = True) -> Integers:
        """An array of variables, in the shape of `costs`."""
        made = [self.variable(cost, most, whole) for cost in np.ravel(costs)]
        return np.reshape(made, np.shape(costs))

    def between(self, terms: Terms, lower: Any, upper: Any) -> None:
        weights = terms if isinstance(terms, Mapping) else dict.fromkeys(terms, 1)
        self._rows.append((weights, float(lower), float(upper)))

    def exactly(self, terms: Terms, total: Any = 1) -> None:
        self.between(terms, total, total)

    def at_most(self, terms: Terms, total: Any = 1) -> None:
        self.between(terms, -math.inf, total)

    def at_least(self, terms: Terms, total: Any = 1) -> None:
        self.between(terms, total, math.inf)

    def columns(self, sets: Iterable[Iterable[Any]], x: Iterable[int]) -> dict[Any, list[int]]:
        """The variables whose sets hold each item."""
        holders: dict[Any, list[int]] = {}
        for items, variable in zip(sets, x, strict=True):
            for item in items:
                holders.setdefault(item, []).append(variable)
        return holders

    def numbers(self, least: int, most: int, *shape: int) -> Integers:
        return self.random.randint(least, most + 1, shape)

    def number(self, least: int, most: int) -> int:
        return self.random.randint(least, most + 1)

    def some(self, among: Any, count: int) -> list[int]:
        return sorted(self.random.choice(among, count, replace=False).tolist())

    def distances(self, count: int, others: int | None = None) -> Integers:
        """Among points of a square of side 100, or from them to so many other points."""
        here = self.random.uniform(0, 100, (count, 2))
        there = here if others is None else self.random.uniform(0, 100, (others, 2))
        return np.array(np.linalg.norm(here[:, None] - there, axis=2).round(), dtype=np.int64)

    def edges(self, count: int, density: float) -> list[tuple[int, int]]:
        return [pair for pair in combinations(range(count), 2) if self.random.rand() < density]

    def model(self) -> Linear:
        costs, upper, integer = map(np.array, zip(*self._variables, strict=True))
        rows, row_lower, row_upper = zip(*self._rows, strict=True)
        weights = np.array([weight for row in rows for weight in row.values()], dtype=np.float64)
        entries = weights, [j for row in rows for j in row], np.cumsum([0, *map(len, rows)])
        matrix = sparse.csr_array(entries, shape=(len(rows), len(costs))).tocsc()
        matrix.eliminate_zeros()
        ends = np.array(row_lower), np.array(row_upper)
        return Linear(matrix, *ends, costs, np.zeros(len(costs)), upper, integer)


def weighted(x: Iterable[int], weights: Any) -> dict[int, Any]:
    """The variables with a weight each, or with one for all."""
    variables = list(x)
    return dict(zip(variables, np.broadcast_to(weights, len(variables)), strict=True))
