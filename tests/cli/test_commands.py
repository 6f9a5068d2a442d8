"""The commands, called in this process. test_process.py has what needs a real one."""

import csv
import gzip
import io
import json
import re
from pathlib import Path

import pytest

import setpart
from tests.helpers.generators import endless_problem
from tests.helpers.processes import ROOT

ROUTES = """\
route,price,stops
early,4,AMS-LHR LHR-AMS
late,3,AMS-CDG
long,8,AMS-LHR LHR-AMS AMS-CDG
"""
TRIANGLE = "name,cost,items\nab,1,Ann Bob\nbc,2,Bob Cy\nca,4,Cy Ann\nd,1,Dee\n"


@pytest.fixture
def run(shell):
    """Runs a command line beside two tables."""
    Path("routes.csv").write_text(ROUTES)
    Path("triangle.csv").write_text(TRIANGLE)
    return shell


def test_the_summary_speaks_in_the_users_names(run):
    status, out, err = run("solve routes.csv")
    assert (status, err) == (0, "")
    assert re.search(r"early +4 +AMS-LHR, LHR-AMS\n +late +3 +AMS-CDG\n", out)
    assert re.search(r"Status +optimal\nObjective +7\n", out)
    assert "long" not in out


def test_json_is_one_object_with_the_fields_of_a_result(run):
    status, out, _ = run("solve routes.csv --json --solutions 5")
    printed = json.loads(out)
    fields = {name for name in dir(setpart.Result) if not name.startswith("_")}
    assert set(printed) == fields - {"covering"}
    assert set(printed["stats"]) == {"seconds", "nodes", "kernels", "history"}
    assert (status, printed["status"], printed["selected"]) == (0, "optimal", [0, 1])
    assert printed["solutions"] == [
        {"selected": [0, 1], "names": ["early", "late"], "uses": [1, 1], "objective": 7},
        {"selected": [2], "names": ["long"], "uses": [1], "objective": 8},
    ]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("routes.csv --maximize", ["long"]),
        ("routes.csv --max-sets 1", ["long"]),
        ("routes.csv --maximize --min-sets 2", ["early", "late"]),
        ("routes.csv --method network --threads 2 --gap 0.01 --time-limit 60", ["early", "late"]),
        ("routes.csv --columns cost= --format csv", ["long"]),
        ("triangle.csv --cover", ["ab", "bc", "d"]),
        ("triangle.csv --pack --maximize", ["ca", "d"]),
    ],
)
def test_options(run, line, names):
    status, out, _ = run(f"solve {line} --json")
    assert (status, json.loads(out)["names"]) == (0, names)


def test_cover_and_pack_replace_each_other(run):
    run("convert triangle.csv --cover cover.json")
    run("convert triangle.csv --pack pack.json")
    assert json.loads(run("solve cover.json --pack --maximize --json")[1])["names"] == ["ca", "d"]
    assert json.loads(run("solve pack.json --cover --json")[1])["names"] == ["ab", "bc", "d"]


def test_standard_input_may_be_compressed(run):
    assert json.loads(run("solve - --json", gzip.compress(ROUTES.encode()))[1])["objective"] == 7


def test_no_solution_is_explained(run):
    status, out, _ = run("solve triangle.csv")
    assert status == 1
    assert "'Ann', 'Bob', 'Cy' cannot all be covered exactly once" in out
    assert "--cover" not in out
    assert "with at least 3 sets" in run("solve routes.csv --min-sets 3")[1]
    assert "item 'b' is in no set" in run("solve -", b"a b\na\n")[1]


def test_an_orlib_file_with_no_partition_mentions_cover(run):
    railway = b"3 3\n5 2 1 2\n5 2 2 3\n5 2 1 3\n"
    status, out, _ = run("solve -", railway)
    assert (status, "add --cover" in out) == (1, True)
    assert run("solve - --cover", railway)[0] == 0


def test_a_limit_gives_the_best_so_far(run):
    endless_problem().write("endless.json")
    everything = " ".join(map(str, range(endless_problem().num_sets))).encode()
    status, out, _ = run("solve endless.json --time-limit 0.05 --start -", everything)
    assert status == 0
    assert re.search(r"Status +time_limit\nObjective +\d+\n", out)


@pytest.mark.parametrize("name", ["best.json", "best.csv", "best.csv.gz", "best.txt"])
def test_check_and_start_take_what_was_written(run, name):
    assert run(f"solve routes.csv --maximize --solutions 2 -o {name}")[0] == 0
    assert run(f"check routes.csv {name}") == (0, "Valid: 1 set, objective 8\n", "")
    started = json.loads(run(f"solve routes.csv --start {name} --time-limit 0 --json")[1])
    assert started["objective"] <= 8
    header, *rows = ROUTES.splitlines()
    Path("sorted.csv").write_text("\n".join([header, *reversed(rows)]))
    assert run(f"check sorted.csv {name}")[1] == "Valid: 1 set, objective 8\n"


@pytest.mark.parametrize(
    "solution",
    [
        "0 1",
        "[1, 0]\r\n",
        "0.0\n1.0\n",
        '{"names": ["late", "early"]}',
        "name\nearly\nlate\n",
        "My plan\n\nSolution;Position\n2;2\n1;0\n1;1\n",
    ],
)
def test_solutions_as_people_write_them(run, solution):
    assert run("check routes.csv -", solution.encode())[:2] == (0, "Valid: 2 sets, objective 7\n")


def test_check_names_the_broken_rule(run):
    status, out, _ = run("check routes.csv -", b"1 2")
    assert (status, "covers item 'AMS-CDG' twice" in out) == (1, True)
    assert run("check routes.csv - --cover", b"1 2")[0] == 0


