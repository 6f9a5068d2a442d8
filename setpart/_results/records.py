"""The parts of a Result, and Progress. They load on first use, as dataclasses are slow to make."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._base import pickling


@dataclass(frozen=True, eq=False)
class Solution:
    """One selection of sets: their positions in rising order, their names and the objective."""

    __module__ = "setpart"

    selected: NDArray[np.int64]
    names: list[Any]
    objective: float

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[object, ...]]:
        # An array pickled by NumPy 2 does not open in NumPy 1.
        state = (pickling.pack(self.selected), self.names, self.objective)
        return type(self)._unpickle, (pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, list[Any], float]) -> Self:
        pickling.require_known(version, "Solution")
        return cls(pickling.unpack(state[0]), *state[1:])


@dataclass(frozen=True)
class Stats:
    """The work that a solve did. `history` holds (seconds, objective, bound) as they improved."""

    __module__ = "setpart"

    seconds: float
    nodes: int
    kernels: str
    history: tuple[tuple[float, float | None, float | None], ...]


@dataclass(frozen=True, eq=False)
class Progress:
    """The state of a running solve. Whatever is not known yet is None."""

    __module__ = "setpart"

    seconds: float
    nodes: int
    objective: float | None
    bound: float | None
    selected: NDArray[np.int64] | None
    names: list[Any] | None
