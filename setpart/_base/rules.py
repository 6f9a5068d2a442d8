"""The keywords that state a problem's rules, for its constructors, `read` and JSON files."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

Numbers: TypeAlias = Iterable[Any] | Mapping[Any, Any]
Limits: TypeAlias = int | Numbers


class Keywords(TypedDict, total=False):
    """The rules as a caller gives them. `Problem` says what each means."""

    items: Iterable[Hashable] | None
    lower: Limits
    upper: Limits | None
    min_sets: int
    max_sets: int | None
    maximize: bool
    offset: float


DEFAULTS: Keywords = {
    "items": None,
    "lower": 1,
    "upper": 1,
    "min_sets": 0,
    "max_sets": None,
    "maximize": False,
    "offset": 0,
}

# What a file may state beside its sets, and what `read` may put in its place.
OVERRIDES = ("costs", *DEFAULTS)

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    class Rules(TypedDict):
        """The rules as the core holds them. In `upper`, no limit is `arrays.UNLIMITED`."""

        lower: int | NDArray[np.int64]
        upper: int | NDArray[np.int64]
        min_sets: int
        max_sets: int | None
        maximize: bool
        offset: float
