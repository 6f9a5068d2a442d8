"""Two ways to the values of a sheet that openpyxl has opened to be read only.

Each knows its `hidden` rows and its `merged` cells once `rows` has run to its end.
"""

from __future__ import annotations

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any, TypeAlias
from xml.etree import ElementTree

from .grid import UNCALCULATED

Row: TypeAlias = tuple[int, list[tuple[int, Any, str]]]  # its number; column, value and format
Bounds: TypeAlias = tuple[int, int, int, int]  # left, top, right and bottom, from 1

_TRUE = ("1", "true")


class ParsedSheet:
    """Through openpyxl's own parser, which is private.

    Its rows, unlike those of `iter_rows`, are not padded to the last empty cell, and one pass gives
    the formulas, the merged cells and the hidden rows too.
    """

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.hidden: list[int] = []
        self.merged: list[Bounds] = []

    def rows(self) -> Iterator[Row]:
        """Give the cells that have a value."""
        from openpyxl.cell.read_only import ReadOnlyCell

        formats: dict[int, str] = {}
        with self.sheet._get_source() as content:
            parser = _parser(self.sheet, content)
            for number, row in parser.parse():
                cells = []
                for cell in row:
                    if cell["value"] is None:
                        continue
                    if (style := cell["style_id"]) not in formats:
                        formats[style] = ReadOnlyCell(self.sheet, **cell).number_format or ""
                    cells.append((cell["column"], cell["value"], formats[style]))
                yield number, cells
        dimensions = parser.row_dimensions.items()
        self.hidden = [int(number) for number, row in dimensions if row.get("hidden") in _TRUE]
        if parser.merged_cells:
            self.merged = [each.bounds for each in parser.merged_cells.mergeCell]


def _parser(sheet: Any, content: Any) -> Any:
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


class PublicSheet:
    """Through `iter_rows`, with a pass over the sheet's XML for what that leaves out.

    To load the workbook for editing would give those too, but makes an object of every merged cell.
    """

    def __init__(self, sheet: Any, data: bytes) -> None:
        self.sheet = sheet
        self.hidden: list[int] = []
        self.merged: list[Bounds] = []
        self.uncalculated: set[tuple[int, int]] = set()
        with (
            zipfile.ZipFile(io.BytesIO(data)) as archive,
            archive.open(_part_of(archive, sheet.title)) as content,
        ):
            self._scan(element for _, element in ElementTree.iterparse(content))

    def _scan(self, elements: Iterator[ElementTree.Element]) -> None:
        from openpyxl.utils import coordinate_to_tuple, range_boundaries

        number = 0
        for element in elements:
            if element.tag.endswith("}mergeCell"):
                self.merged.append(range_boundaries(element.attrib["ref"]))
            elif element.tag.endswith("}row"):
                number, column = int(element.get("r", number + 1)), 0
                if element.get("hidden") in _TRUE:
                    self.hidden.append(number)
                for cell in element:
                    place = cell.get("r")
                    column = coordinate_to_tuple(place)[1] if place else column + 1
                    saved = cell.get("t") == "str" or cell.findtext("{*}v")
                    if not saved and cell.find("{*}f") is not None:
                        self.uncalculated.add((number, column))
                element.clear()

    def rows(self) -> Iterator[Row]:
        """Give the cells that have a value."""
        self.sheet.reset_dimensions()  # some programs declare too small a size
        for number, row in enumerate(self.sheet.iter_rows(), 1):
            cells = []
            for column, cell in enumerate(row, 1):
                if cell.value is not None:
                    cells.append((column, cell.value, cell.number_format or ""))
                elif (number, column) in self.uncalculated:
                    cells.append((column, UNCALCULATED, ""))
            yield number, cells


def _part_of(archive: zipfile.ZipFile, title: str) -> str:
    """Give the name in the archive of a sheet's XML."""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == title)
    key = next(value for name, value in sheet.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
