"""Problem: the core's immutable model, with the labels of its items and the names of its sets."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import IO, TYPE_CHECKING, Any, Self, TypeAlias, Unpack

import numpy as np

from .._base import arrays as _arrays
from .._base import labels as _labels
from .._base import pickling
from .._base.errors import InputError, counted
from .._base.keywords import completed, shows
from .._base.rules import DEFAULTS, EXTRAS, Changes, Keywords, Numbers, UseKeywords
from ..core import _Model
from . import wording
from .readable import Readable

if TYPE_CHECKING:
    from os import PathLike

    from .._linear.draft import Draft
    from .extras import Extras

Sets: TypeAlias = Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]]


def _count_sets(indptr: Any, base: _Model | None) -> int:
    return max(len(indptr) - 1, 0) if base is None else base.num_sets


class Problem(Readable):
    """Sets with costs, the items that a choice of them must cover, and limits that it must keep.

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
        min_uses: The fewest times that a set is used: one number, one per set, or a mapping by
            name in which the others keep 0. 1 forces a set, and None is no limit.
        max_uses: The most times, given in the same ways. 0 forbids a set, and None is no limit.
        divisible: Whether a set may be used in fractions, given in the same ways.
        limits: A mapping from a name to a `Limit` on a weighted sum of the uses.

    A set that is used k times costs k times as much, and counts k towards its items, its limits,
    `min_sets` and `max_sets`.

    Raises:
        InputError: The input is not valid. The message names the set, the item or the limit.
    """

    __module__ = "setpart"
    __slots__ = ("__weakref__",)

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
        extras = None
        if not EXTRAS.isdisjoint(keywords):
            ordered = not isinstance(sets, (set, frozenset))
            extras = self._checked(keywords, len(flat.starts) - 1, ordered=ordered)
        self._create(array("q", flat.starts), indices, costs, len(labels), rules, extras)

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
        by_name = rules["items"] is not None or isinstance(costs, Mapping)
        if by_name or not EXTRAS.isdisjoint(keywords):
            return cls._from_arrays(indptr, indices, costs, num_items=num_items, **keywords)
        self = cls.__new__(cls)
        self._items = self._index = self._names = None
        self._create(indptr, indices, costs, num_items, rules, None)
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

        completed(keywords, DEFAULTS, "Problem.from_matrix")
        rules: dict[str, Any] = dict(keywords)
        labels, names = labels_of(matrix)
        columns = columns_of(matrix)
        if (items := rules.pop("items", None)) is not None:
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
        """`from_csc`, with names for the sets too. `_draft` is its inverse."""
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
        extras = None if EXTRAS.isdisjoint(keywords) else self._checked(keywords, num_sets)
        self._create(starts, indices, costs, num_items, rules, extras)
        return self

    def _checked(
        self, keywords: Mapping[str, Any], num_sets: int, *, ordered: bool = True
    ) -> Extras:
        from .._base.per_set import Roster
        from .extras import NONE, changed

        return changed(NONE, keywords, Roster(self._names, num_sets, ordered=ordered))

    def _create(
        self,
        indptr: object,
        indices: object,
        costs: object,
        num_items: int,
        rules: Mapping[str, Any],
        extras: Extras | None,
        base: _Model | None = None,
    ) -> None:
        """`rules` has every key of `_rules`. With a `base`, the sets are its own."""
        lower, upper = rules["lower"], rules["upper"]
        if type(lower) is not int:
            lower = _labels.ordered_limits(lower, "lower", self._index, num_items)
        if type(upper) is not int and upper is not None:
            upper = _labels.ordered_limits(upper, "upper", self._index, num_items)
        if extras is not None and extras.are_defaults():
            extras = None
        try:
            self._model = _Model(
                indptr, indices, costs, num_items, lower, upper, rules["min_sets"],
                rules["max_sets"], rules["maximize"], rules["offset"],
                extras and extras.for_core(_count_sets(indptr, base)), base,
            )  # fmt: skip
        except InputError as error:
            limits = list(extras.limits or ()) if extras else []
            raise wording.bad_problem(error, self._items, self._names, limits) from None
        self._extras = extras and extras.held_by(self._model)

    def _draft(self) -> Draft:
        """The problem as a plain record of read-only views. `drafts.build` is its inverse."""
        from .._linear.draft import Draft

        rules: dict[str, Any] = dict(self._rules())
        for name in ("lower", "upper"):
            rules[name] = np.broadcast_to(np.asarray(rules[name], np.int64), self.num_items)
        if self._extras is not None:
            rules |= self._extras._asdict()
        return Draft(*self._arrays(), self.items, self.names, **rules)

    def check(self, selected: Iterable[Any], uses: Iterable[Any] | None = None) -> float:
        """Return the objective of the sets at the positions `selected`, used once each or `uses`.

        Raises:
            InputError: They are not a solution. The message names the item, set, limit or rule.
        """
        try:
            return self._model.check(selected, uses)
        except InputError as error:
            raise wording.bad_selection(error, self, "the selection") from None

    def replace(self, **keywords: Unpack[Changes]) -> Self:
        """Return a problem with the same sets, which are not copied, under other costs or rules.

        It takes `costs` and the constructor's keywords but `items`. A mapping by set or by item
        changes those that it names, and the others stay as they are. `limits` takes the place of
        all the present ones.
        """
        from .._base import per_set
        from .extras import NONE, changed

        completed(keywords, dict.fromkeys(Changes.__annotations__), "Problem.replace")
        roster = per_set.Roster(self._names, self.num_sets)
        costs: Any = keywords.get("costs", self.costs)
        if roster.is_by_name(costs):
            costs = per_set.ordered(costs, "costs", roster, self.costs)
        costs = _labels.ordered_costs(costs, self._names, self.num_sets)
        present: dict[str, Any] = dict(self._rules())
        rules = present | keywords
        for name in ("lower", "upper"):
            rules[name] = _labels.ordered_limits(
                rules[name], name, self._index, self.num_items, present[name]
            )
        extras = changed(self._extras or NONE, keywords, roster)
        other = self._with_names(self._names)
        other._create(None, None, costs, self.num_items, rules, extras, self._model)
        return other

    def extended(
        self,
        sets: Sets,
        costs: Numbers | None = None,
        *,
        weights: Mapping[Any, Numbers] | None = None,
        **keywords: Unpack[UseKeywords],
    ) -> Self:
        """Return a problem with the same items and rules, and these sets after the present ones.

        `sets`, `costs`, `min_uses`, `max_uses` and `divisible` are given as to the constructor.
        Where this problem was given one value of the last three for all its sets, that is the
        default. `weights` maps a limit's name to the weights of the new sets, which are 0 in the
        limits that it leaves out.
        """
        completed(keywords, dict.fromkeys(UseKeywords.__annotations__), "Problem.extended")
        num_old, ordered = self.num_sets, not isinstance(sets, (set, frozenset))
        flat, costs = _labels.flatten(sets, costs)
        num_new = len(flat.starts) - 1
        new_indices = _labels.member_positions(flat, _labels.finder(self._index, self.num_items))
        new_costs = np.ones(num_new) if costs is None else _arrays.floats(costs, "costs")
        if len(new_costs) != num_new:
            raise InputError(f"got {counted(len(new_costs), 'cost')} for {counted(num_new, 'set')}")

        names = extras = None
        if self._names is not None or flat.names is not None:
            names = (*self.names, *(flat.names or range(num_old, num_old + num_new)))
            _labels.index_of(names, "set name")
        if self._extras is not None or keywords or weights is not None:
            from .._base.per_set import Roster
            from .extras import NONE, extended

            roster = Roster(flat.names, num_new, ordered=ordered)
            extras = extended(self._extras or NONE, num_old, keywords, weights, roster)
        other = self._with_names(names)
        indptr, indices, old_costs = self._arrays()
        other._create(
            np.concatenate((indptr[:-1], np.add(flat.starts, len(indices)))),
            np.concatenate((indices, np.frombuffer(new_indices, np.int32))),
            np.concatenate((old_costs, new_costs)),
            self.num_items,
            self._rules(),
            extras,
        )
        return other

    def _with_names(self, names: _labels.Labels | None) -> Self:
        """A problem with these items that is yet to be created."""
        other = type(self).__new__(type(self))
        other._items, other._index, other._names = self._items, self._index, names
        return other

    def write(
        self, target: str | PathLike[str] | IO[str] | IO[bytes], *, format: str | None = None
    ) -> None:
        """Write to a path or an open file, in `format` or the one that the extension implies."""
        from .._formats.writers import write

        write(self._draft(), target, format=format)

    def __reduce__(self) -> tuple[Callable[..., Problem], tuple[object, ...]]:
        state: dict[str, Any] = {
            "arrays": [pickling.pack(part) for part in self._arrays()],
            "rules": {name: pickling.pack(rule) for name, rule in self._rules().items()},
            "num_items": self.num_items,
            "items": self._items,
            "names": self._names,
        }
        if self._extras is None:
            return type(self)._unpickle, (pickling.FIRST_VERSION, state)
        return type(self)._unpickle, (pickling.VERSION, state | {"extras": self._extras.packed()})

    @classmethod
    def _unpickle(cls, version: int, state: dict[str, Any]) -> Self:
        pickling.require_known(version, "Problem")
        rules = {name: pickling.unpack(rule) for name, rule in state["rules"].items()}
        if "extras" in state:
            from .extras import unpacked

            rules |= unpacked(state["extras"])
        return cls._from_arrays(
            *map(pickling.unpack, state["arrays"]),
            num_items=state["num_items"],
            items=state["items"],
            names=state["names"],
            **rules,
        )

    def __repr__(self) -> str:
        from .display import problem_summary

        return f"<Problem: {problem_summary(self)}>"

    def _repr_html_(self) -> str:
        from .display import problem_html

        return problem_html(self)
