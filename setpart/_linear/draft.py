"""A problem as plain arrays: what readers and model translation make, and writers take."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import UNLIMITED as UNLIMITED
from .._base.limits import Table
from .._base.per_set import PerSet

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
    min_uses: PerSet = 0.0  # these three are one value, or an array with one for each set
    max_uses: PerSet = 1.0
    divisible: PerSet = False
    limits: Table | None = None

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

    def is_binary(self) -> bool:
        """Tell whether each set is used once or not at all."""
        least, most, divisible = self.uses()
        return not ((least != 0).any() or (most != 1).any() or divisible.any())

    def uses(self) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Give `min_uses`, `max_uses` and `divisible` with one value for each set."""
        size = len(self.costs)
        return (
            np.broadcast_to(self.min_uses, size),
            np.broadcast_to(self.max_uses, size),
            np.broadcast_to(self.divisible, size),
        )

    def short_items(self) -> Integers:
        """Find the items that their sets cannot cover often enough, even all together."""
        _, most, divisible = self.uses()
        most = np.repeat(np.where(divisible, most, np.floor(most)), np.diff(self.starts))
        return np.flatnonzero(np.bincount(self.members, most, len(self.items)) < self.lower)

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
