"""The one place that decides what a table's columns are.

Each way to find the items is proposed from the headers, and weighed by the cells. The best is
taken, and where two are as good the caller is asked.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from ..._base.errors import show
from ..common.source import FileError
from . import amounts, evidence, headers, lists
from .account import NoSetsError, Request
from .frame import Frame
from .headers import LOOSE, advice

Layout = Literal["lists", "pairs", "spread", "matrix"]

_NAMED = -1  # the tier of a column that the caller chose
_MOST_RIVALS = 12  # for the items; each is weighed against every other column
_MATRIX = LOOSE + 1


@dataclass
class Reading:
    """A way to read a table."""

    layout: Layout
    items: list[int]  # for a matrix, each column that could be one
    tier: int
    flaw: str = ""  # what the cells show the column to be, if not the items
    single: bool = False  # each set would hold one item
    name: int | None = None
    cost: int | None = None
    weights: dict[str, int] = field(default_factory=dict)
    explained: dict[int, str] = field(default_factory=dict)  # why other columns are left out

    def taken(self) -> set[int]:
        """Give the columns that have a role, but for the items."""
        return {k for k in (self.name, self.cost, *self.weights.values()) if k is not None}


def choose(frame: Frame, request: Request) -> Reading:
    """Give the reading that the headers and the cells bear out."""
    chooser = _Chooser(frame, request)
    proposed = list(chooser.propose())
    if len(frame.rows) == 1:
        if all(each.layout == "matrix" for each in proposed):
            raise no_items(frame)
        raise NoSetsError(str(frame.error("the table has a header, but no sets below it", 0)))
    proposed += chooser.weigh(proposed)
    reading = chooser.best(proposed)
    chooser.complete(reading)
    return reading


class _Chooser:
    def __init__(self, frame: Frame, request: Request) -> None:
        self.frame, self.named = frame, request.columns
        self.families = evidence.families(frame)
        self.given: dict[str, int] = {}
        self.given_family: list[int] = []
        for role, header in self.named.items():
            if header:
                self._give(role, header)
        self.weights = {header: self._only(header) for header in request.weights}
        self.usual = {
            k: found
            for k, cell in enumerate(frame.header)
            if (found := headers.role_of(cell)) and k not in self.given.values()
        }
        self.marked = [
            k
            for k, cell in enumerate(frame.header)
            if cell and k not in self.usual and k not in self.given.values()
            if k not in self.weights.values() and evidence.is_marked(frame, k)
        ]
        self.name = self._name()

    def _give(self, role: str, header: str) -> None:
        family = self.families.get(headers.folded(header))
        if family and role in ("items", "item") and len(self.frame.find(header)) != 1:
            self.given_family = family
            return
        column = self._only(header)
        if column in self.given.values():
            raise self.frame.error(f"{show(header)} is given two roles", 0, column)
        self.given[role] = column

    def _only(self, header: str) -> int:
        if len(found := self.frame.find(header)) == 1:
            return found[0]
        many = "two columns are" if found else "no column is"
        raise self.frame.error(f"{many} headed {show(header)}; {self.frame.listed()}", 0)

    def _rivals(self, *roles: str) -> list[tuple[int, int]]:
        """Give the tier and place of each column whose header suits a role, the best first."""
        return sorted(
            (tier, k)
            for k, (role, tier) in self.usual.items()
            if role in roles and (tier == 0 or not self._is_item_of_matrix(k))
        )

    def _is_item_of_matrix(self, column: int) -> bool:
        """Tell a column of marks among others, whose item happens to be called "table" or "leg"."""
        role, tier = self.usual[column]
        if (
            not self.marked
            or (role == "cost" and tier < LOOSE)
            or self.given.keys() & {"items", "item"}
        ):
            return False
        counts_rows = column == 0 and self.frame.cells(column) == ["0", "1"]
        return not counts_rows and self.frame.all_marks(column)

    # ---- The items ----

    def propose(self) -> Iterator[Reading]:
        """Give each reading that the headers allow."""
        frame = self.frame
        if self.given_family:
            yield Reading("spread", self.given_family, _NAMED)
        elif "items" in self.given:
            yield Reading("lists", [self.given["items"]], _NAMED)
        elif "item" in self.given:
            yield Reading("pairs", [self.given["item"]], _NAMED)
        if self.given_family or self.given.keys() & {"items", "item"}:
            return
        if not self.named.keys() & {"items", "item"}:
            yield from self._headed()
        yield Reading("matrix", list(range(frame.first_headed, len(frame.header))), _MATRIX)

    def _headed(self) -> Iterator[Reading]:
        frame, spread = self.frame, set()
        for stem, family in self.families.items():
            role, tier = headers.role_of(stem) or ("", LOOSE)
            free = not {*self.given.values(), *self.weights.values()}.intersection(family)
            known = role in ("items", "item")
            if free and (known or not role) and evidence.is_spread(frame, family, known):
                spread.update(family)
                yield Reading("spread", family, tier)
        rivals = [each for each in self._rivals("items", "item") if each[1] not in spread]
        for tier, k in rivals[:_MOST_RIVALS]:
            if k in self.weights.values() and tier:
                continue
            if family := evidence.overflow(frame, k):
                yield Reading("spread", family, tier)
            elif self.usual[k][0] == "item" or evidence.is_grouped(frame, k, self.name, tier):
                yield Reading("pairs", [k], tier)
            else:
                yield Reading("lists", [k], tier)

    def weigh(self, proposed: list[Reading]) -> list[Reading]:
        """Note what the cells say of each reading, and give those that only the cells suggest."""
        frame, found = self.frame, []
        for reading in proposed:
            if reading.layout in ("spread", "matrix"):
                continue
            column = reading.items[0]
            reading.single = evidence.is_single(frame, column, self.name, reading.layout == "pairs")
            if reading.tier == _NAMED:
                continue
            if not frame.different(column) and reading.tier:
                reading.flaw = "is empty"
            elif reading.single:
                groups = [each.items for each in proposed if each.layout == "spread"]
                if (counted := evidence.counted(frame, column, groups, self.marked)) is not None:
                    reading.flaw = "counts the items"
                    if len(counted) == 1 and all(each.items != counted for each in proposed):
                        found.append(Reading("lists", counted, LOOSE))
            elif reading.layout == "pairs" and evidence.counts_up(frame, column, self.name):
                reading.flaw = "numbers the items of each set"
        return found

    def best(self, proposed: list[Reading]) -> Reading:
        """Take the reading of the best tier among those without a flaw."""
        frame = self.frame
        ranked = sorted(proposed, key=lambda each: (bool(each.flaw), each.tier, each.items[:1]))
        if len(ranked) > 1 and len(self.marked) < 2:
            ranked = [each for each in ranked if each.layout != "matrix"]
        first, *others = ranked
        thin = first.single and first.tier > 0 and self.name is not None
        for other in others:
            if other.flaw:
                first.explained[other.items[0]] = other.flaw
            elif other.tier == first.tier or (thin and not other.single):
                raise self._ask(first, other)
        if first.flaw and first.layout == "pairs":
            column = first.items[0]
            if (other_column := evidence.varying(frame, column, self.name)) is not None:
                raise frame.error(
                    f"{frame.title(column)} {first.flaw}; if {frame.title(other_column)} names"
                    f" them, use {advice('item', frame.header[other_column])}",
                    0,
                    column,
                )
        return first

    def _ask(self, first: Reading, other: Reading) -> FileError:
        frame, column = self.frame, first.items[0]
        role = "item" if first.layout == "pairs" else "items"
        if other.layout != "matrix":
            return frame.ask("items", column, other.items[0], role)
        return frame.error(
            f"both {frame.title(column)} and the marks from {frame.title(self.marked[0])} on could"
            f" be the items; choose with {advice(role, frame.header[column])},"
            f" or for the marks, {advice('items', '')}",
            0,
            column,
        )

    # ---- The other roles ----

    def _name(self) -> int | None:
        if "name" in self.named:
            return self.given.get("name")
        rivals = self._rivals("name")
        if len(rivals) > 1 and rivals[0][0] == rivals[1][0] < LOOSE:
            raise self.frame.ask("name", rivals[0][1], rivals[1][1])
        return rivals[0][1] if rivals else None

    def complete(self, reading: Reading) -> None:
        """Give a reading its names, costs and weights."""
        frame, matrix = self.frame, reading.layout == "matrix"
        reading.weights = self.weights
        reading.cost = self.given.get("cost") if "cost" in self.named else self._cost(reading)
        reading.name = self.name
        loosely_named = self.name is not None and self.usual.get(self.name) == ("name", LOOSE)
        if loosely_named and reading.layout == "lists" and reading.tier < LOOSE:
            reading.name = None  # saved solutions of such a table go by position
        if reading.name is None and "name" not in self.named:
            reading.name = self._unheaded_name(reading)
        if matrix:
            taken = reading.taken() | reading.explained.keys()
            reading.items = [k for k in reading.items if k not in taken]
            _refuse_headerless(frame, self.named)
        elif reading.layout == "pairs" and reading.single and "item" not in self.named:
            literal = all(map(lists.is_literal, frame.different(reading.items[0])))
            reading.layout, reading.single = ("lists", False) if literal else ("pairs", True)

    def _unheaded_name(self, reading: Reading) -> int | None:
        """Take names from the first column of a matrix, or else from a pandas index."""
        frame = self.frame
        first, matrix = frame.first_headed, reading.layout == "matrix"
        used = reading.taken() | set(() if matrix else reading.items)
        for column in reversed(range(first + (matrix or reading.layout == "spread"))):
            if column in used or not (cells := frame.different(column)):
                continue
            if column < first or not (frame.all_marks(column) or all(map(amounts.parse, cells))):
                return column
        return None

    def _cost(self, reading: Reading) -> int | None:
        frame = self.frame
        rivals = [
            (tier, k) for tier, k in self._rivals("cost") if tier < LOOSE or frame.mostly_numbers(k)
        ]
        # A weight that a limit is on is no rival of another column.
        rivals = [
            each for each in rivals if not (each[0] and each[1] in self.weights.values())
        ] or rivals
        if not rivals:
            return None
        (tier, column), *others = rivals
        doubtful = headers.is_rate_or_load(frame.header[column])
        for other_tier, other in others:
            # A price or a weight is no likelier than "Freight cost", though it is more usual.
            if other_tier == tier or tier >= LOOSE - 1 or doubtful:
                raise frame.ask("cost", *((other, column) if doubtful else (column, other)))
        if doubtful or tier >= LOOSE - 1:
            used = {column, self.name, *reading.explained, *self.weights.values()}
            used.update(self.marked if reading.layout == "matrix" else reading.items)
            for other in range(frame.first_headed, len(frame.header)):
                if other in used or other in self.usual or not frame.header[other]:
                    continue
                if doubtful and frame.mostly_numbers(other) and not frame.mostly_marks(other):
                    raise frame.ask("cost", other, column)
                if evidence.has_currency(frame, other) and not evidence.has_currency(frame, column):
                    raise frame.ask("cost", other, column)
        return column


def _refuse_headerless(frame: Frame, named: headers.Columns) -> None:
    if headers.score(frame.header, named):
        return
    for column, cell in enumerate(frame.header):
        if amounts.parse(cell) and frame.mostly_numbers(column) and not frame.mostly_marks(column):
            message = (
                f"the table seems to have no header, since {frame.title(column)} is a number like"
                " those below it; add a first row such as name,cost,items"
            )
            raise NoSetsError(str(frame.error(message, 0, column)))


def no_items(frame: Frame) -> NoSetsError:
    """Make the error for a table with no known header for its items, and no marks."""
    unknown = (k for k, cell in enumerate(frame.header) if cell and not headers.role_of(cell))
    likely = next((k for k in unknown if evidence.has_lists(frame, k)), None)
    how = "Head one items, or name it with columns= (--columns items=...)"
    if likely is not None:
        how = f"If {frame.title(likely)} lists them, use {advice('items', frame.header[likely])}"
    message = (
        f"no column holds the items; {frame.listed()}. {how};"
        " if this is no table, use format= (--format)"
    )
    return NoSetsError(str(frame.error(message, 0)))
