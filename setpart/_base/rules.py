"""The keywords that state a problem's rules, for its constructors, `read` and JSON files."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

if TYPE_CHECKING:
    from .limits import Limit

Numbers: TypeAlias = Iterable[Any] | Mapping[Any, Any]
Limits: TypeAlias = int | Numbers


class UseKeywords(TypedDict, total=False):
    """The rules of each set, which `extended` takes for the new ones."""

    min_uses: float | Numbers | None
    max_uses: float | Numbers | None
    divisible: bool | Numbers


class _RuleKeywords(UseKeywords, total=False):
    lower: Limits
    upper: Limits | None
    min_sets: int
    max_sets: int | None
    maximize: bool
    offset: float
    limits: Mapping[Any, Limit] | None


class Keywords(_RuleKeywords, total=False):
    """The rules as a caller gives them. `Problem` says what each means."""

    items: Iterable[Hashable] | None


class Changes(_RuleKeywords, total=False):
    """What `replace` takes."""

    costs: Numbers | None


DEFAULTS: Keywords = {
    "items": None,
    "lower": 1,
    "upper": 1,
    "min_sets": 0,
    "max_sets": None,
    "maximize": False,
    "offset": 0,
    "min_uses": 0,
    "max_uses": 1,
    "divisible": False,
    "limits": None,
}
EXTRAS = frozenset({"min_uses", "max_uses", "divisible", "limits"})  # which most problems omit

# What a file may state beside its sets, and what `read` may put in its place.
OVERRIDES = ("costs", *DEFAULTS)

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    class Rules(TypedDict):
        """The rules but for EXTRAS, as the core holds them. No limit is `arrays.UNLIMITED`."""

        lower: int | NDArray[np.int64]
        upper: int | NDArray[np.int64]
        min_sets: int
        max_sets: int | None
        maximize: bool
        offset: float
