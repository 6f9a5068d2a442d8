"""CPLEX LP, as PuLP, Pyomo, HiGHS, SCIP and Gurobi write it."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from ..._base.text import exact_number
from ..._linear.draft import Draft, group
from ..._linear.model import Model
from ..common.source import Source
from ..common.writing import ENCODED
from . import _lp
from .rows import spelled, to_draft, to_rows, unused

_START = re.compile(
    rb"(?:\s*+\\[^\n]*+)*+\s*+(?:min|max)(?:imi[sz]e|imum)?(?:[\s:\\]|$)", re.IGNORECASE
)
# Readers take a name for a keyword, or its start for a number, an exponent, "inf" or "nan".
_UNSAFE = re.compile(
    rf"[^A-Z0-9_.,()]|^(?=[0-9.]|e[0-9e]|inf|nan|(?:e|free|{'|'.join(_lp.SECTIONS)})$).",
    re.IGNORECASE | re.ASCII,
)
_LINE_WIDTH = 100  # readers limit the length of a line, some to 510


def looks_like(source: Source) -> bool:
    """Tell whether the file starts with the sense of an objective."""
    return _START.match(source.data) is not None


def read(source: Source) -> Draft:
    """Read the file. A row without a name is called R and its place, from 1."""
    parser = _lp.Parser(source.data)
    try:
        rows, columns, values = parser.parse()
    except ValueError as error:
        raise source.error(str(error), min(parser.line, source.last_line())) from None
    size = len(parser.columns)
    lower, upper, integer = np.zeros(size), np.full(size, np.inf), np.zeros(size, np.bool_)
    lower[list(parser.lower)] = list(parser.lower.values())
    upper[list(parser.upper)] = list(parser.upper.values())
    binary = np.array(parser.binary, np.intp)
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    integer[binary] = integer[parser.general] = True
    split = int(np.searchsorted(rows, 0))  # the objective comes first, as row -1
    model = Model(
        rows=rows[split:],
        columns=columns[split:],
        values=values[split:],
        row_lower=np.array([row[2] for row in parser.rows]),
        row_upper=np.array([row[3] for row in parser.rows]),
        row_names=[row[0] for row in parser.rows],
        costs=np.bincount(columns[:split], values[:split], size).astype(np.float64),
        lower=lower,
        upper=upper,
        integer=integer,
        names=list(parser.columns),
        offset=parser.offset,
        maximize=parser.maximize,
    )
    return to_draft(source, model, [row[1] for row in parser.rows], parser.column_lines)


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of the file. An item or limit with two different ends takes two rows."""
    model = to_rows(draft, "lp", _UNSAFE)
    objective, names = model.objective, model.names
    if model.encoded:
        yield f"\\ {ENCODED}\n"
    yield "Maximize\n" if draft.maximize else "Minimize\n"
    # Every variable is in the objective, even at no cost, since that fixes their order.
    costs = zip(draft.costs.tolist(), names, strict=True)
    terms = [f"{_signed(cost)} {name}" for cost, name in costs]
    yield from _wrapped([f"{objective}:", *terms, *([_signed(draft.offset)] * bool(draft.offset))])

    yield "Subject To\n"
    starts, order = group(model.entry_rows, np.arange(len(model.entry_rows)), len(model.rows))
    terms, taken = [f"+ {name}" for name in names], {objective, *(row.name for row in model.rows)}
    for place, (name, lower, upper) in enumerate(model.rows):
        part = order[starts[place] : starts[place + 1]]
        pairs = zip(model.entry_sets[part].tolist(), model.entry_values[part].tolist(), strict=True)
        held = [terms[j] if value == 1 else f"{_signed(value)} {names[j]}" for j, value in pairs]
        held = held or [f"0 {name}" for name in names[:1]]
        if lower == upper:
            yield from _wrapped([f"{name}:", *held, f"= {spelled(lower)}"])
            continue
        if lower != -np.inf or upper == np.inf:
            yield from _wrapped([f"{name}:", *held, f">= {spelled(lower)}"])
        if upper != np.inf:
            label = name if lower == -np.inf else unused(f"{name}_upper", taken)
            yield from _wrapped([f"{label}:", *held, f"<= {spelled(upper)}"])
    yield from _variables(draft, names)
    yield "End\n"


def _variables(draft: Draft, names: list[str]) -> Iterator[str]:
    least, most, divisible = draft.uses()
    binary = (least == 0) & (most == 1) & ~divisible
    if len(bounded := np.flatnonzero(~binary & ((least != 0) | (most != np.inf)))):
        yield "Bounds\n"
    for j in bounded.tolist():
        upper = "+inf" if most[j] == np.inf else exact_number(most[j])
        yield f" {exact_number(least[j])} <= {names[j]} <= {upper}\n"
    if (general := ~binary & ~divisible).any():
        yield "Generals\n"
        yield from _wrapped(itertools.compress(names, general.tolist()))
    if binary.any() or not names:
        yield "Binaries\n"
        yield from _wrapped(itertools.compress(names, binary.tolist()))


def _signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {exact_number(abs(value))}"


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    line = ""
    for word in words:
        if line and len(line) + len(word) >= _LINE_WIDTH:
            yield line + "\n"
            line = ""
        line += " " + word
    if line:
        yield line + "\n"
