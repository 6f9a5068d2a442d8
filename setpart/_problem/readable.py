"""What a Problem holds, and how each part of it is read back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import UNLIMITED, frozen

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .._base.labels import Index, Labels
    from .._base.limits import Limit
    from .._base.rules import Rules
    from ..core import _Model
    from .extras import Extras


class Readable:
    """The base of Problem. Every array is read-only, and can be passed back as its keyword."""

    __slots__ = ("_extras", "_index", "_items", "_model", "_names")

    _model: _Model
    _items: Labels | None  # None where items go by position, as do `_index` and `_names`.
    _index: Index | None
    _names: Labels | None
    _extras: Extras | None  # None if there are no limits, and each set is used once or not at all.

    @property
    def num_items(self) -> int:
        return self._model.num_items

    @property
    def num_sets(self) -> int:
        return self._model.num_sets

    @property
    def items(self) -> Sequence[Any]:
        """The items' labels, in the order of every array that has one value per item."""
        return range(self._model.num_items) if self._items is None else self._items

    @property
    def names(self) -> Sequence[Any]:
        """The sets' names, which are their positions if they were given none."""
        return range(self.num_sets) if self._names is None else self._names

    @property
    def sets(self) -> Sequence[tuple[Any, ...]]:
        """Each set as a tuple of labels, which is made when it is asked for."""
        from .sets import LabelledSets

        starts, members, _ = self._arrays()
        return LabelledSets(starts, members, self.items)

    @property
    def costs(self) -> NDArray[np.float64]:
        """The sets' costs, as a read-only array."""
        return self._model.arrays()[2]

    @property
    def lower(self) -> NDArray[np.int64]:
        """The fewest times that each item is covered."""
        return np.broadcast_to(np.asarray(self._rules()["lower"], np.int64), self.num_items)

    @property
    def upper(self) -> NDArray[np.float64]:
        """The most times that each item is covered, with infinity for no limit."""
        upper = self._rules()["upper"]
        return np.broadcast_to(frozen(np.where(upper == UNLIMITED, np.inf, upper)), self.num_items)

    @property
    def min_sets(self) -> int:
        return self._rules()["min_sets"]

    @property
    def max_sets(self) -> int | None:
        return self._rules()["max_sets"]

    @property
    def maximize(self) -> bool:
        return self._rules()["maximize"]

    @property
    def offset(self) -> float:
        return self._rules()["offset"]

    @property
    def min_uses(self) -> NDArray[np.float64]:
        """The fewest times that each set is used, with minus infinity for no limit."""
        return np.broadcast_to(self._extras.min_uses if self._extras else 0.0, self.num_sets)

    @property
    def max_uses(self) -> NDArray[np.float64]:
        """The most times that each set is used, with infinity for no limit."""
        return np.broadcast_to(self._extras.max_uses if self._extras else 1.0, self.num_sets)

    @property
    def divisible(self) -> NDArray[np.bool_]:
        """Whether each set may be used in fractions."""
        return np.broadcast_to(self._extras.divisible if self._extras else False, self.num_sets)

    @property
    def limits(self) -> Mapping[Any, Limit]:
        """A read-only mapping from each limit's name to a Limit with one weight per set."""
        from .extras import NONE, limits_of

        return limits_of(self._extras or NONE, self.num_sets)

    def _arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]:
        """Read-only views of indptr, indices (rising within each set) and costs."""
        return self._model.arrays()

    def _rules(self) -> Rules:
        return self._model.rules()

    def _limits_of(self, item: int) -> tuple[int, int]:
        rules = self._rules()
        lower, upper = rules["lower"], rules["upper"]
        return (
            lower if isinstance(lower, int) else int(lower[item]),
            upper if isinstance(upper, int) else int(upper[item]),
        )
