"""The one translation from a linear model to a problem, for files, `milp` and modelling layers.

Each variable becomes a set. A row with one coefficient throughout becomes an item where that is
exact, and any other a limit. The problem has exactly the model's solutions and objective. Nothing
is complemented or substituted here: the core does that, unseen.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._base.limits import Table
from . import binary
from .counting import (
    LARGEST_COUNT,
    as_upper,
    contradictions,
    distinct,
    divided,
    picked,
    row_scales,
    take_count_limits,
    whole,
)
from .draft import Draft, Floats, Integers
from .model import Checked, Entries, Mask, Model, checked


@dataclass
class Translation:
    """A model as a problem, and the way back."""

    draft: Draft
    variables: Integers  # the variable behind each set
    constants: Floats  # each variable's value if its set is not chosen, or it has none

    def values(self, selected: Integers | None, uses: Floats | None) -> Floats | None:
        """Give the value of every variable in a solution, if there is one."""
        if selected is None or uses is None:
            return None
        values = self.constants.copy()
        values[self.variables[selected]] = uses
        return values


@dataclass
class Literal(Translation):
    """A translation in which set j is variable j, which also has the way back for duals."""

    items: Mask  # the rows that are items
    limits: Mask  # and those that are limits
    scale: Floats  # by which each item's row was divided
    raised: Mask  # the items whose lower end of 0 is not the row's, but follows from the bounds

    def row_duals(self, duals: Floats, limit_duals: Floats) -> Floats:
        """Give each row's dual, from those of a relaxation of a model without integers."""
        rows = np.zeros(len(self.items))
        rows[self.items], rows[self.limits] = duals[: self.items.sum()], limit_duals
        # A price on an end that the row does not have belongs to its variables' lower bounds.
        rows[self.raised & ((rows < 0) if self.draft.maximize else (rows > 0))] = 0
        return np.where(self.items, rows / self.scale, rows) + 0.0


@np.errstate(all="ignore")  # infinite ends take part in the sums, and NaN is looked for
def translate(model: Model) -> Translation:
    """Translate a model, or raise a MisfitError that names a bad number's row or variable."""
    tidy = checked(model)
    fitted = binary.translate(tidy)
    return _literal(tidy) if fitted is None else Translation(*fitted)


@np.errstate(all="ignore")
def translate_literally(model: Model) -> Literal:
    """The same, but keeping every variable and row even where some are only constants."""
    return _literal(checked(model))


def _literal(tidy: Checked) -> Literal:
    model, entries = tidy.model, tidy.entries
    num_sets, num_rows = len(model.costs), len(tidy.binding)
    lower, upper, clashing = _bounds(tidy)
    crossed = _are_crossed(tidy.row_lower, tidy.row_upper)
    scale, even = row_scales(entries, num_rows)
    least, most = _counts(tidy, scale)
    signed = _rows_holding(entries, lower < 0, num_rows)
    raised = (least < 0) & ~signed
    least = np.where(raised, 0, least)
    items = tidy.binding & ~crossed & even & (least >= 0) & (least <= most)
    items &= _is_count(least) & (_is_count(most) | (most == np.inf))
    limits = tidy.binding & ~crossed & ~items

    min_sets, max_sets = 0, None
    if model.integer.any():  # otherwise duals are wanted, and each row keeps its own
        # A min_sets of 0 is no limit, so it cannot stand for a row that keeps a sum from below 0.
        full = (np.bincount(entries.rows, minlength=num_rows) == num_sets) & ~(
            signed & (least == 0)
        )
        min_sets, max_sets = take_count_limits(items, full, (least, most), model.row_names)
    extra = contradictions(model.row_names, crossed, model.names, clashing)
    starts, members, _ = _columns(entries, items, num_sets)
    draft = Draft(
        starts,
        members,
        model.costs,
        items=distinct([*picked(model.row_names, items), *extra]),
        names=model.names,
        lower=np.concatenate([least[items], np.ones(len(extra))]).astype(np.int64),
        upper=as_upper(np.concatenate([most[items], np.ones(len(extra))])),
        min_sets=min_sets,
        max_sets=max_sets,
        maximize=model.maximize,
        offset=model.offset,
        min_uses=lower,
        max_uses=upper,
        divisible=~model.integer,
    )
    if limits.any():
        names = distinct(list(picked(model.row_names, limits)))
        ends = tidy.row_lower[limits], tidy.row_upper[limits]
        draft.limits = Table(names, *_columns(entries, limits, num_sets), *ends)
    variables, zeros = np.arange(num_sets), np.zeros(num_sets)
    return Literal(draft, variables, zeros, items, limits, scale, items & raised)


def _are_crossed(lower: Floats, upper: Floats) -> Mask:
    crossed: Mask = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    return crossed


def _bounds(tidy: Checked) -> tuple[Floats, Floats, Mask]:
    """Give each variable's range, and those that have no value, whose range is then 0 to 0."""
    least, most = whole(tidy.lower, tidy.upper)
    lower = np.where(tidy.model.integer & (np.abs(least) < LARGEST_COUNT), least, tidy.lower)
    upper = np.where(tidy.model.integer & (np.abs(most) < LARGEST_COUNT), most, tidy.upper)
    clashing = _are_crossed(lower, upper)
    return np.where(clashing, 0, lower) + 0.0, np.where(clashing, 0, upper) + 0.0, clashing


def _counts(tidy: Checked, scale: Floats) -> tuple[Floats, Floats]:
    """Give each row's ends in units of its scale, rounded inwards where its variables are whole."""
    exact = divided(tidy.row_lower, tidy.row_upper, scale)
    least, most = whole(*exact, scale)
    continuous = _rows_holding(tidy.entries, ~tidy.model.integer, len(scale))
    return np.where(continuous, exact[0], least), np.where(continuous, exact[1], most)


def _is_count(ends: Floats) -> Mask:
    counts: Mask = (ends == np.floor(ends)) & (ends <= LARGEST_COUNT)
    return counts


def _rows_holding(entries: Entries, variables: Mask, num_rows: int) -> Mask:
    rows = np.zeros(num_rows, np.bool_)
    if variables.any():
        rows[entries.rows[variables[entries.columns]]] = True
    return rows


def _columns(entries: Entries, rows: Mask, num_sets: int) -> tuple[Integers, Integers, Floats]:
    """Give some rows, numbered afresh, in compressed columns."""
    if not rows.all():
        entries = entries.where(rows[entries.rows])
    starts = np.concatenate([[0], np.cumsum(np.bincount(entries.columns, minlength=num_sets))])
    return starts, (np.cumsum(rows, dtype=np.int32) - 1)[entries.rows], entries.values
