"""Turns the cells of a CSV file or a sheet into a problem.

A table has a set per row, a pair of set and item per row, or is a matrix of sets by items.
"""

from __future__ import annotations

import bisect
import itertools
import re
import shlex
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..._base.errors import show
from ..._linear.draft import Draft, group
from ..common.source import FileError
from ..common.writing import unguarded
from . import amounts, headers, lists, spellings
from .costs import CostColumn
from .grid import FAULTS, Table
from .headers import Columns

_MARKS = {
    **dict.fromkeys(["1", "1.0", "1,0", "1.00", "1,00", "x", "\u00d7", "✓", "✔", "y", "yes"], True),
    **dict.fromkeys(["true", "wahr", "vrai"], True),
    **dict.fromkeys(["", "0", "0.0", "0,0", "0.00", "0,00", "-", "\u2013", ".", "n", "no"], False),
    **dict.fromkeys(["false", "falsch", "faux"], False),
}
_TOTALS = {"total", "totals", "sum", "grand total"}
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from making 7 of 007


class NoSetsError(FileError):
    """The table is about something else, as most sheets of a workbook are."""


def to_draft(table: Table, columns: Columns) -> Draft:
    """Read a table. `columns` gives the headers of roles that have unusual ones."""
    if not table.rows:
        raise table.source.error("the table is empty", 1)
    return _Reader(table, columns).read()


def _advice(role: str, header: str) -> str:
    value = show(header) if header else "None"
    return f"columns={{'{role}': {value}}} (--columns {shlex.quote(f'{role}={header[:40]}')})"


