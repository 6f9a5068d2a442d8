"""The translation of a model that needs no limits, and no use of a set but 0 or 1.

Fixed variables become constants, and a variable that is fixed at 1 gets an item of its own.
Solution files give sets by position, so what this makes of a model must stay the same for good.
"""

from __future__ import annotations

import numpy as np

from .._base.errors import InputError
from .counting import (
    LARGEST_COUNT,
    ROUNDING,
    as_upper,
    contradictions,
    distinct,
    divided,
    picked,
    row_scales,
    take_count_limits,
    whole,
)
from .draft import MAX_COST, Draft, Floats, Integers
from .model import Checked, Entries, Mask, Model


def translate(tidy: Checked) -> tuple[Draft, Integers, Floats] | None:
    """Give the draft, each set's variable and the other variables' values, if the model fits."""
    model, entries = tidy.model, tidy.entries
    lower, upper = _domains(tidy)
    free, clash = lower < upper, (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    if (free & ~model.integer).any():
        return None
    scale, even = row_scales(entries.where(free[entries.columns]), len(tidy.binding))
    if not even.all():
        return None

    # An integer fixed at 1 stays a set if it can, so that the solution lists it.
    stays = free | (model.integer & (lower == 1) & ~clash)
    if not free.all():
        unlike = (entries.values != scale[entries.rows]) & ~free[entries.columns]
        stays[entries.columns[unlike]] = False
    constants = np.where(stays | clash, 0.0, lower)
    gone = entries.where(~stays[entries.columns])
    entries = entries.where(stays[entries.columns])
    shift = np.bincount(gone.rows, gone.values * constants[gone.columns], len(scale))
    least, most = whole(*divided(tidy.row_lower - shift, tidy.row_upper - shift, scale), scale)
    if not _are_binary(entries, free, (lower, upper), most):
        return None

    builder = _Builder(model, entries, stays, np.maximum(least, 0), most)
    # A row that held only constants, and that they satisfy, has done its work.
    spent = (np.bincount(gone.rows, minlength=len(scale)) > 0) & (builder.sizes == 0)
    builder.drop(~tidy.binding | (spent & (least <= 0) & (most >= 0)))
    draft = builder.finish(forced=stays & (lower == 1), clashing=clash)
    draft.offset = model.offset + float(model.costs @ constants)
    if not abs(draft.offset) <= MAX_COST:
        raise InputError(f"the objective's constant is beyond the limit of {MAX_COST:g}")
    return draft, np.flatnonzero(stays), constants


def _domains(tidy: Checked) -> tuple[Floats, Floats]:
    """Give each variable's bounds, tightened by rows of its own unless it is plainly binary."""
    model, entries, row_lower, row_upper = tidy.model, tidy.entries, tidy.row_lower, tidy.row_upper
    lower, upper = tidy.lower.copy(), tidy.upper.copy()
    plain = model.integer & (lower == 0) & (upper == 1)
    if plain.all():
        return lower, upper
    alone = np.bincount(entries.rows, minlength=len(row_lower)) == 1
    own = entries.where(alone[entries.rows] & ~plain[entries.columns])
    least, most = divided(row_lower[own.rows], row_upper[own.rows], own.values)
    # An integer that its row holds to 0 or 1 is a set, as it would be if the row had more in it.
    held = model.integer[own.columns] & (lower[own.columns] == 0) & (most < 2 - ROUNDING)
    np.maximum.at(lower, own.columns[~held], least[~held])
    np.minimum.at(upper, own.columns[~held], most[~held])
    least, most = whole(lower, upper)
    meet = np.abs(upper - lower) <= 4 * np.spacing(np.abs(lower))  # apart only by that division
    upper = np.where(meet, lower, upper)
    return np.where(model.integer, least + 0.0, lower), np.where(model.integer, most, upper)


def _are_binary(entries: Entries, free: Mask, bounds: tuple[Floats, Floats], most: Floats) -> bool:
    """Tell whether its bounds, or a row, hold each free integer to 0 or 1."""
    lower, upper = bounds
    wide = free & (upper > 1)
    if wide.any():
        wide[entries.columns[(most <= 1)[entries.rows]]] = False
    return not (wide | (free & ((lower < 0) | (lower > 1)))).any()


class _Builder:
    """Turns rows that count sets into items."""

    def __init__(
        self, model: Model, entries: Entries, stays: Mask, least: Floats, most: Floats
    ) -> None:
        self.model, self.entries, self.stays = model, entries, stays
        self.least, self.most = least, most
        self.sizes = np.bincount(entries.rows, minlength=len(least))
        self.kept = np.ones(len(least), np.bool_)

    def drop(self, rows: Mask) -> None:
        self.kept &= ~rows

    def finish(self, forced: Mask, clashing: Mask) -> Draft:
        crossed = self.kept & ((self.least > self.most) | (self.least > LARGEST_COUNT))
        self.drop(crossed)
        names, row_names = self.model.names, self.model.row_names
        full = self.sizes == self.stays.sum()
        min_sets, max_sets = take_count_limits(self.kept, full, (self.least, self.most), row_names)
        extra = [f"{name} is fixed at 1" for name in picked(names, forced)]
        extra += contradictions(row_names, crossed, names, clashing)

        entries = self.entries.where(self.kept[self.entries.rows])
        members = entries.rows if self.kept.all() else (np.cumsum(self.kept) - 1)[entries.rows]
        ends = np.cumsum(np.bincount(entries.columns, minlength=len(forced)))
        if forced.any():
            own_items = self.kept.sum() + np.arange(forced.sum())
            members = np.insert(members, ends[forced], own_items)
            ends += np.cumsum(forced)
        return Draft(
            starts=np.concatenate([[0], ends[self.stays]]),
            members=members,
            costs=self.model.costs[self.stays],
            items=distinct([*picked(row_names, self.kept), *extra]),
            names=picked(names, self.stays),
            lower=np.concatenate([self.least[self.kept], np.ones(len(extra))]).astype(np.int64),
            upper=as_upper(np.concatenate([self.most[self.kept], np.ones(len(extra))])),
            min_sets=min_sets,
            max_sets=max_sets,
            maximize=self.model.maximize,
        )
