"""Writes MPS. It is in the fixed form as long as names and numbers fit that."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base.text import exact_number
from ..._linear.draft import Draft
from ..common.writing import ENCODED
from .rows import Row, Rows, spelled, to_rows, unused

_UNSAFE = re.compile(
    r"[\s%'\"]|^[*$]|^(?=(?:NAME|OBJSENSE?|OBJNAME|ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA|SOS"
    r"|[QC]SECTION|QC?MATRIX|QUADOBJ)$).",
    re.IGNORECASE,
)


class _Line(NamedTuple):
    """A row as MPS states it."""

    name: str
    kind: str
    side: float
    width: float | None = None


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of the file."""
    model = to_rows(draft, "mps", _UNSAFE)
    # Some readers tell a vector's name by its not being a row's.
    taken = {*model.names, *(row.name for row in model.rows)}
    stated = [_stated(row, taken) for row in model.rows]
    lines = list(itertools.chain.from_iterable(stated))
    sides, ranges, bounds = (_padded(unused(name, taken)) for name in ("RHS1", "RNG1", "BND1"))
    if model.encoded:
        yield f"* {ENCODED}\n"
    yield "NAME          setpart\n"
    if draft.maximize:
        yield "OBJSENSE\n    MAX\n"
    yield f"ROWS\n N  {model.objective}\n"
    yield from (f" {line.kind}  {line.name}\n" for line in lines)
    yield "COLUMNS\n"
    yield from _columns(draft, model, [[_padded(line.name) for line in row] for row in stated])
    yield "RHS\n"
    if draft.offset:
        yield f"    {sides}  {_padded(model.objective)}  {exact_number(-draft.offset)}\n"
    yield from (f"    {sides}  {_padded(line.name)}  {spelled(line.side)}\n" for line in lines)
    if ranged := [(line.name, line.width) for line in lines if line.width is not None]:
        yield "RANGES\n"
        yield from (f"    {ranges}  {_padded(name)}  {spelled(width)}\n" for name, width in ranged)
    yield "BOUNDS\n"
    for name, *uses in zip(model.names, *(part.tolist() for part in draft.uses()), strict=True):
        for kind, value in _bounds(*uses):
            rest = name if value is None else f"{_padded(name)}  {exact_number(value)}"
            yield f" {kind} {bounds}  {rest}\n"
    yield "ENDATA\n"


def _padded(name: str) -> str:
    """Fill a field of the fixed form, whose readers count bytes."""
    return name + " " * (8 - len(name.encode()))


def _stated(row: Row, taken: set[str]) -> list[_Line]:
    """Give a row as one line or, where a range would round one of its ends, as two."""
    name, lower, upper = row
    if lower == upper:
        return [_Line(name, "E", lower)]
    if upper == math.inf:
        return [_Line(name, "G", lower)]
    if lower == -math.inf:
        return [_Line(name, "L", upper)]
    width = upper - lower
    if upper - width == lower:
        return [_Line(name, "L", upper, width)]
    if lower + width == upper:
        return [_Line(name, "G", lower, width)]
    return [_Line(name, "G", lower), _Line(unused(f"{name}_upper", taken), "L", upper)]


def _columns(draft: Draft, model: Rows, fields: list[list[str]]) -> Iterator[str]:
    """`fields` has the padded name of each line that states a row."""
    ones = np.array([f"{names[0]}  1\n" for names in fields], object)
    entries = ones[model.entry_rows].tolist()
    doubled = np.array([len(names) > 1 for names in fields], np.bool_)
    for k in np.flatnonzero((model.entry_values != 1) | doubled[model.entry_rows]).tolist():
        value = exact_number(model.entry_values[k])
        between = f"    {_padded(model.names[model.entry_sets[k]])}  "
        entries[k] = between.join(f"{name}  {value}\n" for name in fields[model.entry_rows[k]])

    starts = np.searchsorted(model.entry_sets, np.arange(len(model.names) + 1)).tolist()
    costs, objective = draft.costs.tolist(), _padded(model.objective)
    for divisible, run in itertools.groupby(
        range(len(costs)), draft.uses()[2].tolist().__getitem__
    ):
        if not divisible:
            yield "    MARKER    'MARKER'                 'INTORG'\n"
        for j in run:
            start, cost = f"    {_padded(model.names[j])}  ", exact_number(costs[j])
            yield start + start.join(
                [f"{objective}  {cost}\n", *entries[starts[j] : starts[j + 1]]]
            )
        if not divisible:
            yield "    MARKER    'MARKER'                 'INTEND'\n"


def _bounds(least: float, most: float, divisible: bool) -> list[tuple[str, float | None]]:
    """State both ends of any range but the usual ones, as readers differ over their defaults."""
    if (least, most, divisible) == (0, 1, False):
        return [("BV", None)]
    if (least, most, divisible) == (0, math.inf, True):
        return []
    if least == most:
        return [("FX", least)]
    if (least, most) == (-math.inf, math.inf):
        return [("FR", None)]
    lower = ("MI", None) if least == -math.inf else ("LO", least)
    return [lower, ("PL", None) if most == math.inf else ("UP", most)]
