"""What the cells of a column show it to be, whatever its header says.

These tests run before totals and notes are set aside, so each allows for a few odd rows.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterable

from . import amounts, headers, marks, spellings
from .frame import Frame
from .grid import cell_at

SAMPLE = 300  # rows, which are enough to show a habit
FEWEST_SETS = 3  # for a doubt: among two, nothing is a surprise
_SEVERAL = re.compile(r"\w[^\w]*?[\s,;|/>+&\u2192\u3001\uff0c][^\w]*+\w")
_LINKS = (",", ";", "|", "\n", ">", "\u2192", "/", "+", "&", "\u3001", "\uff0c", " - ", "-", None)
BLANKS = {"", "-", "--", "\u2013", "\u2014", ".", "nan", "na", "n/a", "<na>", "none", "null"}
_PADDING = ("0", "-1", "0.0")


def _rows(frame: Frame) -> list[list[str]]:
    return frame.rows[1 : SAMPLE + 1]


def _nearly_all(facts: Iterable[bool]) -> bool:
    """Tell whether some facts hold, but for a few and for the last two, which may be totals."""
    found = list(facts)
    if len(found) > 3 and all(found[:-2]) and found[-2:].count(False) <= len(found) // 4:
        return True
    return bool(found) and found.count(False) <= len(found) // 8


def _whole(cell: str) -> int | None:
    digits = cell.removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 7 else None


def is_marked(frame: Frame, column: int) -> bool:
    """Tell a column that has marks, and little else."""
    cells = [cell for row in _rows(frame) if (cell := cell_at(row, column))]
    if cells and not any(map(marks.is_mark, set(cells))):
        return False
    if frame.all_marks(column):
        return bool(frame.different(column))
    return len(frame.rows) > 3 and all(map(marks.is_mark, frame.cells(column)[:-2]))


def has_lists(frame: Frame, column: int) -> bool:
    """Tell a column in which some cell has several words."""
    cells = (cell_at(row, column) for row in _rows(frame))
    return any(_SEVERAL.search(cell[:200]) and not amounts.parse(cell) for cell in cells)


def has_currency(frame: Frame, column: int) -> bool:
    """Tell a column of money."""
    found = map(amounts.parse, (cell_at(row, column) for row in frame.rows[1:6]))
    in_header = re.search(r"[$€£¥]|\b(?:EUR|USD|GBP|CHF)\b", frame.header[column])
    return any(amount and (amount.currency or in_header) for amount in found)


def families(frame: Frame) -> dict[str, list[int]]:
    """Group the columns whose headers differ only by a number, as "stop 1" and "stop 2" do."""
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(frame.header):
        if not headers.is_index(cell) and not headers.is_note(cell):
            found.setdefault(headers.stem_of(cell), []).append(column)
    return {stem: family for stem, family in found.items() if len(family) > 1}


def fillers(frame: Frame, family: list[int]) -> set[str]:
    """Give what stands for no item in the later columns of a family, as a dash or NaN does."""
    first = frame.different(family[0])
    later = set().union(*map(frame.different, family[1:]))
    found = {cell for cell in later - first if cell.casefold() in BLANKS}
    for cell in later.intersection(_PADDING):
        if any([cell_at(row, k) for k in family].count(cell) > 1 for row in frame.rows[1:]):
            found.add(cell)
    return found | {""}


def is_spread(frame: Frame, family: list[int], known: bool) -> bool:
    """Tell columns that hold an item to a cell from those of a matrix, and from other data."""
    if all(map(frame.all_marks, family)) or not frame.different(family[0]):
        return False
    blank = fillers(frame, family)
    rows = [[cell_at(row, k) for k in family] for row in _rows(frame)]
    held = [[cell for cell in row if cell not in blank] for row in rows]
    labels = Counter(itertools.chain.from_iterable(held))
    repeats = any(len(set(each)) < len(each) for each in held)
    if repeats and (
        len(labels) <= 2 or 2 * sum(labels[c] for c in labels if marks.is_mark(c)) > labels.total()
    ):
        return False
    packed = all(row[: len(each)] == each for row, each in zip(rows, held, strict=True))
    if all(map(amounts.parse, labels)) and (repeats or not packed):
        return False  # quantities
    return known or (not repeats and _share(frame, family, blank))


def _share(frame: Frame, family: list[int], blank: set[str]) -> bool:
    counts = Counter(cell for k in family for cell in frame.different(k) - blank)
    return any(count > 1 for count in counts.values())


def overflow(frame: Frame, column: int) -> list[int]:
    """Give a column and those after it with no header, if its items run on into them."""
    family = [column]
    for k in range(column + 1, frame.width):
        if not headers.is_index(cell_at(frame.header, k)) or not frame.different(k):
            break
        family.append(k)
    if len(family) == 1 or any(re.search("[,;|]", cell) for cell in frame.different(column)):
        return []
    return family if _share(frame, family, {""}) and is_spread(frame, family, True) else []


def carried_down(cells: list[str]) -> list[str]:
    """Fill each empty cell from the one above."""
    if all(cells):
        return cells
    above = ""
    return [above := cell or above for cell in cells]


def _owners(frame: Frame, name: int, rows: list[list[str]]) -> list[str]:
    return carried_down([cell_at(row, name) for row in rows])


def is_grouped(frame: Frame, column: int, name: int | None, tier: int) -> bool:
    """Tell an item to a row under a header such as "Stops", by names that repeat or are blank."""
    if name is None or not tier:
        return False
    rows = [row for row in _rows(frame) if cell_at(row, column)]
    owners = _owners(frame, name, rows)
    if not owners or not owners[0] or 4 * len(set(owners)) > 3 * len(owners):
        return False
    cells = frame.different(column)
    if any(re.search(r"[,;|\n]", cell) for cell in cells):
        return False
    return not any(" " in cell and cell.split()[0] in cells for cell in cells)


def is_single(frame: Frame, column: int, name: int | None, pairs: bool) -> bool:
    """Tell whether each set would hold one item."""
    if not pairs:
        return not any(
            re.search(r"[\s,;|]", row[column]) for row in frame.rows[1:] if column < len(row)
        )
    if name is None:
        return True
    owners = _owners(frame, name, frame.rows[1:])
    held = [owner for owner, cell in zip(owners, frame.cells(column), strict=True) if cell]
    return len(set(map(spellings.appearance, set(held)))) == len(held)


def counts(frame: Frame, column: int, group: list[int], marked: bool) -> bool:
    """Tell a column that gives how many cells of a group are marked, or filled, in its row."""
    holds = marks.is_yes if marked else lambda cell: cell.casefold() not in BLANKS
    rows = [row for row in _rows(frame) if cell_at(row, column)]
    sizes = [sum(holds(cell_at(row, k)) for k in group) for row in rows]
    given = [_whole(row[column]) for row in rows]
    return max(sizes, default=0) > 1 and _nearly_all(
        a == b for a, b in zip(given, sizes, strict=True)
    )


def measures(frame: Frame, column: int, other: int) -> bool:
    """Tell a column that gives the length of each list in another."""
    rows = [row for row in _rows(frame) if other < len(row) and row[other] and cell_at(row, column)]
    given = [_whole(row[column]) for row in rows]
    if not any(size and size > 1 for size in given):
        return False
    return any(
        _nearly_all(
            size == len(row[other].split(link)) for size, row in zip(given, rows, strict=True)
        )
        for link in _LINKS
    )


def counted(
    frame: Frame, column: int, groups: list[list[int]], marked: list[int]
) -> list[int] | None:
    """Give the columns whose items a column counts, if it does."""
    if not _nearly_all(_whole(cell) is not None for cell in frame.filled(column)[:SAMPLE]):
        return None
    if counts(frame, column, marked, True):
        return marked
    for group in groups:
        if counts(frame, column, group, False):
            return group
    others = (k for k, cell in enumerate(frame.header) if cell and k != column and k not in marked)
    return next(([k] for k in others if measures(frame, column, k)), None)


def _by_set(frame: Frame, column: int, name: int) -> list[list[str]]:
    sets: dict[str, list[str]] = {}
    rows = frame.rows[1:]
    for owner, row in zip(_owners(frame, name, rows), rows, strict=True):
        if cell := cell_at(row, column):
            sets.setdefault(owner, []).append(cell)
    return list(sets.values())


def counts_up(frame: Frame, column: int, name: int | None) -> bool:
    """Tell a column that numbers the rows of each set: 1, 2, 3, or 0, 1, 2, or 10, 20, 30."""
    if name is None or not any(_whole(cell_at(row, column)) is not None for row in frame.rows[1:3]):
        return False
    sets = [list(map(_whole, cells)) for cells in _by_set(frame, column, name)]
    return len(sets) > 1 and any(
        _nearly_all(set(each) == set(range(first, first + step * len(each), step)) for each in sets)
        for first, step in ((1, 1), (0, 1), (10, 10))
    )


def varies(frame: Frame, column: int, name: int) -> bool:
    """Tell a column that is about the rows of a set, and not about the set."""
    return any(len(set(cells)) > 1 for cells in _by_set(frame, column, name))


def varying(frame: Frame, column: int, name: int | None) -> int | None:
    """Give another column that differs on each row of a set, as its items would."""
    for k, cell in enumerate(frame.header):
        if cell and name is not None and k not in (column, name) and not frame.all_marks(k):
            sets = _by_set(frame, k, name)
            if varies(frame, k, name) and all(len(set(each)) == len(each) for each in sets):
                return k
    return None
