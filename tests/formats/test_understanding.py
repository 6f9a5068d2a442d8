"""Every cell of a table is accounted for: read, left out by name, doubted or refused."""

import pytest

from setpart._cli import main
from tests.helpers.awkward import MATRIX_HEADER, ROUTES, lines, marks, pairs
from tests.helpers.files import limits_of, outcome, read, refusal, sets_of, written

pytestmark = pytest.mark.filterwarnings("error")

MEANT = {f"R{k}": (cost, set(text.split())) for k, (cost, text) in enumerate(ROUTES, 1)}


def listed(joint=" ", footer="", header="Route,Cost,Stops"):
    return lines(header, 'R{number},{cost},"{items}"', joint, footer)


def matrix(yes="1", no="0", footer="", extra=("", "")):
    return marks(MATRIX_HEADER + extra[0], "R{number},{cost},{marks}" + extra[1], yes, no, footer)


def costless(footer, yes="1", no="0"):
    sets = "early,1,1,0\nlate,0,1,1\nsplit,1,0,1".replace("1", yes).replace("0", no)
    return f"Shift,am,noon,pm\n{sets}\n{footer}\n"


def with_status(header, usual, other):
    return f"name,cost,items,{header}\na,1,x y,{usual}\nb,2,x,{other}\nc,3,y,{usual}\n"


def melted():
    rows = [
        f"{name},{cost},{town},{int(town in held)}"
        for name, (cost, held) in MEANT.items()
        for town in sorted(MEANT["R3"][1])
    ]
    return "\n".join(["route,cost,stop,value", *rows])


CLEAR = {
    **{f"split at {link}": listed(link) for link in ("/", "->", " - ", " > ", "\u3001", "\n", "+")},
    **{f"marks {yes} {no}": matrix(yes, no) for yes, no in ("✓✗", "●○", ("ja", "nein"))},
    "emoji": matrix("✔\ufe0f", ""),
    "NaN": matrix("1.0", "NaN"),
    "long headers": listed(header="Pairing ID,Total Cost ($),Flight Legs"),
    "German headers": listed(header="Tour,Kosten,Kunden"),
    "count of the stops": lines("Route,Stops,Path,Cost", "R{number},{size},{items},{cost}"),
    "numbered legs": pairs("Pairing,Leg,Flight No,Cost", *["R{number},{place},{item},{cost}"] * 2),
    "name and cost once": pairs("Route,Cost,Stop", "R{number},{cost},{item}", ",,{item}"),
    "unpivoted matrix": melted(),
    "one item to a column": lines(
        "Route,Cost,Stop,Stop 2,Stop 3,Stop 4", "R{number},{cost},{items}", ","
    ),
    "total with a count": listed(footer="Total,725,12"),
    "total in an unknown word": listed(footer="Yekun,725,"),
    "total on top": listed(header="Route,Cost,Stops\nTotal,725,12"),
    "total of a matrix": matrix(footer="Σ,725,3,3,3,3"),
    "empty notes": matrix(extra=(",Notes", ",")),
    "bullets": lines("Route,Cost,Stops", 'R{number},{cost},"- {items}"', "\n- "),
    "Markdown": lines("|Route|Cost|Stops|\n|---|--:|:--|", "|R{number}|{cost}|{items}|"),
    "a set to each column": "Town,R1,R2,R3,R4,R5\nAalst,1,,1,1,\nBrugge,1,,1,,1\nGent,,1,1,,1\n"
    "Ieper,,1,1,,1\nCost,120,95,260,70,180\n",
}


@pytest.mark.parametrize("title", CLEAR)
def test_an_ordinary_layout_is_read_with_no_warning(title):
    assert sets_of(read(CLEAR[title])) == MEANT


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('name,items\na,"c(""New York"", ""x"")"\nb,New York\n', [{"New York", "x"}, {"New York"}]),
        ("name,items\na,c(1) c(2)\nb,c(1)\n", [{"c(1)", "c(2)"}, {"c(1)"}]),
        ("name,items\na,1. x 2. y\nb,1. y\n", [{"x", "y"}, {"y"}]),
        ("name,stop 1,stop 2\na,1,2.0\nb,2,\n", [{"1", "2"}, {"2"}]),
        ("name,items\na,A-B B-A\nb,A-B\n", [{"A-B", "B-A"}, {"A-B"}]),
        ("name,items\na,Li Jo-Ann\nb,Li\nc,Li Jo\n", [{"Li", "Jo-Ann"}, {"Li"}, {"Li", "Jo"}]),
        ("name,cost,x,y\nAda,1,1,0\nMax,0,1,0\n", [{"x"}, {"x"}]),
        ("name,cost,items\nmean,1,2\nb,2,2 3\nc,3,3\n", [{"2"}, {"2", "3"}, {"3"}]),
    ],
)
def test_what_only_looks_special_is_left_as_it_is(text, expected):
    assert [held for _, held in sets_of(read(text)).values()] == expected


