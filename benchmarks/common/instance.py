"""A benchmark problem as plain arrays. It uses nothing of setpart, so it can judge setpart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Instance:
    """Set j holds the items indices[indptr[j]:indptr[j + 1]]."""

    indptr: NDArray[np.int32]
    indices: NDArray[np.int32]
    costs: NDArray[np.float64]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]  # infinite where there is no limit
    min_sets: int = 0
    max_sets: int | None = None
    maximize: bool = False
    start: tuple[int, ...] | None = None

    @classmethod
    def partitioning(
        cls, num_items: int, sets: Sequence[Sequence[int]], costs: Sequence[float]
    ) -> Self:
        """Every item exactly once, at least cost."""
        return cls(
            indptr=np.cumsum([0, *map(len, sets)], dtype=np.int32),
            indices=np.array([item for items in sets for item in items], dtype=np.int32),
            costs=np.array(costs, dtype=np.float64),
            lower=np.ones(num_items),
            upper=np.ones(num_items),
        )

    @property
    def num_items(self) -> int:
        return len(self.lower)

    @property
    def num_sets(self) -> int:
        return len(self.costs)

    @property
    def sense(self) -> int:
        """The factor that makes a lower objective the better one."""
        return -1 if self.maximize else 1

    def sets(self) -> list[list[int]]:
        entries, starts = self.indices.tolist(), self.indptr.tolist()
        return [entries[starts[j] : starts[j + 1]] for j in range(self.num_sets)]

    def owners(self) -> NDArray[np.int64]:
        """The set that each entry of `indices` belongs to."""
        return np.repeat(np.arange(self.num_sets), np.diff(self.indptr))

    def objective(self, selected: Sequence[int]) -> float:
        """What a selection is worth, or a ValueError that names the rule it breaks."""
        chosen = set(selected)
        if len(chosen) < len(selected) or not all(0 <= j < self.num_sets for j in chosen):
            raise ValueError("it names a set twice, or one that does not exist")
        most = self.num_sets if self.max_sets is None else self.max_sets
        if not self.min_sets <= len(chosen) <= most:
            raise ValueError(f"it has {len(chosen)} sets")
        counts = np.zeros(self.num_items, dtype=np.int64)
        for j in chosen:
            counts[self.indices[self.indptr[j] : self.indptr[j + 1]]] += 1
        wrong = np.flatnonzero((counts < self.lower) | (counts > self.upper))
        if len(wrong):
            raise ValueError(f"it covers item {wrong[0]} {counts[wrong[0]]} times")
        return math.fsum(self.costs[j] for j in chosen)

    def reordered(self, seed: int) -> Self:
        """The same problem with its sets and items shuffled."""
        random = np.random.RandomState(seed)
        new_set = random.permutation(self.num_sets)
        new_item = random.permutation(self.num_items).astype(np.int32)
        old_set, old_item = np.argsort(new_set), np.argsort(new_item)
        entries = new_item[self.indices]
        return replace(
            self,
            indptr=np.cumsum(np.append(0, np.diff(self.indptr)[old_set]), dtype=np.int32),
            indices=entries[np.lexsort((entries, new_set[self.owners()]))],
            costs=self.costs[old_set],
            lower=self.lower[old_item],
            upper=self.upper[old_item],
            start=None if self.start is None else tuple(int(new_set[j]) for j in self.start),
        )
