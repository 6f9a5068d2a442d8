"""Takes the sets out of a table that names its items: in lists, in pairs, or one to a column."""

from __future__ import annotations

import itertools
import re
from dataclasses import dataclass, field

import numpy as np

from ..._base.errors import show
from ..._linear.draft import Integers, group
from . import evidence, headers, lists, marks, separators, spellings
from .account import Account, NoSetsError
from .frame import Frame
from .grid import cell_at
from .headers import Columns, advice
from .list_column import ListColumn
from .readings import Reading


@dataclass
class Sets:
    """Set j holds the items at the positions members[starts[j]:starts[j + 1]]."""

    starts: Integers
    members: Integers
    items: list[str]
    names: list[str] | None
    owners: list[int] | None = None  # the set of each row, where a set has several
    used: set[int] = field(default_factory=set)  # the columns that gave the items


def read_lists(frame: Frame, reading: Reading, account: Account, named: Columns) -> Sets:
    """Read a list of items from each row."""
    column = reading.items[0]
    listed = ListColumn(frame, column, account)
    account.used += ["a set per row", f"items from {frame.title(column)}, {listed.in_words()}"]
    hint = " (the column has no , ; or |, so spaces split it)" if listed.is_spaced() else ""
    sets = _gathered(frame, [column], listed.split, listed.labels, account, hint)
    hint = f"; for one item to a row, use {advice('item', frame.header[column])}"
    sets.names = names_of(frame, reading.name, "" if "items" in named else hint)
    return sets


def read_spread(frame: Frame, reading: Reading, account: Account, named: Columns) -> Sets:
    """Read an item from each of several columns."""
    family = reading.items
    blank = evidence.fillers(frame, family)
    rows = zip(*(_without_points(frame.labels(k), blank) for k in family), strict=True)
    split = [[cell for cell in row if cell not in blank] for row in rows]
    if [] in split:
        raise frame.error("the set has no items", split.index([]) + 1, family[0])
    account.used += [
        "a set per row",
        f"an item from each of {frame.title(family[0])} to {frame.title(family[-1])}",
    ]
    labels = dict.fromkeys(itertools.chain.from_iterable(split))
    if (listed := separators.punctuated(labels)) is not None:
        row = next(k for k, held in enumerate(split, 1) if listed in held)
        raise frame.error(f"{show(listed)} is a list, where each cell is one item", row)
    if "0" in labels and all("0" not in held[:-1] and len(held) == len(family) for held in split):
        message = "'0' was taken for an item; if it stands for none, leave its cells empty"
        account.doubt(frame.error(message, frame.first_row(family[-1], "0"), family[-1]))
    sets = _gathered(frame, family, split, labels, account)
    sets.names = names_of(frame, reading.name)
    return sets


def _without_points(cells: list[str], blank: set[str]) -> list[str]:
    """Undo the 7.0 that pandas writes for 7 throughout a column that has a gap."""
    if all(cell in blank or (cell.endswith(".0") and cell[:-2].isdecimal()) for cell in cells):
        return [cell if cell in blank else cell[:-2] for cell in cells]
    return cells


def _gathered(
    frame: Frame,
    columns: list[int],
    split: list[list[str]],
    labels: dict[str, None],
    account: Account,
    hint: str = "",
) -> Sets:
    items, positions = _numbered(frame, labels, account)
    starts = [0, *itertools.accumulate(map(len, split))]
    listed = map(positions.__getitem__, itertools.chain.from_iterable(split))
    members = np.fromiter(listed, np.int32, starts[-1])
    pairs = np.sort(np.repeat(np.arange(len(split)) * len(items), np.diff(starts)) + members)
    if len(repeated := pairs[1:][pairs[1:] == pairs[:-1]]):
        owner, twice = divmod(int(repeated[0]), len(items))
        raise frame.error(f"item {show(items[twice])} is listed twice{hint}", owner + 1, columns[0])
    return Sets(np.array(starts), members, items, None, used=set(columns))


def _numbered(
    frame: Frame, labels: dict[str, None], account: Account
) -> tuple[list[str], dict[str, int]]:
    """Give the labels that look different, and the position among them of each label."""
    aliases = spellings.aliases(labels)
    kept = [label for label in labels if label not in aliases]
    positions = {label: position for position, label in enumerate(kept)}
    if near := spellings.near_match(positions):
        message = f"{show(near[0])} and {show(near[1])} are nearly the same, and are kept apart"
        account.doubt(frame.table.source.error(message))
    return kept, positions | {alias: positions[label] for alias, label in aliases.items()}


def names_of(frame: Frame, column: int | None, hint: str = "") -> list[str] | None:
    """Give the name on each row."""
    if column is None:
        return None
    names = frame.labels(column)
    if "" in (cells := frame.cells(column)):
        raise frame.error("the name is empty", cells.index("") + 1, column)
    if len(set(names)) < len(names):
        first: dict[str, int] = {}
        for number, name in enumerate(names, 1):
            if first.setdefault(name, number) != number:
                place = frame.table.row_name(first[name])
                raise frame.error(f"the name {show(name)} is also on {place}{hint}", number, column)
    return names


