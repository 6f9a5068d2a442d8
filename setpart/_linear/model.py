"""The one translation from a linear model to a problem, for MPS, LP, `milp` and PuLP.

Rows become items and variables become sets. The problem has exactly the model's solutions and
objective; a model for which that cannot be done is refused by the name of a row or variable.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, show
from .._base.text import exact_number
from .draft import MAX_COST, UNLIMITED, Draft, Floats, Integers

Mask = NDArray[np.bool_]

COUNT_ROW = "number_of_sets"  # what the writers call the row that holds min_sets and max_sets
_INFINITE = 1e20  # as HiGHS and SCIP have it
_ROUNDING = 1e-9  # by which a row may be missed, since 0.1 + 0.2 is not quite 0.3
_RELATIVE_ROUNDING = 1e-11  # writers keep as few as 12 digits
_LARGEST_COUNT = 2.0**31 - 2  # above any number of sets


@dataclass
class Model:
    """A linear model. Entry k is values[k] at (rows[k], columns[k]); repeats add up."""

    rows: Integers
    columns: Integers
    values: Floats
    row_lower: Floats
    row_upper: Floats
    row_names: Sequence[Hashable]
    costs: Floats
    lower: Floats
    upper: Floats
    integer: Mask
    names: Sequence[Hashable]
    offset: float = 0.0
    maximize: bool = False


class MisfitError(InputError):
    """A row or variable that set partitioning cannot express."""

    kind: Literal["row", "variable"]
    index: int


@dataclass
class Translation:
    """A model as a problem, and the way back."""

    draft: Draft
    variables: Integers  # the variable behind each set
    constants: Floats  # each variable's value if its set is not chosen, or it has none

    def values(self, selected: Integers | None) -> Floats | None:
        """Give the value of every variable in a solution, if there is one."""
        if selected is None:
            return None
        values = self.constants.copy()
        values[self.variables[selected]] = 1.0
        return values


@dataclass
class _Entries:
    """Nonzero entries, ordered by column."""

    rows: Integers
    columns: Integers
    values: Floats

    def where(self, keep: Mask) -> _Entries:
        if keep.all():
            return self
        return _Entries(self.rows[keep], self.columns[keep], self.values[keep])


@np.errstate(all="ignore")  # infinite limits take part in the sums, and NaN is looked for
def translate(model: Model) -> Translation:
    """Translate a model, or raise a MisfitError that names what does not fit."""
    row_lower, row_upper = _infinite(model.row_lower), _infinite(model.row_upper)
    binding = (row_lower != -np.inf) | (row_upper != np.inf)
    entries = _nonzero_entries(model, binding)
    _need_numbers(model, entries)
    lower, upper = _domains(model, entries, row_lower, row_upper)
    free, clash = lower < upper, (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    if len(loose := np.flatnonzero(free & ~model.integer)):
        raise _misfit(model, "variable", loose[0], "is continuous, and not fixed at one value")
    scale = _row_scales(model, entries.where(free[entries.columns]))

    # An integer fixed at 1 stays a set if it can, so that the solution lists it.
    stays = free | (model.integer & (lower == 1) & ~clash)
    if not free.all():
        unlike = (entries.values != scale[entries.rows]) & ~free[entries.columns]
        stays[entries.columns[unlike]] = False
    constants = np.where(stays | clash, 0.0, lower)
    gone = entries.where(~stays[entries.columns])
    entries = entries.where(stays[entries.columns])
    shift = np.bincount(gone.rows, gone.values * constants[gone.columns], len(scale))
    least, most = _whole(*_divided(row_lower - shift, row_upper - shift, scale), scale)
    _need_binary(model, entries, free, (lower, upper), most)

    builder = _Builder(model, entries, stays, np.maximum(least, 0), most)
    # A row that held only constants, and that they satisfy, has done its work.
    spent = (np.bincount(gone.rows, minlength=len(scale)) > 0) & (builder.sizes == 0)
    builder.drop(~binding | (spent & (least <= 0) & (most >= 0)))
    draft = builder.finish(forced=stays & (lower == 1), clashing=clash)
    draft.offset = model.offset + float(model.costs @ constants)
    if not abs(draft.offset) <= MAX_COST:
        raise InputError(f"the objective's constant is beyond the limit of {MAX_COST:g}")
    return Translation(draft, np.flatnonzero(stays), constants)


def _misfit(model: Model, kind: Literal["row", "variable"], index: object, why: str) -> MisfitError:
    assert isinstance(index, int | np.integer)
    name = (model.row_names if kind == "row" else model.names)[int(index)]
    error = MisfitError(f"not a set partitioning model: {kind} {show(name)} {why}")
    error.kind, error.index = kind, int(index)
    return error


def _infinite(limits: Floats) -> Floats:
    return np.where(np.abs(limits) >= _INFINITE, np.copysign(np.inf, limits), limits)


def _nonzero_entries(model: Model, binding: Mask) -> _Entries:
    entries = _Entries(model.rows, model.columns, model.values)
    if not binding.all():
        entries = entries.where(binding[entries.rows])
    place = entries.columns.astype(np.int64) * len(binding) + entries.rows
    if not (place[1:] > place[:-1]).all():
        order = np.argsort(place, kind="stable")
        place = place[order]
        entries = _Entries(entries.rows[order], entries.columns[order], entries.values[order])
        if not (new := np.diff(place, prepend=-1) > 0).all():
            sums = np.add.reduceat(entries.values, np.flatnonzero(new))
            entries = _Entries(entries.rows[new], entries.columns[new], sums)
    return entries.where(entries.values != 0)


def _need_numbers(model: Model, entries: _Entries) -> None:
    if len(bad := np.flatnonzero(~(np.abs(model.costs) <= MAX_COST))):
        cost = exact_number(model.costs[bad[0]])
        raise _misfit(model, "variable", bad[0], f"costs {cost}, and the limit is {MAX_COST:g}")
    if len(bad := np.flatnonzero(np.isnan(model.lower) | np.isnan(model.upper))):
        raise _misfit(model, "variable", bad[0], "has a bound that is NaN")
    if len(bad := np.flatnonzero(np.isnan(model.row_lower) | np.isnan(model.row_upper))):
        raise _misfit(model, "row", bad[0], "has a limit that is NaN")
    if len(rows := entries.rows[~np.isfinite(entries.values)]):
        raise _misfit(model, "row", rows.min(), "has a coefficient that is not finite")


def _divided(lower: Floats, upper: Floats, scale: Floats) -> tuple[Floats, Floats]:
    return np.where(scale > 0, lower, upper) / scale, np.where(scale > 0, upper, lower) / scale


def _whole(lower: Floats, upper: Floats, scale: Floats | float = 1.0) -> tuple[Floats, Floats]:
    """Give the least and the greatest whole number between limits that were divided by `scale`."""

    def leeway(limit: Floats) -> Floats:
        relative = _RELATIVE_ROUNDING * np.minimum(np.abs(limit), _LARGEST_COUNT)
        return np.maximum(_ROUNDING / np.maximum(np.abs(scale), 1), relative)

    return np.ceil(lower - leeway(lower)), np.floor(upper + leeway(upper))


def _domains(
    model: Model, entries: _Entries, row_lower: Floats, row_upper: Floats
) -> tuple[Floats, Floats]:
    """Give each variable's bounds, tightened by rows of its own unless it is plainly binary."""
    lower, upper = _infinite(model.lower), _infinite(model.upper)
    plain = model.integer & (lower == 0) & (upper == 1)
    if plain.all():
        return lower, upper
    alone = np.bincount(entries.rows, minlength=len(row_lower)) == 1
    own = entries.where(alone[entries.rows] & ~plain[entries.columns])
    least, most = _divided(row_lower[own.rows], row_upper[own.rows], own.values)
    # An integer that its row holds to 0 or 1 is a set, as it would be if the row had more in it.
    held = model.integer[own.columns] & (lower[own.columns] == 0) & (most < 2 - _ROUNDING)
    np.maximum.at(lower, own.columns[~held], least[~held])
    np.minimum.at(upper, own.columns[~held], most[~held])
    least, most = _whole(lower, upper)
    meet = np.abs(upper - lower) <= 4 * np.spacing(np.abs(lower))  # apart only by that division
    upper = np.where(meet, lower, upper)
    return np.where(model.integer, least + 0.0, lower), np.where(model.integer, most, upper)


