"""Labels in a table that were typed or pasted in more than one way."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable

_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060]")
_FIXED_SPACES = re.compile("[\u00a0\u2007\u202f]")
_REMARK = re.compile(r"(?<=\w) \([0-9]++[^0-9()][^()]*+\)$")  # such as (08:00) or (3 kg)
_SHORTEST_WORD = 3  # puzzles tell a from A on purpose


def appearance(label: str) -> str:
    """Give one spelling for all labels that no reader of the table could tell apart."""
    if label.isascii():
        return label
    return unicodedata.normalize("NFC", _FIXED_SPACES.sub(" ", _UNSEEN.sub("", label)))


def aliases(labels: Iterable[str]) -> dict[str, str]:
    """Map each of some different labels that looks just like an earlier one to that one."""
    firsts: dict[str, str] = {}
    found = {}
    for label in labels:
        if (first := firsts.setdefault(appearance(label), label)) != label:
            found[label] = first
    return found


def near_match(labels: Collection[str]) -> tuple[str, str] | None:
    """Give two labels that differ visibly, but perhaps by a slip."""
    words: dict[str, str] = {}
    for label in labels:
        word = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        word = _REMARK.sub("", word) if word.endswith(")") else word
        if word.endswith(".0") and word[:-2].isdecimal() and word[:-2] in labels:
            return word[:-2], label
        if len(word) >= _SHORTEST_WORD and (other := words.setdefault(word, label)) != label:
            return other, label
    return None
