"""Lists in a cell: plain, or as Python, NumPy, R, JSON and SQL print them."""

from __future__ import annotations

import ast
import json
import re
from typing import NamedTuple

from ..._base.errors import show
from ..common import limits

DITTO = frozenset('"\u3003\u201d')
_SEPARATORS = ",;|"
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_QUOTED = re.compile(_STRING, re.DOTALL)
# A quote opens a string only at the start of a label, so O'Brien needs no care.
_TOKEN = re.compile(rf"""(?<![^\s,;|(\[{{])(?:{_STRING})|[(\[{{)\]}},;|]|\s++""", re.DOTALL)
_SPECIAL = re.compile(r"""[(\[{"'\n]""")
_TELLING = re.compile(r"[,;|(\n]")
_TUPLE_LABEL = re.compile(r"(?:^|[\s,;|])\([^(),]*+,[^()]*+\)")
_CALL = r"(?:(?:frozen)?set|list|tuple|array|dict_keys|dict_values|c)"
_LITERAL = re.compile(rf"{_CALL}?[(\[{{]")
_WRAPPED = re.compile(rf"{_CALL}\((.*?)(?:,\s*+dtype=[^,()]*+)?\)", re.DOTALL)
_R_VECTOR = re.compile(r"(?:c|list)\((?![(\[{])(.+, .+)\)", re.DOTALL)  # c(1) may be a label
_BULLET = re.compile(r"(?:^|(?<=\s))(?:[\u2022\u25aa\u25e6]\s*+|(?:[-*]|[0-9]{1,3}[.)])\s++)")
_SIMPLE_STRINGS = re.compile(r"""\[(['"])[^'"\\]++(?:\1, \1[^'"\\]++)*+\1\]""")  # as most are
_RANGE = re.compile(r"range\([-0-9, ]++\)")
LINK = re.compile(" (->|=>|[-\u2013\u2014\u2192>+&/]) ")  # as in A -> B, where it is no label
_SCALAR = re.compile(r"(?<![\w'\"])np\.\w+\(([^()]*)\)")  # NumPy 2 prints np.int64(3)
_ESCAPE = re.compile(r"\\(?:[\\'\"abfnrtv]|x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})")


class Style(NamedTuple):
    """How a column writes its lists."""

    punctuated: bool  # split on , ; | or line breaks, and not on spaces
    tuple_labels: bool  # it has lists such as (0,0) (0,1), so a lone (0,2) is one label
    bulleted: bool = False  # a bullet or a number stands before each label
    link: str = ""  # split on this and on nothing else, such as / or ->


def style_of(cells: list[str]) -> Style:
    """Tell the style from the cells that are not literals."""
    if all(map(_BULLET.match, cells)):
        return Style(True, False, bulleted=True)
    punctuated = tuple_labels = False
    for cell in filter(_TELLING.search, cells):
        if (punctuated and (tuple_labels or "(" not in cell)) or _SIMPLE_STRINGS.fullmatch(cell):
            continue
        try:
            if _inside(cell) is None:
                cuts = _cuts(cell).keys()
                punctuated |= not cuts.isdisjoint(_SEPARATORS) or cuts >= {"\n", " "}
                tuple_labels |= _TUPLE_LABEL.search(cell) is not None
            elif _R_VECTOR.fullmatch(cell):
                punctuated = True  # R writes a vector of one as its bare label
        except ValueError:
            continue  # reported when the cell is split, with its place
    return Style(punctuated, tuple_labels)