def _row_scales(model: Model, entries: _Entries) -> Floats:
    """Give the one coefficient of each row."""
    scale = np.ones(len(model.row_lower))
    if (entries.values == 1).all():
        return scale
    scale[entries.rows] = entries.values
    if len(unequal := entries.rows[entries.values != scale[entries.rows]]):
        row = entries.where(entries.rows == unequal.min())
        one, other = (
            f"{exact_number(row.values[k])} for {show(model.names[row.columns[k]])}"
            for k in (0, np.argmax(row.values != row.values[0]))
        )
        raise _misfit(model, "row", unequal.min(), f"has unequal coefficients: {one}, {other}")
    return scale


def _need_binary(
    model: Model, entries: _Entries, free: Mask, bounds: tuple[Floats, Floats], most: Floats
) -> None:
    lower, upper = bounds
    wide = free & (upper > 1)
    if wide.any():
        wide[entries.columns[(most <= 1)[entries.rows]]] = False
    if len(bad := np.flatnonzero(wide | (free & ((lower < 0) | (lower > 1))))):
        span = f"{exact_number(lower[bad[0]])} to {exact_number(upper[bad[0]])}"
        why = f"is an integer from {span}, and no row holds it to 0 or 1"
        raise _misfit(model, "variable", bad[0], why)


