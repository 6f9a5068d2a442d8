"""What the modules that describe a Problem may ask of it. They lie below it, as it calls them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from .._base.rules import Rules


class ProblemView(Protocol):
    """For annotations only: import it under TYPE_CHECKING."""

    @property
    def num_items(self) -> int: ...
    @property
    def num_sets(self) -> int: ...
    @property
    def items(self) -> Sequence[Any]: ...
    @property
    def names(self) -> Sequence[Any]: ...
    def _arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]: ...
    def _rules(self) -> Rules: ...
    def _limits_of(self, item: int) -> tuple[int, int]: ...