def test_accounts_show_zero_as_a_dash():
    assert read("cost,items\n $ - ,x y\n$2.50,x\n").costs.tolist() == [0, 2.5]


def test_rows_of_a_matrix_give_the_items_counts():
    assert [*limits_of(read(matrix(footer="Demand,,2,1,1,0"))).values()] == [
        (2, 2),
        (1, 1),
        (1, 1),
        (0, 1),
    ]
    assert limits_of(read(matrix(footer="Demand,0,2,1,1,1"), upper=None))["Aalst"] == (2, None)
    assert limits_of(read(matrix(footer="Min,,1,0,1,1\nMax,,3,2,1,1")))["Brugge"] == (0, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (listed("-"), "line 2, column C: 'Aalst-Brugge' was split at '-'"),
        (listed(", ", 'R6,1,"Aalst, Gent and Ieper"'), "'Gent and Ieper' was read as 'Gent', "),
        (listed(", ", "R6,1,Aalst Gent"), "line 7, column C: 'Aalst Gent' was read as one item"),
        (listed(" ", 'R6,1,"Lier, Mol"'), "was read as one item, but seems to join others"),
        (listed(" ", "Idle,1,-"), "line 7, column C: '-' was taken for an item"),
        (listed(" ", "Yekun,725,9\nR6,1,Gent"), "line 7, column C: 'Yekun' was taken for a set"),
        (listed(" ", "Checked by Ada,,"), "'Checked by Ada' was taken for a note"),
        (listed(""), "no two sets share an item"),
        (listed("", "R6,1,Aalst"), "each set has one item"),
        ("name,items,notes\na,x,y\nb,y\n", "'notes' holds items too"),
        ("name,cost,items,notes\na,4,5,x y\nb,1,x y,\n", "'notes' lists items too"),
        ('set,item\na,x\na,y\nb,"x, y"\n', "line 4, column B: 'x, y' was read as one item"),
        ("name,stop 1,stop 2\na,1,2\nb,2,0\n", "line 3, column C: '0' was taken for an item"),
        ('name,items\na,"Mol (8:00), y"\nb,Mol (9:00)\n', "'Mol (8:00)' and 'Mol (9:00)' are"),
        (matrix("✓", "x"), "'x' was taken for no, beside '✓'"),
        (matrix(extra=(",Selected", ",0")), "column G: 'Selected' was left out"),
        (matrix(extra=(",Overnight", ",no")), "column G: 'Overnight' was taken for an item"),
        (matrix(extra=(",Lier", ",")), "column G: item 'Lier' is in no set"),
        (matrix(footer="Behov,0,1,1,1,1"), "'Behov' was taken for a set; if it is a demand"),
        ("Town,Route 1,Route 2\nLier,1,0\nMol,1,1\n", "'Route 1' was taken for an item"),
        (costless("Behov,1,1,1"), "line 5, column A: 'Behov' was taken for a set; if it is a dem"),
        (costless("Behov,1,0,1", "x", ""), "'Behov' was taken for a set; if it is a demand"),
        (matrix(extra=(",Check", ",0")), "column G: item 'Check' is in no set"),
        ("name,items\na,Boston\nb,Boston New York\nc,New Haven\n", "line 3, column B: 'New York'"),
        ("name,items\na,Kansas City Reno\nb,Reno\n", "'Kansas City' was split at its space"),
        ("name,items\na,Fort Worth Reno\nb,Reno\n", "'Fort Worth' was split at its space"),
        ("name,items\na,Gate 1\nb,Gate 2 Hall\n", "'Gate 1' was split at its space"),
        (with_status("Status", "ok", "Cancelled"), "line 3, column D: the row was read, though"),
        (with_status("Notes", "", "storniert am 3.5."), "'storniert am 3.5.' under 'Notes'"),
        (with_status("Cancelled?", "x", ""), "line 2, column D: the row was read, as was 1 more,"),
        (with_status("Active", "yes", "no"), "line 3, column D: the row was read, though it has"),
        (with_status("Active", "x", ""), "it has no mark under 'Active'"),
        ("name,items\na,x y\nb (cancelled),x\n", "it has 'b (cancelled)' under 'name'"),
    ],
)
def test_a_doubtful_reading_draws_one_warning(text, message):
    problem, messages = outcome(text)
    assert problem is not None, messages
    assert [message in each for each in messages] == [True], messages


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Route,Weight (kg),Haulage cost,Stops\na,9,2,x\n",
            "both 'Haulage cost' and 'Weight (kg)'",
        ),
        ("Route,Price,Fee ($),Stops\na,9,2,x\n", "both 'Fee ($)' and 'Price' could be the cost"),
        ("Duty,Paid,Trips\na,7h30,x y\n", "if 'Paid' is the cost"),
        (matrix("W", ""), "line 2, column C: 'W' is none of 1, x, 0 and empty"),
        (matrix(footer="Behov,,1,1,1,1"), "if 'Behov' is a demand, call it Demand"),
        (matrix(footer="Demand,,1,1.5,1,1"), "column D: the item's count '1.5' is not a whole"),
        (costless("Behov,2,1,3"), "line 5, column A: the row has counts; if 'Behov' is a demand"),
        ("a,4,x y\nb,3,y\n", "the table seems to have no header"),
        ('name,items\na,x y\nb,""""\n', "line 3, column B: '\"' is a ditto mark"),
    ],
)
def test_a_refusal_names_the_real_cause(text, message):
    assert message in refusal(text, "plan.csv")


