"""A table's column of lists, split into labels, with a warning for each guess."""

from __future__ import annotations

import itertools
import re

from ..._base.errors import show
from . import evidence, lists, separators
from .account import Account
from .amounts import ExactCell
from .frame import Frame

_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class ListColumn:
    """`split` has the labels of each set, and `labels` each of them once, in order."""

    def __init__(self, frame: Frame, column: int, account: Account) -> None:
        self.frame, self.column, self.account = frame, column, account
        self.cells = frame.labels(column)
        if "" in frame.cells(column):
            message = "the list of items is empty; write [] for an empty set"
            raise frame.error(message, frame.cells(column).index("") + 1, column)
        if not frame.table.delimiter:
            self._restore_typing()
        self.style = separators.style_of(self.cells)
        self.split = self._split()
        self.labels = dict.fromkeys(itertools.chain.from_iterable(self.split))
        if separators.is_guess(self.style):
            self._doubt_link()
        if not self.style.link:
            self._split_at_and()
        if self.is_spaced():
            self._doubt_spaces()
        self._doubt_compounds()
        self._doubt_blanks()

    def in_words(self) -> str:
        """Say what separates the labels."""
        return f"split at {separators.in_words(self.cells, self.style)}"

    def is_spaced(self) -> bool:
        """Tell whether spaces separate the labels."""
        return not (self.style.punctuated or self.style.link)

    def _doubt(self, message: str, place: int) -> None:
        self.account.doubt(self.frame.error(message, place + 1, self.column))

    def _split(self) -> list[list[str]]:
        split: list[list[str]] = []
        try:
            for cell in self.cells:
                split.append(lists.split(cell, self.style))
        except ValueError as error:
            raise self.frame.error(str(error), len(split) + 1, self.column) from None
        return split

    def _restore_typing(self) -> None:
        """Undo, or point out, what a spreadsheet makes of lists such as 101,102 and 1-2."""
        cells, found = self.cells, []
        typed = {word for cell in cells for word in re.findall(r"[\w.]+", cell)}
        some_dates = 0 < sum(map(bool, map(_DATE.fullmatch, cells))) < len(cells)
        for place, cell in enumerate(self.frame.cells(self.column)):
            if isinstance(cell, ExactCell) and cell.grouped and cell.isdecimal() and len(cell) > 3:
                cells[place] = f"{int(cell):,}"
                found.append((place, "one number, and was read as a list"))
            elif isinstance(cell, ExactCell) and "." in cell and typed & set(cell.split(".")):
                found.append((place, "one number, and was read as one item"))
            elif some_dates and _DATE.fullmatch(cell):
                found.append((place, "a date, and was read as one item"))
        for place, what in found[:1]:
            advice = "format the column as text to keep lists as they are typed"
            self._doubt(f"{show(cells[place])} is stored as {what}; {advice}", place)

    def _doubt_link(self) -> None:
        place = next(k for k, cell in enumerate(self.cells) if self.style.link in cell)
        message = (
            f"{show(self.cells[place])} was split at {show(self.style.link)}, so that sets share"
            " items; if it is one item or a range, write its items as a list in [brackets]"
        )
        self._doubt(message, place)

    def _doubt_spaces(self) -> None:
        if found := separators.torn(self.cells):
            message = (
                f"{show(found[1])} was split at its space; if it is one item, put commas between"
                " items, or after an item that stands alone"
            )
            self._doubt(message, self.cells.index(found[0]))

    def _plain_holders(self, label: str) -> list[int]:
        """Give the sets that hold a label, but for those whose brackets leave no doubt."""
        holders = (k for k, held in enumerate(self.split) if label in held)
        return [k for k in holders if not lists.is_spelled_out(self.cells[k])]

    def _split_at_and(self) -> None:
        """Read "A, B and C" as three items."""
        if not (parts := separators.conjoined(self.labels)):
            return
        ending = (k for k, held in enumerate(self.split) if held and held[-1] in parts)
        places = [k for k in ending if not lists.is_spelled_out(self.cells[k])]
        for place in places[:1]:
            label = self.split[place][-1]
            self._doubt(f"{show(label)} was read as {', '.join(map(show, parts[label]))}", place)
        for place in places:
            self.split[place][-1:] = parts[self.split[place][-1]]
        self.labels = dict.fromkeys(itertools.chain.from_iterable(self.split))

    def _doubt_compounds(self) -> None:
        labels, label = self.labels, None
        if max(map(len, self.split)) == 1 and (link := separators.overlooked(labels)):
            label = next(label for label in labels if link in label)
            what = f"may be several with {show(link)} between them"
        else:
            label = separators.compound(labels, labels) or ("and" if "and" in labels else None)
            label, what = label or separators.outnumbered(self.cells), "seems to join others"
        if label is not None and (places := self._plain_holders(label)):
            message = f"{show(label)} was read as one item, but {what}; put commas between items"
            self._doubt(message, places[0])

    def _doubt_blanks(self) -> None:
        """Warn of a dash or a "none" that is only ever a whole list."""
        for label in self.labels:
            if label.casefold() not in evidence.BLANKS or label not in self.cells:
                continue
            if not any(len(held) > 1 and label in held for held in self.split):
                message = f"{show(label)} was taken for an item; write [] for an empty set"
                self._doubt(message, self.cells.index(label))
                return
