"""The rows of a table that are not sets: totals, notes, and a matrix's demands."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..._base.errors import show
from . import amounts, headers, marks, words
from .account import Account
from .evidence import FEWEST_SETS
from .frame import Frame
from .grid import UNCALCULATED, cell_at
from .readings import Reading

_RULES = {"least": words.LEAST, "most": words.MOST, "demand": words.DEMANDS}
_TELLING = re.compile(
    rf"(?<!\w)(?:{'|'.join(words.TOTALS + words.DEMANDS + words.LEAST + words.MOST)})(?!\w)"
)
_COUNT = re.compile(r"[0-9][0-9.,]{0,9}(?: [^\W\d]+)?")
_MEND = {"a total": "delete it", "a demand": "call it Demand"}
_LAST_ROWS = 3  # where a total is looked for that no known word announces
_MOST_SEARCHES = 20  # of all the rows above for an item; after those, only of the nearest
_MOST_SUMS = 200  # of rows that are tried as sums of all above them, which takes a pass each


@dataclass
class Margins:
    """The frame of the sets, and the rows that give the items' counts, by their kind."""

    sets: Frame
    rules: dict[str, int] = field(default_factory=dict)


def set_aside(frame: Frame, reading: Reading, account: Account) -> Margins:
    """Take out the rows that are not sets, and account for each."""
    sorter = _Sorter(frame, reading, account)
    for row in sorter.suspects():
        (sorter.sort_marked if reading.layout == "matrix" else sorter.sort_listed)(row)
    return Margins(frame.without(sorter.dropped), sorter.rules)


