"""Excel workbooks, through openpyxl. The problem is on the one sheet that holds a table of sets."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ..._base.errors import show
from ..._base.text import exact_number, printable
from ..._linear.draft import Draft
from ..common import limits
from ..common.source import FileError, Source
from . import headers, table
from .amounts import ExactCell
from .grid import UNCALCULATED, Table, stripped
from .headers import Columns

_MAX_ROWS = 1 << 20  # Excel's own limit
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def read(source: Source, columns: Columns) -> Draft:
    """Read the file. Hidden sheets are passed over."""
    try:
        sheets = _sheets(source)
    except (FileError, MemoryError):
        raise
    except Exception as error:  # damage surfaces from zipfile and openpyxl as almost any type
        cause = printable(str(error)[:200])
        raise source.error(f"the workbook is damaged or cut short: {cause}") from None
    if not sheets:
        raise source.error("the workbook is empty")

    def score(title: str) -> int:
        rows = sheets[title].rows
        return min(headers.score(rows[headers.find_header(rows, columns)], columns), 2)

    # A fault in the likeliest sheet is reported, and never a reason to solve a lesser one.
    best = max(map(score, sheets))
    likely = [title for title in sheets if score(title) == best]
    drafts, errors = {}, {}
    for title in likely:
        try:
            drafts[title] = table.to_draft(sheets[title], columns)
        except FileError as error:
            errors[title] = error
    rivals = [
        *drafts,
        *(t for t, error in errors.items() if not isinstance(error, table.NoSetsError)),
    ]
    if len(rivals) > 1:
        titles = " and ".join(map(show, rivals[:2]))
        raise source.error(f"sheets {titles} both hold sets; hide one, or save the other as CSV")
    title = (rivals or likely)[0]
    if title in errors:
        raise errors[title]
    return drafts[title]


def _sheets(source: Source) -> dict[str, Table]:
    has_formulas = _inspect(source)
    values = _load(source, data_only=True)
    formulas = _load(source, data_only=False) if has_formulas else None
    sheets = {}
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            place = Source(f"{source.name}, sheet {show(sheet.title)}", b"")
            if (found := _table(place, sheet, formulas and formulas[sheet.title])).rows:
                sheets[sheet.title] = found
    return sheets


def _inspect(source: Source) -> bool:
    """Check the archive against the limits, and tell whether it has formulas."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.startswith("xl/workbook.xml") for part in parts):
            raise source.error("this is a zip archive but not xlsx; unpack it, or save it as xlsx")
        # zipfile never gives more than the size that a part declares.
        if sum(part.file_size for part in parts) > limits.MAX_BYTES:
            limit = limits.in_words(limits.MAX_BYTES)
            raise source.error(f"the content is larger than the limit of {limit}")
        has_formulas = False
        for part in parts:
            if part.filename.endswith((".xml", ".rels")):
                content = archive.read(part)
                if b"<!ENTITY" in content.replace(b"\0", b""):  # they can expand without limit
                    raise source.error("the workbook defines XML entities, which Excel never does")
                has_formulas |= "sheet" in part.filename and _FORMULA.search(content) is not None
    return has_formulas


def _load(source: Source, data_only: bool) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise source.error("reading xlsx needs openpyxl: pip install 'setpart[xlsx]'") from None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions that play no part here
        return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only)


def _rows(source: Source, sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _MAX_ROWS or cells > limits.MAX_CELLS:
            limit = f"{_MAX_ROWS:,} rows and {limits.MAX_CELLS:,} cells"
            raise source.error(f"the sheet is larger than the limit of {limit}", number)
        yield row


def _table(source: Source, sheet: Any, formulas: Any) -> Table:
    found = Table(source, [], [])
    written = _rows(source, formulas) if formulas else None
    for number, row in enumerate(_rows(source, sheet), 1):
        cells = [_text(cell) for cell in row]
        for column, cell in enumerate(next(written) if written else ()):
            # A formula that gave empty text has the type "str". One never worked out has not.
            if (
                cell.data_type == "f"
                and row[column].value is None
                and row[column].data_type != "str"
            ):
                cells[column] = UNCALCULATED
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            found.rows.append(cells)
            found.lines.append(number)
    return found


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return stripped(str(value))
    text = str(value) if isinstance(value, int) else exact_number(value)
    if re.fullmatch("00+", shown := cell.number_format or ""):
        text = text.zfill(len(shown))  # the user sees 007
    exact = ExactCell(text)
    exact.value = float(value)
    return exact
