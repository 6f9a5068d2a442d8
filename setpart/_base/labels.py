"""Turns labelled sets, and values given by label, into the positions that the core works with.

No order that is made here depends on hashing, so no answer depends on PYTHONHASHSEED.
"""

from __future__ import annotations

import operator
import sys
from array import array
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from . import arrays as _arrays
from .errors import InputError, counted, show

Labels = tuple[Any, ...]
Index = dict[Any, int]

_PLAIN_COLLECTIONS = frozenset({list, tuple, set, frozenset, range})


class FlatSets(NamedTuple):
    """Set j holds members[starts[j]:starts[j + 1]]."""

    starts: list[int]
    members: list[Any]
    names: Labels | None

    def describe_holder(self, entry: int) -> str:
        position = sum(start <= entry for start in self.starts) - 1
        return f"set {show(label_at(self.names, position))}"


def label_at(labels: Sequence[Any] | None, position: int) -> Any:
    """What has no label goes by its position."""
    return position if labels is None else labels[position]


def is_pandas(value: object, class_name: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, class_name))


def _spelling(label: object) -> str:
    if isinstance(label, frozenset):
        return "{" + ", ".join(sorted(map(_spelling, label))) + "}"
    if isinstance(label, tuple):
        return "(" + ", ".join(map(_spelling, label)) + ")"
    # The default repr holds an address, which changes from run to run.
    return "" if type(label).__repr__ is object.__repr__ else repr(label)


def _sorted_if_comparable(labels: Collection[Any]) -> list[Any] | None:
    try:
        ordered = sorted(labels)
        # Frozensets sort without complaint, but into no one order.
        return ordered if all(map(operator.lt, ordered, ordered[1:])) else None
    except (TypeError, ValueError):
        return None


def _in_fixed_order(labels: Collection[Any]) -> list[Any]:
    return _sorted_if_comparable(labels) or sorted(labels, key=_spelling)


def index_of(labels: Sequence[Any], noun: str) -> Index:
    """The position of each label. `noun` says what they are, for messages."""
    try:
        index = dict(zip(labels, range(len(labels)), strict=True))
    except TypeError:
        label = labels[_first_unhashable(labels)]
        raise InputError(f"the {noun} {show(label)} is not hashable") from None
    if len(index) < len(labels):
        repeated = next(label for at, label in enumerate(labels) if index[label] != at)
        raise InputError(f"the {noun} {show(repeated)} is given twice")
    return index


def _first_unhashable(labels: Sequence[Any]) -> int:
    for at, label in enumerate(labels):
        try:
            hash(label)
        except TypeError:
            return at
    raise InputError("the labels cannot be compared with each other")


def _as_list(values: Any) -> list[Any]:
    # tolist gives Python's own numbers and strings, which print better than NumPy's.
    return list(values.tolist() if hasattr(values, "tolist") else values)


def given_items(items: Iterable[Hashable]) -> Labels:
    if _arrays.is_scalar(items):
        raise InputError(f"items must be a collection of labels, not {show(items)}")
    if isinstance(items, (set, frozenset)):
        return tuple(_in_fixed_order(items))
    return tuple(_as_list(items))


def _members_of(members: Any, name: object) -> list[Any]:
    if isinstance(members, (str, bytes, bytearray)):
        raise InputError(
            f"set {show(name)} is the bare string {show(members)}; put its items in a list"
        )
    if _arrays.is_scalar(members) or isinstance(members, Mapping):
        raise InputError(f"set {show(name)} must be a collection of items, not {show(members)}")
    return _as_list(members)


def flatten(sets: Any, costs: Any) -> tuple[FlatSets, Any]:
    """Reads the `sets` argument once, and puts `costs` into the same order."""
    names: Labels | None = None
    if type(sets) is list or type(sets) is tuple:
        pass
    elif isinstance(sets, Mapping):
        names, sets = tuple(sets), sets.values()
    elif is_pandas(sets, "Series"):
        names = tuple(sets.index.tolist())
        index_of(names, "set name")
    elif isinstance(sets, (set, frozenset)):
        # These have no positions that a caller could know, so each is its own name.
        if costs is not None and not is_keyed(costs):
            raise InputError("sets has no order, so give it as a list, or give costs as a mapping")
        sets = names = tuple(sorted(sets, key=_spelling))
    elif is_pandas(sets, "DataFrame") or hasattr(sets, "tocsc"):
        raise InputError("sets is a table; pass one column of it, or use Problem.from_matrix")
    elif _arrays.is_scalar(sets):
        raise InputError(f"sets must be a collection of collections of items, not {show(sets)}")

    starts = [0]
    members: list[Any] = []
    for one_set in sets:
        if type(one_set) not in _PLAIN_COLLECTIONS:
            one_set = _members_of(one_set, label_at(names, len(starts) - 1))
        members += one_set
        starts.append(len(members))
    return FlatSets(starts, members, names), ordered_costs(costs, names, len(starts) - 1)


def _is_missing(label: Any) -> bool:
    try:
        return bool(label != label)
    except TypeError:  # pandas.NA
        return True


def seen_items(flat: FlatSets) -> Labels:
    """The labels in the sets: sorted if they can be, and otherwise by the sets that hold them."""
    try:
        seen = dict.fromkeys(flat.members)
    except TypeError:
        raise _unhashable_member(flat) from None
    for label in seen:
        if type(label) is not str and type(label) is not int and _is_missing(label):
            entry = next(at for at, member in enumerate(flat.members) if member is label)
            raise InputError(f"{flat.describe_holder(entry)} holds the missing value {label}")
    ordered = _sorted_if_comparable(seen)
    if ordered is None:
        holders: dict[Any, list[int]] = {label: [] for label in seen}
        for position, (begin, end) in enumerate(pairwise(flat.starts)):
            for label in flat.members[begin:end]:
                holders[label].append(position)
        ordered = sorted(seen, key=lambda label: (holders[label], _spelling(label)))
    return tuple(ordered)


