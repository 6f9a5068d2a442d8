"""Workbooks, as openpyxl and pandas write them."""

import io
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

from setpart._formats.common import limits
from tests.helpers.files import read, refusal, sets_of
from tests.helpers.tables import LAYOUTS, SETS

LISTS = LAYOUTS["lists"]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change is not None:
        change(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def edited(data, old, new):
    """The workbook with its sheet's XML changed, as another program would have written it."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(result, "w") as after:
        assert old in before.read("xl/worksheets/sheet1.xml")
        for name in before.namelist():
            part = before.read(name)
            after.writestr(name, part.replace(old, new, 1) if "sheet1" in name else part)
    return result.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_found_below_a_title_and_beside_other_sheets(layout):
    rows = LAYOUTS[layout]
    placed = [["Crew plan"], [], *([None, *row] for row in rows)]
    notes = [["author", "date"], ["Ada", "today"]]
    assert sets_of(read(workbook(Notes=notes, Plan=placed, Empty=[]))) == SETS
    data = io.BytesIO()
    pd.DataFrame(rows[1:], columns=rows[0]).to_excel(data)
    assert sets_of(read(data.getvalue())) == SETS


def test_numbers_are_exact_as_costs_and_as_shown_as_labels():
    def pad(book):
        book["Plan"]["B2"].number_format = "000"

    rows = [["set", "item", "cost"], [1, 7, 1.234], [1, 7.0, 1.234], [2, 7.5, 1000]]
    problem = read(workbook(pad, Plan=rows))
    assert sets_of(problem) == {"1": (1.234, {"007", "7"}), "2": (1000, {"7.5"})}


def test_two_tables_are_not_chosen_between_unless_one_is_hidden():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    assert "sheets 'Old' and 'New' both hold sets" in refusal(workbook(Old=LISTS[:2], New=LISTS))
    assert sets_of(read(workbook(hide, New=LISTS, Old=LISTS[:2]))) == SETS


def test_an_error_names_the_sheet_and_the_cell():
    message = refusal(workbook(Plan=[*LISTS, ["odd", None, "x"]]), "a.xlsx")
    assert message == "a.xlsx, sheet 'Plan', line 5, column B: the cost is empty"


def test_a_formula_counts_by_its_saved_value():
    data = workbook(Plan=[LISTS[0], ["a", "=2*3", "x"]])
    assert "column B: the formula has no saved value" in refusal(data)
    assert sets_of(read(edited(data, b"<f>2*3</f>", b"<f>2*3</f><v>6</v>"))) == {"a": (6, {"x"})}


def test_a_wrong_declared_size_loses_no_rows():
    assert sets_of(read(edited(workbook(Plan=LISTS), b'ref="A1:C4"', b'ref="A1:B2"'))) == SETS


def test_damage_and_limits_are_named(monkeypatch):
    data = workbook(Plan=LISTS)
    assert "damaged or cut short" in refusal(data[:-100])
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
    assert "defines XML entities" in refusal(edited(data, b"<worksheet", entity))
    monkeypatch.setattr(limits, "MAX_CELLS", 10)
    assert "line 4: the sheet is larger than the limit" in refusal(data)
    monkeypatch.setattr(limits, "MAX_BYTES", len(data))
    assert "the content is larger than the limit" in refusal(data)


def test_without_openpyxl_the_message_says_what_to_install(monkeypatch):
    data = workbook(Plan=LISTS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "pip install" in refusal(data)
    assert "xlsx" in refusal(data)
