"""Looks over a finished reading for what no one would mean, and accounts for unused columns."""

from __future__ import annotations

import re

import numpy as np

from ..._base.errors import show
from ..._linear.draft import Floats
from . import amounts, evidence, headers, marks, words
from .account import Account
from .frame import Frame
from .grid import cell_at
from .headers import LOOSE, Columns, advice
from .layouts import Sets
from .readings import Reading

_LARGEST_COUNT = 99
_MOST_SUSPECTS = 20  # each takes a pass over the costs


def spare_columns(frame: Frame, reading: Reading, sets: Sets) -> list[int]:
    """Give the columns that hold something and have no role."""
    used = reading.taken() | sets.used
    return [
        k
        for k in range(frame.width)
        if k not in used and (cell_at(frame.header, k) or frame.different(k))
    ]


def check_widths(frame: Frame, reading: Reading) -> None:
    """Refuse cells under no header that touch the table, as an unquoted delimiter leaves them."""
    width = max(k + 1 for k, cell in enumerate(frame.header) if cell)
    if reading.layout != "matrix":
        width = max(width, reading.items[-1] + 1)
    delimiter = frame.table.delimiter
    if width >= frame.width or not frame.different(width):
        return
    # A spreadsheet pads the header to the widest row, so there the cell was typed where it is.
    typed = not delimiter or len(frame.header) > width
    if typed and width - 1 not in reading.items:
        return
    row = frame.first_row(width)
    hint = f"; a cell that holds {delimiter} needs quotes" if delimiter in (",", ";", "|") else ""
    raise frame.error(f"{show(str(frame.rows[row][width]))} has no header{hint}", row, width)


def refuse_unused_numbers(frame: Frame, reading: Reading, sets: Sets, spare: list[int]) -> None:
    """Before each cost is taken to be 1, make sure that no column was meant as the costs."""
    for column in spare:
        header = cell_at(frame.header, column)
        if (
            column < frame.first_headed
            or column in reading.explained
            or not frame.mostly_numbers(column)
        ):
            continue
        if reading.layout == "lists" and evidence.measures(frame, column, reading.items[0]):
            continue
        if reading.layout == "pairs" and evidence.counts_up(frame, column, reading.name):
            continue
        how = f"use {advice('cost', header)}" if header else "head it so"
        raise frame.error(
            f"no column is headed cost; if {frame.title(column)} is the cost, {how}, or for a"
            f" cost of 1 each, {advice('cost', '')}",
            0,
            column,
        )


def account_for(frame: Frame, reading: Reading, spare: list[int], account: Account) -> None:
    """Name each column that is left out."""
    for column in spare:
        why = f", which {reading.explained[column]}" if column in reading.explained else ""
        noun = "column " if cell_at(frame.header, column) and frame.table.across is None else ""
        account.left_out.append(f"{noun}{frame.title(column)}{why}")


def review(
    frame: Frame, reading: Reading, sets: Sets, spare: list[int], account: Account, named: Columns
) -> None:
    """Warn of a reading that is possible, but absurd."""
    sizes = np.diff(sets.starts)
    column = min(sets.used)
    chosen = bool(named.get("items") or named.get("item"))
    if reading.flaw:
        message = f"{frame.title(column)} was taken for the items, but it {reading.flaw}"
        account.doubt(frame.error(message, 0, column))
    elif reading.layout != "matrix" and sizes.max() == 1 and not chosen:
        _review_singles(frame, reading, sets, spare, account)
    elif reading.layout == "lists" and not chosen:
        _review_strays(frame, sets, spare, account)
    if len(sizes) < evidence.FEWEST_SETS or account.doubts:
        return
    if np.bincount(sets.members, minlength=1).max() == 1:
        message = (
            "no two sets share an item, so there is nothing to choose; are the items where they"
            " were looked for, with commas between them?"
        )
        account.doubt(frame.error(message, 1, column))
    elif reading.layout == "lists" and sizes.max() == 1 and not chosen:
        message = "each set has one item; if a cell lists several, put commas between them"
        account.doubt(frame.error(message, 1, column))
    elif sizes.min() == len(sets.items) > 1:
        account.doubt(frame.error("every set holds every item", 1, column))


def review_subtotals(frame: Frame, sets: Sets, costs: Floats, account: Account) -> None:
    """Warn of a set that costs as much as those above it, and whose one item may be their count."""
    counts = [k for k, item in enumerate(sets.items) if item.isdecimal()]
    if not 0 < 2 * len(counts) <= len(sets.items) or sets.owners or not np.ptp(costs):
        return
    starts, members = sets.starts, sets.members
    alone = np.flatnonzero(np.diff(starts) == 1)
    among_others = np.delete(members, starts[alone])
    sums = np.concatenate([[0], np.cumsum(costs)])
    suspects = alone[np.isin(members[starts[alone]], np.setdiff1d(counts, among_others))]
    for j in suspects[:_MOST_SUSPECTS].tolist():
        if j > 1 and costs[j] and np.isclose(sums[j] - sums[: j - 1], costs[j], rtol=1e-9).any():
            label = show(str(next(filter(None, frame.rows[j + 1]))))
            message = f"{label} was taken for a set; if it is a total, delete it"
            account.doubt(frame.error(message, j + 1, min(sets.used)))
            return


