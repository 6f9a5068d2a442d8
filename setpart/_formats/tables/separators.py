"""Tells from a whole column what stands between its labels.

A slash or a dash may be a separator or a part of a label, as in AMS-LHR. It is taken for a
separator only where the lists would otherwise be single labels, and its pieces recur as items do.
"""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from . import lists, words
from .lists import Style

_SURE = ("\u3001", "\uff0c", "\uff1b", "\u060c")  # the commas and semicolon of other scripts
_ARROWS = ("-->", "->", "=>", "\u2192", ">")
_SPACED = (" - ", " \u2013 ", " \u2014 ", " / ", " + ", " & ", " and ")
_TIGHT = ("/", "+", "&", "\\", "\u2022", "\u00b7", "\u30fb", "\u2013", "-")
_DASHES = ("\u2013", "-")
_NAMES = {",": "commas", ";": "semicolons", "|": "bars", "\n": "line breaks"}
_AND = re.compile(r"(?:(.+) )?(?:and|und|et|&) (.+)")
_JOINT = re.compile(r" (?:and|und|et) |\s*(?:-*>|[-/+&\\:\u2013\u2192\u3001\uff0c])\s*|\s+")
_PUNCTUATION = re.compile("[,;|]")
_PARTS = {
    word.casefold()
    for word in (*words.FIRST_WORDS, *words.FIRST_NOUNS, *words.LAST_WORDS, *words.NUMBERED)
}
_SAMPLE = 2000  # different cells, which are enough to show a habit

_Neighbours = Mapping[str, set[str]]


def style_of(cells: list[str]) -> Style:
    """Tell how a column writes its lists."""
    style = lists.style_of(cells)
    sample = _sample(cells)
    if style.punctuated or any(map(lists.is_spelled_out, sample)):
        return style
    text = "\n".join(sample)
    for link in (*_SURE, *_SPACED, *_ARROWS, *_TIGHT):
        if link in text and _separates(link, sample):
            return style._replace(link=link)
    return style


