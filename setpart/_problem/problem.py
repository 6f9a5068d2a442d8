"""Problem: the core's immutable model, with the labels of its items and the names of its sets."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, Self, TypeAlias, Unpack

import numpy as np

from .._base import arrays as _arrays
from .._base import labels as _labels
from .._base import pickling
from .._base.errors import InputError, counted
from .._base.keywords import completed, shows
from .._base.labels import Index, Labels
from .._base.rules import DEFAULTS, Keywords, Numbers
from ..core import _Model
from . import wording

if TYPE_CHECKING:
    from os import PathLike

    from numpy.typing import NDArray

    from .._base.rules import Rules
    from .._linear.draft import Draft

Sets: TypeAlias = Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]]


class Problem:
    """Sets with costs, and the items that a choice of them must cover.

    A problem is immutable, can be pickled, and is safe to share between threads.

    Args:
        sets: Collections of hashable item labels, or a mapping or pandas Series from each set's
            name to its items.
        costs: One finite number per set, in order or by name. The default is 1 each.
        items: Every item. The default is those that the sets hold, sorted.
        lower: The fewest times that an item is covered: one number, one per item, or a mapping
            by item in which the others keep 1. ``lower=0`` is packing.
        upper: The most times, given in the same ways. ``upper=None`` is covering.
        min_sets: The fewest sets that may be chosen.
        max_sets: The most sets that may be chosen.
        maximize: Whether the greatest total is wanted instead of the least.
        offset: A constant that is added to the objective.

    Raises:
        InputError: The input is not valid. The message names the set or the item.
    """

    __module__ = "setpart"
    __slots__ = ("__weakref__", "_index", "_items", "_model", "_names")

    _model: _Model
    _items: Labels | None  # None where items go by position, as do `_index` and `_names`.
    _index: Index | None
    _names: Labels | None

    @shows(Keywords, DEFAULTS)
    def __init__(
        self, sets: Sets, costs: Numbers | None = None, **keywords: Unpack[Keywords]
    ) -> None:
        rules = completed(keywords, DEFAULTS, "Problem.__init__")
        items = rules.pop("items")
        flat, costs = _labels.flatten(sets, costs)
        if items is None:
            labels = _labels.seen_items(flat)
        else:
            _labels.require_order(items, rules["lower"], rules["upper"])
            labels = _labels.given_items(items)
        index = _labels.index_of(labels, "item")
        indices = _labels.member_positions(flat, index.__getitem__)
        self._items, self._index, self._names = labels, index, flat.names
        self._create(array("q", flat.starts), indices, costs, len(labels), rules)

    @classmethod
    @shows(Keywords, DEFAULTS)
    def from_csc(
        cls,
        indptr: Iterable[Any],
        indices: Iterable[Any],
        costs: Numbers | None = None,
        *,
        num_items: int,
        **keywords: Unpack[Keywords],
    ) -> Self:
        """Build from compressed columns: set j holds ``indices[indptr[j]:indptr[j + 1]]``.

        This is the fastest way in. Contiguous int32 or int64 indices and float64 costs are
        copied once, in C. Items count from 0, and `items` gives them labels.
        """
        rules = completed(keywords, DEFAULTS, "Problem.from_csc")
        if rules.pop("items") is not None or isinstance(costs, Mapping):
            return cls._from_arrays(indptr, indices, costs, num_items=num_items, **keywords)
        self = cls.__new__(cls)
        self._items = self._index = self._names = None
        self._create(indptr, indices, costs, num_items, rules)
        return self

    @classmethod
    @shows(Keywords, DEFAULTS)
    def from_matrix(
        cls,
        matrix: Any,
        costs: Numbers | None = None,
        **keywords: Unpack[Keywords],
    ) -> Self:
        """Build from a 0/1 matrix with a row per item and a column per set.

        It may be dense or from scipy.sparse. A pandas DataFrame also gives its labels.
        """
        from .matrix import columns_of, labels_of, ones_of

        rules = completed(keywords, DEFAULTS, "Problem.from_matrix")
        labels, names = labels_of(matrix)
        columns = columns_of(matrix)
        if (items := rules.pop("items")) is not None:
            labels = _labels.row_labels(items, columns.num_rows, len(columns.indptr) - 1)
        indptr, indices = ones_of(columns, labels, names)
        return cls._from_arrays(
            indptr, indices, costs, num_items=columns.num_rows, items=labels, names=names, **rules
        )

    @classmethod
    def _from_arrays(
        cls,
        indptr: Iterable[Any],
        indices: Iterable[Any],
        costs: Numbers | None = None,
        *,
        num_items: int,
        names: Iterable[Hashable] | None = None,
        **keywords: Unpack[Keywords],
    ) -> Self:
        """`from_csc`, with names for the sets too. `_arrays` and `_rules` are its inverse."""
        rules = completed(keywords, DEFAULTS, "Problem._from_arrays")
        items = rules.pop("items")
        self = cls.__new__(cls)
        self._items = self._index = self._names = None
        starts = _arrays.integers(indptr, "indptr")
        num_sets = max(len(starts) - 1, 0)
        if items is not None:
            self._items = _labels.row_labels(items, _arrays.count(num_items, "num_items"), num_sets)
            self._index = _labels.index_of(self._items, "item")
        if names is not None:
            self._names = tuple(names)
            _labels.require_count(self._names, num_sets, "set")
            _labels.index_of(self._names, "set name")
        costs = _labels.ordered_costs(costs, self._names, num_sets)
        self._create(starts, indices, costs, num_items, rules)
        return self

    def _create(
        self, indptr: object, indices: object, costs: object, num_items: int, rules: dict[str, Any]
    ) -> None:
        """`rules` holds every keyword but `items`, and is changed in place."""
        lower, upper = rules["lower"], rules["upper"]
        if type(lower) is not int:
            rules["lower"] = _labels.ordered_limits(lower, "lower", self._index, num_items)
        if type(upper) is not int and upper is not None:
            rules["upper"] = _labels.ordered_limits(upper, "upper", self._index, num_items)
        try:
            self._model = _Model(indptr, indices, costs, num_items, **rules)
        except InputError as error:
            raise wording.bad_problem(error, self._items, self._names) from None

    @property
    def num_items(self) -> int:
        return self._model.num_items

    @property
    def num_sets(self) -> int:
        return self._model.num_sets

    @property
    def items(self) -> Sequence[Any]:
        """The items' labels, in the order of every array that has one value per item."""
        return range(self.num_items) if self._items is None else self._items

    @property
    def names(self) -> Sequence[Any]:
        """The sets' names, which are their positions if they were given none."""
        return range(self.num_sets) if self._names is None else self._names

    @property
    def costs(self) -> NDArray[np.float64]:
        """The sets' costs, as a read-only array."""
        return self._model.arrays()[2]

    def _arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]:
        """Read-only views of indptr, indices (rising within each set) and costs."""
        return self._model.arrays()

    def _rules(self) -> Rules:
        return self._model.rules()

    def _draft(self) -> Draft:
        """The problem as a plain record of read-only views. `drafts.build` is its inverse."""
        from .._linear.draft import Draft

        rules: dict[str, Any] = dict(self._rules())
        for name in ("lower", "upper"):
            rules[name] = np.broadcast_to(np.asarray(rules[name], np.int64), self.num_items)
        return Draft(*self._arrays(), self.items, self.names, **rules)

    def _limits_of(self, item: int) -> tuple[int, int]:
        rules = self._rules()
        lower, upper = rules["lower"], rules["upper"]
        return (
            lower if isinstance(lower, int) else int(lower[item]),
            upper if isinstance(upper, int) else int(upper[item]),
        )

    def check(self, selected: Iterable[Any]) -> float:
        """Return the objective of the sets at the positions `selected`.

        Raises:
            InputError: They are not a solution. The message names the item or the rule.
        """
        try:
            return self._model.check(selected)
        except InputError as error:
            raise wording.bad_selection(error, self, "the selection") from None

    def extended(self, sets: Sets, costs: Numbers | None = None) -> Self:
        """Return a problem with the same items and rules, and these sets after the present ones.

        `sets` and `costs` are given as to the constructor.
        """
        num_old = self.num_sets
        flat, costs = _labels.flatten(sets, costs)
        num_new = len(flat.starts) - 1
        new_indices = _labels.member_positions(flat, _labels.finder(self._index, self.num_items))
        new_costs = np.ones(num_new) if costs is None else _arrays.floats(costs, "costs")
        if len(new_costs) != num_new:
            raise InputError(f"got {counted(len(new_costs), 'cost')} for {counted(num_new, 'set')}")

        other = type(self).__new__(type(self))
        other._items, other._index, other._names = self._items, self._index, None
        if self._names is not None or flat.names is not None:
            other._names = (*self.names, *(flat.names or range(num_old, num_old + num_new)))
            _labels.index_of(other._names, "set name")
        indptr, indices, old_costs = self._arrays()
        other._create(
            np.concatenate((indptr[:-1], np.add(flat.starts, len(indices)))),
            np.concatenate((indices, np.frombuffer(new_indices, np.int32))),
            np.concatenate((old_costs, new_costs)),
            self.num_items,
            dict(self._rules()),
        )
        return other

    def write(
        self, target: str | PathLike[str] | IO[str] | IO[bytes], *, format: str | None = None
    ) -> None:
        """Write to a path or an open file, in `format` or the one that the extension implies."""
        from .._formats.writers import write

        write(self._draft(), target, format=format)

    def __reduce__(self) -> tuple[Callable[..., Problem], tuple[object, ...]]:
        state = {
            "arrays": [pickling.pack(part) for part in self._arrays()],
            "rules": {name: pickling.pack(rule) for name, rule in self._rules().items()},
            "num_items": self.num_items,
            "items": self._items,
            "names": self._names,
        }
        return type(self)._unpickle, (pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: dict[str, Any]) -> Self:
        pickling.require_known(version, "Problem")
        return cls._from_arrays(
            *map(pickling.unpack, state["arrays"]),
            num_items=state["num_items"],
            items=state["items"],
            names=state["names"],
            **{name: pickling.unpack(rule) for name, rule in state["rules"].items()},
        )

    def __repr__(self) -> str:
        from .display import problem_summary

        return f"<Problem: {problem_summary(self)}>"

    def _repr_html_(self) -> str:
        from .display import problem_html

        return problem_html(self)
