"""Turns the cells of a CSV file or a sheet into a problem, and accounts for every one of them.

The steps, each in a module of its own: find the header (`frame`), choose what the columns are
(`readings`), set aside the rows that are not sets (`margins`), take out the sets (`layouts`,
`matrix`) and their numbers (`numbers`), and doubt an absurd result (`doubts`).
"""

from __future__ import annotations

from ..._base.errors import counted, show
from ..._linear.draft import Draft
from . import doubts, layouts, margins, matrix, readings
from .account import Account, NoSetsError, Request, Understood
from .frame import Frame, framed
from .grid import Table, cell_at
from .layouts import Sets
from .numbers import NumberColumn

UNIT_COSTS = "a cost of 1 each"
_LAYOUTS = {
    "lists": layouts.read_lists,
    "pairs": layouts.read_pairs,
    "spread": layouts.read_spread,
    "matrix": matrix.read,
}


class Plan:
    """A table whose columns have their roles, which is enough to weigh it against other sheets."""

    def __init__(self, table: Table, request: Request) -> None:
        if not table.rows:
            raise table.source.error("the table is empty", 1)
        self.named, self.account = request.columns, Account()
        self.optional = request.optional
        self.frame = framed(table, self.named, self.account)
        self.reading = readings.choose(self.frame, request)

    def read(self) -> Understood:
        """Read the sets."""
        reading, account = self.reading, self.account
        doubts.check_widths(self.frame, reading)
        kept = margins.set_aside(self.frame, reading, account)
        frame = kept.sets
        if len(frame.rows) == 1:
            raise NoSetsError(str(frame.error("the table has a header, but no sets below it", 0)))
        sets = _LAYOUTS[reading.layout](frame, reading, account, self.named)
        spare = doubts.spare_columns(frame, reading, sets)
        if reading.name is not None:
            account.used.append(f"names from {frame.title(reading.name)}")
        costs = None
        if reading.cost is not None:
            costs = self._numbers(frame, sets, reading.cost, "cost", spare)
            account.used.append(f"costs from {frame.title(reading.cost)}")
        else:
            if "cost" not in self.named:
                doubts.refuse_unused_numbers(frame, reading, sets, spare)
            account.used.append(UNIT_COSTS)
        weights = {}
        for header, column in reading.weights.items():
            weights[header] = self._numbers(frame, sets, column, "weight", spare)
            account.used.append(f"a limit's weights from {frame.title(column)}")
        draft = Draft.partition(sets.starts, sets.members, costs, sets.items, sets.names)
        matrix.apply_rules(draft, self.frame, kept.rules, sorted(sets.used), account)
        if hidden := set(frame.table.hidden).intersection(frame.table.across or frame.table.lines):
            account.used.append(f"{counted(len(hidden), 'hidden row')} among the others")
        doubts.account_for(frame, reading, spare, account)
        doubts.review(frame, reading, sets, spare, account, self.named)
        doubts.review_subtotals(frame, sets, draft.costs, account)
        if reading.layout == "matrix" and not kept.rules and not self.optional:
            doubts.review_unmarked(frame, sets, account)
        doubts.review_cancelled(frame, reading, spare, account)
        return Understood(draft, account, weights)

    def _numbers(
        self, frame: Frame, sets: Sets, column: int, noun: str, spare: list[int]
    ) -> list[float]:
        """Give a number for each set, which a set of several rows may have on one or on all."""
        others = (cell for k in spare if k >= frame.first_headed for cell in frame.filled(k))
        if sets.owners is None or sets.names is None:
            return NumberColumn(frame.table, column, range(1, len(frame.rows)), noun).read(others)
        rows = [k for k, cell in enumerate(frame.cells(column), 1) if cell]
        if not rows and (row := self.frame.first_row(column)):
            label = show(str(next(filter(None, self.frame.rows[row]))))
            message = f"the {noun} is beside {label}; put it on the first row of its set"
            raise self.frame.error(message, row, column)
        values = NumberColumn(frame.table, column, rows, noun).read(others)
        once = len(rows) < len(sets.owners)
        found: dict[int, tuple[float, int]] = {}
        for row, value in zip(rows, values, strict=True):
            owner = sets.owners[row - 1]
            first, first_row = found.setdefault(owner, (value, row))
            if row != first_row and once and not cell_at(frame.rows[row], self.reading.name):
                raise frame.error(f"the name is empty, beside a new {noun}", row, self.reading.name)
            if value != first:
                place = frame.table.row_name(first_row)
                message = f"set {show(sets.names[owner])} has another {noun} on {place}"
                raise frame.error(message, row, column)
        for owner in range(len(sets.names)):
            if owner not in found:
                raise frame.error(f"the {noun} is empty", sets.owners.index(owner) + 1, column)
        return [found[owner][0] for owner in range(len(sets.names))]