def _unhashable_member(flat: FlatSets) -> InputError:
    entry = _first_unhashable(flat.members)
    label = show(flat.members[entry])
    return InputError(f"{flat.describe_holder(entry)} holds {label}, which is not hashable")


def finder(index: Index | None, num_items: int) -> Callable[[Any], int]:
    """A function from an item's label to its position, which raises KeyError if there is none."""
    if index is not None:
        return index.__getitem__

    def find_position(label: Any) -> int:
        if isinstance(label, (int, np.integer)) and 0 <= label < num_items:
            return int(label)
        raise KeyError(label)

    return find_position


def member_positions(flat: FlatSets, find: Callable[[Any], int]) -> array[int]:
    try:
        return array("i", list(map(find, flat.members)))
    except TypeError:
        raise _unhashable_member(flat) from None
    except KeyError as missing:
        label = missing.args[0]
        entry = next(at for at, member in enumerate(flat.members) if member is label)
        raise InputError(
            f"{flat.describe_holder(entry)} holds {show(label)}, which is not one of the items"
        ) from None


def is_keyed(values: object) -> bool:
    return isinstance(values, Mapping) or is_pandas(values, "Series")


def as_mapping(values: Any, noun: str) -> Mapping[Any, Any]:
    if isinstance(values, Mapping):
        return values
    keys = values.index.tolist()
    index_of(keys, noun)
    return dict(zip(keys, values.tolist(), strict=True))


def ordered_costs(costs: Any, names: Labels | None, num_sets: int) -> Any:
    """Costs in the order of the sets, whether they came in order or by name."""
    if costs is None or type(costs) is np.ndarray:
        return costs
    if type(costs) is not list and is_keyed(costs):
        if not isinstance(costs, Mapping) and is_positional(costs, names):
            return costs
        costs = _costs_by_name(as_mapping(costs, "set name"), names or range(num_sets))
    if type(costs) is not list or len(costs) != num_sets:
        return costs
    if {int, float}.issuperset(map(type, costs)):
        try:
            return array("d", costs)
        except OverflowError:
            pass
    return [
        _arrays.number(cost, f"the cost of set {show(label_at(names, position))}")
        for position, cost in enumerate(costs)
    ]


def is_positional(series: Any, names: Labels | None) -> bool:
    """A Series is read in order only when its index cannot be meant as the sets' names."""
    if names is None:
        return True
    has_default_index = series.index.tolist() == list(range(len(series)))
    return has_default_index and not any(isinstance(name, (int, np.integer)) for name in names)


def _costs_by_name(costs: Mapping[Any, Any], names: Sequence[Any]) -> list[Any]:
    try:
        ordered = [costs[name] for name in names]
    except KeyError as missing:
        raise InputError(f"set {show(missing.args[0])} has no cost") from None
    if len(costs) > len(names):
        known = set(names)
        extra = next(name for name in costs if name not in known)
        raise InputError(f"there is a cost for {show(extra)}, which is not one of the sets")
    return ordered


def per_item(
    values: Any,
    name: str,
    find: Callable[[Any], int],
    filled: Any,
    convert: Callable[[Any, str], float],
) -> Any:
    """Writes values that were given by item over the defaults in the array `filled`."""
    for label, value in as_mapping(values, "item").items():
        try:
            position = find(label)
        except KeyError:
            raise InputError(f"{name} names {show(label)}, which is not one of the items") from None
        filled[position] = convert(value, f"{name} for item {show(label)}")
    return filled


def ordered_limits(
    limits: Any, name: str, index: Index | None, num_items: int, others: Any = 1
) -> Any:
    """`lower` or `upper` as one number, or in order. Items that a mapping omits get `others`."""
    if not is_keyed(limits):
        return limits
    num_items = _arrays.count(num_items, "num_items")
    if num_items > _arrays.MAX_ITEMS:
        return 1  # The core refuses the problem, before anything is allocated for it.
    convert = _arrays.limit if name == "upper" else _arrays.count
    filled = np.full(num_items, others, np.int64)
    return per_item(limits, name, finder(index, num_items), filled, convert)


def require_order(items: object, *limits: object) -> None:
    """Refuses limits that are listed in the order of a collection that has none."""
    if isinstance(items, (set, frozenset)) and not all(
        _arrays.is_scalar(limit) or is_keyed(limit) for limit in limits
    ):
        raise InputError("items has no order, so give it as a list, or give limits as a mapping")


def require_count(labels: Labels, number: int, noun: str) -> None:
    if len(labels) != number:
        raise InputError(f"got {counted(len(labels), 'label')} for {counted(number, noun)}")


def row_labels(items: Iterable[Hashable], num_items: int, num_sets: int) -> Labels:
    """The labels of items that already have positions."""
    if isinstance(items, (set, frozenset)):
        raise InputError("items must be in the order of the rows, so it cannot be a set")
    labels = given_items(items)
    if num_items != len(labels) == num_sets:
        raise InputError(
            f"got {counted(len(labels), 'label')} for {counted(num_items, 'item')}; "
            "that is one per set, so the matrix may be transposed (items are its rows)"
        )
    require_count(labels, num_items, "item")
    return labels
