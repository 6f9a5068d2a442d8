"""A linear model as arrays, as MPS, LP, `milp` and the modelling layers give it, and its checks."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, show
from .._base.text import exact_number
from .draft import MAX_COST, Floats, Integers

Mask = NDArray[np.bool_]

INFINITE = 1e20  # as HiGHS and SCIP have it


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
    """A row or variable that holds a number that cannot be worked with."""

    kind: Literal["row", "variable"]
    index: int
    why: str


@dataclass
class Entries:
    """Nonzero entries, ordered by column."""

    rows: Integers
    columns: Integers
    values: Floats

    def where(self, keep: Mask) -> Entries:
        if keep.all():
            return self
        return Entries(self.rows[keep], self.columns[keep], self.values[keep])


@dataclass
class Checked:
    """A model whose numbers are sound, with true infinities and no entries in rows without ends."""

    model: Model
    entries: Entries
    row_lower: Floats
    row_upper: Floats
    binding: Mask  # the rows that have an end
    lower: Floats
    upper: Floats


def checked(model: Model) -> Checked:
    """Tidy a model, or raise a MisfitError that names a bad number's row or variable."""
    row_lower, row_upper = _infinite(model.row_lower), _infinite(model.row_upper)
    binding = (row_lower != -np.inf) | (row_upper != np.inf)
    entries = _nonzero_entries(model, binding)
    _need_numbers(model, entries)
    lower, upper = _infinite(model.lower), _infinite(model.upper)
    return Checked(model, entries, row_lower, row_upper, binding, lower, upper)


def _misfit(model: Model, kind: Literal["row", "variable"], index: object, why: str) -> MisfitError:
    assert isinstance(index, int | np.integer)
    name = (model.row_names if kind == "row" else model.names)[int(index)]
    error = MisfitError(f"{kind} {show(name)} {why}")
    error.kind, error.index, error.why = kind, int(index), why
    return error


def _infinite(limits: Floats) -> Floats:
    return np.where(np.abs(limits) >= INFINITE, np.copysign(np.inf, limits), limits)


def _nonzero_entries(model: Model, binding: Mask) -> Entries:
    entries = Entries(model.rows, model.columns, model.values)
    if not binding.all():
        entries = entries.where(binding[entries.rows])
    place = entries.columns.astype(np.int64) * len(binding) + entries.rows
    if not (place[1:] > place[:-1]).all():
        order = np.argsort(place, kind="stable")
        place = place[order]
        entries = Entries(entries.rows[order], entries.columns[order], entries.values[order])
        if not (new := np.diff(place, prepend=-1) > 0).all():
            sums = np.add.reduceat(entries.values, np.flatnonzero(new))
            entries = Entries(entries.rows[new], entries.columns[new], sums)
    return entries.where(entries.values != 0)


def _need_numbers(model: Model, entries: Entries) -> None:
    if len(bad := np.flatnonzero(~(np.abs(model.costs) <= MAX_COST))):
        cost = exact_number(model.costs[bad[0]])
        raise _misfit(model, "variable", bad[0], f"costs {cost}, and the limit is {MAX_COST:g}")
    if len(bad := np.flatnonzero(np.isnan(model.lower) | np.isnan(model.upper))):
        raise _misfit(model, "variable", bad[0], "has a bound that is NaN")
    if len(bad := np.flatnonzero(np.isnan(model.row_lower) | np.isnan(model.row_upper))):
        raise _misfit(model, "row", bad[0], "has a limit that is NaN")
    if len(rows := entries.rows[~np.isfinite(entries.values)]):
        raise _misfit(model, "row", rows.min(), "has a coefficient that is not finite")
    if len(rows := entries.rows[np.abs(entries.values) > MAX_COST]):
        raise _misfit(model, "row", rows.min(), f"has a coefficient beyond {MAX_COST:g}")