class _Builder:
    """Turns rows that count sets into items."""

    def __init__(
        self, model: Model, entries: _Entries, stays: Mask, least: Floats, most: Floats
    ) -> None:
        self.model, self.entries, self.stays = model, entries, stays
        self.least, self.most = least, most
        self.sizes = np.bincount(entries.rows, minlength=len(least))
        self.kept = np.ones(len(least), np.bool_)

    def drop(self, rows: Mask) -> None:
        self.kept &= ~rows

    def finish(self, forced: Mask, clashing: Mask) -> Draft:
        # A problem's limits cannot cross, so an item in no set stands in for each contradiction.
        crossed = self.kept & ((self.least > self.most) | (self.least > _LARGEST_COUNT))
        self.drop(crossed)
        min_sets, max_sets = self._take_count_limits()
        names, row_names = self.model.names, self.model.row_names
        extra = [f"{name} is fixed at 1" for name in _picked(names, forced)]
        extra += [f"{name} (a row that can never hold)" for name in _picked(row_names, crossed)]
        extra += [f"{name} (no value fits its bounds)" for name in _picked(names, clashing)]

        entries = self.entries.where(self.kept[self.entries.rows])
        members = entries.rows if self.kept.all() else (np.cumsum(self.kept) - 1)[entries.rows]
        ends = np.cumsum(np.bincount(entries.columns, minlength=len(forced)))
        if forced.any():
            own_items = self.kept.sum() + np.arange(forced.sum())
            members = np.insert(members, ends[forced], own_items)
            ends += np.cumsum(forced)
        most = np.concatenate([self.most[self.kept], np.ones(len(extra))])
        limited = most <= _LARGEST_COUNT
        return Draft(
            starts=np.concatenate([[0], ends[self.stays]]),
            members=members,
            costs=self.model.costs[self.stays],
            items=_distinct([*_picked(row_names, self.kept), *extra]),
            names=_picked(names, self.stays),
            lower=np.concatenate([self.least[self.kept], np.ones(len(extra))]).astype(np.int64),
            upper=np.where(limited, np.where(limited, most, 0).astype(np.int64), UNLIMITED),
            min_sets=min_sets,
            max_sets=max_sets,
            maximize=self.model.maximize,
        )

    def _take_count_limits(self) -> tuple[int, int | None]:
        """Turn rows over all of the sets into limits on their number."""
        least, most = 0.0, np.inf
        for row in np.flatnonzero(self.kept & (self.sizes == self.stays.sum())).tolist():
            # In a small problem, an ordinary item may happen to be in every set.
            ordinary = self.least[row] <= 1 and self.most[row] in (1, np.inf)
            if ordinary and not str(self.model.row_names[row]).startswith(COUNT_ROW):
                continue
            if max(least, self.least[row]) <= min(most, self.most[row]):
                least, most = max(least, self.least[row]), min(most, self.most[row])
                self.kept[row] = False
        return int(least), int(most) if most <= _LARGEST_COUNT else None


def _picked(labels: Sequence[Hashable], keep: Mask) -> Sequence[Hashable]:
    return labels if keep.all() else [labels[k] for k in np.flatnonzero(keep).tolist()]


def _distinct(labels: list[Hashable]) -> list[Hashable]:
    """Tell apart rows of one name, which an LP file may have, by their places."""
    if len(taken := set(labels)) == len(labels):
        return labels
    seen = set()
    for place, label in enumerate(labels):
        if label in seen:
            while labels[place] in taken:
                labels[place] = f"{labels[place]} #{place + 1}"
            taken.add(labels[place])
        seen.add(label)
    return labels
