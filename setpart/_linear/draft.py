"""A problem as plain arrays: what readers and model translation make, and writers take."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import UNLIMITED as UNLIMITED

Integers: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.float64]

MAX_COST = 1e100  # SETPART_MAX_COST, checked early so that an error can name its line


@dataclass
class Draft:
    """Set j holds the items at the positions members[starts[j]:starts[j + 1]]."""

    starts: Integers
    members: Integers
    costs: Floats
    items: Sequence[Hashable]
    names: Sequence[Hashable]
    lower: Integers
    upper: Integers  # UNLIMITED for no limit
    min_sets: int = 0
    max_sets: int | None = None
    maximize: bool = False
    offset: float = 0.0

    @classmethod
    def partition(
        cls,
        starts: Integers | list[int],
        members: Integers | list[int],
        costs: ArrayLike | None,
        items: Sequence[Hashable],
        names: Sequence[Hashable] | None = None,
    ) -> Self:
        """Make a draft in which each item is to be covered once. Costs default to 1."""
        num_sets = len(starts) - 1
        return cls(
            np.asarray(starts),
            np.asarray(members, np.int32),
            np.ones(num_sets) if costs is None else np.asarray(costs, np.float64),
            items,
            range(num_sets) if names is None else names,
            lower=np.ones(len(items), np.int64),
            upper=np.ones(len(items), np.int64),
        )

    def is_unnamed(self) -> bool:
        """Tell whether the sets go by their positions."""
        return all(type(name) is int and name == j for j, name in enumerate(self.names))

    def holders(self) -> Integers:
        """Count the sets that hold each item."""
        return np.bincount(self.members, minlength=len(self.items))

    def items_of(self, position: int) -> list[Hashable]:
        """Give the labels in one set."""
        members = self.members[self.starts[position] : self.starts[position + 1]]
        return [self.items[member] for member in members.tolist()]

    def sets_of(self, spellings: Sequence[str]) -> Iterator[list[str]]:
        """Give each set as a list, with a spelling for each item."""
        spelled = np.array(spellings, object)[self.members].tolist()
        return (spelled[start:end] for start, end in itertools.pairwise(self.starts.tolist()))


def group(keys: Integers, values: Integers, num_keys: int) -> tuple[Integers, Integers]:
    """Order values by their keys, and give where those of each key start."""
    starts = np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=num_keys))])
    return starts, values[np.argsort(keys, kind="stable")]
