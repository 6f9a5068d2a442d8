"""Finds a table's header, and tells what each of its columns is for."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ..._base.errors import InputError, show

Columns: TypeAlias = Mapping[str, str | None]  # from role to header; None for "there is none"

ROLES = ("name", "cost", "items", "item")
SEARCHED_ROWS = 50  # how far down the header may be, not counting empty rows

_SETS = [
    "route",
    "pairing",
    "duty",
    "shift",
    "tour",
    "column",
    "option",
    "subset",
    "bundle",
    "bid",
    "team",
    "group",
    "pattern",
    "schedule",
    "coalition",
    "combination",
    "candidate",
    "table",
    "roster",
    "rotation",
]
_ITEMS = [
    "stop",
    "element",
    "member",
    "task",
    "leg",
    "flight",
    "customer",
    "guest",
    "job",
    "trip",
    "cell",
    "node",
    "client",
    "order",
    "location",
    "player",
    "piece",
]
_PLURALS = [word + "s" for word in _ITEMS] + ["covers", "cities", "people", "contents"]
# Each role's headers, in tiers: a header of an earlier tier outranks those of later ones. Words
# such as "profit" and "value" are left out, since to minimise them unasked would be a misreading.
_SYNONYMS: dict[str, list[list[str]]] = {
    "name": [
        ["name", "set", "set name", "set id"],
        _SETS + [f"{word} {end}" for word in _SETS for end in ("name", "id", "no", "number")],
        ["id", "label", "key", "names", "sets"],
    ],
    "cost": [
        ["cost", "costs"],
        ["price", "prices", "weight", "weights", "kosten", "preis", "coût", "prix", "precio"]
        + [f"{word} {end}" for word in ["set", "total", *_SETS] for end in ("cost", "price")],
    ],
    "items": [["items"], _PLURALS + [f"{word} list" for word in ["item", *_ITEMS]]],
    "item": [
        ["item", "item name", "item id"],
        [*_ITEMS, "city", "person"]
        + [f"{word} {end}" for word in _ITEMS for end in ("name", "id")],
    ],
}
_RANKED = {
    word: (role, tier)
    for role, tiers in _SYNONYMS.items()
    for tier, words in enumerate(tiers)
    for word in words
}
_UNIT = re.compile(r" ?(?:\([^()]*\)|\[[^\[\]]*\]|[$€£¥]|\b(?:in )?(?:eur|usd|gbp|chf))$")
_NOTES = {"note", "notes", "comment", "comments", "description", "remark", "remarks"}
_LONGEST_SYNONYM = 60  # with its unit


def checked_columns(named: Columns | None) -> Columns:
    """Check the `columns` argument."""
    if named is None:
        return {}
    if not isinstance(named, Mapping):
        raise InputError('columns must map roles to headers, as in {"cost": "km"}')
    columns = {"name" if role == "set" else role: header for role, header in named.items()}
    for role, header in columns.items():
        if role not in ROLES:
            raise InputError(f"columns: {show(role)} is not one of {', '.join(ROLES)}")
        if not isinstance(header, str | None):
            raise InputError(f"columns: the header for {role} must be text, not {show(header)}")
    if columns.get("items") and columns.get("item"):
        raise InputError("columns: give items (a list in each cell) or item (one), not both")
    return columns


def folded(header: str) -> str:
    """Give a header without the differences of case and spacing."""
    return " ".join(header.casefold().replace("_", " ").replace("-", " ").split())


def role_of(header: str) -> tuple[str, int] | None:
    """Give the role that a header usually has, and its tier."""
    if len(header) > _LONGEST_SYNONYM:
        return None
    words = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header)).strip("#:*. ")
    return _RANKED.get(folded(header)) or _RANKED.get(_UNIT.sub("", words))


def names_sets(header: str) -> bool:
    """Tell a header such as "route" from one such as "id", which any row might have."""
    return role_of(header) in (("name", 0), ("name", 1))


def is_index(header: str) -> bool:
    """Tell the header that pandas gives to its index, on the first or a later saving."""
    return not header or re.fullmatch(r"Unnamed: [0-9.]+", header) is not None


def is_note(header: str) -> bool:
    """Tell a column of remarks, which is no item even in a matrix."""
    return folded(header) in _NOTES


def score(row: Sequence[str], columns: Columns) -> int:
    """Count the roles that a row would fill as a header."""
    roles = {found[0] for cell in row if (found := role_of(cell))}
    if columns:
        cells = set(map(folded, row))
        roles |= {role for role, header in columns.items() if header and folded(header) in cells}
    return len({role.rstrip("s") for role in roles})


def find_header(rows: Sequence[Sequence[str]], columns: Columns) -> int:
    """Give the place of the header among rows that are not empty, looking past any titles."""
    head = rows[:SEARCHED_ROWS]
    scores = [score(row, columns) for row in head]
    if max(scores) >= 2:
        return scores.index(max(scores))
    # What is left is a matrix or a lone list. A title is narrower than the rows below it.
    widths = [max((k + 1 for k, cell in enumerate(row) if cell), default=0) for row in head]
    widest = widths.index(max(widths))
    known = [k for k in range(widest + 1) if scores[k] and widths[k] > 1]
    if max(widths) == 1:
        return scores.index(max(scores))
    return known[-1] if known else widest
