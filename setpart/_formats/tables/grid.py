"""The cells of a CSV file or a sheet, before anything is made of them."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field, replace

from ..common.source import FileError, Source

# Stands for a formula that a program wrote, and that no spreadsheet has worked out yet.
UNCALCULATED = "#UNCALCULATED!"
FAULTS = {
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#DIV/0!",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    UNCALCULATED,
}


@dataclass
class Table:
    """The rows that are not empty, with their cells stripped of padding."""

    source: Source
    rows: list[list[str]]
    lines: list[int]  # of each row; once turned, its column in the file
    delimiter: str = ""  # none in a workbook
    hidden: list[int] = field(default_factory=list)  # the lines that a spreadsheet does not show
    across: list[int] | None = None  # once turned, the line of each column

    def only(self, kept: list[int]) -> Table:
        """Give some of the rows."""
        return replace(self, rows=[self.rows[k] for k in kept], lines=[self.lines[k] for k in kept])

    def turned(self) -> Table:
        """Give the table with its columns as rows."""
        rows = list(map(list, itertools.zip_longest(*self.rows, fillvalue="")))
        whole = replace(self, rows=rows, lines=list(range(len(rows))), across=self.lines)
        return whole.only([k for k, row in enumerate(rows) if any(row)])

    def row_name(self, row: int) -> str:
        """Say where a row is in the file."""
        place = self.lines[row]
        return f"line {place}" if self.across is None else f"column {column_letters(place)}"

    def column_name(self, column: int) -> str:
        """Say where a column is in the file."""
        if self.across is None:
            return f"column {column_letters(column)}"
        return f"line {self.across[min(column, len(self.across) - 1)]}"

    def error(self, message: str, row: int, column: int | None = None) -> FileError:
        """Make an error that names a row's line, and a cell as a spreadsheet would."""
        if column is not None and self.rows[row][column : column + 1] == [UNCALCULATED]:
            message = (
                "the formula has no saved value; open the workbook in a spreadsheet and save it"
            )
        if self.across is not None:
            line = self.across[min(column or 0, len(self.across) - 1)]
            return self.source.error(message, line, self.row_name(row))
        cell = "" if column is None else self.column_name(column)
        return self.source.error(message, self.lines[row], cell)


def cell_at(row: list[str], column: int | None) -> str:
    """Give a cell, which is empty if the row stops short or there is no such column."""
    return row[column] if column is not None and column < len(row) else ""


def column_letters(column: int) -> str:
    """Give A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def stripped(cell: str) -> str:
    """Take away padding, including the kinds that pasting from the web brings."""
    return cell.strip().strip("\u200b\u200e\u200f\u2060").strip()
