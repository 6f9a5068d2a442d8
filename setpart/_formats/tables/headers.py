"""Finds a table's header, and tells what each of its columns is for."""

from __future__ import annotations

import functools
import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

from ..._base.errors import InputError, show
from . import words

Columns: TypeAlias = Mapping[str, str | None]  # from role to header; None for "there is none"

ROLES = ("name", "cost", "items", "item")
SEARCHED_ROWS = 50  # how far down the header may be, not counting empty rows

LOOSE = 3  # the tier of a header that only has a telling word in it, or is in another language

# Each role's headers, in tiers: a header of an earlier tier outranks those of later ones.
_SYNONYMS: dict[str, list[list[str]]] = {
    "name": [
        ["name", "set", "set name", "set id"],
        words.SETS + [f"{w} {end}" for w in words.SETS for end in ("name", "id", "no", "number")],
        ["id", "label", "key", "names", "sets"],
    ],
    "cost": [
        ["cost", "costs", "total cost", "total costs"],
        ["total price"] + [f"{w} {end}" for w in ["set", *words.SETS] for end in ("cost", "price")],
        words.PRICES,
    ],
    "items": [["items"], words.PLURALS + [f"{w} list" for w in ["item", *words.ITEMS]]],
    "item": [
        ["item", "item name", "item id"],
        [*words.ITEMS, "city", "person"]
        + [f"{w} {end}" for w in words.ITEMS for end in ("name", "id")],
    ],
}
_RANKED = {
    word: (role, tier)
    for role, tiers in _SYNONYMS.items()
    for tier, spellings in enumerate(tiers)
    for word in spellings
}
_PLURALS = {"items", *words.PLURALS, *words.OTHER_PLURALS}
_SINGULARS = {"item", "city", "person", *words.ITEMS, *words.OTHER_ITEMS}
_COUNTS = {"#", "n", "no", "no.", "nr", "num", "number", "count", "total", "anzahl", "max", "min"}
_UNIT = re.compile(r" ?(?:\([^()]*\)|\[[^\[\]]*\]|[$€£¥]|\b(?:in )?(?:eur|usd|gbp|chf))$")
_RATE = re.compile(r"(?:\b(?:per|pro|par|por) |/ ?)(\w+)|\b(hourly|unit)\b")
_MEASURE = re.compile(r"\b(?:kgs?|g|t|lbs?|tons?|tonnes?)\b")
_NUMBERED = re.compile(r"(.*?)[ #.]*(?:[0-9]{1,4}|(?<= )[a-z])")
_ORDINAL = re.compile(r"(?:[0-9]{1,4}(?:st|nd|rd|th|\.)|first|second|third|fourth|fifth) (.+)")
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


def bare(header: str) -> str:
    """Give a header's words, without its unit."""
    spaced = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header[: 2 * _LONGEST_SYNONYM]))
    return _UNIT.sub("", spaced.strip("#:*. "))


def role_of(header: str) -> tuple[str, int] | None:
    """Give the role that a header usually has, and its tier."""
    return _role_of(header) if 1 < len(header) <= _LONGEST_SYNONYM else None


@functools.lru_cache(maxsize=1024)  # each delimiter, and each step of the reading, asks again
def _role_of(header: str) -> tuple[str, int] | None:
    text = bare(header)
    if found := _RANKED.get(folded(header)) or _RANKED.get(text):
        return found
    parts = text.replace("/", " per ").replace("(s)", "s").split()
    if not 0 < len(parts) <= 4 or re.search(r"[0-9,;|]", text):
        return None
    first, last = parts[0], parts[-1]
    linked = parts[1:2] in (["per"], ["of"], ["in"], ["pro"], ["total"], ["totale"])
    if last in words.OTHER_COSTS or last.endswith("kosten"):
        return "cost", LOOSE
    if linked and first in (*words.OTHER_COSTS, "kosten", "coût", "prix", "precio"):
        return "cost", LOOSE
    if _PLURALS.intersection(parts) and not _COUNTS.intersection(parts):
        return "items", LOOSE
    if first in _SINGULARS and last in ("ids", "names", "codes", "numbers"):
        return "items", LOOSE
    stem = " ".join(parts[:-1]) if last.rstrip(".") in words.NUMBERINGS else text
    if stem in _SINGULARS:
        return "item", LOOSE
    return ("name", LOOSE) if stem in words.SETS or stem in words.OTHER_SETS else None


def is_rate_or_load(header: str) -> bool:
    """Tell a header such as "Cost per hour" or "Weight (kg)", which is hardly a set's cost."""
    text = folded(header)
    if rate := _RATE.search(text):
        return rate[1] not in ("set", *words.SETS)
    return text.startswith("weight") and _MEASURE.search(text) is not None


def stem_of(header: str) -> str:
    """Give "stop" for "Stop 2" and "2nd stop", and for "Stop" itself."""
    text = folded(header[:_LONGEST_SYNONYM])
    match = _ORDINAL.fullmatch(text) or _NUMBERED.fullmatch(text)
    return match[1] if match else text


def has_word(cell: str, among: Collection[str]) -> bool:
    """Tell whether a short text, such as "Total cost", has one of some words."""
    found = re.findall(r"[^\W\d_]+", cell[:_LONGEST_SYNONYM].casefold())
    return len(found) <= 4 and any(word in among for word in found)


def advice(role: str, header: str) -> str:
    """Say how to give a column a role, in Python and on the command line."""
    value = show(str(header)) if header else "None"
    return f"columns={{'{role}': {value}}} (--columns {shlex.quote(f'{role}={header[:40]}')})"


def names_sets(header: str) -> bool:
    """Tell a header such as "route" from one such as "id", which any row might have."""
    return role_of(header) in (("name", 0), ("name", 1))


def is_index(header: str) -> bool:
    """Tell the header that pandas gives to its index, on the first or a later saving."""
    return not header or re.fullmatch(r"Unnamed: [0-9.]+", header) is not None


def is_note(header: str) -> bool:
    """Tell a column of remarks, which is no item even in a matrix."""
    return stem_of(bare(header)) in words.NOTES


def is_choice(header: str) -> bool:
    """Tell a column such as "Selected" or "Use?", which has marks and is no item."""
    return question(header) in (*words.CHOICES, *words.CANCELLED)


def question(header: str) -> str:
    """Give "active" for "Is active?"."""
    return bare(header).removeprefix("is ").rstrip("? ")


def score(row: Sequence[str], columns: Columns) -> int:
    """Count the roles that a row would fill as a header."""
    # A line of any text may have a telling word in it, so a lone cell must be a usual header.
    worst = LOOSE if len(row) > 1 else LOOSE - 1
    roles = {found[0] for cell in row if (found := role_of(cell)) and found[1] <= worst}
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
