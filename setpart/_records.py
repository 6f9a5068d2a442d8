"""The parts of a Result, and Progress. They load on first use, as dataclasses are slow to make."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from . import _pickling


@dataclass(frozen=True, eq=False)
class Solution:
    """One selection of sets: their positions in rising order, their names and the objective."""

    selected: NDArray[np.int64]
    names: list[Any]
    objective: float

    def __reduce__(self) -> tuple[Callable[..., Solution], tuple[object, ...]]:
        # An array pickled by NumPy 2 does not open in NumPy 1.
        state = (_pickling.pack(self.selected), self.names, self.objective)
        return type(self)._unpickle, (_pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, list[Any], float]) -> Self:
        _pickling.require_known(version, "Solution")
        return cls(_pickling.unpack(state[0]), *state[1:])


@dataclass(frozen=True)
class Stats:
    """The work that a solve did. `history` holds (seconds, objective, bound) as they improved."""

    seconds: float
    nodes: int
    kernels: str
    history: tuple[tuple[float, float | None, float | None], ...]


@dataclass(frozen=True, eq=False)
class Progress:
    """The state of a running solve. Whatever is not known yet is None."""

    seconds: float
    nodes: int
    objective: float | None
    bound: float | None
    selected: NDArray[np.int64] | None
    names: list[Any] | None
