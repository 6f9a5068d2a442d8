"""problem.sets: the sets read back, with labels put on each only when it is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, overload

from numpy.typing import NDArray

from .._base.errors import counted


class LabelledSets(Sequence[tuple[Any, ...]]):
    """Each set as a tuple of labels, in the order of `problem.items`."""

    def __init__(self, starts: NDArray[Any], members: NDArray[Any], items: Sequence[Any]) -> None:
        self._starts, self._members, self._items = starts, members, items

    def __len__(self) -> int:
        return len(self._starts) - 1

    @overload
    def __getitem__(self, position: int) -> tuple[Any, ...]: ...
    @overload
    def __getitem__(self, position: slice) -> list[tuple[Any, ...]]: ...
    def __getitem__(self, position: int | slice) -> tuple[Any, ...] | list[tuple[Any, ...]]:
        if isinstance(position, slice):
            return [self[each] for each in range(len(self))[position]]
        try:
            place = range(len(self))[position]
        except IndexError:
            raise IndexError(f"no set is at position {position} of {len(self):,}") from None
        members = self._members[self._starts[place] : self._starts[place + 1]]
        return tuple(self._items[member] for member in members.tolist())

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'set')}>"

    def __reduce__(self) -> tuple[type[list[Any]], tuple[object, ...]]:
        return list, (self[:],)
