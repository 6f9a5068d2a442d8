"""Knuth's exact cover format: a line of items, then a set per line.

It takes in the counts of his DLX3 and the costs of DLX5, but not the colours of DLX2.
"""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Iterator

import numpy as np

from ..._base.errors import show
from ..._base.text import exact_number
from ..._linear.draft import MAX_COST, UNLIMITED, Draft
from ..common.source import Source
from ..common.writing import (
    ENCODED,
    cannot_hold,
    decoded,
    encoded,
    is_encoded,
    need_plain_objective,
)

_ITEM = re.compile(r"(?:(?:([0-9]{1,18}):)?([0-9]{1,18})\|)?([^:|]+)")
_COST = re.compile(r"\|[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
_UNSAFE = re.compile(r"[\s%:|]")


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    for line, text in source.lines():
        if (words := text.split()) and not words[0].startswith("|"):
            yield line, words


def looks_like(source: Source) -> bool:
    """Tell whether the second line starts with an item of the first."""
    if not 0 <= source.data.find(b"\n") < len(source.data) - 1:
        return False
    lines = [words for _, words in itertools.islice(_lines(source), 2)]
    if len(lines) < 2:
        return False
    return lines[1][0].partition(":")[0] in {word.rpartition("|")[2] for word in lines[0]}


def read(source: Source) -> Draft:
    """Read the file. Sets cost 1 each if none has a cost; otherwise, as in DLX5, 0 by default."""
    lines = _lines(source)
    line, words = next(lines, (source.last_line(), []))
    if not words:
        raise source.error(
            "the file has no line of items; a line that starts with | is a comment", line
        )
    counts = _read_items(source, line, words)
    positions = {item: position for position, item in enumerate(counts)}
    starts, members, costs, priced = [0], [], [], False
    for line, words in lines:
        cost = 0.0
        while words[-1].startswith("|"):  # never the first, which would make the line a comment
            if not _COST.fullmatch(word := words.pop()):
                raise source.error(f"{show(word)} is not a cost such as |7", line)
            cost, priced = cost + float(word[1:]), True
        if not abs(cost) <= MAX_COST:
            raise source.error(f"the cost is beyond the limit of {MAX_COST:g}", line)
        held = [positions.get(word, -1) for word in words]
        if -1 in held or len(set(held)) < len(held):
            raise source.error(_why_not(words, positions), line)
        members += held
        starts.append(len(members))
        costs.append(cost)
    items = decoded(list(counts), source) if is_encoded(source) else list(counts)
    draft = Draft.partition(starts, members, costs if priced else None, items)
    lower, upper = np.array(list(counts.values()), np.int64).reshape(-1, 2).T
    return dataclasses.replace(draft, lower=lower, upper=upper)


def _read_items(source: Source, line: int, words: list[str]) -> dict[str, tuple[int, int]]:
    counts: dict[str, tuple[int, int]] = {}
    optional = False
    for word in words:
        if word == "|" and not optional:
            optional = True
            continue
        if not (match := _ITEM.fullmatch(word)):
            raise source.error(f"{show(word)} is not an item such as a, 2|a or 2:3|a", line)
        lower, upper, name = match.groups()
        if name in counts:
            raise source.error(f"item {show(name)} is listed twice", line)
        if upper and optional:
            raise source.error(f"{show(word)} has a count, so it belongs before the lone |", line)
        counts[name] = (0, 1) if optional else (int(lower or upper or 1), int(upper or 1))
        if counts[name][0] > counts[name][1]:
            raise source.error(f"in {show(word)}, the lower count exceeds the upper", line)
    return counts


def _why_not(words: list[str], positions: dict[str, int]) -> str:
    seen = set()
    for word in words:
        if ":" in word:
            return f"{show(word)} gives an item a colour, which set partitioning cannot express"
        if "|" in word:
            return f"{show(word)} is not an item; a cost goes last, after a space"
        if word not in positions:
            return f"item {show(word)} is not on the line of items"
        if word in seen:
            break
        seen.add(word)
    return f"the set holds item {show(word)} twice"


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of the file, which has no place for the names of sets."""
    need_plain_objective(draft, "dlx")
    if not len(draft.items) or not np.diff(draft.starts).all():
        raise cannot_hold("dlx", "an empty set" if len(draft.costs) else "an empty problem")
    items, changed = encoded(draft.items, "", _UNSAFE, "dlx")
    if changed:
        yield f"| {ENCODED}\n"
    # No item can be covered more often than there are sets that hold it.
    natural = np.maximum(draft.holders(), draft.lower).clip(1)
    uppers = np.where(draft.upper == UNLIMITED, natural, draft.upper)
    counts = list(zip(draft.lower.tolist(), uppers.tolist(), strict=True))
    if max(upper for _, upper in counts) >= 10**18:
        raise cannot_hold("dlx", "a count of more than 18 digits")
    required = len(items)
    while required > 1 and counts[required - 1] == (0, 1):
        required -= 1
    words = [
        item if count == (1, 1) else f"{count[0]}:{count[1]}|{item}"
        for item, count in zip(items[:required], counts, strict=False)
    ]
    yield " ".join(words + (["|", *items[required:]] if required < len(items) else [])) + "\n"
    priced = bool((draft.costs != 1).any())
    for cost, held in zip(draft.costs.tolist(), draft.sets_of(items), strict=True):
        yield " ".join(held) + (f" |{exact_number(cost)}\n" if priced else "\n")