def test_names_stay_text(run):
    Path("odd.json").write_text(json.dumps({"sets": {"=A1\x1b[2J": ["@b\x07"], "é": ["-c"]}}))
    out = run("solve odd.json -o best.csv")[1] + run("solve odd.json --json")[1]
    saved = Path("best.csv").read_text(encoding="utf-8-sig")
    assert (out + saved).replace("\n", "").isprintable()
    cells = [cell for row in csv.reader(io.StringIO(saved)) for cell in row]
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert run("check odd.json best.csv")[0] == 0


def test_info(run):
    status, out, _ = run("info routes.csv")
    assert (status, out.splitlines()[0]) == (
        0,
        "routes.csv (csv): 3 items, 3 sets; each item exactly once",
    )
    assert re.search(r"Costs +3 to 8, all whole numbers\nEntries +6\n", out)
    assert "too few sets hold b" in run("info -", b"a b\na\n")[1]


@pytest.mark.parametrize("name", ["a.mps.gz", "a.lp", "a.json", "a.dlx", "a.txt", "a.csv"])
def test_convert(run, name):
    assert run(f"convert routes.csv {name}") == (0, "", "")
    assert json.loads(run(f"solve {name} --json")[1])["selected"] == [0, 1]


def test_convert_to_standard_output(run):
    assert json.loads(run("convert routes.csv -")[1])["costs"] == {"early": 4, "late": 3, "long": 8}


def test_a_warning_is_one_line_that_quiet_leaves_out(run):
    table = "name,items\ncafé,Köln\n".encode("cp1252")
    note = "setpart: <file>, line 2: the text is not UTF-8, so it was read as Windows-1252\n"
    assert run("solve -", table)[2] == note
    assert run("solve - --quiet", table)[::2] == (0, "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required"),
        ("solve", "required: FILE"),
        ("solve routes.csv --time 5", "unrecognized arguments"),
        ("solve routes.csv --time-limit nan", "--time-limit: expected a number"),
        ("solve routes.csv --solutions 0", "--solutions: expected a whole number from 1"),
        ("solve routes.csv --threads 99999", "threads"),
        ("solve routes.csv --cover --pack", "not allowed with"),
        ("solve routes.csv --min-sets 3 --max-sets 2", "min_sets"),
        ("solve routes.csv --columns km", "expected pairs such as cost=km"),
        ("solve routes.csv --format mps", "routes.csv, line 1"),
        ("solve absent.csv", "absent.csv: No such file"),
        ("solve 'a\x1b[2Jb'", r"a\x1b[2Jb: No such file"),
        ("solve .", ".: "),
        ("solve -", "the file is empty"),
        ("solve - --start -", "cannot both come from standard input"),
        ("solve routes.csv --start -", "the start is not a solution"),
        ("check routes.csv triangle.csv", "has no set named 'ab'"),
        ("convert triangle.csv --cover a.txt", "the orlib format cannot hold item 'Ann'"),
        ("convert routes.csv a.xlsx", "the extension names no format"),
        ("convert routes.csv ./routes.csv", "would replace the problem"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line, cause):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert re.fullmatch(r"setpart: [^\n\x1b]*\n", err)
    assert cause in err


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("-o absent/best.json", "absent/best.json: No such file"),
        ("-o .", "Is a directory"),
        ("-o routes.csv", "would replace the problem"),
        ("-o best.xlsx", ".json or .csv"),
        ("--plot absent/a.png", "absent/a.png: No such file"),
        ("--plot a.doc", "must end in .png"),
        ("--plot a.png -o a.png", "a file each"),
    ],
)
def test_a_bad_output_path_is_reported_before_the_solve(run, option, cause, monkeypatch):
    monkeypatch.setattr(setpart, "solve", lambda *_, **__: pytest.fail("the solve began"))
    status, _, err = run(f"solve routes.csv {option}")
    assert (status, cause in err) == (2, True)
    assert sorted(path.name for path in Path().iterdir()) == ["routes.csv", "triangle.csv"]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("routes.csv --plot a.png", b"\x89PNG"),
        ("routes.csv --plot a.pdf", b"%PDF"),
        ("triangle.csv --plot a.svg", b"<?xml"),
    ],
)
def test_plot(run, line, start):
    assert run(f"solve {line}")[2] == ""
    assert Path(line.split()[-1]).read_bytes().startswith(start)


def test_version(run):
    assert run("--version") == (0, f"setpart {setpart.__version__}\n", "")


@pytest.mark.parametrize("command", ["", "solve", "check", "info", "convert"])
def test_help_has_examples_that_parse(run, command):
    status, out, _ = run(f"{command} --help")
    examples = re.findall(r"^  (?:.*\| )?setpart (.*)", out.partition("examples:")[2], re.MULTILINE)
    assert (status, bool(examples)) == (0, True)
    for example in examples:
        assert "--help" not in run(example)[2]


def test_the_manual_lists_every_option(run):
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    options = set(re.findall(r"--[a-z-]+", run("solve --help")[1] + run("--help")[1]))
    assert set(re.findall(r"(?<=[` ])--[a-z][a-z-]+", page)) == options


def test_the_manuals_session_is_what_the_commands_print(run):
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    sessions = "".join(re.findall(r"^```console\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    steps = re.findall(r"^\$ (\w+) (.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)
    assert len(steps) > 3
    for program, line, shown in steps:
        if program == "cat":
            Path(line).write_text(shown, encoding="utf-8")
            continue
        printed = "".join(run(line)[1:])
        assert re.sub("(?m)^Time .*", "", printed) == re.sub("(?m)^Time .*", "", shown)
