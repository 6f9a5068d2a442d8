"""Workbooks, as openpyxl, pandas and LibreOffice write them."""

import io
import sys
import time
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from setpart._cli import main
from setpart._formats.common import limits
from tests.helpers.awkward import ROUTES
from tests.helpers.files import read, refusal, sets_of
from tests.helpers.tables import LAYOUTS, SETS

LISTS = LAYOUTS["lists"]
# Made for these tests, with formulas and merged cells, and saved by LibreOffice 7.4.
LIBREOFFICE = Path(__file__).parent / "libreoffice"


@pytest.fixture(params=["private", "public"])
def either_way(request, monkeypatch):
    """Runs a test again as if openpyxl had dropped its private parser."""
    if request.param == "public":
        monkeypatch.delattr("openpyxl.worksheet._reader.WorkSheetParser")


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
@pytest.mark.usefixtures("either_way")
def test_each_layout_is_found_below_a_title_and_beside_other_sheets(layout):
    rows = LAYOUTS[layout]
    placed = [["Crew plan"], [], *([None, *row] for row in rows)]
    notes = [["author", "date"], ["Ada", "today"]]
    assert sets_of(read(workbook(Notes=notes, Plan=placed, Empty=[]))) == SETS
    data = io.BytesIO()
    pd.DataFrame(rows[1:], columns=rows[0]).to_excel(data)
    assert sets_of(read(data.getvalue())) == SETS


@pytest.mark.usefixtures("either_way")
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


@pytest.mark.usefixtures("either_way")
def test_an_error_names_the_sheet_and_the_cell():
    message = refusal(workbook(Plan=[*LISTS, ["odd", None, "x"]]), "a.xlsx")
    assert message == "a.xlsx, sheet 'Plan', line 5, column B: the cost is empty"


@pytest.mark.usefixtures("either_way")
def test_a_formula_counts_by_its_saved_value():
    data = workbook(Plan=[LISTS[0], ["a", "=2*3", "x"]])
    assert "column B: the formula has no saved value" in refusal(data)
    assert sets_of(read(edited(data, b"<f>2*3</f>", b"<f>2*3</f><v>6</v>"))) == {"a": (6, {"x"})}


@pytest.mark.usefixtures("either_way")
def test_a_wrong_declared_size_loses_no_rows():
    assert sets_of(read(edited(workbook(Plan=LISTS), b'ref="A1:C4"', b'ref="A1:B2"'))) == SETS


@pytest.mark.usefixtures("either_way")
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


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["lists", "matrix", "bools", "pairs", "gantt", "spread", "tworow"])
@pytest.mark.usefixtures("either_way")
def test_workbooks_that_libreoffice_saved(name):
    problem = read((LIBREOFFICE / f"{name}.xlsx").read_bytes())
    expected = {f"R{k}": (cost, set(text.split())) for k, (cost, text) in enumerate(ROUTES, 1)}
    assert sets_of(problem) == expected


@pytest.mark.usefixtures("either_way")
def test_an_error_that_libreoffice_worked_out_is_named():
    message = refusal((LIBREOFFICE / "error.xlsx").read_bytes())
    assert "line 3, column C: #N/A is a spreadsheet's error" in message


@pytest.mark.usefixtures("either_way")
def test_a_sheet_is_chosen_by_name_even_if_hidden():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    data = workbook(hide, New=LISTS, Old=LISTS[:2])
    assert list(read(data, sheet="old").names) == ["early"]
    for wanted in ("Next", ""):
        assert f"called '{wanted}'; the sheets are 'New', 'Old'" in refusal(data, sheet=wanted)
    assert "must be the name of a sheet, not 0" in refusal(data, sheet=0)
    assert "is for workbooks, and this is csv" in refusal("name,items\na,x\n", sheet="New")


def test_a_list_of_the_items_is_not_taken_for_the_sets():
    customers = [["id", "customer"], ["a", "Köln"], ["b", "007"], ["c", "AMS-LHR"]]
    assert sets_of(read(workbook(Customers=customers, Plan=LISTS))) == SETS


def test_a_fault_in_the_likeliest_sheet_is_no_reason_to_solve_another():
    customers = [["id", "customer"], ["a", "Köln"], ["b", "007"], ["c", "AMS-LHR"]]
    data = workbook(Customers=customers, Plan=[*LISTS, ["odd", "ask Ada", "007 Köln"]])
    assert "sheet 'Plan', line 5, column B" in refusal(data)


def test_costs_may_be_on_a_sheet_of_their_own():
    sets, costs = [row[::2] for row in LISTS], [row[:2] for row in (LISTS[0], *LISTS[:0:-1])]
    assert sets_of(read(workbook(Plan=sets, Rates=costs))) == SETS
    assert "set 'early' has no cost here" in refusal(workbook(Plan=sets, Rates=costs[:-1]))
    costs[0] = ["name", "km"]
    assert "if 'km' is the cost, put it beside them" in refusal(workbook(Plan=sets, Rates=costs))


@pytest.mark.usefixtures("either_way")
def test_a_list_that_the_spreadsheet_took_for_a_number():
    def group(book):
        book["Plan"]["B2"].number_format = "#,##0"

    data = workbook(group, Plan=[["name", "items"], ["a", 101102], ["b", 101]])
    with pytest.warns(UserWarning, match="line 2, column B: '101,102' is stored as one number"):
        assert sets_of(read(data)) == {"a": (1, {"101", "102"}), "b": (1, {"101"})}


def test_a_workbook_cannot_unpack_without_end(monkeypatch):
    data = io.BytesIO(workbook(Plan=LISTS))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * (8 << 20))
    assert sets_of(read(data.getvalue())) == SETS
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 1 << 20)
    assert "unpacks to more than the limit of 200 times its size" in refusal(data.getvalue())


def test_empty_cells_in_the_last_column_cost_nothing():
    def seconds(column):
        rows = "".join(f'<row r="{k}"><c r="{column}{k}"/></row>' for k in range(5, 3000))
        data = edited(workbook(Plan=LISTS), b"</sheetData>", f"{rows}</sheetData>".encode())
        start = time.process_time()
        assert sets_of(read(data)) == SETS
        return time.process_time() - start

    assert seconds("XFD") < 5 * seconds("D") + 0.5


@pytest.mark.usefixtures("either_way")
def test_merged_cells_count_for_each_row_and_hidden_rows_are_counted(tmp_path, capsys):
    def change(book):
        book["Plan"].merge_cells("C2:D3")
        book["Plan"].row_dimensions[4].hidden = True

    rows = [["name", "cost", "x", "y", "z"], ["a", 1, "x"], ["b", 2, "", "", "x"], ["c", 3, "x"]]
    path = tmp_path / "plan.xlsx"
    path.write_bytes(workbook(change, Notes=[["draft"]], Plan=rows))
    expected = {"a": (1, {"x", "y"}), "b": (2, {"x", "y", "z"}), "c": (3, {"x"})}
    assert sets_of(read(path.read_bytes())) == expected
    assert main(["info", str(path)]) == 0
    assert "1 hidden row among the others" in capsys.readouterr().out
