"""The cells of a CSV file or a sheet, before anything is made of them."""

from __future__ import annotations

from dataclasses import dataclass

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
    lines: list[int]  # of each row
    delimiter: str = ""  # none in a workbook

    def error(self, message: str, row: int, column: int | None = None) -> FileError:
        """Make an error that names a row's line, and a cell as a spreadsheet would."""
        line, cells = self.lines[row], self.rows[row]
        if column is not None and cells[column : column + 1] == [UNCALCULATED]:
            message = (
                "the formula has no saved value; open the workbook in a spreadsheet and save it"
            )
        cell = "" if column is None else f"column {column_letters(column)}"
        return self.source.error(message, line, cell)


def column_letters(column: int) -> str:
    """Give A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def stripped(cell: str) -> str:
    """Take away padding, including the kinds that pasting from the web brings."""
    return cell.strip().strip("\u200b\u200e\u200f\u2060").strip()
