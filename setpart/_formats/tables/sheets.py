"""Chooses the sheet of a workbook that holds the sets, and accounts for the others."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.errors import show
from ..common.source import FileError, Source
from . import headers
from .account import Account, NoSetsError, Request, Understood
from .frame import Frame, framed
from .grid import Table
from .numbers import NumberColumn
from .table import UNIT_COSTS, Plan

_CHOOSE = "choose with sheet= (--sheet)"


@dataclass
class _Attempt:
    title: str
    outcome: Understood | FileError
    score: int  # of its header, up to the 2 that leaves no doubt
    several: bool  # a set has several items, as none has in a list of customers
    priced: bool

    def weight(self) -> tuple[bool, bool, int]:
        return not isinstance(self.outcome, NoSetsError), self.several, self.score


def read(
    source: Source, sheets: dict[str, Table], hidden: list[str], request: Request
) -> Understood:
    """Read the sheet that was asked for, or else the only one that could be meant."""
    titles = list(sheets) if request.sheet is None else [request.sheet]
    attempts = [_attempt(title, sheets[title], request) for title in titles]
    best, *others = sorted(attempts, key=_Attempt.weight, reverse=True)
    for other in others:
        if isinstance(other.outcome, NoSetsError):
            continue
        if other.weight() == best.weight() or (other.priced and other.score > best.score):
            both = " and ".join(
                show(title) for title in titles if title in (best.title, other.title)
            )
            raise source.error(f"sheets {both} both hold sets; {_CHOOSE}")
    # A fault in the likeliest sheet is reported, and never a reason to solve a lesser one.
    if isinstance(found := best.outcome, FileError):
        raise found
    rest = {title: table for title, table in sheets.items() if title != best.title}
    tables = [other.title for other in others if _is_table(sheets[other.title])]
    if tables and not best.several:
        message = (
            f"each set of sheet {show(best.title)} would have one item, so the sets may be on"
            f" sheet {show(tables[0])}; {_CHOOSE}"
        )
        if not best.priced:
            raise source.error(message)
        found.account.doubt(source.error(message))
    if not best.priced and "cost" not in request.columns:
        rest.pop(_join_costs(found, rest), None)
    found.account.used[0] = f"sheet {show(best.title)} as {found.account.used[0]}"
    found.account.left_out += [f"sheet {show(title)}" for title in rest]
    found.account.left_out += [f"hidden sheet {show(title)}" for title in hidden]
    return found


def _attempt(title: str, table: Table, request: Request) -> _Attempt:
    rows, named = table.rows, request.columns
    score = min(headers.score(rows[headers.find_header(rows, named)], named), 2) if rows else 0
    several, priced = score == 2, False
    try:
        plan = Plan(table, request)
        several, priced = several and not plan.reading.single, plan.reading.cost is not None
        found = plan.read()
    except FileError as error:
        return _Attempt(title, error, score, several, priced)
    several = bool((np.diff(found.draft.starts) > 1).any())
    return _Attempt(title, found, 2 if priced else score, several, priced)


def _is_table(table: Table) -> bool:
    return sum(sum(map(bool, row)) > 1 for row in table.rows[: headers.SEARCHED_ROWS]) > 2


def _join_costs(found: Understood, rest: dict[str, Table]) -> str:
    """Take the costs from the sheet that has them by the sets' names, and give its title."""
    names = list(found.draft.names)
    offers = []
    for title, table in rest.items():
        frame = framed(table, {}, Account())
        columns = range(len(frame.header))
        keys = [k for k in columns if 2 * len(frame.different(k).intersection(names)) > len(names)]
        numbers = [k for k in columns if k not in keys and frame.mostly_numbers(k)]
        costs = [k for k in numbers if (headers.role_of(frame.header[k]) or ("",))[0] == "cost"]
        if keys and numbers:
            offers.append((title, frame, keys[0], costs or numbers, len(costs) == 1))
        elif costs:
            message = f"each set was given a cost of 1, and {frame.title(costs[0])} was left out"
            found.account.doubt(frame.error(message, 0, costs[0]))
    if not offers:
        return ""
    title, frame, key, columns_offered, sure = offers[0]
    column = columns_offered[0]
    if len(offers) > 1 or not sure or headers.is_rate_or_load(frame.header[column]):
        raise frame.error(
            f"the sets have no costs on their own sheet; if {frame.title(column)} is the cost, put"
            f" it beside them, or for a cost of 1 each, use {headers.advice('cost', '')}",
            0,
            column,
        )
    rows = _rows_of(frame, key, list(map(str, names)))
    found.draft.costs = np.array(NumberColumn(frame.table, column, rows, "cost").read(iter(())))
    used = found.account.used
    used[used.index(UNIT_COSTS)] = f"costs from {frame.title(column)} of sheet {show(title)}"
    return title


def _rows_of(frame: Frame, key: int, names: list[str]) -> list[int]:
    rows: dict[str, int] = dict.fromkeys(names, 0)
    for row, name in enumerate(frame.labels(key), 1):
        if rows.get(name):
            raise frame.error(f"set {show(name)} has a second cost", row, key)
        if name in rows:
            rows[name] = row
    for name, row in rows.items():
        if not row:
            raise frame.error(f"set {show(name)} has no cost here", 0, key)
    return list(rows.values())