def _sample(cells: list[str]) -> list[str]:
    return list(dict.fromkeys(cells[:: len(cells) // _SAMPLE + 1]))


def _pieces(link: str, cells: list[str]) -> list[list[str]]:
    return [[piece.strip() for piece in cell.split(link)] for cell in cells]


def _separates(link: str, cells: list[str]) -> bool:
    if link in _SURE:
        return True
    pieces = _pieces(link, cells)
    if link in _SPACED:
        return _recur(pieces)
    # In "A-B B-C" the spaces separate. In "New York/Boston" they do not.
    if any(sum(link in word for word in cell.split()) > 1 for cell in cells):
        alone = {each[0] for each in pieces if len(each) == 1}
        ends = {end for each in pieces if len(each) > 1 for end in (each[0], each[-1])}
        inner = {piece for each in pieces for piece in each[1:-1] if " " in piece}
        if not inner <= alone | ends:
            return False
    elif link not in _ARROWS and _words_recur(link, cells):
        return False
    return _recur(pieces) and (link in _ARROWS or len(set(map(len, pieces))) > 1)


def _words_recur(link: str, cells: list[str]) -> bool:
    """Tell whether a word stands both by itself and among others that only spaces part it from."""
    spaced = (cell for cell in cells if " " in cell)
    found = {word for cell in spaced for word in cell.split() if link in word or link not in cell}
    return not found.isdisjoint(cells)


def _recur(pieces: list[list[str]]) -> bool:
    """Tell whether a piece comes in two places, or also by itself, as no prefix of labels does."""
    places: dict[str, int] = {}
    for each in pieces:
        if not all(each):
            return False
        for place, piece in enumerate(each, 0 if len(each) == 1 else 1):
            if places.setdefault(piece, place) != place:
                return True
    return False


def is_guess(style: Style) -> bool:
    """Tell a separator that is just as often a part of a label or a range."""
    return style.link in _DASHES


def overlooked(labels: Collection[str]) -> str:
    """Give a link that may separate cells which were each taken for one label."""
    sample = _sample(list(labels))
    links = (link for link in (*_ARROWS, *_TIGHT) if any(link in label for label in sample))
    return next((link for link in links if _recur(_pieces(link, sample))), "")


def in_words(cells: list[str], style: Style) -> str:
    """Say what separates the labels."""
    if style.bulleted:
        return "bullets or numbers"
    if style.link:
        return repr(style.link.strip())
    plain = [cell for cell in _sample(cells) if not lists.is_spelled_out(cell)]
    if not plain:
        return "brackets and commas"
    found = [name for mark, name in _NAMES.items() if any(mark in cell for cell in plain)]
    if style.punctuated:
        return " or ".join(found) or "punctuation"
    return "spaces or line breaks" if _NAMES["\n"] in found else "spaces"


def conjoined(labels: Collection[str]) -> dict[str, list[str]]:
    """Map each label such as "B and C", or "and C", to its parts, if those are labels too."""
    found = {}
    for label in labels:
        if " " in label and (match := _AND.fullmatch(label)):
            parts = list(filter(None, match.groups()))
            if all(part in labels for part in parts):
                found[label] = parts
    return found


def punctuated(labels: Collection[str]) -> str | None:
    """Give a label such as "A, B" beside A and B, where each cell should hold one."""
    for label in filter(_PUNCTUATION.search, labels):
        if all(part.strip() in labels for part in _PUNCTUATION.split(label)):
            return label
    return None


def compound(suspects: Iterable[str], labels: Collection[str]) -> str | None:
    """Give a label that seems to be several others, such as "A B" or "A/B" beside A and B."""
    for label in filter(_JOINT.search, suspects):
        parts = _JOINT.split(label)
        if len(set(parts)) > 1 and all(part in labels for part in parts):
            return label
        if (match := _AND.fullmatch(label)) and any(part in labels for part in match.groups()):
            return label
    return None


def outnumbered(cells: list[str]) -> str | None:
    """Give a cell of many words, where more have that form than have commas or the like."""
    sample = _sample(cells)
    plain = [cell for cell in sample if not _PUNCTUATION.search(cell) and "\n" not in cell]
    wordy = [cell for cell in plain if cell.count(" ") > 1]
    return wordy[0] if len(wordy) > len(sample) - len(plain) > 0 else None


def torn(cells: list[str]) -> tuple[str, str] | None:
    """Give a cell, and a label in it such as "New York" or "Gate 4" that spaces would split."""
    split = {cell: cell.split() for cell in _sample(cells) if not lists.is_spelled_out(cell)}
    if _PARTS.isdisjoint(map(str.casefold, set().union(*split.values()))):
        return None
    after: defaultdict[str, set[str]] = defaultdict(set)  # with "" for the end of a list
    before: defaultdict[str, set[str]] = defaultdict(set)
    for each in split.values():
        for one, other in itertools.pairwise(["", *each, ""]):
            after[one].add(other)
            before[other].add(one)
    first = {word for word in after if _starts_labels(word, after, before)}
    last = {word for word in words.LAST_WORDS if word in before and _is_bound(word, before, after)}
    for cell, each in split.items():
        for one, other in itertools.pairwise(each):
            if one in first or other in last:
                return cell, f"{one} {other}"
    return None


def _starts_labels(word: str, after: _Neighbours, before: _Neighbours) -> bool:
    if word in words.FIRST_WORDS:
        return all(other[:1].isupper() for other in after[word])
    if word.casefold() in words.NUMBERED:
        # In "store 1 2", the numbers are items of their own.
        return all(_is_number(n) and not any(map(_is_number, after[n])) for n in after[word])
    return word in words.FIRST_NOUNS and _is_bound(word, after, before)


def _is_bound(word: str, onward: _Neighbours, back: _Neighbours) -> bool:
    """Tell a word that always has a name on one side of it, which is found nowhere else."""
    return all(other[:1].isupper() and back[other] == {word} for other in onward[word])


def _is_number(word: str) -> bool:
    return word[:1].isdecimal() or len(word) == 1


def could_mislead(cells: list[str], labels: list[str]) -> bool:
    """Tell whether lists with spaces between their labels would be split otherwise, or doubted."""
    known = set(labels)
    single = not any(" " in cell for cell in cells)
    doubted = "and" in known or compound(labels, known) or (single and overlooked(labels))
    style = style_of(cells)
    return bool(style.link or style.bulleted or doubted or torn(cells))
