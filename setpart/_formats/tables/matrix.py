"""Takes the sets out of a matrix, which has a column for each item."""

from __future__ import annotations

import bisect
import itertools

import numpy as np

from ..._base.errors import show
from ..._linear.draft import UNLIMITED, Draft
from ..common.source import FileError
from . import amounts, evidence, headers, marks, spellings, words
from .account import Account
from .frame import Frame
from .grid import cell_at
from .headers import Columns
from .layouts import Sets, names_of
from .readings import Reading, no_items

_LONGEST_MARK = 12
_RULE_NAMES = {
    "demand": "each item's count",
    "least": "each item's least count",
    "most": "each item's greatest count",
}


def read(frame: Frame, reading: Reading, account: Account, named: Columns) -> Sets:
    """Read the marks."""
    columns = _item_columns(frame, reading, account, named)
    items: dict[str, int] = {}
    for column in columns:
        label = frame.label(frame.header[column], 0, column)
        if not label or items.setdefault(label, column) != column:
            why = f"item {show(label)} heads two columns" if label else "the header is empty"
            raise frame.error(why, 0, column)
    if near := spellings.near_match(items):
        message = f"{show(near[0])} and {show(near[1])} are nearly the same, and are kept apart"
        account.doubt(frame.error(message, 0, items[near[1]]))
    kinds = set().union(*map(frame.different, columns))
    if any(len(frame.filled(k)) < len(frame.rows) - 1 for k in columns):
        kinds.add("")
    yes, guess = marks.meanings(kinds)
    starts, members = [0], []
    for row in frame.rows[1:]:
        reached = columns[: bisect.bisect_left(columns, len(row))]
        members += [item for item, k in enumerate(reached) if row[k] in yes]
        starts.append(len(members))
    shown = " or ".join(show(str(mark)) for mark in sorted(yes)[:4]) or "nothing"
    account.used += [
        f"a matrix with a set per {'row' if frame.table.across is None else 'column'}",
        f"items from {frame.title(columns[0])} to {frame.title(columns[-1])}, marked by {shown}",
    ]
    if guess is not None:
        column = next(k for k in columns if guess in frame.different(k))
        others = " and ".join(show(str(mark)) for mark in sorted(yes - {guess})[:2])
        message = (
            f"{show(str(guess))} was taken for {'yes' if guess in yes else 'no'}, beside {others};"
            " use one mark, and leave the other cells empty"
        )
        account.doubt(frame.error(message, frame.first_row(column, guess), column))
    if (empty := next((k for k in columns if not frame.different(k)), None)) is not None:
        message = (
            f"item {frame.title(empty)} is in no set; if its empty column is no item, delete it"
        )
        account.doubt(frame.error(message, 0, empty))
    names = names_of(frame, reading.name)
    return Sets(
        np.array(starts), np.array(members, np.int32), list(items), names, used=set(columns)
    )


def _item_columns(frame: Frame, reading: Reading, account: Account, named: Columns) -> list[int]:
    """Tell the items from the remarks, totals and other data that stand beside them."""
    spare = [k for k in reading.items if frame.header[k] or frame.different(k)]
    spare = [k for k in spare if not _is_beside(frame, k, named)]
    if spare:
        _check_last_row(frame)
    marked = [k for k in spare if frame.all_marks(k)]
    for column in [k for k in marked if headers.is_choice(frame.header[k])]:
        if len(marked) > 1:
            marked.remove(column)
            spare.remove(column)
            message = f"{frame.title(column)} was left out; if it is an item, give it another name"
            account.doubt(frame.error(message, 0, column))
    unmarked = [k for k in spare if not frame.all_marks(k)]
    if not any(map(frame.different, marked)) and unmarked:
        raise _unknown_mark(frame, unmarked) or no_items(frame)
    if not marked:
        raise no_items(frame)
    for column in unmarked:
        inside = marked[0] < column < marked[-1]
        if not inside and evidence.counts(frame, column, marked, True):
            reading.explained[column] = "counts the items"
        elif inside or frame.mostly_marks(column) or _is_quantity(frame, column):
            raise _not_a_mark(frame, column)
        elif evidence.has_lists(frame, column) and len(marked) < 3:
            raise no_items(frame)
        elif len(frame.filled(column)) < len(frame.rows) - 1 or _is_small(frame, column):
            message = f"{frame.title(column)} has no marks, and was left out"
            account.doubt(frame.error(message, frame.first_row(column), column))
    _doubt_odd_items(frame, marked, account)
    return marked


