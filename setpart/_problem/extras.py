"""The rules beyond those of items: how often each set is used, and the limits.

Most problems have none, and never load this module.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base import per_set, pickling
from .._base.arrays import frozen
from .._base.limits import Table, tabled
from .._base.per_set import DEFAULT_USES, PerSet, Roster
from ..core import _Model


class Extras(NamedTuple):
    """The four keywords, checked and in the order of the sets."""

    min_uses: PerSet
    max_uses: PerSet
    divisible: PerSet
    limits: Table | None

    def are_defaults(self) -> bool:
        return self.limits is None and all(
            np.all(getattr(self, name) == usual) for name, usual in DEFAULT_USES.items()
        )

    def for_core(self, num_sets: int) -> tuple[Any, ...]:
        """What `_Model` takes: None for each part that has its default."""
        uses = (
            None if np.all(value == usual) else per_set.spread(value, num_sets)
            for value, usual in zip(self[:3], DEFAULT_USES.values(), strict=True)
        )
        return *uses, None if self.limits is None else self.limits.arrays()

    def held_by(self, model: _Model) -> Extras:
        """The same with the core's copy of the limits, so that the weights are held once."""
        if self.limits is None:
            return self
        return self._replace(limits=Table(self.limits.names, *model.limit_arrays()))

    def packed(self) -> dict[str, Any]:
        """The state for a pickle."""
        state = {name: pickling.pack(getattr(self, name)) for name in DEFAULT_USES}
        if self.limits is not None:
            state["limits"] = [list(self.limits), *map(pickling.pack, self.limits.arrays())]
        return state


NONE = Extras(**DEFAULT_USES, limits=None)


def unpacked(state: Mapping[str, Any]) -> dict[str, Any]:
    """Undo `Extras.packed`, as far as keywords."""
    keywords = {name: pickling.unpack(state[name]) for name in DEFAULT_USES}
    if "limits" in state:
        names, *arrays = state["limits"]
        keywords["limits"] = Table(tuple(names), *map(pickling.unpack, arrays))
    return keywords


def changed(present: Extras, keywords: Mapping[str, Any], roster: Roster) -> Extras:
    """`present`, with those of the four that are among `keywords` in place of its own."""
    changes: dict[str, Any] = {
        name: per_set.ordered(keywords[name], name, roster, getattr(present, name))
        for name in DEFAULT_USES
        if name in keywords
    }
    if "limits" in keywords:
        changes["limits"] = tabled(keywords["limits"], roster)
    return present._replace(**changes)


def extended(
    present: Extras, num_old: int, keywords: Mapping[str, Any], weights: object, roster: Roster
) -> Extras:
    """The rules of old and new sets together.

    Where the old sets were given one value for all, it is the default of the new ones.
    """
    joined: dict[str, Any] = {}
    for name, usual in DEFAULT_USES.items():
        old = getattr(present, name)
        new = usual if isinstance(old, np.ndarray) else old
        if name in keywords:
            new = per_set.ordered(keywords[name], name, roster, new)
        if isinstance(old, np.ndarray) or isinstance(new, np.ndarray) or old != new:
            parts = per_set.spread(old, num_old), per_set.spread(new, roster.size)
            old = frozen(np.concatenate(parts))
        joined[name] = old
    return Extras(**joined, limits=limits_of(present, num_old).extended(weights, roster) or None)


def limits_of(extras: Extras, num_sets: int) -> Table:
    """The table of limits, which may be an empty one."""
    if extras.limits is not None:
        return extras.limits
    starts, nothing = np.broadcast_to(np.int32(0), num_sets + 1), np.empty(0)
    return Table((), starts, np.empty(0, np.int32), nothing, nothing, nothing)