class _Reader:
    """Row 0 is the header."""

    def __init__(self, whole: Table, named: Columns) -> None:
        top = headers.find_header(whole.rows, named)
        self.header = header = whole.rows[top]
        # The header comes again where files were joined, or at each printed page.
        kept = [top] + [k for k in range(top + 1, len(whole.rows)) if whole.rows[k] != header]
        self.rows = [whole.rows[k] for k in kept]
        self.table = Table(whole.source, self.rows, [whole.lines[k] for k in kept], whole.delimiter)
        self.error = self.table.error
        self.named = named
        self.roles: dict[str, int] = {}
        self._longest_first = sorted(self.rows[1:], key=len, reverse=True)

    def read(self) -> Draft:
        self._assign_named_roles()
        self._assign_usual_roles()
        listing = self.roles.get("items", self.roles.get("item"))
        if len(self.rows) == 1:
            if listing is None:
                raise self._no_items()
            raise NoSetsError(str(self.error("the table has a header, but no sets below it", 0)))
        self._drop_total(listing)
        self._assign_unlabelled_names(matrix=listing is None)
        self._check_widths()
        if listing is None:
            return self._read_matrix()
        return self._read_lists(listing) if "items" in self.roles else self._read_pairs(listing)

    # ---- Which column is which ----

    def _assign_named_roles(self) -> None:
        for role, header in self.named.items():
            if not header:
                continue
            found = [k for k, cell in enumerate(self.header) if cell == header] or [
                k
                for k, cell in enumerate(self.header)
                if headers.folded(cell) == headers.folded(header)
            ]
            if len(found) != 1:
                many = "two columns are" if found else "no column is"
                raise self.error(f"{many} headed {show(header)}; {self._listed()}", 0)
            if found[0] in self.roles.values():
                raise self.error(f"{show(header)} is given two roles", 0, found[0])
            self.roles[role] = found[0]

    def _assign_usual_roles(self) -> None:
        usual = [
            (found, k) for k, cell in enumerate(self.header) if (found := headers.role_of(cell))
        ]
        for roles in (("items", "item"), ("name",), ("cost",)):
            if any(role in self.named for role in roles):
                continue
            rivals = sorted(
                (tier, k, role)
                for (role, tier), k in usual
                if role in roles and k not in self.roles.values()
                if tier == 0 or role == "cost" or not self._is_item_of_matrix(k)
            )
            if len(rivals) > 1 and rivals[0][0] == rivals[1][0]:
                one, other = (self.header[k] for _, k, _ in rivals[:2])
                raise self.error(
                    f"both {show(one)} and {show(other)} could be the {roles[0]};"
                    f" choose with {_advice(rivals[0][2], one)}",
                    0,
                    rivals[1][1],
                )
            if rivals:
                self.roles[rivals[0][2]] = rivals[0][1]

    def _is_item_of_matrix(self, column: int) -> bool:
        """Tell a column of marks among others, whose item happens to be called "table" or "leg"."""
        if "items" in self.roles or "item" in self.roles or not self._all_marks(column):
            return False
        counts_rows = column == 0 and self._cells(column) == ["0", "1"]
        return not counts_rows and self._has_marked_column

    @cached_property
    def _has_marked_column(self) -> bool:
        others = (k for k, cell in enumerate(self.header) if cell and not headers.role_of(cell))
        return any(self._all_marks(k) and self._filled(k) for k in others)

    def _assign_unlabelled_names(self, matrix: bool) -> None:
        """Take names from the first column of a matrix, or else from a pandas index."""
        if "name" in self.roles or "name" in self.named:
            return
        first = self._first_headed()
        for column in reversed(range(first + matrix)):
            if column in self.roles.values() or not (cells := self._filled(column)):
                continue
            if column < first or not all(amounts.parse(c) or c.casefold() in _MARKS for c in cells):
                self.roles["name"] = column
                return

    def _first_headed(self) -> int:
        return next((k for k, cell in enumerate(self.header) if not headers.is_index(cell)), 0)

    def _check_widths(self) -> None:
        """Refuse cells under no header, which mean that a delimiter was not quoted."""
        width = max(k + 1 for k, cell in enumerate(self.header) if cell)
        for number, row in enumerate(self.rows):
            if len(row) > width and any(row[width:]):
                column = next(k for k in range(width, len(row)) if row[k])
                hint = self.table.delimiter in (",", ";", "|")
                advice = f"; a cell that holds {self.table.delimiter} needs quotes" if hint else ""
                raise self.error(f"{show(row[column])} has no header{advice}", number, column)

    def _drop_total(self, listing: int | None) -> None:
        """Drop a last row that is called the total, unless it holds items as a set does."""
        last = self.rows[-1]
        place, word = next((k, cell) for k, cell in enumerate(last) if cell)
        if word.casefold().rstrip(":") not in _TOTALS or len(self.rows) < 3:
            return
        if listing is not None:
            is_total = not any(last[listing : listing + 1])
        else:
            summed = (k for k in self._spare_columns() if k != place and any(last[k : k + 1]))
            is_total = all(last[k] == _count_marks(self._cells(k)[:-1]) for k in summed)
        if is_total:
            self.rows.pop()
            self._longest_first.remove(last)

    def _spare_columns(self) -> list[int]:
        taken = self.roles.values()
        return [k for k in range(self._first_headed(), len(self.header)) if k not in taken]

    def _listed(self) -> str:
        shown = [show(cell) for cell in self.header if cell]
        return f"the headers are {', '.join(shown[:8])}{', ...' if len(shown) > 8 else ''}"

    # ---- Cells ----

    def _cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows[1:]]

    def _filled(self, column: int) -> list[str]:
        """Give the cells that are not empty, in any order, at no cost for rows that stop short."""
        reach = bisect.bisect_left(self._longest_first, -column, key=lambda row: -len(row))
        return [row[column] for row in self._longest_first[:reach] if row[column]]

    def _all_marks(self, column: int) -> bool:
        return all(cell.casefold() in _MARKS for cell in set(self._filled(column)))

    def _mostly_marks(self, column: int) -> bool:
        others = sum(cell.casefold() not in _MARKS for cell in self._filled(column))
        return 2 * others < len(self.rows)

    def _labels(self, column: int, noun: str) -> list[str]:
        cells = self._cells(column)
        for number, cell in enumerate(cells):
            if not cell:
                advice = "; write [] for an empty set" if noun.startswith("list") else ""
                raise self.error(f"the {noun} is empty{advice}", number + 1, column)
            if cell[0] in "#='":
                cells[number] = self._label(cell, number + 1, column)
        return list(map(str, cells))

    def _label(self, cell: str, row: int, column: int) -> str:
        if cell in FAULTS:
            raise self.error(f"{cell} is a spreadsheet's error, not a label", row, column)
        match = _KEPT_AS_TEXT.fullmatch(cell)
        return match[1] if match else unguarded(str(cell))

    def _names(self) -> list[str] | None:
        if (column := self.roles.get("name")) is None:
            return None
        names = self._labels(column, "name")
        first: dict[str, int] = {}
        for number, name in enumerate(names, 1):
            if first.setdefault(name, number) != number:
                message = f"the name {show(name)} is also on line {self.table.lines[first[name]]}"
                if "items" in self.roles and "items" not in self.named:
                    header = self.header[self.roles["items"]]
                    message += f"; for one item to a row, use {_advice('item', header)}"
                raise self.error(message, number, column)
        return names

    def _costs(self, rivals: list[int]) -> list[float] | None:
        """Read the costs. If there are none, make sure that no rival column was meant as them."""
        if (column := self.roles.get("cost")) is not None:
            return CostColumn(self.table, column, self._cells(column)).read(self._other_cells())
        for rival in rivals if "cost" not in self.named else ():
            cells = self._filled(rival)
            if cells and 2 * sum(map(_is_amount, cells)) >= len(cells):
                raise self.error(
                    f"no column is headed cost; if {show(self.header[rival])} is the cost, use"
                    f" {_advice('cost', self.header[rival])}, or for a cost of 1 each,"
                    f" {_advice('cost', '')}",
                    0,
                    rival,
                )
        return None

    def _other_cells(self) -> Iterator[str]:
        for column in self._spare_columns():
            yield from self._filled(column)

    # ---- The three layouts ----

    def _read_lists(self, column: int) -> Draft:
        cells = self._labels(column, "list of items")
        style = lists.style_of(cells)
        starts, listed = [0], []
        for number, cell in enumerate(cells, 1):
            try:
                listed += lists.split(cell, style)
            except ValueError as error:
                raise self.error(str(error), number, column) from None
            starts.append(len(listed))
        listed = spellings.unified(listed, self.table.source)
        for number, (start, end) in enumerate(itertools.pairwise(starts), 1):
            if len(set(listed[start:end])) < end - start:
                message = f"item {show(_repeated(listed[start:end]))} is listed twice"
                if not style.punctuated:
                    message += " (the column has no , ; or |, so spaces split it)"
                raise self.error(message, number, column)
        labels, members = _numbered(listed)
        costs = self._costs(self._spare_columns())
        return Draft.partition(starts, members, costs, labels, self._names())

    def _read_pairs(self, column: int) -> Draft:
        items = self._labels(column, "item")
        owners = self._labels(self.roles["name"], "name") if "name" in self.roles else []
        items, owners = (spellings.unified(each, self.table.source) for each in (items, owners))
        if len(set(owners)) == len(owners):
            if "item" not in self.named:
                if all(map(lists.is_literal, items)):
                    return self._read_lists(column)
                self._refuse_lists(items, column)
            self._refuse_row_numbers()
        if "name" not in self.roles:
            message = (
                f"no column names the sets; {self._listed()}. Use columns= (--columns name=...),"
                " or if this is a matrix, turn it so that each row is a set"
            )
            raise NoSetsError(str(self.error(message, 0)))
        costs = self._costs(self._spare_columns())
        sets: dict[str, int] = {}  # the row on which each first appears, from 0
        pairs: set[tuple[str, str]] = set()
        for number, pair in enumerate(zip(owners, items, strict=True)):
            first = sets.setdefault(pair[0], number)
            if pair in pairs:
                message = f"set {show(pair[0])} has item {show(pair[1])} twice"
                raise self.error(message, number + 1, column)
            pairs.add(pair)
            if costs and costs[number] != costs[first]:
                line = self.table.lines[first + 1]
                message = f"set {show(pair[0])} has another cost on line {line}"
                raise self.error(message, number + 1, self.roles["cost"])
        labels, members = _numbered(items)
        starts, grouped = group(
            np.array(_numbered(owners)[1], int), np.array(members, int), len(sets)
        )
        costs = costs and [costs[first] for first in sets.values()]
        return Draft.partition(starts, grouped, costs, labels, list(sets))

    def _refuse_lists(self, items: list[str], column: int) -> None:
        """With one row to each set, cells that look like lists may be just that."""
        for number, item in enumerate(items, 1):
            if re.search(r"[\s,;|]", item):
                header = self.header[column]
                raise self.error(
                    f"if {show(item)} is a list, use {_advice('items', header)};"
                    f" if it is one item, {_advice('item', header)}",
                    number,
                    column,
                )

    def _refuse_row_numbers(self) -> None:
        """With one row to each name, an index or an id may count the rows and not the sets."""
        if "name" in self.named or "name" not in self.roles:
            return
        if headers.names_sets(self.header[self.roles["name"]]):
            return
        for rival in self._spare_columns():
            cells, header = self._filled(rival), self.header[rival]
            if header and len(set(cells)) < len(cells) == len(self.rows) - 1:
                raise self.error(
                    f"each set would hold one item; if {show(header)} names the sets, use"
                    f" {_advice('name', header)}, and if not, name the column that does",
                    0,
                    rival,
                )

    def _read_matrix(self) -> Draft:
        spare = [k for k in self._spare_columns() if self.header[k] or self._filled(k)]
        spare = [k for k in spare if not self._is_beside_matrix(k)]
        if spare:
            self._check_last_row()
        unmarked = [k for k in spare if not self._all_marks(k)]
        if len(unmarked) == len(spare):
            raise self._no_items()
        # A column that is mostly marks has a slip in it. Any other could be the cost.
        costs = self._costs([k for k in unmarked if not self._mostly_marks(k)])
        if unmarked:
            cells = enumerate(self._cells(unmarked[0]), 1)
            number, cell = next(each for each in cells if each[1].casefold() not in _MARKS)
            raise self.error(
                f"{show(cell)} is none of 1, x, 0 and empty; with no column headed items, the"
                " table is read as a matrix",
                number,
                unmarked[0],
            )
        columns: dict[str, int] = {}
        for column in spare:
            label = self._label(self.header[column], 0, column)
            if not label or columns.setdefault(label, column) != column:
                why = f"item {show(label)} heads two columns" if label else "the header is empty"
                raise self.error(why, 0, column)
        starts, members = [0], []
        for row in self.rows[1:]:
            reached = spare[: bisect.bisect_left(spare, len(row))]
            members += [item for item, k in enumerate(reached) if _MARKS[row[k].casefold()]]
            starts.append(len(members))
        return Draft.partition(starts, members, costs, list(columns), self._names())

    def _is_beside_matrix(self, column: int) -> bool:
        """Tell remarks, totals, and costs that the caller has passed over, from the items."""
        if self._all_marks(column):
            return False
        header = self.header[column]
        usual_cost = (headers.role_of(header) or ("", 0))[0] == "cost"
        declined = not self.named.get("cost", True) and all(map(_is_amount, self._filled(column)))
        return headers.is_note(header) or header.casefold() in _TOTALS or usual_cost or declined

    def _check_last_row(self) -> None:
        """Rows may leave out their last empty cells, but if only the last does, it was cut."""
        *others, last = map(len, self.rows)
        if self.table.delimiter and len(others) > 1 and last < min(others):
            raise self.error("the row is cut short", len(others), last)

    def _no_items(self) -> NoSetsError:
        message = (
            f"no column holds the items; {self._listed()}. Head one items, or name it with"
            " columns= (--columns items=...); if this is no table, use format= (--format)"
        )
        return NoSetsError(str(self.error(message, 0)))


def _count_marks(cells: list[str]) -> str:
    return str(sum(_MARKS.get(cell.casefold(), False) for cell in cells))


def _is_amount(cell: str) -> bool:
    """Tell a number, even one with a unit after it, such as 12 km or 1:30."""
    return bool(amounts.parse(cell) or re.fullmatch(r"[-+]?\d[\d.,:]*+ ?\D{0,8}", cell))


def _numbered(labels: list[str]) -> tuple[list[str], list[int]]:
    positions = {label: position for position, label in enumerate(dict.fromkeys(labels))}
    return list(positions), list(map(positions.__getitem__, labels))


def _repeated(labels: list[str]) -> str:
    return next(one for one, other in itertools.pairwise(sorted(labels)) if one == other)
