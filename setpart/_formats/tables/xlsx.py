"""The cells of Excel workbooks, through openpyxl."""

from __future__ import annotations

import bisect
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ..._base.errors import show
from ..._base.text import exact_number, printable
from ..common import limits
from ..common.source import FileError, Source, too_large, too_packed
from . import headers, marks, sheets
from .account import Request, Understood
from .amounts import ExactCell
from .grid import UNCALCULATED, Table, cell_at, stripped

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
            tables = {
                title: _table(Source(f"{source.name}, sheet {show(title)}", b""), sheet)
                for title, sheet in every.items()
                if title not in hidden
            }
    except (FileError, MemoryError):
        raise
    except Exception as error:  # damage surfaces from zipfile and openpyxl as almost any type
        cause = printable(str(error)[:200])
        raise source.error(f"the workbook is damaged or cut short: {cause}") from None
    tables = {title: table for title, table in tables.items() if table.rows or title == asked}
    if not tables:
        raise source.error("the workbook is empty")
    return sheets.read(source, tables, hidden, Request(request.columns, asked, request.weights))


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


def _parser(sheet: Any, content: Any) -> Any:
    """Give openpyxl's own parser of a sheet.

    Its rows, unlike those of `iter_rows`, are not padded to the last empty cell, and one pass gives
    the formulas, the merged cells and the hidden rows too.
    """
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    book = sheet.parent
    parser = WorkSheetParser(
        content,
        sheet._shared_strings,
        data_only=True,
        epoch=book.epoch,
        date_formats=book._date_formats,
        timedelta_formats=getattr(book, "_timedelta_formats", set()),
    )
    parse_cell = parser.parse_cell

    def with_formula(element: Any) -> Any:
        cell = parse_cell(element)
        # A formula that gave empty text has the type "str". One never worked out has not.
        if (
            cell["value"] is None
            and cell["data_type"] != "str"
            and element.find(FORMULA_TAG) is not None
        ):
            cell["value"] = UNCALCULATED
        return cell

    parser.parse_cell = with_formula
    return parser


def _table(source: Source, sheet: Any) -> Table:
    from openpyxl.cell.read_only import ReadOnlyCell

    found, size = Table(source, [], []), 0
    formats: dict[int, str] = {}
    with sheet._get_source() as content:
        parser = _parser(sheet, content)
        for number, row in parser.parse():
            cells: list[str] = []
            for cell in row:
                if cell["value"] is None:
                    continue
                if (style := cell["style_id"]) not in formats:
                    formats[style] = ReadOnlyCell(sheet, **cell).number_format or ""
                if text := _text(cell["value"], formats[style]):
                    _put(cells, cell["column"] - 1, text)
            size += len(cells)
            _check_size(source, number, size)
            if cells:
                found.rows.append(cells)
                found.lines.append(number)
    found.hidden = [
        int(n) for n, row in parser.row_dimensions.items() if row.get("hidden") in ("1", "true")
    ]
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        for number, count in _fill(found, *merged.bounds):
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
