"""The three tables, saved in each way that people save them, and the slips that are refused."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

from tests.helpers.files import read, refusal, sets_of
from tests.helpers.tables import LAYOUTS, SETS


def text_of(rows, number=str, **dialect):
    text = io.StringIO()
    spelled = ([cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows)
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(spelled)
    return text.getvalue()


def european(cost):
    return f"{cost:,.2f}".translate(str.maketrans(",.", ".,"))


def with_total(rows):
    is_matrix = len(rows[0]) > 3
    return [*rows, ["Total", sum(row[1] for row in rows[1:]), *(["2"] * 3 if is_matrix else [""])]]


WAYS = {
    "clean": text_of,
    "byte-order mark": lambda rows: text_of(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: text_of(rows, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: text_of(rows).encode("utf-16-be"),
    "UTF-32": lambda rows: text_of(rows).encode("utf-32"),
    "CR LF": lambda rows: text_of(rows, lineterminator="\r\n"),
    "CR": lambda rows: text_of(rows, lineterminator="\r"),
    "CR CR LF": lambda rows: text_of(rows, lineterminator="\r\r\n"),
    "no last line end": lambda rows: text_of(rows).rstrip(),
    "tabs": lambda rows: text_of(rows, delimiter="\t"),
    "bars": lambda rows: text_of(rows, delimiter="|"),
    "all quoted": lambda rows: text_of(rows, quoting=csv.QUOTE_ALL),
    "decimal commas": lambda rows: text_of(rows, lambda c: str(c).replace(".", ","), delimiter=";"),
    "sep=": lambda rows: "sep=;\n" + text_of(rows, european, delimiter=";"),
    "title": lambda rows: "Crew plan, week 12\n\n" + text_of(rows),
    "padded title": lambda rows: text_of([["Routes", *[""] * (len(rows[0]) - 1)], *rows]),
    "title like an LP file": lambda rows: "Minimum cost routes\n" + text_of(rows),
    "title like an orlib file": lambda rows: "2024 12\n" + text_of(rows),
    "empty rows": lambda rows: text_of([part for row in rows for part in (["", ""], row, [])]),
    "empty columns": lambda rows: text_of([["", row[0], "", *row[1:], "", ""] for row in rows]),
    "padding": lambda rows: text_of([[f" {cell}\u00a0 " for cell in row] for row in rows]),
    "padded quotes": lambda rows: text_of(rows, quoting=csv.QUOTE_ALL).replace(",", " , "),
    "thousands": lambda rows: text_of(rows, "{:,}".format),
    "thousands in spaces": lambda rows: text_of(rows, lambda c: f"{c:,}".replace(",", "\u202f")),
    "Swiss francs": lambda rows: text_of(rows, lambda c: f"CHF {c:,}".replace(",", "'")),
    "dollars": lambda rows: text_of(rows, "${:,.2f}".format),
    "euros": lambda rows: text_of(rows, lambda c: european(c) + " €", delimiter=";"),
    "columns reversed": lambda rows: text_of([row[::-1] for row in rows]),
    "other headers": lambda rows: text_of([["ROUTE", "Price (€)", *rows[0][2:]], *rows[1:]]),
    "header again": lambda rows: text_of([*rows[:2], rows[0], *rows[2:]]),
    "total": lambda rows: text_of(with_total(rows)),
    "pandas": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]).to_csv(),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_way_of_saving_gives_the_same_problem(layout, way):
    content = WAYS[way](LAYOUTS[layout])
    assert sets_of(read(content)) == SETS
    assert sets_of(read(content, "plan.csv")) == SETS


@pytest.mark.parametrize(
    ("page", "labels"),
    [
        (1252, ["Köln", "São Paulo", "größe", "O\u2019Brien"]),
        (1250, ["Łódź", "Gdańsk", "Śląsk", "Białystok"]),
        (1251, ["Москва", "Тверь", "Санкт-Петербург"]),
        (1253, ["Αθήνα", "Πάτρα", "Θεσσαλονίκη"]),
        (932, ["東京", "大阪", "ポート表", "さいたま"]),
        (936, ["北京", "上海", "重庆", "武汉"]),
        (949, ["서울", "부산", "대구"]),
        (950, ["台北", "高雄", "新竹", "花蓮"]),
    ],
)
def test_a_windows_code_page_is_read_with_a_warning(page, labels):
    data = f"name;cost;items\r\nall;2,5;{'|'.join(labels)}\r\n".encode(f"cp{page}")
    with pytest.warns(UnicodeWarning, match=f"line 2: .* read as Windows-{page}") as caught:
        assert sets_of(read(data)) == {"all": (2.5, set(labels))}
    assert caught[0].filename.endswith("files.py")


def test_two_encodings_in_one_file_are_refused():
    data = "name,items\na,Köln\n".encode() + "b,Köln Zürich Malmö\n".encode("cp1252")
    assert "line 3: the text is not UTF-8, and its encoding is unclear" in refusal(data)


@pytest.mark.parametrize(
    "spell",
    [", ".join, ";".join, " | ".join, json.dumps, list, tuple, set, frozenset, np.array],
    ids=["commas", "semicolons", "bars", "JSON", "list", "tuple", "set", "frozenset", "array"],
)
def test_lists_as_pandas_writes_them(spell):
    lists = [["New York", "O'Hare", "007"], ["7"], ["Köln", "7"]]
    frame = pd.DataFrame({"Stops": [spell(each) for each in lists], "COST": [1, 2, 3]})
    expected = {str(j): (j + 1, set(each)) for j, each in enumerate(lists)}
    assert sets_of(read(frame.to_csv())) == expected
    assert sets_of(read(pd.read_csv(io.StringIO(frame.to_csv())).to_csv())) == expected


@pytest.mark.filterwarnings("ignore:.*(share an item|nearly the same)")
@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["a b", "['c d', 'e']", "[]"], [{"a", "b"}, {"c d", "e"}, set()]),
        (["a b, c", "d e"], [{"a b", "c"}, {"d e"}]),
        (["a\nb", "c"], [{"a", "b"}, {"c"}]),
        (["[1, 2]", "(3,)", "[np.int64(4)]"], [{"1", "2"}, {"3"}, {"4"}]),
        (["[(0, 1), (0, 2)]", "((0, 1),)"], [{"(0, 1)", "(0, 2)"}, {"(0, 1)"}]),
        (["(0,0) (0,1)", "(0,1)"], [{"(0,0)", "(0,1)"}, {"(0,1)"}]),
        (["Paris (CDG), Rome", "Rome"], [{"Paris (CDG)", "Rome"}, {"Rome"}]),
        (["007 7 7.0", '="007"'], [{"007", "7", "7.0"}, {"007"}]),
        (["array(['a', 'b'], dtype='<U1')", "dict_keys(['c'])"], [{"a", "b"}, {"c"}]),
        (["NA None nan"], [{"NA", "None", "nan"}]),
    ],
)
def test_how_a_cell_is_split(cells, expected):
    problem = read(text_of([["cost", "items"], *([1, cell] for cell in cells)]))
    assert [items for _, items in sets_of(problem).values()] == expected


@pytest.mark.parametrize(
    ("delimiter", "cells", "costs"),
    [
        (",", ["1.234", "5"], [1.234, 5]),
        (",", ["1,234", "2.5"], [1234, 2.5]),
        (",", ["1,234", "1,234,567"], [1234, 1234567]),
        (";", ["1,234", "2,5"], [1.234, 2.5]),
        (";", ["1.234", "2,5"], [1234, 2.5]),
        (";", ["0,125", "12,-", "1,5E+03"], [0.125, 12, 1500]),
        (",", ["(5)", "\u22126", "7-", "-$8", "12,34,567.5"], [-5, -6, -7, -8, 1234567.5]),
    ],
)
def test_costs_settle_each_other(delimiter, cells, costs):
    rows = [["cost", "items"], *([cell, "a"] for cell in cells)]
    assert read(text_of(rows, delimiter=delimiter)).costs.tolist() == costs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,cost,items\na,1,x\nb,,y\n", "line 3, column B: the cost is empty"),
        ("name,cost,items\na,1,x\nb,n/a,y\n", "line 3, column B: the cost 'n/a' is not a number"),
        ("name,cost,items\na,5%,x\n", "line 2, column B: the cost '5%' is not a number"),
        ("name,cost,items\na,$1,x\nb,€1,y\n", "line 3, column B: the cost '€1' is in another curr"),
        ('name,cost,items\na,5,x\nb,"1,234",y\n', "line 3, column B: the cost '1,234' could be"),
        ("name;cost;items\na;1.234;x\n", "line 2, column B: the cost '1.234' could be 1234 or"),
        ("name,cost,items\na,1,x\na,2,y\n", "line 3, column A: the name 'a' is also on line 2"),
        ("name,cost,items\n,1,x\n", "line 2, column A: the name is empty"),
        ("name,cost,items\na,1,\n", "line 2, column C: the list of items is empty"),
        ("name,cost,items\na,1,x y x\n", "line 2, column C: item 'x' is listed twice"),
        ("name,cost,items\na,1,#REF!\n", "line 2, column C: #REF! is a spreadsheet's error"),
        ("name,cost,items\na,1,x,y\n", "line 2, column D: 'y' has no header"),
        ("name,cost,items\na,1,[1 2 ... 9]\n", "line 2, column C: the list was shortened"),
        ("name,cost,items\na,1,[1 2\n", "line 2, column C: the list lacks a closing ]"),
        ('name,cost,items\na,1,x\nb,1,"y, z\n', "line 3: a quote is never closed"),
        ("name,cost,items\na,1,x -> y\n", "line 2, column C: '->' would be an item"),
        ('name,cost,items\na,1,"range(0, 3)"\n', "line 2, column C: 'range(0, 3)' was saved in"),
        ("name,cost,items\n", "line 1: the table has a header, but no sets"),
        ("set,item,cost\na,x,1\na,y,2\n", "line 3, column C: set 'a' has another cost on line 2"),
        ("set,item,cost\na,x,1\na,x,1\n", "line 3, column B: set 'a' has item 'x' twice"),
        ("set,item,cost\na,x y,1\nb,z,1\n", "line 2, column B: if 'x y' is a list"),
        (",plan,item\n0,a,x\n1,a,y\n", "line 1, column B: each set would hold one item"),
        ("id,plan,item\n1,a,x\n2,a,y\n", "line 1, column B: each set would hold one item"),
        ("name,cost,x,y\na,1,1,2\nb,1,0,1\n", "line 2, column D: '2' is none of 1, x, 0 and"),
        ("name,cost,x,x\na,1,1,0\n", "line 1, column D: item 'x' heads two columns"),
        ("name,cost,x,y\na,1,1,0\nb,1,0", "line 3, column D: the row is cut short"),
        ("name,price,weight,items\na,1,2,x\n", "line 1, column C: both 'price' and 'weight'"),
        ("name,cost,towns\na,1,x y\n", "line 1: no column holds the items"),
    ],
)
def test_a_slip_is_refused_by_its_cell(text, message):
    assert refusal(text, "plan.csv").startswith(f"plan.csv, {message}")


@pytest.mark.parametrize(
    "text", ["name,km,items\na,12,x\n", "set,item,km\na,x,12\n", "name,km,x\na,12,1\n"]
)
def test_a_column_that_could_be_the_cost_is_asked_about(text):
    assert "if 'km' is the cost, use columns={'cost': 'km'} (--columns cost=km)" in refusal(text)
    assert sets_of(read(text, columns={"cost": "KM"})) == {"a": (12, {"x"})}
    assert sets_of(read(text, columns={"cost": None})) == {"a": (1, {"x"})}


def test_costs_are_1_if_no_column_could_be_meant():
    assert sets_of(read("name,note,items\na,nice,x\n")) == {"a": (1, {"x"})}


def test_a_matrix_may_have_remarks_and_a_cost_that_is_passed_over():
    text = "name,cost,km,x,y,Total,notes\na,7,12,1,1,2,nice\n"
    assert sets_of(read(text, columns={"cost": "km"})) == {"a": (12, {"x", "y"})}


def test_columns_names_unusual_headers():
    text = "Our plans\nplan;cost;towns;km\np;9;x y;4\n"
    columns = {"name": "plan", "items": "towns", "cost": "km"}
    assert sets_of(read(text, columns=columns)) == {"p": (4, {"x", "y"})}
    assert "no column is headed 'miles'" in refusal(text, columns=columns | {"cost": "miles"})
    assert "'price' is not one of name, cost" in refusal(text, columns={"price": "km"})


def test_a_set_may_be_called_total():
    assert "total" in read("name,cost,items\na,1,x\ntotal,1,x\n").names
    assert "total" in read("name,cost,x,y\na,1,1,0\ntotal,3,1,1\n").names


def test_labels_that_look_the_same_are_one():
    text = "set,item\nt\u00e9,New York\nte\u0301,b\nc,New\u00a0York\n"
    assert sets_of(read(text)) == {"té": (1, {"New York", "b"}), "c": (1, {"New York"})}
    assert read("name,items\na,t\u00e9\nb,te\u0301\n").items == ("té",)


@pytest.mark.parametrize("other", ["PARIS", "Paris.", "\uff30aris"])
def test_labels_that_nearly_match_stay_apart_with_a_warning(other):
    with pytest.warns(UserWarning, match=f"'Paris' and '{other}' are nearly the same"):
        assert read(f"name,items\na,Paris\nb,{other}\n").num_items == 2
