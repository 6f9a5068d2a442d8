"""The parts of a Result, and Progress. They load on first use, as dataclasses are slow to make."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._base import pickling


@dataclass(frozen=True, eq=False)
class Solution:
    """One selection of sets: their positions in rising order, names, objective and uses."""

    __module__ = "setpart"

    selected: NDArray[np.int64]
    names: list[Any]
    objective: float
    uses: NDArray[np.float64]

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[object, ...]]:
        # An array pickled by NumPy 2 does not open in NumPy 1.
        state = (pickling.pack(self.selected), self.names, self.objective, pickling.pack(self.uses))
        return type(self)._unpickle, (pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, ...]) -> Self:
        pickling.require_known(version, "Solution")
        selected, names, objective, *uses = state
        return cls(
            pickling.unpack(selected),
            names,
            objective,
            pickling.unpack(uses[0]) if uses else np.ones(len(names)),
        )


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
    uses: NDArray[np.float64] | None

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of 0.1 has no uses.
        once = None if state["selected"] is None else np.ones(len(state["selected"]))
        vars(self).update({"uses": once} | state)