class _Sorter:
    def __init__(self, frame: Frame, reading: Reading, account: Account) -> None:
        self.frame, self.reading, self.account = frame, reading, account
        self.dropped: set[int] = set()
        self.rules: dict[str, int] = {}
        self.section = 1  # the first row since the last total
        self.sums = self.searches = 0
        self.noted = False
        self.items = reading.items
        if reading.layout == "matrix":
            headed = [k for k in reading.items if frame.header[k]]
            headed = [k for k in headed if not headers.is_note(frame.header[k])]
            self.items = [k for k in headed if frame.mostly_marks(k)] or headed

    def suspects(self) -> list[int]:
        """Give the rows that need a closer look, so that the others cost next to nothing."""
        frame, reading = self.frame, self.reading
        count = len(frame.rows)
        found = {1, *range(max(count - _LAST_ROWS, 1), count)}
        first = reading.cost if reading.layout == "matrix" else reading.items[0]
        if first is not None:
            found.update(k for k, cell in enumerate(frame.cells(first), 1) if not cell)
        for column in {reading.name or 0, *(reading.items if reading.layout == "pairs" else ())}:
            cells = frame.cells(column)
            if _TELLING.search("\n".join(set(cells)).casefold()):
                found.update(
                    k for k, cell in enumerate(cells, 1) if _TELLING.search(cell.casefold())
                )
        return sorted(found)

    # ---- What a row shows ----

    def _label(self, row: int) -> tuple[int, str]:
        cells, name = self.frame.rows[row], self.reading.name
        if name is not None and name >= self.frame.first_headed and cell_at(cells, name):
            return name, str(cells[name])
        filled = [(k, str(cell)) for k, cell in enumerate(cells) if cell]
        return next((each for each in filled if not amounts.parse(each[1])), filled[0])

    def _above(self, row: int) -> list[list[int]]:
        """Give the sets that a row may sum up: all above it, or those since the last total.

        The first row may sum up those below it.
        """
        if row == 1:
            below = range(2, len(self.frame.rows))
            return [[k for k in below if not headers.has_word(self._label(k)[1], words.TOTALS)]]
        self.sums += 1
        starts = {self.section} | ({1} if self.sums <= _MOST_SUMS else set())
        if self.sums > _MOST_SUMS and row - self.section > _MOST_SUMS:
            return []
        return [[k for k in range(start, row) if k not in self.dropped] for start in starts]

    def _has_others(self, row: int) -> bool:
        """Tell whether there are enough sets on one side of a row for it to be their total."""
        return row > 2 or (row == 1 and len(self.frame.rows) > 3)

    def _is_called_total(self, row: int, label: str) -> bool:
        return headers.has_word(label, words.TOTALS) and (row > 1 or self._has_others(row))

    def _sums_costs(self, row: int) -> bool:
        rows, cost = self.frame.rows, self.reading.cost
        if not (totals := amounts.values(cell_at(rows[row], cost))):
            return cell_at(rows[row], cost) == UNCALCULATED
        for above in self._above(row):
            cells = [cell_at(rows[k], cost) for k in above]
            if len(cells) > 1 and _adds_up(cells, totals):
                return True
            if self.reading.layout == "pairs":  # where a cost comes again with each item
                once = {
                    (cell_at(rows[k], self.reading.name), cell_at(rows[k], cost)) for k in above
                }
                if len(once) > 1 and _adds_up([cell for _, cell in once], totals):
                    return True
        return False

    def _leave(self, row: int, kind: str, guessed: bool = False) -> None:
        column, label = self._label(row)
        self.dropped.add(row)
        self.account.left_out.append(f"{self.frame.table.row_name(row)}, {show(label)}, {kind}")
        if kind == "a total":
            self.section = row + 1
        if guessed and not self.noted:
            self.noted = True
            message = f"{show(label)} was taken for {kind}, and left out"
            self.account.doubt(self.frame.error(message, row, column))

    def _keep(self, row: int, kind: str) -> None:
        column, label = self._label(row)
        mend = _MEND[kind]
        if kind == "a demand" and self.reading.cost is not None:
            mend += " and leave its cost empty"
        message = f"{show(label)} was taken for a set; if it is {kind}, {mend}"
        self.account.doubt(self.frame.error(message, row, column))

    def _is_note(self, row: int) -> bool:
        """Tell a row with no items that has no cost either, and so was never meant as a set."""
        cells, reading = self.frame.rows[row], self.reading
        if not any(cell_at(cells, k) for k in reading.taken()):
            return True
        if reading.cost is None:
            return sum(map(bool, cells)) == 1 and len(self._label(row)[1].split()) > 2
        cost = cell_at(cells, reading.cost)
        return cost != UNCALCULATED and not amounts.parse(cost)

    # ---- Tables of labels ----

    def sort_listed(self, row: int) -> None:
        """Decide on a row of a table that names its items."""
        frame, reading = self.frame, self.reading
        cells, is_last = frame.rows[row], row == len(frame.rows) - 1
        column, label = self._label(row)
        held = [cells[k] for k in self.items if cell_at(cells, k) and k != column]
        if column in self.items and (reading.name is None or not _is_total_word(label)):
            return
        called = self._is_called_total(row, label)
        if not held:
            heads_group = not is_last and cell_at(frame.rows[row + 1], reading.name) in ("", label)
            if (
                reading.layout == "pairs"
                and heads_group
                and not called
                and cell_at(cells, reading.name)
            ):
                return
            if called and (column not in self.items or self._sums_costs(row)):
                self._leave(row, "a total")
            elif column in self.items:
                return
            elif self._is_note(row):
                self._leave(row, "a note", guessed=column in reading.taken())
            elif self._sums_costs(row):
                self._leave(row, "a total", guessed=not is_last)
        elif self._has_others(row) and (called or is_last or row == 1) and self._is_alone(row):
            self._sort_counted(row, held, called)

    def _is_alone(self, row: int) -> bool:
        """Tell a row that does not share its name with a neighbour, as those of a set may."""
        name = self.reading.name
        near = [cell_at(cells, name) for cells in self.frame.rows[max(row - 1, 1) : row + 2]]
        own = cell_at(self.frame.rows[row], name)
        return not own or near.count(own) == 1

    def _sort_counted(self, row: int, held: list[str], called: bool) -> None:
        """Decide on a row that may be a total with a count, or a dash, in place of its items."""
        label = self._label(row)[1]
        if not all(cell in ("-", UNCALCULATED) or _COUNT.fullmatch(cell) for cell in held):
            self._keep_if_called_sum(row, label)
            return
        self.searches += 1
        first = 1 if self.searches <= _MOST_SEARCHES else max(row - _MOST_SUMS, 1)
        rest = self.frame.rows[first:row] or self.frame.rows[2:]
        pattern = re.compile(rf"(?<!\w){re.escape(held[0])}(?!\w)")
        is_item = any(pattern.search(cell_at(cells, k)) for cells in rest for k in self.items)
        sums = (called or not is_item) and self._sums_costs(row)
        # Among items that are numbers too, it may be a set that happens to cost as much.
        numbered = any(cell_at(rest[0], k)[:1].isdecimal() for k in self.items)
        if called and sums and (_is_sum_word(label) or not is_item or not numbered):
            self._leave(row, "a total")
        elif is_item:
            self._keep_if_called_sum(row, label)
        elif sums or _is_total_word(label):
            if numbered:
                self._keep(row, "a total")
            else:
                self._leave(row, "a total", guessed=True)

    def _keep_if_called_sum(self, row: int, label: str) -> None:
        if self._has_others(row) and _is_sum_word(label):
            self._keep(row, "a total")

    # ---- Matrices ----

    def sort_marked(self, row: int) -> None:
        """Decide on a row of a matrix."""
        cells = self.frame.rows[row]
        column, label = self._label(row)
        held = [cell_at(cells, k) for k in self.items if k != column]
        if not any(held):
            self._sort_unmarked(row)
            return
        counts = not all(map(marks.is_mark, held))
        cost = cell_at(cells, self.reading.cost)
        free = self.reading.cost is not None and not any(amounts.values(cost))
        rule = next((kind for kind, said in _RULES.items() if headers.has_word(label, said)), "")
        sure = label.casefold().rstrip(":") in words.DEMANDS
        # Max may be a person whose set costs 0, and a demand may have a 0 in place of a cost.
        costless = (free and (rule == "demand" or not cost)) or (sure and not cost)
        called = self._is_called_total(row, label)
        if rule and rule not in self.rules and (counts or costless):
            self.rules[rule] = row
            self.dropped.add(row)
        elif (called and counts) or ((called or counts) and self._sums_marks(row)):
            self._leave(row, "a total")
        elif free and not cost and self._is_full_edge(row, held):
            message = f"the cost is empty; if {show(label)} is a demand, call it Demand"
            raise self.frame.error(message, row, self.reading.cost)
        elif sure or (free and cost and self._is_full_edge(row, held)):
            self._keep(row, "a demand")
        elif self.reading.cost is None and not _is_sum_word(label) and self._stands_apart(row):
            if counts:
                message = f"the row has counts; if {show(label)} is a demand, call it Demand"
                raise self.frame.error(message, row, column)
            self._keep(row, "a demand")
        else:
            self._keep_if_called_sum(row, label)

    def _is_full_edge(self, row: int, held: list[str]) -> bool:
        is_edge = row in (1, len(self.frame.rows) - 1)
        return is_edge and len(held) > 1 and all(map(marks.is_yes, held))

    def _stands_apart(self, row: int) -> bool:
        """Tell a first or last row of counts, where no empty cost gives it away.

        It has numbers where the sets have other marks, or it alone would be a whole solution.
        """
        rows, (column, label) = self.frame.rows, self._label(row)
        if row not in (1, len(rows) - 1) or column in self.items or len(self.items) < 2:
            return False
        held = [cell_at(rows[row], k) for k in self.items]
        if not all(map(str.isdecimal, held)) or sum(map(bool, rows[row])) > len(held) + 1:
            return False
        others = [cells for k, cells in enumerate(rows) if k and k != row and k not in self.dropped]
        stem = headers.stem_of(label)
        if len(others) < 2 or any(headers.stem_of(cell_at(c, column)) == stem for c in others):
            return False
        marked = (cell_at(cells, k) for cells in others for k in self.items)
        if not all(map(marks.is_mark, held)):
            return all(map(marks.is_mark, marked))
        if not any(map(amounts.parse, filter(None, marked))):
            return True
        full = (all(marks.is_yes(cell_at(cells, k)) for k in self.items) for cells in others)
        return len(others) >= FEWEST_SETS and self._is_full_edge(row, held) and not any(full)

    def _sort_unmarked(self, row: int) -> None:
        """Decide on a row of a matrix that is blank under every item."""
        column, label = self._label(row)
        if self._is_called_total(row, label) and (_is_total_word(label) or self._sums_costs(row)):
            self._leave(row, "a total")
        elif self._is_note(row):
            self._leave(row, "a note", guessed=column in self.reading.taken())
        elif row in (1, len(self.frame.rows) - 1) and self._sums_costs(row):
            self._leave(row, "a total", guessed=True)

    def _sums_marks(self, row: int) -> bool:
        rows = self.frame.rows
        return self._has_others(row) and any(
            all(
                amounts.values(cell_at(rows[row], k).strip("-") or "0")
                == {sum(marks.is_yes(cell_at(rows[j], k)) for j in above)}
                for k in self.items
            )
            for above in self._above(row)
        )


def _is_total_word(label: str) -> bool:
    return label.casefold().rstrip(": ").removeprefix("grand ") in words.TOTALS


def _is_sum_word(label: str) -> bool:
    """Tell "Total" from "Mean" and "Count", which are less often margins and may be names."""
    return _is_total_word(label) and not headers.has_word(label, words.STATISTICS)


def _adds_up(cells: Iterable[str], totals: set[float]) -> bool:
    found = [amount for amount in map(amounts.parse, cells) if amount]
    points = (a.with_comma if a.with_point is None else a.with_point for a in found)
    commas = (a.with_point if a.with_comma is None else a.with_comma for a in found)
    sums = (sum(value or 0 for value in values) for values in (points, commas))
    # Each cost may be shown rounded to cents, and their total rounded only once.
    slack = min(0.005 * len(found), 0.25)
    return any(
        total and math.isclose(each, total, abs_tol=slack) for each in sums for total in totals
    )
