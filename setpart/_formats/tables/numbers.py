"""A table's column of costs or weights, in which each cell helps to settle what the others mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..._base.errors import show
from ..._linear.draft import MAX_COST
from ..common.source import FileError
from . import amounts
from .grid import Table, cell_at

_BEYOND_DOUBT = re.compile(r"-?[0-9]{1,18}(?:\.[0-9]{1,2}|\.[0-9]{4,20})?")
_WITH_COMMA = re.compile(r"-?[0-9]{1,18}(?:,[0-9]{1,2})?")


class NumberColumn:
    """The cells of some rows, of which row 0 is the header."""

    def __init__(self, table: Table, column: int, rows: Sequence[int], noun: str) -> None:
        self.table, self.column, self.rows, self.noun = table, column, rows, noun
        self.cells = [cell_at(table.rows[row], column) for row in rows]

    def read(self, other_cells: Iterator[str]) -> list[float]:
        """Give the numbers. Other columns are looked at only if this one leaves a doubt."""
        if all(map(_BEYOND_DOUBT.fullmatch, self.cells)):
            return list(map(float, self.cells))
        if all(map(_WITH_COMMA.fullmatch, self.cells)):
            return [float(cell.replace(",", ".")) for cell in self.cells]
        found = self._parse()
        mark = ""
        costs = []
        for number, (point, comma, _) in enumerate(found):
            if point is not None and comma is not None and point != comma:
                mark = mark or self._settle(found, other_cells, number)
                point = point if mark == "." else None
            cost = comma if point is None else point
            if cost is None or not abs(cost) <= MAX_COST:
                raise self._error(number, f"is beyond the limit of {MAX_COST:g}")
            costs.append(cost)
        return costs

    def _parse(self) -> list[amounts.Amount]:
        found, currency = [], ""
        for number, cell in enumerate(self.cells):
            if not cell:
                raise self.table.error(f"the {self.noun} is empty", self.rows[number], self.column)
            if (amount := amounts.parse(cell)) is None:
                raise self._error(number, "is not a number")
            currency = currency or amount.currency
            if amount.currency not in ("", currency):
                raise self._error(number, f"is in another currency than the {currency} above it")
            found.append(amount)
        return found

    def _settle(self, found: list[amounts.Amount], other_cells: Iterator[str], number: int) -> str:
        """Give the decimal mark, which a cell such as 1,234 leaves open."""
        marks = {amount.mark for amount in found} - {""}
        if not marks:
            marks = {amount.mark for amount in map(amounts.parse, other_cells) if amount} - {""}
        if len(marks) == 1:
            return marks.pop()
        # A point is a decimal point in the files that programs write, but not always where
        # semicolons, currencies, or whole numbers between tabs, suggest a European spreadsheet.
        commas = [k for k, cell in enumerate(self.cells) if "," in cell]
        european = self.table.delimiter == ";" or any(
            a.currency not in ("", "$", "£") for a in found
        )
        if self.table.delimiter != ",":
            european |= any("." not in cell for cell in self.cells)
        if not (marks or commas or european):
            return "."
        number = commas[0] if commas and not marks else number
        small, large = sorted(
            (found[number].with_point or 0, found[number].with_comma or 0), key=abs
        )
        advice = f"write {large:.0f} or {small:.4f}"
        raise self._error(
            number, f"could be {large:g} or {small:g}, and nothing settles it; {advice}"
        )

    def _error(self, number: int, why: str) -> FileError:
        message = f"the {self.noun} {show(str(self.cells[number]))} {why}"
        return self.table.error(message, self.rows[number], self.column)