def read_pairs(frame: Frame, reading: Reading, account: Account, named: Columns) -> Sets:
    """Read a set and one of its items from each row. A row with no name continues the set above."""
    column = reading.items[0]
    cells = frame.labels(column)
    if reading.single:
        _refuse_other_meanings(frame, reading, cells, named)
    carried = _carried_names(frame, reading.name)
    names, places = _numbered(frame, dict.fromkeys(carried), account)
    owners = list(map(places.__getitem__, carried))
    items, positions = _numbered(frame, dict.fromkeys(filter(None, cells)), account)
    if "item" not in named and (listed := separators.punctuated(positions)) is not None:
        message = f"{show(listed)} was read as one item; give each item a row of its own"
        account.doubt(frame.error(message, cells.index(listed) + 1, column))
    account.used += ["an item per row", f"items from {frame.title(column)}"]
    pairs: dict[tuple[int, int], int] = {}  # to the row
    for number, (owner, cell) in enumerate(zip(owners, cells, strict=True), 1):
        if not cell:
            if not _heads_its_set(owners, number - 1):
                raise frame.error("the item is empty", number, column)
        elif pairs.setdefault((owner, positions[cell]), number) != number:
            message = f"set {show(names[owner])} has item {show(cell)} twice"
            raise frame.error(message, number, column)
    used = {column}
    if (flag := _flag(frame, reading, len(pairs) == len(names) * len(items), account)) is not None:
        yes, _ = marks.meanings(set(frame.cells(flag)))
        pairs = {pair: row for pair, row in pairs.items() if cell_at(frame.rows[row], flag) in yes}
        used.add(flag)
    keys, values = np.array(list(pairs), int).reshape(-1, 2).T
    starts, members = group(keys, values, len(names))
    return Sets(starts, members, items, names, owners, used)


def _carried_names(frame: Frame, column: int | None) -> list[str]:
    if column is None:
        message = (
            f"no column names the sets; {frame.listed()}. Use columns= (--columns name=...),"
            " or if this is a matrix, turn it so that each row is a set"
        )
        raise NoSetsError(str(frame.error(message, 0)))
    written = frame.labels(column)
    if not written[0]:
        raise frame.error("the name is empty", 1, column)
    if ditto := min(lists.DITTO.intersection(written[1:]), default=""):
        message = f"{show(ditto)} is a ditto mark; leave the cell empty, or write the name"
        raise frame.error(message, written.index(ditto) + 1, column)
    return evidence.carried_down(written)


def _heads_its_set(owners: list[int], place: int) -> bool:
    """Tell a row that a set has to itself, above those of its items."""
    is_first = place == 0 or owners[place - 1] != owners[place]
    return is_first and owners[place + 1 : place + 2] == [owners[place]]


def _flag(frame: Frame, reading: Reading, complete: bool, account: Account) -> int | None:
    """Give the column that says which pairs count, as a matrix has once it is unpivoted."""
    found = []
    for column, header in enumerate(frame.header):
        if not header or column in reading.taken() or column in reading.items or reading.single:
            continue
        if frame.different(column) and frame.all_marks(column):
            cells = frame.cells(column)
            if 0 < sum(map(marks.meanings(set(cells))[0].__contains__, cells)) < len(cells):
                found.append(column)
    if complete and len(found) > 1:
        both = " or ".join(map(frame.title, found[:2]))
        raise frame.error(f"each set has a row for every item; delete {both}", 0, found[1])
    if complete and found:
        account.used.append(f"only the rows that {frame.title(found[0])} marks")
        return found[0]
    for column in found:
        if reading.name is not None and evidence.varies(frame, column, reading.name):
            message = f"every row was read, whatever its mark under {frame.title(column)}"
            account.doubt(frame.error(f"{message}; delete any that do not count", 0, column))
    return None


def _refuse_other_meanings(
    frame: Frame, reading: Reading, cells: list[str], named: Columns
) -> None:
    """With one row to each set, the cells may be lists, or the names may only count the rows."""
    column, name = reading.items[0], reading.name
    for number, item in enumerate(cells if "item" not in named else (), 1):
        if re.search(r"[\s,;|]", item):
            header = frame.header[column]
            raise frame.error(
                f"if {show(item)} is a list, use {advice('items', header)};"
                f" if it is one item, {advice('item', header)}",
                number,
                column,
            )
    if "name" in named or name is None or headers.names_sets(frame.header[name]):
        return
    for rival, header in enumerate(frame.header):
        if headers.is_index(header) or rival in reading.taken() or rival == column:
            continue
        if len(frame.different(rival)) < len(frame.filled(rival)) == len(cells):
            raise frame.error(
                f"each set would hold one item; if {show(header)} names the sets, use"
                f" {advice('name', header)}, and if not, name the column that does",
                0,
                rival,
            )
