"""The cells of Excel workbooks, through openpyxl."""

from __future__ import annotations

import bisect
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..._base.errors import show
from ..._base.text import exact_number, printable
from ..common import limits
from ..common.source import FileError, Source, too_large, too_packed
from . import headers, marks, sheets
from .account import Request, Understood
from .amounts import ExactCell
from .grid import Table, cell_at, stripped
from .xlsx_sheet import ParsedSheet, PublicSheet

_MAX_ROWS = 1 << 20  # Excel's own limit
_ESCAPED = re.compile("_x(00[01][0-9A-Fa-f])_")  # how a control character is stored
_CHUNK = 1 << 20


def read(source: Source, request: Request) -> Understood:
    """Read the file. Hidden sheets are passed over, unless one is asked for."""
    try:
        _inspect(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that play no part here
            every = {sheet.title: sheet for sheet in _load(source).worksheets}
            asked = None if request.sheet is None else _title(source, list(every), request.sheet)
            hidden = [
                t for t, sheet in every.items() if sheet.sheet_state != "visible" and t != asked
            ]
            tables = {t: _table(source, sheet) for t, sheet in every.items() if t not in hidden}
    except (FileError, MemoryError):
        raise
    except Exception as error:  # damage surfaces from zipfile and openpyxl as almost any type
        cause = printable(str(error)[:200])
        raise source.error(f"the workbook is damaged or cut short: {cause}") from None
    tables = {title: table for title, table in tables.items() if table.rows or title == asked}
    if not tables:
        raise source.error("the workbook is empty")
    return sheets.read(source, tables, hidden, replace(request, sheet=asked))


def _title(source: Source, titles: list[str], wanted: str) -> str:
    if wanted in titles:
        return wanted
    if len(near := [t for t in titles if headers.folded(t) == headers.folded(wanted)]) == 1:
        return near[0]
    listed = ", ".join(map(show, titles[:20]))
    raise source.error(f"no sheet is called {show(wanted)}; the sheets are {listed}")


def _inspect(source: Source) -> None:
    """Check the archive against the limits."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.startswith("xl/workbook.xml") for part in parts):
            raise source.error("this is a zip archive but not xlsx; unpack it, or save it as xlsx")
        # zipfile never gives more than the size that a part declares.
        size = sum(part.file_size for part in parts)
        if size > limits.MAX_BYTES:
            raise too_large(source)
        if size > limits.most_unpacked(len(source.data)):
            raise too_packed(source, "save the sheet as CSV")
        for part in parts:
            with archive.open(part) as content:
                last = b""
                while chunk := content.read(_CHUNK):
                    last = last[-8:] + chunk.replace(b"\0", b"")
                    if b"<!ENTITY" in last:  # they can expand without limit
                        raise source.error(
                            "the workbook defines XML entities, which Excel never does"
                        )


def _load(source: Source) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise source.error("reading xlsx needs openpyxl: pip install 'setpart[xlsx]'") from None
    return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)


def _table(book: Source, sheet: Any) -> Table:
    source = Source(f"{book.name}, sheet {show(sheet.title)}", b"")
    try:
        return _gathered(source, ParsedSheet(sheet))
    except (ImportError, AttributeError, TypeError):  # openpyxl has changed its private parts
        return _gathered(source, PublicSheet(sheet, book.data))


def _gathered(source: Source, sheet: ParsedSheet | PublicSheet) -> Table:
    found, size = Table(source, [], []), 0
    for number, row in sheet.rows():
        cells: list[str] = []
        for column, value, shown in row:
            if text := _text(value, shown):
                _put(cells, column - 1, text)
        size += len(cells)
        _check_size(source, number, size)
        if cells:
            found.rows.append(cells)
            found.lines.append(number)
    found.hidden = sheet.hidden
    for bounds in sheet.merged:
        for number, count in _fill(found, *bounds):
            size += count
            _check_size(source, number, size)
    return found


def _check_size(source: Source, line: int, cells: int) -> None:
    if line > _MAX_ROWS or cells > limits.MAX_CELLS:
        limit = f"{_MAX_ROWS:,} rows and {limits.MAX_CELLS:,} cells"
        raise source.error(f"the sheet is larger than the limit of {limit}", line)


def _put(cells: list[str], column: int, text: str) -> None:
    if column >= len(cells):
        cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _fill(table: Table, left: int, top: int, right: int, bottom: int) -> Iterator[tuple[int, int]]:
    """Repeat a merged cell down its rows and, if it is a mark, across. Give each row's width.

    A title or a note that is merged across the table stays one cell.
    """
    first, last = bisect.bisect_left(table.lines, top), bisect.bisect_right(table.lines, bottom)
    if (
        first >= last
        or table.lines[first] != top
        or not (text := cell_at(table.rows[first], left - 1))
    ):
        return
    end = right if marks.is_mark(text) else left
    for row in range(first, last):
        yield table.lines[row], end
        _put(table.rows[row], end - 1, text)
        table.rows[row][left - 1 : end] = [text] * (end - left + 1)


def _text(value: Any, shown: str) -> str:
    if isinstance(value, str):
        if "_x00" in value:
            value = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), value)
        return stripped(value.replace("\r\n", "\n").replace("\r", "\n"))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    text = str(value) if isinstance(value, int) else exact_number(value)
    if shown.startswith("00") and not shown.strip("0"):
        text = text.zfill(len(shown))  # the user sees 007
    exact = ExactCell(text)
    exact.value, exact.grouped = float(value), "#,#" in shown
    return exact