def split(cell: str, style: Style) -> list[str]:
    """Give the labels in a cell, or raise a ValueError that says what is wrong with it."""
    punctuated = style.punctuated
    if style.bulleted:
        return list(filter(None, (piece.strip().rstrip(",;") for piece in _BULLET.split(cell))))
    if cell in DITTO:
        raise ValueError(f"{show(cell)} is a ditto mark; write the items out")
    if style.link:
        return list(filter(None, map(str.strip, cell.split(style.link))))
    if not _SPECIAL.search(cell):
        if not punctuated:
            if link := LINK.search(cell):
                raise ValueError(f"{show(link[1])} would be an item; put commas between labels")
            return cell.split()
        if len(marks := [mark for mark in _SEPARATORS if mark in cell]) == 1:
            return list(filter(None, map(str.strip, cell.split(marks[0]))))
    if simple := _SIMPLE_STRINGS.fullmatch(cell):
        return cell[2:-2].split(f"{simple[1]}, {simple[1]}")
    if _RANGE.fullmatch(cell):
        raise ValueError(f"{show(cell)} was saved in place of its items; make it a list")
    inside = None if style.tuple_labels and cell.startswith("(") else _inside(cell)
    text = cell if inside is None else inside
    cuts = _cuts(text)
    marks = [mark for mark in _SEPARATORS if mark in cuts]
    if inside is not None:
        marks = marks[:1]
    elif len(marks) > 1:
        raise ValueError(f"the list has both {marks[0]} and {marks[1]}; put labels in quotes")
    elif punctuated:
        marks.append("\n")
    spans = sorted(span for mark in marks or " \n" for span in cuts.get(mark, ()))
    edges = [0, *(edge for span in spans for edge in span), len(text)]
    pieces = [text[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True)]
    if inside is not None and "..." in pieces:
        raise ValueError("the list was shortened with ... when it was saved")
    return [_label(piece) for piece in pieces if piece]


def is_literal(cell: str) -> bool:
    """Tell a cell that can only be meant as a list."""
    return cell.startswith(("[", "{")) and cell.endswith(("]", "}"))


def is_spelled_out(cell: str) -> bool:
    """Tell a cell in brackets, or in a call such as c(...), whose labels leave no doubt."""
    return _LITERAL.match(cell) is not None


def _inside(cell: str) -> str | None:
    """Give what is between the brackets of a cell that is one literal."""
    if not _LITERAL.match(cell) or len(_cuts(cell, outer=True).get("closed", ())) != 1:
        return None
    if cell[-1] not in ")]}":
        return None
    if match := _R_VECTOR.fullmatch(cell):
        return match[1]
    if match := _WRAPPED.fullmatch(cell):
        cell = match[1].strip() or "()"
    return cell[1:-1] if _PAIRS.get(cell[0]) == cell[-1] else None


def _cuts(text: str, outer: bool = False) -> dict[str, list[tuple[int, int]]]:
    """Find the separators and white space outside brackets and quotes.

    With `outer`, also find where brackets close at the top level.
    """
    cuts: dict[str, list[tuple[int, int]]] = {}
    closers: list[str] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in _PAIRS:
            closers.append(_PAIRS[token])
            if len(closers) > limits.MAX_NESTING:
                raise ValueError(f"brackets are nested beyond the limit of {limits.MAX_NESTING}")
        elif closers:
            if token == closers[-1]:
                closers.pop()
                if outer and not closers:
                    cuts.setdefault("closed", []).append(match.span())
        elif token in _SEPARATORS:
            cuts.setdefault(token, []).append(match.span())
        elif token.isspace():
            cuts.setdefault("\n" if "\n" in token else " ", []).append(match.span())
    if closers:
        raise ValueError(f"the list lacks a closing {closers[-1]}; is it cut short?")
    return cuts


def _label(piece: str) -> str:
    if piece.startswith(("np.", "(", "[")):
        piece = _SCALAR.sub(r"\1", piece)
    if not _QUOTED.fullmatch(piece):
        return piece
    if "\\" not in piece:
        return piece[1:-1]
    try:
        return str(json.loads(piece))
    except ValueError:
        pass
    try:
        if "\\" not in _ESCAPE.sub("", piece):  # Python would only warn of an unknown escape
            return str(ast.literal_eval(piece))
    except (SyntaxError, ValueError):
        pass
    raise ValueError(f"{show(piece)} has a backslash that is not an escape of Python or JSON")
