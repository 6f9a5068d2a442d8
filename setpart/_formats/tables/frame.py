"""A table from its header down, by column."""

from __future__ import annotations

import bisect
import re
from functools import cached_property

from ..._base.errors import show
from ..common import limits
from ..common.source import FileError
from ..common.writing import unguarded
from . import amounts, headers, marks, words
from .account import Account
from .grid import FAULTS, UNCALCULATED, Table, cell_at
from .headers import Columns

_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from making 7 of 007
_RULE = re.compile(r"[:+]?--[-:+]*+")  # under the header, in Markdown or from a database
_KEPT_COLUMNS = 8  # those with roles are asked for again and again, and a matrix's are many
_SAMPLE = 200  # the cells by which a column's kind is told


class Frame:
    """Row 0 is the header."""

    def __init__(self, table: Table) -> None:
        self.table, self.rows, self.header = table, table.rows, table.rows[0]
        self.error = table.error
        self._cells: dict[int, list[str]] = {}
        self._different: dict[int, set[str]] = {}

    def without(self, dropped: set[int]) -> Frame:
        """Give the frame less some rows."""
        if not dropped:
            return self
        return Frame(self.table.only([k for k in range(len(self.rows)) if k not in dropped]))

    @cached_property
    def _longest_first(self) -> list[list[str]]:
        return sorted(self.rows[1:], key=len, reverse=True)

    @cached_property
    def width(self) -> int:
        """The length of the longest row."""
        return max(map(len, self.rows))

    @cached_property
    def first_headed(self) -> int:
        """The first column that is not an index of pandas."""
        return next((k for k, cell in enumerate(self.header) if not headers.is_index(cell)), 0)

    def title(self, column: int) -> str:
        """Name a column by its header or, failing that, its place."""
        header = cell_at(self.header, column)
        return show(str(header)) if header else self.table.column_name(column)

    def listed(self) -> str:
        """Name the first few headers."""
        shown = [show(str(cell)) for cell in self.header if cell]
        return f"the headers are {', '.join(shown[:8])}{', ...' if len(shown) > 8 else ''}"

    def find(self, header: str) -> list[int]:
        """Give the columns with a header, as it is typed or else as nearly as any has it."""
        for spell in (str, headers.folded, headers.bare):
            wanted = header if spell is str else headers.folded(header)
            if found := [k for k, cell in enumerate(self.header) if spell(cell) == wanted]:
                return found
        return []

    def cells(self, column: int) -> list[str]:
        """Give the cells below a header, in a list that is not to be changed."""
        if column not in self._cells:
            if len(self._cells) == _KEPT_COLUMNS:
                self._cells.clear()
            self._cells[column] = [
                row[column] if column < len(row) else "" for row in self.rows[1:]
            ]
        return self._cells[column]

    def filled(self, column: int) -> list[str]:
        """Give the cells that are not empty, in any order, at no cost for rows that stop short."""
        reach = bisect.bisect_left(self._longest_first, -column, key=lambda row: -len(row))
        return [row[column] for row in self._longest_first[:reach] if row[column]]

    def different(self, column: int) -> set[str]:
        """Give each cell that is not empty once."""
        if column not in self._different:
            self._different[column] = set(self.filled(column))
        return self._different[column]

    def first_row(self, column: int, cell: str | None = None) -> int:
        """Give the first row with a given cell in a column, or with any."""
        found = (
            k for k, each in enumerate(self.cells(column), 1) if each == cell or (each and not cell)
        )
        return next(found, 0)

    def all_marks(self, column: int) -> bool:
        """Tell a column that could be an item of a matrix."""
        return all(map(marks.is_mark, self.different(column)))

    def mostly_marks(self, column: int) -> bool:
        """Tell a column of a matrix that may have a slip, or a total, in it."""
        if self.all_marks(column):
            return True
        others = {cell for cell in self.different(column) if not marks.is_mark(cell)}
        cells = self.filled(column)
        count = sum(map(others.__contains__, cells))
        return 2 * count < len(self.rows) and (count < len(cells) or len(others) == 1)

    def mostly_numbers(self, column: int) -> bool:
        """Tell a column that could be meant as costs."""
        cells = self.filled(column)[:_SAMPLE]
        count = sum(cell == UNCALCULATED or amounts.is_measure(cell) for cell in cells)
        return bool(cells) and 2 * count >= len(cells)

    def labels(self, column: int) -> list[str]:
        """Give a column as text, without what keeps a spreadsheet from changing it."""
        cells = self.cells(column).copy()
        for number, cell in enumerate(cells):
            if cell[:1] in "#='" and cell:
                cells[number] = self.label(cell, number + 1, column)
        return cells if self.table.delimiter else list(map(str, cells))

    def label(self, cell: str, row: int, column: int) -> str:
        """Give one cell as text."""
        if cell in FAULTS:
            raise self.error(f"{cell} is a spreadsheet's error, not a label", row, column)
        match = _KEPT_AS_TEXT.fullmatch(cell)
        return match[1] if match else unguarded(str(cell))

    def ask(self, role: str, one: int, other: int, as_role: str = "") -> FileError:
        """Make the error for two columns that could fill a role."""
        advice = headers.advice(as_role or role, self.header[one])
        both = f"both {self.title(one)} and {self.title(other)} could be the {role}"
        return self.error(f"{both}; choose with {advice}", 0, max(one, other))


