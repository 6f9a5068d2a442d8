"""Values that are given for each set, in order or by name: its uses, and its weights in limits."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import arrays, labels
from .errors import InputError, counted, show
from .labels import Labels

# One value for every set, or a read-only array with one for each. No limit is an infinity.
PerSet: TypeAlias = float | bool | NDArray[Any]

DEFAULT_USES: Mapping[str, PerSet] = {"min_uses": 0.0, "max_uses": 1.0, "divisible": False}


class Roster:
    """The sets that values are given for. Their names are indexed only if one is looked up."""

    def __init__(self, names: Labels | None, size: int, *, ordered: bool = True) -> None:
        self.names, self.size, self.ordered = names, size, ordered

    @cached_property
    def _find(self) -> Callable[[Any], int]:
        index = None if self.names is None else labels.index_of(self.names, "set name")
        return labels.finder(index, self.size)

    def is_by_name(self, values: object) -> bool:
        if isinstance(values, Mapping):
            return True
        return labels.is_pandas(values, "Series") and not labels.is_positional(values, self.names)

    def by_name(self, values: Any, what: str) -> tuple[NDArray[np.intp], list[Any]]:
        """The positions of the sets that a mapping names, and its values."""
        mapping = labels.as_mapping(values, "set name")
        try:
            positions = list(map(self._find, mapping))
        except KeyError as missing:
            name = show(missing.args[0])
            raise InputError(f"{what} names {name}, which is not one of the sets") from None
        return np.array(positions, np.intp), list(mapping.values())

    def in_order(self, values: object, what: str) -> NDArray[Any]:
        """A vector with one value for each set."""
        if not self.ordered:
            raise InputError(f"sets has no order, so give it as a list, or give {what} by name")
        vector = arrays.vector(values, what)
        if len(vector) != self.size:
            sizes = f"{counted(len(vector), 'value')}, but there are {counted(self.size, 'set')}"
            raise InputError(f"{what} has {sizes}")
        return vector

    def converted(
        self,
        values: Sequence[Any],
        positions: Sequence[int] | NDArray[np.intp],
        what: str,
        convert: Callable[[Any, str], float],
    ) -> list[float]:
        """Each value through `convert`, whose refusal then names the set."""
        numbers = []
        for position, value in zip(positions, values, strict=True):
            try:
                numbers.append(convert(value, what))
            except InputError as error:
                name = show(labels.label_at(self.names, int(position)))
                raise InputError(f"for set {name}, {error}") from None
        return numbers


def end(value: object, name: str, unlimited: float) -> float:
    """One end of a range, where None is `unlimited`."""
    return unlimited if value is None else arrays.number(value, name)


_CONVERTERS: dict[str, Callable[[Any, str], float]] = {
    "costs": arrays.number,
    "min_uses": lambda value, name: end(value, name, -math.inf),
    "max_uses": lambda value, name: end(value, name, math.inf),
    "divisible": arrays.flag,
}


def ordered(values: Any, keyword: str, roster: Roster, others: PerSet) -> PerSet:
    """A keyword's value in the order of the sets. Those that a mapping leaves out get `others`."""
    convert, dtype = _CONVERTERS[keyword], np.bool_ if keyword == "divisible" else np.float64
    if arrays.is_scalar(values):
        return convert(values, keyword)
    if roster.is_by_name(values):
        positions, given = roster.by_name(values, keyword)
        filled: NDArray[Any] = np.full(roster.size, others, dtype)
        filled[positions] = roster.converted(given, positions, keyword, convert)
        return arrays.frozen(filled)
    vector: Any = roster.in_order(values, keyword)
    if vector.dtype == object or (dtype is np.bool_ and not np.isin(vector, (0, 1)).all()):
        vector = roster.converted(vector.tolist(), range(roster.size), keyword, convert)
    return arrays.frozen(np.array(vector, dtype))


def spread(value: PerSet, size: int) -> NDArray[Any]:
    """A read-only array with the value of each set, which takes no room if they share one."""
    return np.broadcast_to(value, size)
