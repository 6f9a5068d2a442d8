"""Tables as text, whatever their delimiter."""

from __future__ import annotations

import contextlib
import csv
import io
import itertools
import json
import re
import threading
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._base.errors import show
from ..._base.text import exact_number
from ..._linear.draft import Draft
from ..common.source import Source
from ..common.writing import as_text, cannot_hold, guarded, need_partition, need_plain_objective
from . import headers, separators, spellings
from .account import Request, Understood
from .grid import FAULTS, Table, stripped
from .headers import Columns
from .lists import LINK

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(rb'\s*"?sep=([^\n"\x80-\xff])"?[ \t,;]*\n', re.IGNORECASE)
_SAMPLE_BYTES = 1 << 20  # enough for the header of a matrix of 100,000 items
_PLAIN_LABEL = re.compile(r"""[^\s,;|()\[\]{}"'#]+""")
_limit_lock = threading.Lock()


def looks_like(source: Source, columns: Columns) -> bool:
    """Tell whether the file has a known header, or rows that are as wide as the first."""
    delimiter, (score, regular, width) = _sniff(source, columns)
    return score > 0 or (regular and width > 1 and delimiter != "|")


def has_header(source: Source, columns: Columns) -> bool:
    """Tell whether the file has a header that leaves no doubt, whatever is above it."""
    return _sniff(source, columns)[1][0] >= 2


def read(source: Source, request: Request) -> Understood:
    """Read the file."""
    from .table import Plan  # slow to load, and every file is first asked whether it is a table

    return Plan(cells(source, request.columns), request).read()


def cells(source: Source, columns: Columns) -> Table:
    """Split the file into cells."""
    delimiter, text = _sniff(source, columns)[0], source.data.decode()
    if declared := _DECLARED.match(source.data):
        text = "\n" * declared[0].count(b"\n") + text[declared.end() :]
    with _long_cells(len(text)):
        try:
            return _split(source, text, delimiter)
        except ValueError:
            # The csv module allows padding before an opening quote, but not after a closing one.
            blank = "[ ]" if delimiter == "\t" else "[ \t]"
            text = re.sub(rf'"{blank}++(?={re.escape(delimiter)}|\n|$)', '"', text)
            return _split(source, text, delimiter)


def _split(source: Source, text: str, delimiter: str) -> Table:
    found = Table(source, [], [], delimiter)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    strip = str.strip if text.isascii() else stripped
    line = 1
    try:
        for row in reader:
            if any(row := list(map(strip, row))):
                found.rows.append(row)
                found.lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        if "end of data" in str(error):
            raise source.error("a quote is never closed; is the file cut short?", line) from None
        raise source.error("text follows a closing quote; double a quote in a cell", line) from None
    return found


@contextlib.contextmanager
def _long_cells(size: int) -> Iterator[None]:
    """Lift the csv module's limit on a cell, which is one for the whole process."""
    with _limit_lock:
        before = csv.field_size_limit()
        csv.field_size_limit(max(before, min(size, 2**31 - 1)))
        try:
            yield
        finally:
            csv.field_size_limit(before)


def _sniff(source: Source, columns: Columns) -> tuple[str, tuple[int, bool, int]]:
    """Give the delimiter under which the header makes most sense, and how much that is."""
    if declared := _DECLARED.match(source.data):
        return declared[1].decode(), (1, True, 1)
    sample = source.data[:_SAMPLE_BYTES].decode(errors="ignore")
    with _long_cells(len(sample)):
        merits = {delimiter: _merit(sample, delimiter, columns) for delimiter in _DELIMITERS}
    return max(merits.items(), key=lambda pair: pair[1])


def _merit(sample: str, delimiter: str, columns: Columns) -> tuple[int, bool, int]:
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    filled = filter(any, (list(map(stripped, row)) for row in reader))
    if not (rows := list(itertools.islice(filled, headers.SEARCHED_ROWS))):
        return 0, False, 0
    top = headers.find_header(rows, columns)
    width = len(rows[top])
    regular = width > 1 and [len(row) for row in rows[top + 1 : top + 2]] == [width]
    return headers.score(rows[top], columns), regular, width


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of a table with a set per row."""
    need_plain_objective(draft, "csv")
    need_partition(draft, "csv")
    if len(unheld := np.flatnonzero(draft.holders() == 0)):
        raise cannot_hold("csv", f"item {show(draft.items[unheld[0]])}, which is in no set")
    if not len(draft.costs):
        raise cannot_hold("csv", "a problem with no sets")
    names, items = as_text(draft.names, "csv"), as_text(draft.items, "csv")
    as_text(list(map(spellings.appearance, items)), "csv")  # since these would be read as one
    for name in names:
        if not name or not name.isprintable() or name != stripped(name) or name in FAULTS:
            raise cannot_hold("csv", f"the name {show(name)}")
    listed = list(list_cells(draft.sets_of(items)))
    if separators.could_mislead(listed, items):
        listed = [_as_json(labels) for labels in draft.sets_of(items)]
    rows = zip(map(guarded, names), map(exact_number, draft.costs.tolist()), listed, strict=True)
    yield lines_of(itertools.chain([("name", "cost", "items")], rows))


def list_cells(lists: Iterable[list[str]]) -> Iterator[str]:
    """Give each list with spaces between its labels or, where that would not read back, as JSON."""
    for labels in lists:
        text = " ".join(labels)
        plain = all(map(_PLAIN_LABEL.fullmatch, labels)) and not LINK.search(text)
        if labels and plain and text.isprintable():
            yield guarded(text)
        else:
            yield _as_json(labels)


def _as_json(labels: list[str]) -> str:
    return json.dumps(labels, ensure_ascii=not "".join(labels).isprintable())


def lines_of(rows: Iterable[Sequence[str]]) -> str:
    """Give rows as CSV."""
    lines = []
    for row in rows:
        # Quoting ; too keeps a spreadsheet that splits on it from finding a formula after one.
        quoted = ('"' + c.replace('"', '""') + '"' if re.search('[",;]', c) else c for c in row)
        lines.append(",".join(quoted) + "\n")
    text = "".join(lines)
    return text if text.isascii() else "\ufeff" + text  # without which Excel assumes a code page