def framed(whole: Table, named: Columns, account: Account) -> Frame:
    """Find the header, and put the sets below it."""
    top = headers.find_header(whole.rows, named)
    if (start := _start_of_turned(whole, top, named)) is not None:
        return _turned(whole, start, account)
    header = whole.rows[top]
    demands = [k for k in range(top) if _is_demand_above(whole.rows[k], header)]
    _leave_titles(whole, [k for k in range(top) if k not in demands], account)
    # The header comes again where files were joined, or at each printed page.
    below = [k for k in range(top + 1, len(whole.rows)) if whole.rows[k] != header]
    if repeats := len(whole.rows) - top - 1 - len(below):
        account.left_out.append(f"the header where it comes again ({repeats:,})")
    if below and all(map(_RULE.fullmatch, filter(None, whole.rows[below[0]]))):
        del below[0]
    table = whole.only([top, *below, *demands])
    if len(table.rows) > 2 and (joined := _two_row_header(header, table.rows[1])):
        table = table.only([0, *range(2, len(table.rows))])
        table.rows[0] = joined
    return Frame(table)


def _leave_titles(whole: Table, rows: list[int], account: Account) -> None:
    for k in rows:
        text = show(str(next(filter(None, whole.rows[k]))))
        account.left_out.append(f"{whole.row_name(k)}, {text}, above the header")


def _is_demand_above(row: list[str], header: list[str]) -> bool:
    """Tell a demand that stands over the items of a matrix."""
    label, *rest = filter(None, row)
    counts = [k for k, cell in enumerate(row) if cell.isdecimal()]
    over_items = all(cell_at(header, k) and not headers.role_of(header[k]) for k in counts)
    is_named = headers.has_word(label, words.DEMANDS)
    return is_named and len(counts) == len(rest) > 1 and over_items


def _two_row_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """Join a header such as Route, Cost, Customers with the customers' names below it."""
    roles = {k: found[0] for k, cell in enumerate(upper) if (found := headers.role_of(cell))}
    kept = [k for k, role in roles.items() if role in ("name", "cost")]
    if not kept or any(cell_at(lower, k) not in ("", upper[k]) for k in kept):
        return None
    if not any(cell and not cell_at(upper, k) for k, cell in enumerate(lower)):
        return None
    width = max(len(upper), len(lower))
    return [cell_at(lower, k) or cell_at(upper, k) for k in range(width)]


def _start_of_turned(whole: Table, top: int, named: Columns) -> int | None:
    """Give the first row of a table with a set to each column, which a row of costs gives away."""
    if headers.score(whole.rows[top], named) > 2:
        return None

    def is_cost(cell: str) -> bool:
        if "cost" in named:
            return headers.folded(cell) == headers.folded(named["cost"] or "\0")
        return (headers.role_of(cell) or ("",))[0] == "cost"

    if any(map(is_cost, whole.rows[top][1:])) and headers.score(whole.rows[top], named) > 1:
        return None
    for number, row in enumerate(whole.rows[top:], top):
        if not is_cost(next(filter(None, row))):
            continue
        costs = list(filter(None, row))[1:]
        if len(costs) > 1 and all(map(amounts.parse, costs)) and not all(map(marks.is_mark, costs)):
            if number == top and top and sum(map(bool, whole.rows[top - 1])) >= len(costs):
                top -= 1
            fits = len(whole.rows) * max(map(len, whole.rows)) <= limits.MAX_CELLS
            return top if fits and number > top else None
    return None


def _turned(whole: Table, top: int, account: Account) -> Frame:
    _leave_titles(whole, list(range(top)), account)
    table = whole.only(list(range(top, len(whole.rows)))).turned()
    if not headers.names_sets(table.rows[0][0]):
        table.rows[0][0] = ""  # the corner heads the items, if anything
    return Frame(table)
