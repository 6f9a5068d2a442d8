"""Labels in a table that were typed or pasted in more than one way."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Iterable

from ..._base.errors import show
from ..common.source import Source

_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060]")
_FIXED_SPACES = re.compile("[\u00a0\u2007\u202f]")
_SHORTEST_WORD = 3  # puzzles tell a from A on purpose


def appearance(label: str) -> str:
    """Give one spelling for all labels that no reader of the table could tell apart."""
    if label.isascii():
        return label
    return unicodedata.normalize("NFC", _FIXED_SPACES.sub(" ", _UNSEEN.sub("", label)))


def aliases(labels: Iterable[str], source: Source) -> dict[str, str]:
    """Map each label that looks just like an earlier one to that one.

    Labels that differ visibly stay apart, with a warning where the difference may be a slip.
    """
    firsts: dict[str, str] = {}
    found = {}
    for label in dict.fromkeys(labels):
        if (first := firsts.setdefault(appearance(label), label)) != label:
            found[label] = first
    words: dict[str, str] = {}
    for label in firsts.values():
        word = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        if len(word) >= _SHORTEST_WORD and (other := words.setdefault(word, label)) != label:
            note = f"{show(other)} and {show(label)} are nearly the same, and are kept apart"
            warnings.warn(str(source.error(note)), UserWarning, stacklevel=2)
            break
    return found


def unified(labels: list[str], source: Source) -> list[str]:
    """Give the labels with each alias replaced."""
    found = aliases(labels, source)
    return [found.get(label, label) for label in labels] if found else labels
