"""The commands on problems with limits and uses."""

import json
import re
from pathlib import Path

import pytest

STAFF = """\
Minimize
 pay: 5 early + 6 late + 9 long
Subject To
 am: early + long >= 3
 pm: late + long >= 2
 hours: 4 early + 4 late + 9 long <= 21
General
 early late long
End
"""


@pytest.fixture
def run(shell):
    Path("staff.lp").write_text(STAFF)
    return shell


def test_the_summary_shows_uses_and_totals(run):
    status, out, err = run("solve staff.lp")
    assert (status, err) == (0, "")
    assert "2 items, 3 sets, 1 limit;" in out
    assert re.search(r"set +uses +cost +items\n +early +2 +5 +am\n", out)
    assert re.search(r"hours +21 +at most 21\n", out)
    assert re.search(r"Objective +25\nSets +3\nUses +4\n", out)


def test_a_total_that_cancels_is_shown_as_0(run):
    weights = {"weights": [0.1, 0.2, -0.3], "upper": 1}
    model = {"sets": [[], [], []], "min_uses": 1, "divisible": True, "limits": {"mix": weights}}
    assert re.search(r"mix +0 +at most 1\n", run("solve -", json.dumps(model).encode())[1])


def test_json_has_uses_and_totals(run):
    result = json.loads(run("solve staff.lp --json --solutions 2")[1])
    assert (result["uses"], result["totals"]) == ([2, 1, 1], {"hours": 21})
    assert result["solutions"][1]["uses"] == [3, 2]


@pytest.mark.parametrize("name", ["best.json", "best.csv"])
def test_check_and_start_take_the_uses_that_were_written(run, name):
    run(f"solve staff.lp --solutions 2 -o {name}")
    assert run(f"check staff.lp {name}")[:2] == (0, "Valid: 3 sets, objective 25\n")
    result = json.loads(run(f"solve staff.lp --start {name} --time-limit 0 --json")[1])
    assert result["uses"] == [2, 1, 1]


def test_check_names_the_broken_limit(run):
    status, out, _ = run("check staff.lp -", b"name,uses\nlong,3\n")
    assert status == 1
    assert "limit 'hours' a total of 27, but it must be at most 21" in out
    for text in (b"name,uses\nlong,many\n", b'{"names": ["long"], "uses": [1, 2]}'):
        status, _, err = run("check staff.lp -", text)
        assert (status, "uses" in err) == (2, True)


def test_max_uses(run):
    Path("need.json").write_text(
        '{"sets": {"a": ["x"], "b": ["x"]}, "costs": [1, 2], "lower": 3, "upper": 3}'
    )
    assert run("solve need.json")[0] == 1
    for most, uses in (("2", [2, 1]), ("any", [3])):
        assert json.loads(run(f"solve need.json --max-uses {most} --json")[1])["uses"] == uses
    status, _, err = run("solve need.json --max-uses 1.5")
    assert (status, "a whole number from 0, or any" in err) == (2, True)


def test_no_solution_names_the_limit(run):
    Path("short.lp").write_text(STAFF.replace("21", "11"))
    status, out, _ = run("solve short.lp")
    assert (status, "within limit 'hours'" in out) == (1, True)


def test_unbounded(run):
    Path("open.lp").write_text(STAFF.replace("<= 21", ">= 21"))
    assert re.search(r"Status +unbounded", run("solve open.lp --maximize")[1])


def test_info_says_how_much_is_items(run):
    out = run("info staff.lp")[1]
    assert re.search(r"Limits +1, with 3 weights\n", out)
    assert "57% of the model is items" in out
    assert "general solver" not in out
    Path("flow.lp").write_text(STAFF.replace("General\n early late long\n", ""))
    assert "a general solver will probably be faster" in run("info flow.lp")[1]
    Path("link.lp").write_text(STAFF.replace("4 early + 4 late + 9 long <= 21", "late - long <= 0"))
    assert "100% of the model is items" in run("info link.lp")[1]


@pytest.mark.parametrize("name", ["out.json", "out.mps", "out.lp"])
def test_convert_and_plot(run, name):
    assert run(f"convert staff.lp {name}")[0] == 0
    result = json.loads(run(f"solve {name} --json --plot staff.svg")[1])
    assert (result["names"], result["totals"]) == (["early", "late", "long"], {"hours": 21})
    assert Path("staff.svg").stat().st_size > 1000
