"""Solution files: a result as JSON or CSV, and plain positions from 0."""

from __future__ import annotations

import itertools
import json
import math
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from .._base.errors import show
from .._base.text import exact_number, printable
from .._linear.draft import Draft, Floats
from .._results.records import Solution
from .._results.result import Result
from .common.source import ZIP_MAGIC, File, Source, load
from .common.writing import guarded, unguarded
from .models.json import looks_like, parse
from .tables import csv
from .tables.grid import stripped
from .tables.spellings import appearance

_HEADER = ("solution", "position", "name", "cost", "items", "uses")
_POSITION = re.compile(r"([0-9]{1,18})(?:\.0+)?")


class Selection(NamedTuple):
    """The positions of some sets, and their uses or None for 1 each."""

    selected: list[int]
    uses: list[float] | None = None


def listed_uses(uses: Floats) -> list[float]:
    """Give uses for JSON, in which a whole one has no decimal point."""
    return [int(use) if use.is_integer() and abs(use) < 1e16 else use for use in uses.tolist()]


def fields_of(solution: Solution) -> dict[str, object]:
    """Give one solution as JSON holds it."""
    return {
        "selected": solution.selected.tolist(),
        "names": solution.names,
        "uses": listed_uses(solution.uses),
        "objective": solution.objective,
    }


def as_json(result: Result, message: str) -> str:
    """Give the fields of a result as one line of strict JSON."""

    def number(value: float | None) -> float | None:
        return value if value is not None and math.isfinite(value) else None

    totals = result.totals
    fields = {
        "status": str(result.status),
        "selected": None if result.selected is None else result.selected.tolist(),
        "names": result.names,
        "uses": None if result.uses is None else listed_uses(result.uses),
        "totals": None if totals is None else {str(name): totals[name] for name in totals},
        "objective": number(result.objective),
        "bound": number(result.bound),
        "gap": number(result.gap),
        "solutions": [fields_of(each) for each in result.solutions],
        "message": message,
        "stats": {
            "seconds": result.stats.seconds,
            "nodes": result.stats.nodes,
            "kernels": result.stats.kernels,
            "history": [list(map(number, point)) for point in result.stats.history],
        },
    }
    return json.dumps(fields, allow_nan=False) + "\n"


def as_csv(draft: Draft, result: Result) -> str:
    """Give a row for each set of each solution, the best being solution 1.

    The column of uses is there unless each set can only be used once or not at all.
    """
    rows: list[Sequence[str]] = [_HEADER]
    for rank, solution in enumerate(result.solutions, 1):
        chosen = solution.selected.tolist()
        cells = csv.list_cells(list(map(str, draft.items_of(j))) for j in chosen)
        for j, cell, use in zip(chosen, cells, solution.uses.tolist(), strict=True):
            name, cost = guarded(_shown(draft.names[j])), exact_number(draft.costs[j])
            rows.append((str(rank), str(j), name, cost, cell, exact_number(use)))
    return csv.lines_of([row[:-1] for row in rows] if draft.is_binary() else rows)


def _shown(name: Hashable) -> str:
    return stripped(printable(str(name)))


def read(file: File, draft: Draft) -> Selection:
    """Give the sets in a solution file, or in the best of its solutions."""
    source = load(file)
    if source.data.startswith(ZIP_MAGIC):
        raise source.error("a solution cannot be read from a workbook; save it as CSV")
    if looks_like(source):
        return _from_json(source, draft)
    if re.search(rb"\b(position|name)\b", source.data[:1000], re.IGNORECASE):
        return _from_csv(source, draft)
    positions = []
    for line, text in source.lines():
        for word in re.findall(r"[^\s,;\[\]]+", text):
            if not (match := _POSITION.fullmatch(word)):
                why = "is not a set's position; give positions from 0, or what solve -o wrote"
                raise source.error(f"{show(word)} {why}", line)
            positions.append(int(match[1]))
    return Selection(positions)


def _from_json(source: Source, draft: Draft) -> Selection:
    content = parse(source)
    if not isinstance(content, dict) or not content.keys() & {"selected", "names"}:
        raise source.error('expected a result, with the key "selected" or "names"', 1)
    selected, names = content.get("selected"), content.get("names")
    if selected is None and names is None:
        raise source.error("the result holds no solution", 1)
    if not isinstance(selected, list | None) or any(type(j) is not int for j in selected or ()):
        raise source.error('"selected" must be a list of positions', 1)
    if not isinstance(names, list | None):
        raise source.error('"names" must be a list', 1)
    shown = None if names is None else [_shown(_as_tuple(name)) for name in names]
    positions, uses = _located(source, draft, selected, shown), content.get("uses")
    if uses is not None and not (
        isinstance(uses, list)
        and len(uses) == len(positions)
        and all(type(use) in (int, float) for use in uses)
    ):
        raise source.error('"uses" must be a list with a number for each set', 1)
    return Selection(positions, uses)


def _as_tuple(name: Any) -> Any:
    return tuple(map(_as_tuple, name)) if isinstance(name, list) else name


def _from_csv(source: Source, draft: Draft) -> Selection:
    table = csv.cells(source, {"cost": "position"})
    headers = ([cell.casefold() for cell in row] for row in table.rows)
    found = (each for each in enumerate(headers) if {"position", "name"} & set(each[1]))
    top, header = next(found, (0, []))
    if not header:
        raise source.error("expected a column headed position or name", 1)
    rows = [dict(zip(header, row, strict=False)) for row in table.rows[top + 1 :]]

    def numbers(key: str) -> Iterator[int]:
        for number, row in enumerate(rows, top + 1):
            if not (match := _POSITION.fullmatch(row.get(key, ""))):
                raise table.error(f"the {key} is not a whole number", number, header.index(key))
            yield int(match[1])

    def amounts() -> Iterator[float]:
        for number, row in enumerate(rows, top + 1):
            try:
                yield float(row.get("uses", ""))
            except ValueError:
                raise table.error("the uses are no number", number, header.index("uses")) from None

    positions = list(numbers("position")) if "position" in header else None
    uses = list(amounts()) if "uses" in header else None
    if "solution" in header and rows:
        ranks = list(numbers("solution"))
        best = list(map(min(ranks).__eq__, ranks))
        rows = list(itertools.compress(rows, best))
        positions = positions and list(itertools.compress(positions, best))
        uses = uses and list(itertools.compress(uses, best))
    names = [unguarded(row.get("name", "")) for row in rows] if "name" in header else None
    return Selection(_located(source, draft, positions, names), uses)


def _located(
    source: Source, draft: Draft, positions: list[int] | None, names: list[str] | None
) -> list[int]:
    """Go by the names where both sides have them, since a table's rows may have been sorted."""
    if positions is not None:
        if names is None or draft.is_unnamed():
            return positions
        if names == [_shown(draft.names[j]) for j in positions if 0 <= j < len(draft.names)]:
            return positions
    places: dict[str, int] = {}
    for j, name in enumerate(draft.names):
        # -1 marks two names that are spelled alike, such as 1 and "1".
        spelling = appearance(_shown(name))
        places[spelling] = -1 if spelling in places else j
    found = [places.get(appearance(name)) for name in names or ()]
    if None in found and positions is not None and names == list(map(str, positions)):
        return positions  # from a format without names
    for name, place in zip(names or (), found, strict=True):
        if place is None or place < 0:
            how_many = "no set" if place is None else "two sets"
            raise source.error(f"the problem has {how_many} named {show(name)}")
    return [place for place in found if place is not None]
