"""What MPS and LP files have in common."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..._base.errors import InputError, show
from ..._base.text import exact_number
from ..._linear.counting import COUNT_ROW
from ..._linear.draft import UNLIMITED, Draft, Floats, Integers
from ..._linear.model import INFINITE, MisfitError, Model
from ..._linear.translation import translate
from ..common.source import Source
from ..common.writing import cannot_hold, decoded, encoded, is_encoded

_LONGEST_NAME = 255  # what CPLEX, Gurobi and GLPK accept


def to_draft(
    source: Source, model: Model, row_lines: Sequence[int], column_lines: Sequence[int]
) -> Draft:
    """Translate a file's model, given the line on which each row and column first appears."""
    if is_encoded(source):
        model.names = decoded(model.names, source)
        model.row_names = decoded(model.row_names, source)
    try:
        return translate(model).draft
    except MisfitError as error:
        lines = row_lines if error.kind == "row" else column_lines
        raise source.error(str(error), lines[error.index]) from None
    except InputError as error:
        raise source.error(str(error)) from None


class Row(NamedTuple):
    """An item, the number of sets or a limit. An end that need not be written is infinite."""

    name: str
    lower: float
    upper: float


class Rows(NamedTuple):
    """A problem that is to be written as a model. Its entries are in the order of the sets."""

    objective: str
    names: list[str]
    rows: list[Row]
    encoded: bool
    entry_sets: Integers
    entry_rows: Integers
    entry_values: Floats


def to_rows(draft: Draft, format: str, unsafe: re.Pattern[str]) -> Rows:
    """Name the rows and columns, percent-encoding what `unsafe` matches."""
    limits = draft.limits
    names, names_changed = encoded(draft.names, "x", unsafe, format)
    item_names, items_changed = encoded(draft.items, "r", unsafe, format)
    limit_names, limits_changed = encoded(limits.names if limits else (), "r", unsafe, format)
    for name in names + item_names + limit_names:
        if len(name.encode()) > _LONGEST_NAME:
            raise cannot_hold(format, f"a name as long as {show(name)}")
    least, most, _ = draft.uses()
    _need_modest(least, most, draft.names, "set", format)

    sets = np.arange(len(names))
    owners = np.repeat(sets, np.diff(draft.starts))
    signed = np.bincount(draft.members[least[owners] < 0], minlength=len(item_names)) > 0
    ends = draft.lower.tolist(), draft.upper.tolist()
    rows = list(map(_counting_row, item_names, *ends, signed.tolist()))
    blocks = [(owners, draft.members, np.ones(len(owners)))]
    taken_by_rows = set(item_names)
    if limits:
        _need_modest(limits.lower, limits.upper, limits.names, "limit", format)
        owners = np.repeat(sets, np.diff(limits.starts))
        blocks.append((owners, limits.rows + len(rows), limits.weights))
        distinct = (unused(name, taken_by_rows) for name in limit_names)
        rows += map(Row, distinct, limits.lower.tolist(), limits.upper.tolist())
    taken = {*taken_by_rows, *names}
    if draft.min_sets or draft.max_sets is not None:
        blocks.append((sets, np.full(len(sets), len(rows)), np.ones(len(sets))))
        upper = UNLIMITED if draft.max_sets is None else draft.max_sets
        row = _counting_row(unused(COUNT_ROW, taken), draft.min_sets, upper, False)
        # A min_sets of 0 is no limit, so the count may fall below it where uses can be negative.
        is_open = draft.min_sets == 0 and (least < 0).any()
        rows.append(row._replace(lower=-math.inf) if is_open else row)
    entries = [np.concatenate(part) for part in zip(*blocks, strict=True)]
    order = np.argsort(entries[0], kind="stable")
    changed = names_changed or items_changed or limits_changed
    return Rows(unused("cost", taken), names, rows, changed, *(part[order] for part in entries))


def _counting_row(name: str, lower: int, upper: int, signed: bool) -> Row:
    """A lower end of 0 goes without saying, unless the row is `signed` or would have no other."""
    if upper == UNLIMITED:
        return Row(name, lower, math.inf)
    return Row(name, lower if lower or signed or not upper else -math.inf, upper)


def _need_modest(
    lower: Floats, upper: Floats, names: Sequence[Hashable], noun: str, format: str
) -> None:
    for ends in (lower, upper):
        if len(huge := np.flatnonzero(np.isfinite(ends) & (np.abs(ends) >= INFINITE))):
            end = f"the end {ends[huge[0]]:g} of {noun} {show(names[huge[0]])}"
            raise cannot_hold(format, f"{end}, which it would read as infinite")


def spelled(number: float) -> str:
    """Give a number in full. Infinity is 1e30, which all readers take."""
    if isinstance(number, int):
        return str(number)
    return exact_number(math.copysign(1e30, number) if math.isinf(number) else number)


def unused(name: str, taken: set[str]) -> str:
    """Give a name like `name` that is not taken, and take it."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name
