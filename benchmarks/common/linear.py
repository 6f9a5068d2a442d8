"""A linear model as plain arrays. It uses nothing of setpart, so it can judge setpart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# What the peers allow themselves in a variable's range and wholeness, and in a row.
TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Linear:
    """Minimise `costs @ x + offset`. The rows count as items, and the variables as sets."""

    matrix: Any  # a scipy.sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    costs: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    offset: float = 0.0

    maximize: ClassVar[bool] = False
    sense: ClassVar[int] = 1
    start: ClassVar[None] = None

    @property
    def num_items(self) -> int:
        return len(self.row_lower)

    @property
    def num_sets(self) -> int:
        return len(self.costs)

    @property
    def is_whole(self) -> bool:
        return bool(self.integer.all())

    def objective(self, values: Sequence[float]) -> float:
        """What the variables' values are worth, or a ValueError that names the rule they break."""
        given = np.array(values, dtype=np.float64)
        if given.shape != self.costs.shape or not np.isfinite(given).all():
            raise ValueError("it does not have a number for each variable")
        x = np.where(self.integer, given.round(), given)
        outside = (x < self.lower - TOLERANCE) | (x > self.upper + TOLERANCE)
        if len(wrong := np.flatnonzero(outside | (abs(x - given) > TOLERANCE))):
            raise ValueError(f"variable {wrong[0]} is {given[wrong[0]]}")
        totals, sizes = self.matrix @ x, abs(self.matrix)
        # Whole values are exact, so only the others earn a row leeway for its size.
        leeway = TOLERANCE + sizes @ (np.where(self.integer, 1e-12, TOLERANCE) * abs(x))
        broken = (totals < self.row_lower - leeway) | (totals > self.row_upper + leeway)
        if len(wrong := np.flatnonzero(broken)):
            raise ValueError(f"row {wrong[0]} sums to {totals[wrong[0]]}")
        return math.fsum(self.costs * x) + self.offset

    def reordered(self, seed: int) -> Self:
        """The same model with its rows and variables shuffled."""
        random = np.random.RandomState(seed)
        variables, rows = random.permutation(self.num_sets), random.permutation(self.num_items)
        return replace(
            self,
            matrix=self.matrix[rows][:, variables].tocsc().sorted_indices(),
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
            costs=self.costs[variables],
            lower=self.lower[variables],
            upper=self.upper[variables],
            integer=self.integer[variables],
        )

    def with_rows(self, matrix: Any, lower: Floats, upper: Floats) -> Self:
        from scipy import sparse  # which a quick run of plain problems does without

        return replace(
            self,
            matrix=sparse.vstack([self.matrix, sparse.csc_array(matrix)], format="csc"),
            row_lower=np.concatenate((self.row_lower, lower)),
            row_upper=np.concatenate((self.row_upper, upper)),
        )