@pytest.mark.parametrize(
    "text",
    [
        costless("long,1,0,0"),
        costless("long,x,x,x", "x", ""),
        costless("long,1,1,1\ndouble,1,1,1"),
        "Route,a,b\nR1,1,0\nR2,0,1\nR3,1,0\nR4,1,1\n",
        matrix(extra=(",Lier", ",0"), footer="Demand,,1,1,1,1,0"),
        "name,items\na,New Old\nb,Old New\n",
        "name,items\na,Docks City\nb,City\n",
        "name,items\na,Docks City\nb,Port Docks\n",
        "name,items\na,store 1\nb,store 1 2\n",
        'name,items\na,"New York, Reno"\nb,New York\n',
        'name,items\na,"New York,"\nb,New York\n',
        "name,cost,items\nfly,1,F1 F2\nF1 cancelled,9,F1\n",
        with_status("Status", "ok", "not cancelled"),
        with_status("Notes", "", "avoids the bridge"),
        with_status("Selected", "1", "0"),
        with_status("Cancelled", "no", "no"),
        with_status("Active", "yes", "yes"),
        with_status("Active", "", ""),
    ],
)
def test_a_table_that_is_only_like_a_doubtful_one_draws_no_warning(text):
    assert outcome(text)[1] == []


def test_an_item_in_no_set_is_no_surprise_in_a_packing():
    assert "Lier" in read(matrix(extra=(",Lier", ",0")), lower=0).items


def test_a_column_that_marks_cancelled_rows_is_no_item_of_a_matrix():
    problem, messages = outcome("name,cost,x,y,Cancelled\na,4,1,0,0\nb,5,1,1,1\nc,6,0,1,0\n")
    assert problem.items == ("x", "y")
    assert "line 3, column E: the row was read, though it has '1' under" in messages[-1]


def test_labels_that_look_like_halves_of_one_survive_being_written():
    problem = read('name,items\na,"New, York"\nb,York\n')
    assert sets_of(read(written(problem, "csv"))) == sets_of(problem)


def test_labels_with_a_link_in_them_survive_being_written():
    problem = read('name,items\na,"[""x/y""]"\nb,"[""x""]"\nc,"[""x"", ""x/y""]"\nd,"[""y""]"\n')
    assert sets_of(read(written(problem, "csv"))) == sets_of(problem)


@pytest.mark.parametrize("command", ["solve", "info"])
def test_the_commands_say_what_was_understood(command, tmp_path, capsys):
    path = tmp_path / "plan.csv"
    row = "R{number},{cost},{size},{items},van"
    path.write_text(lines("Week 12\nRoute,Price,Stops,Path,Vehicle", row, "/", "Total,725"))
    assert main([command, str(path)]) == 0
    out, err = capsys.readouterr()
    assert (out.splitlines()[1:3], err) == (
        [
            "Read a set per row; items from 'Path', split at '/'; names from 'Route';"
            " costs from 'Price'.",
            "Left out line 1, 'Week 12', above the header; line 8, 'Total', a total;"
            " column 'Stops', which counts the items; column 'Vehicle'.",
        ],
        "",
    )
