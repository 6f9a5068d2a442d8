"""--limit and --sheet, and what convert says of other solvers."""

import json
from pathlib import Path

import pytest

import setpart
from tests.helpers.awkward import workbook
from tests.helpers.files import read, refusal

TABLES = {
    "lists": "name;cost;Paid hours (h);items\na;4;7,5;x y\nb;3;6;z\nc;8;9;x y z\n",
    "pairs": "name,cost,Paid hours (h),item\na,4,7.5,x\n,,,y\nb,3,6,z\nc,8,9,x\n,,,y\n,,,z\n",
    "matrix": "name,cost,x,y,z,Paid hours (h)\na,4,1,1,0,7.5\nb,3,0,0,1,6\nc,8,1,1,1,9\n"
    "Sum,15,2,2,2,",
}


@pytest.mark.parametrize("layout", TABLES)
@pytest.mark.parametrize(
    ("rules", "objective", "total"),
    [
        ("--limit 'paid hours<=13.5'", 7, 13.5),
        ("--limit 'paid hours <= 13'", 8, 9),
        ("--limit 'paid hours=9'", 8, 9),
        ("--limit 'paid hours>=14' --limit 'paid hours<=15' --cover", 11, 15),
        ("--limit 'paid hours>=25' --cover --max-uses any", 13, 25.5),
    ],
)
def test_a_limit_on_a_column(shell, layout, rules, objective, total):
    Path("plan.csv").write_text(TABLES[layout])
    status, out, err = shell(f"solve plan.csv --json {rules}")
    printed = json.loads(out)
    assert (status, err) == (0, "")
    assert (printed["objective"], printed["totals"]) == (objective, {"paid hours": total})


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan.csv --limit 'km<=3'", "no column is headed 'km'"),
        ("plan.csv --limit 'name<=3'", "line 2, column A: the weight 'a' is not a number"),
        ("plan.csv --limit 'cost<3'", "expected a header, then <=, >= or ="),
        ("plan.csv --limit 'cost=<3'", "expected a header, then <=, >= or ="),
        ("plan.csv --limit 'cost<=3' --limit 'cost>=4'", "limit 'cost'"),
        ("plan.json --limit 'cost<=3'", "is for tables, and this is json"),
    ],
)
def test_a_bad_limit_is_named(shell, line, message):
    Path("plan.csv").write_text(TABLES["lists"])
    Path("plan.json").write_text('{"sets": [[1]]}')
    status, _, err = shell(f"solve {line}")
    assert (status, message in err) == (2, True), err


def test_a_header_may_stand_beside_other_weights_and_is_then_no_item_or_rival():
    limits = {"nights": setpart.Limit("night", upper=1), "own": setpart.Limit({"b": 2}, lower=0)}
    problem = read("name,x,y,night\na,1,0,1\nb,1,1,0\n", limits=limits)
    assert problem.items == ("x", "y")
    assert [limit.weights.tolist() for limit in problem.limits.values()] == [[1, 0], [0, 2]]
    text = "name,weight,price,items\na,9,2,x\n"
    assert "could be the cost" in refusal(text)
    assert read(text, limits={"load": setpart.Limit("weight", upper=9)}).costs.tolist() == [2]


def test_a_sheet_is_chosen(shell):
    header = ["name", "cost", "items"]
    sheets = {"May": [header, ["a", 4, "x y"]], "June": [header, ["a", 5, "x y"]]}
    Path("plan.xlsx").write_bytes(workbook(sheets)())
    assert "choose with sheet= (--sheet)" in shell("solve plan.xlsx")[2]
    out = shell("solve plan.xlsx --sheet June")[1]
    for words in ("Read sheet 'June'", "Left out sheet 'May'", "objective 5"):
        assert words in out


@pytest.mark.parametrize(
    ("rules", "output", "said"),
    [
        ({"maximize": True}, "out.mps", "ignore OBJSENSE"),
        ({"maximize": True}, "out.lp", ""),
        ({"offset": 2}, "out.mps", "constant with the opposite sign"),
        ({"offset": 2}, "out.lp", "CBC drops"),
        ({}, "out.mps", ""),
    ],
)
def test_convert_warns_of_what_other_solvers_misread(shell, rules, output, said):
    setpart.Problem([["x"]], **rules).write("plan.json")
    status, _, err = shell(f"convert plan.json {output}")
    assert (status, said in err, bool(err)) == (0, True, bool(said))