def _doubt_odd_items(frame: Frame, columns: list[int], account: Account) -> None:
    """Warn of a column that asks a question, or has marks of its own, and of items like sets."""
    odd = [k for k in columns if frame.header[k].endswith("?")]
    if len(columns) > 2:
        for edge, rest in ((columns[0], columns[1:]), (columns[-1], columns[:-1])):
            own, usual = _vocabulary(frame, [edge]), _vocabulary(frame, rest)
            odd += [edge] if own and usual and own.isdisjoint(usual) else []
    if 0 < len(set(odd)) < len(columns):
        message = f"{frame.title(odd[0])} was taken for an item; if it is none, delete it"
        account.doubt(frame.error(message, 0, odd[0]))
    stems = {headers.stem_of(frame.header[k]) for k in columns[:3]}
    named_as_sets = len(columns) > 1 and len(stems) == 1 and headers.names_sets(stems.pop())
    if named_as_sets and not headers.score(frame.header[: columns[0]], {}):
        message = (
            f"{frame.title(columns[0])} was taken for an item; if it is a set, add a row headed"
            " cost, or turn the table so that each row is a set"
        )
        account.doubt(frame.error(message, 0, columns[0]))


def _vocabulary(frame: Frame, columns: list[int]) -> set[str]:
    """Give the kinds of mark in some columns, of which all numbers are one."""
    cells = set().union(*map(frame.different, columns))
    return {"1" if cell[0].isdecimal() else cell.casefold() for cell in cells}


def _is_beside(frame: Frame, column: int, named: Columns) -> bool:
    """Tell remarks, totals, and costs that the caller has passed over, from the items."""
    header = frame.header[column]
    usual_cost = (headers.role_of(header) or ("", 0))[0] == "cost"
    aside = headers.is_note(header) or headers.bare(header) in words.TOTALS or usual_cost
    if frame.all_marks(column):
        return aside and not any(map(marks.is_yes, frame.different(column)))
    declined = not named.get("cost", True) and all(map(amounts.parse, frame.different(column)))
    return aside or declined


def _is_quantity(frame: Frame, column: int) -> bool:
    """Tell a column that has 0 or nothing for some sets and a small number for others."""
    cells = set(frame.cells(column))
    return not cells.isdisjoint(("", "0")) and _is_small(frame, column)


def _is_small(frame: Frame, column: int) -> bool:
    return frame.different(column) <= set("012345")


def _unknown_mark(frame: Frame, unmarked: list[int]) -> FileError | None:
    """Blame the mark, where several columns hold little but the same few."""
    few = [
        k
        for k in unmarked
        if len(cells := frame.different(k)) <= 3 and max(map(len, cells)) <= _LONGEST_MARK
    ]
    for one, other in itertools.pairwise(few):
        if not frame.different(one).isdisjoint(frame.different(other)):
            return _not_a_mark(frame, one)
    slips = (
        k for k in unmarked if frame.mostly_marks(k) and any(map(marks.is_yes, frame.different(k)))
    )
    return next((_not_a_mark(frame, k) for k in slips), None)


def _not_a_mark(frame: Frame, column: int) -> FileError:
    cells = enumerate(frame.cells(column), 1)
    number, cell = next(each for each in cells if not marks.is_mark(each[1]))
    return frame.error(
        f"{show(str(cell))} is none of 1, x, 0 and empty, nor another known mark; with no column"
        " headed items, the table is read as a matrix",
        number,
        column,
    )


def _check_last_row(frame: Frame) -> None:
    """Rows may leave out their last empty cells, but if only the last does, it was cut."""
    *others, last = map(len, frame.rows)
    if frame.table.delimiter and len(others) > 1 and last < min(others):
        raise frame.error("the row is cut short", len(others), last)


def apply_rules(
    draft: Draft, frame: Frame, rules: dict[str, int], columns: list[int], account: Account
) -> None:
    """Give the items the counts of a demand row, and of rows of least and greatest counts."""
    counts = {kind: _counts(frame, row, columns) for kind, row in rules.items()}
    if "demand" in counts and "least" in counts:
        raise frame.error(
            "a second row gives the items' counts", max(rules["demand"], rules["least"])
        )
    if "demand" in counts:
        draft.lower = counts["demand"]
        draft.upper = draft.lower.clip(1)
    if "least" in counts:
        draft.lower = counts["least"]
        draft.upper = np.full(len(columns), UNLIMITED)
    if "most" in counts:
        draft.upper = counts["most"]
        if len(counts) == 1:
            draft.lower = draft.upper.clip(0, 1)
    for kind, row in rules.items():
        label = show(str(next(filter(None, frame.rows[row]))))
        account.used.append(f"{_RULE_NAMES[kind]} from {frame.table.row_name(row)}, {label}")


def _counts(frame: Frame, row: int, columns: list[int]) -> np.typing.NDArray[np.int64]:
    found = []
    for column in columns:
        cell = cell_at(frame.rows[row], column)
        values = amounts.values(cell) or ({1.0} if marks.is_yes(cell) else set())
        if len(values) != 1 or not 0 <= (value := values.pop()) < 1e15 or value % 1:
            what = f"{show(str(cell))} is not a whole number" if cell else "is empty"
            raise frame.error(f"the item's count {what}", row, column)
        found.append(int(value))
    return np.array(found, np.int64)
