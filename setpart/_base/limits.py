"""Limit, and the table that holds all of a problem's limits as the core wants them."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from . import arrays, labels, pickling
from .errors import InputError, counted, show
from .per_set import Roster, end

Floats = NDArray[np.float64]
Positions = NDArray[np.signedinteger[Any]]


class Sparse(NamedTuple):
    """The weights of one limit over `size` sets, without the zeros."""

    positions: Positions
    values: Floats
    size: int


class Limit:
    """A weighted sum over the sets that are used, and the ends that it must lie between.

    Args:
        weights: Finite numbers of either sign: one per set, or a mapping by name in which the
            others are 0. A set that is used k times adds k times its weight. When `read` reads
            a table, they may also be the header of a column.
        lower: The least that the sum may be. None is no limit.
        upper: The most that it may be. None is no limit.

    It is checked, and its weights are copied, by the problem that it is given to.
    """

    __module__ = "setpart"
    __slots__ = ("_lower", "_upper", "_weights")

    def __init__(
        self, weights: Any, *, lower: float | None = None, upper: float | None = None
    ) -> None:
        self._weights = tuple(weights) if isinstance(weights, Iterator) else weights
        self._lower, self._upper = lower, upper

    @property
    def weights(self) -> Any:
        """As they were given or, from `problem.limits`, a read-only array with one per set."""
        if not isinstance(self._weights, Sparse):
            return self._weights
        dense = np.zeros(self._weights.size)
        dense[self._weights.positions] = self._weights.values
        return arrays.frozen(dense)

    @property
    def lower(self) -> float | None:
        return self._lower

    @property
    def upper(self) -> float | None:
        return self._upper

    def __repr__(self) -> str:
        return f"Limit({show(self.weights)}, lower={self._lower!r}, upper={self._upper!r})"

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[object, ...]]:
        weights = self.weights
        listed = weights.tolist() if isinstance(weights, np.ndarray) else weights
        return type(self)._unpickle, (pickling.VERSION, (listed, self._lower, self._upper))

    @classmethod
    def _unpickle(cls, version: int, state: tuple[Any, float | None, float | None]) -> Self:
        pickling.require_known(version, "Limit")
        return cls(state[0], lower=state[1], upper=state[2])


class Table(Mapping[Any, Limit]):
    """Every limit of a problem. As a mapping, it makes each Limit on demand.

    Set j has the weights[starts[j]:starts[j + 1]], in the limits at the same places of `rows`,
    which rise within a set. An end that is missing is infinite.
    """

    def __init__(
        self,
        names: Sequence[Hashable],
        starts: Positions,
        rows: Positions,
        weights: Floats,
        lower: Floats,
        upper: Floats,
    ) -> None:
        self.names, self.starts, self.rows, self.weights = names, starts, rows, weights
        self.lower, self.upper = lower, upper

    def arrays(self) -> tuple[Positions, Positions, Floats, Floats, Floats]:
        return self.starts, self.rows, self.weights, self.lower, self.upper

    @cached_property
    def index(self) -> labels.Index:
        return labels.index_of(self.names, "limit name")

    @cached_property
    def _by_limit(self) -> tuple[Positions, Positions, Floats]:
        order = np.argsort(self.rows, kind="stable")
        owners = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
        return _starts(self.rows, len(self.names)), owners[order], self.weights[order]

    def row(self, limit: int) -> Sparse:
        starts, owners, weights = self._by_limit
        part = slice(starts[limit], starts[limit + 1])
        return Sparse(owners[part], weights[part], len(self.starts) - 1)

    def __getitem__(self, name: Hashable) -> Limit:
        limit = self.index[name]
        lower, upper = (
            None if math.isinf(ends[limit]) else float(ends[limit])
            for ends in (self.lower, self.upper)
        )
        return Limit(self.row(limit), lower=lower, upper=upper)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        from .display import abridged

        return f"<{counted(len(self), 'limit')}: {abridged(self.names)}>"

    def __reduce__(self) -> tuple[type[dict[Any, Limit]], tuple[object, ...]]:
        return dict, (list(self.items()),)

    def extended(self, weights: object, roster: Roster) -> Table:
        """The same limits with more sets, whose weights are given by the names of limits."""
        rows = [Sparse(np.empty(0, np.intp), np.empty(0), roster.size)] * len(self)
        for name, given in named(weights, "weights", "the weights of the new sets").items():
            if name not in self.index:
                raise InputError(f"weights names {show(name)}, which is not one of the limits")
            rows[self.index[name]] = _sparse(given, name, roster)
        starts, more_rows, more_weights = _by_set(rows, roster.size)
        return Table(
            self.names,
            np.concatenate((self.starts[:-1], starts + len(self.rows))),
            np.concatenate((self.rows, more_rows)),
            np.concatenate((self.weights, more_weights)),
            self.lower,
            self.upper,
        )


def named(given: object, keyword: str, values: str) -> Mapping[Any, Any]:
    """A mapping by the names of limits, for which None is an empty one."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(f"{keyword} must map a limit's name to {values}, not be {show(given)}")
    return given


def tabled(limits: object, roster: Roster) -> Table | None:
    """The keyword `limits` as a table, or None if there are none. The core checks the numbers."""
    if isinstance(limits, Table) and len(limits.starts) == roster.size + 1:
        return limits or None
    given = named(limits, "limits", "a setpart.Limit")
    if not given:
        return None
    rows, lower, upper = [], [], []
    for name, limit in given.items():
        if not isinstance(limit, Limit):
            raise InputError(f"limit {show(name)} must be a setpart.Limit, not {show(limit)}")
        rows.append(_sparse(limit._weights, name, roster))
        lower.append(end(limit.lower, f"the lower end of limit {show(name)}", -math.inf))
        upper.append(end(limit.upper, f"the upper end of limit {show(name)}", math.inf))
    return Table(tuple(given), *_by_set(rows, roster.size), np.array(lower), np.array(upper))


def _sparse(weights: Any, name: Hashable, roster: Roster) -> Sparse:
    what = f"limit {show(name)}"
    if isinstance(weights, Sparse):
        if weights.size != roster.size:
            sets = f"there are {counted(roster.size, 'set')}"
            raise InputError(f"{what} has {counted(weights.size, 'value')}, but {sets}")
        return weights
    if arrays.is_scalar(weights):
        raise InputError(f"the weights of {what} must be one per set, not {show(weights)}")
    values: Any
    if roster.is_by_name(weights):
        positions, values = roster.by_name(weights, what)
    else:
        positions, values = np.arange(roster.size), roster.in_order(weights, what)
    if not isinstance(values, np.ndarray) or values.dtype == object:
        values = roster.converted(values, positions, f"the weight in {what}", arrays.number)
    values = arrays.floats(values, what)
    return Sparse(positions[values != 0], values[values != 0], roster.size)


def _starts(keys: Positions, num_keys: int) -> Positions:
    return np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=num_keys))])


def _by_set(rows: Sequence[Sparse], num_sets: int) -> tuple[Positions, Positions, Floats]:
    owners = np.concatenate([np.empty(0, np.intp), *(row.positions for row in rows)])
    weights = np.concatenate([np.empty(0), *(row.values for row in rows)])
    limits = np.repeat(np.arange(len(rows)), [len(row.values) for row in rows])
    order = np.argsort(owners, kind="stable")
    return _starts(owners, num_sets), limits[order], weights[order]