def review_unmarked(frame: Frame, sets: Sets, account: Account) -> None:
    """Warn of a matrix's column that says no throughout, as one left by a formula may."""
    holders = np.bincount(sets.members, minlength=len(sets.items))
    if len(sets.starts) > evidence.FEWEST_SETS and not account.doubts and not holders.all():
        column = sorted(sets.used)[holders.argmin()]
        message = f"item {frame.title(column)} is in no set; if its column is no item, delete it"
        account.doubt(frame.error(message, 0, column))


def review_cancelled(frame: Frame, reading: Reading, spare: list[int], account: Account) -> None:
    """Warn of a row that is marked as no longer wanted, since it is read like any other."""
    found = {column: _cancelling(frame, column) for column in spare}
    if reading.name is not None:
        # Only a remark counts, since a set may stand for cancelling a flight.
        names = frame.different(reading.name)
        found[reading.name] = {n for n in names if n[-1] == ")" and _cancels(n.rpartition("(")[2])}
    for column, cells in found.items():
        written = frame.cells(column) if cells else []
        if rows := [k for k, cell in enumerate(written, 1) if cell in cells]:
            cell = cell_at(frame.rows[rows[0]], column)
            more = f", as {'was' if len(rows) == 2 else 'were'} {len(rows) - 1:,} more"
            message = (
                f"the row was read{more * (len(rows) > 1)}, though it has"
                f" {show(str(cell)) if cell else 'no mark'} under {frame.title(column)};"
                " delete any that do not count"
            )
            account.doubt(frame.error(message, rows[0], column))
            return


def _cancelling(frame: Frame, column: int) -> set[str]:
    """Give the cells of a column that would mean that their row is cancelled."""
    cells, asked = frame.different(column), headers.question(cell_at(frame.header, column))
    if asked in (*words.CANCELLED, *words.ALLOWED) and frame.all_marks(column):
        yes = marks.meanings(cells)[0]
        return yes if asked in words.CANCELLED or not yes else (cells | {""}) - yes
    text = "\n".join(cells).casefold()
    return set(filter(_cancels, cells)) if any(word in text for word in words.CANCELLED) else set()


def _cancels(cell: str) -> bool:
    return headers.has_word(cell, words.CANCELLED) and not headers.has_word(cell, words.NEGATIONS)


def _review_strays(frame: Frame, sets: Sets, spare: list[int], account: Account) -> None:
    """Warn of a list in a column that is left out, if it has items that its set lacks."""
    items = set(sets.items)
    for column in spare:
        for number, row in enumerate(frame.rows[1 : evidence.SAMPLE], 1):
            if column >= len(row):
                continue
            listed = set(re.split(r"[\s,;|]+", row[column]))
            if len(listed) < 2 or not listed <= items or amounts.parse(row[column]):
                continue
            held = sets.members[sets.starts[number - 1] : sets.starts[number]]
            if listed.isdisjoint(sets.items[k] for k in held):
                message = f"{frame.title(column)} lists items too, but was left out"
                account.doubt(frame.error(message, number, column))
                return


def _review_singles(
    frame: Frame, reading: Reading, sets: Sets, spare: list[int], account: Account
) -> None:
    """Where each set has one item, the rest of them may be in another column."""
    column, items = reading.items[0], set(sets.items)
    start = "each set has one item"
    for other in spare:
        cells = frame.different(other)
        if other < frame.first_headed or not cells:
            continue
        row = frame.first_row(other)
        header = cell_at(frame.header, other)
        if not cells.isdisjoint(items) and (other == column + 1 or not frame.mostly_numbers(other)):
            quotes = f"; a list with {frame.table.delimiter} in it needs quotes" * (
                frame.table.delimiter in (",", ";")
            )
            message = f"{start}, and {frame.title(other)} holds items too, but was left out{quotes}"
        elif (
            reading.tier
            and header
            and not headers.is_note(header)
            and evidence.has_lists(frame, other)
        ):
            message = f"{start}; if {frame.title(other)} lists them, use {advice('items', header)}"
        elif (
            reading.layout == "pairs"
            and headers.names_sets(header)
            and len(cells) < len(frame.rows) - 1
        ):
            message = (
                f"{start}; if {frame.title(other)} names the sets, use {advice('name', header)}"
            )
        else:
            continue
        account.doubt(frame.error(message, row, other))
        return
    small = all(item.isdecimal() and len(item) <= len(str(_LARGEST_COUNT)) for item in items)
    if (
        small
        and reading.layout == "lists"
        and 0 < reading.tier <= LOOSE
        and len(frame.rows) > evidence.FEWEST_SETS
    ):
        message = f"{start}, since {frame.title(column)} was read as their names and not as a count"
        account.doubt(frame.error(message, 1, column))
