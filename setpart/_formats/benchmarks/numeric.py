"""What the three formats that are nothing but numbers have in common."""

from __future__ import annotations

import re

import numpy as np

from ..._base.errors import show
from ..._linear.draft import MAX_COST, Draft, Floats, Integers
from ..common import _numbers, limits
from ..common.source import FileError, Source

_START = re.compile(rb"\s*\+?[0-9.]+\s+\+?[0-9.]+(\s|$)")


def looks_like(source: Source) -> bool:
    """Tell whether the file starts with two counts."""
    return _START.match(source.data) is not None


class Numbers:
    """A file's numbers, starting with its counts of items and of sets."""

    def __init__(self, source: Source, header_size: int) -> None:
        self.source = source
        self.values, stray = source.numbers
        self._header_size = header_size
        self._checked = 0  # how many numbers have borne this reading out
        if stray >= 0:
            raise self._error(len(self.values), "{} is not a number")
        if len(self.values) < header_size:
            raise self._cut_short("in its header")
        for at, noun in enumerate(("items", "sets")):
            if self.values[at] < 0 or not self.values[at].is_integer():
                raise self._error(at, f"the number of {noun} cannot be {{}}")
        self.num_items, self.num_sets = map(int, self.values[:2])
        # Items may go unmentioned, but each set takes at least one number.
        if self.num_items > len(self.values) + limits.MAX_UNSEEN_ITEMS:
            raise self._lie(0, "items")
        if self.num_sets > len(self.values) - header_size:
            raise self._lie(1, "sets")

    def sets(self, first_item: int) -> Draft:
        """Read a cost, a size and the items of each set, to the end of the file."""
        starts, members, costs = self.lists(self._header_size, "set", first_item)
        if len(huge := np.flatnonzero(np.abs(costs) > MAX_COST)):
            raise self.huge_cost(int(self._header_size + 2 * huge[0] + starts[huge[0]]))
        return Draft.partition(
            starts, members, costs, range(first_item, first_item + self.num_items)
        )

    def lists(self, at: int, owner: str, first: int) -> tuple[Integers, Integers, Floats]:
        """Read the items of each "set", or the sets of each "item", to the end of the file."""
        member = "item" if owner == "set" else "set"
        count = {"item": self.num_items, "set": self.num_sets}
        fault, done, stop, starts, members, costs = _numbers.gather(
            self.values, at, count[owner], first, count[member], owner == "set"
        )
        self._checked = len(members)
        which = f"{owner} {done + 1} of {count[owner]}"
        if fault == "end":
            raise self._cut_short(f"in {which}")
        if fault == "length":
            raise self._error(stop, f"{which} cannot have {{}} {member}s out of {count[member]}")
        if fault == "member":
            span = f"{member}s run from {first} to {first + count[member] - 1}"
            raise self._error(stop, f"{which} lists {member} {{}}, but {span}")
        if fault == "twice":
            raise self._error(stop, f"{which} lists {member} {{}} twice")
        if stop < len(self.values):
            raise self._error(stop, f"numbers go on after the header's {count[owner]} {owner}s")
        return starts, members, costs

    def huge_cost(self, at: int) -> FileError:
        """Make the error for a cost that is out of range."""
        return self._error(at, f"the cost {{}} is beyond the limit of {MAX_COST:g}")

    def _lie(self, at: int, noun: str) -> FileError:
        held = f"the file holds only {len(self.values)} numbers; is it cut short?"
        return self._error(at, f"the header promises {{}} {noun}, but {held}")

    def _cut_short(self, where: str) -> FileError:
        line = self.source.last_line()
        return self._ranked(self.source.error(f"the file is cut short {where}", line))

    def _error(self, at: int, message: str) -> FileError:
        """Blame the number at an index, which replaces {} in the message as the file spells it."""
        start, end = _numbers.find_word(self.source.data, at)
        word = self.source.data[start:end].decode()
        shown = word if at < len(self.values) and len(word) < 40 else show(word)
        return self._ranked(self.source.error(message.format(shown), self.source.line_at(start)))

    def _ranked(self, error: FileError) -> FileError:
        """Rank by the numbers that fit, and then by whether the header has a line to itself."""
        header = self.source.data[:200].lstrip().partition(b"\n")[0]
        error.progress = self._checked + (10 if len(header.split()) == self._header_size else 0)
        return error
