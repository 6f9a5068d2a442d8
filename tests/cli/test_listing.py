"""`setpart count` and `setpart solve --all`."""

import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import setpart
from benchmarks.common import puzzles


@pytest.fixture
def run(shell):
    Path("routes.csv").write_text("route,price,stops\nearly,4,A B\nlate,3,C\nlong,8,A B C\n")
    return shell


def write_queens():
    puzzle = puzzles.queens(25)
    number = {item: str(at) for at, item in enumerate([*puzzle.needed, *puzzle.optional])}
    sets = [[number[item] for item in each] for each in puzzle.sets]
    setpart.Problem(sets, lower={number[item]: 0 for item in puzzle.optional}).write("queens.json")


def test_count_prints_the_number(run):
    assert run("count routes.csv") == (0, "2\n", "")
    assert run("count routes.csv --cutoff 7") == (0, "1\n", "")
    assert run("count routes.csv --cutoff -1") == (1, "0\n", "")
    assert run("count routes.csv --cover") == (0, "5\n", "")


def test_a_count_of_thousands_of_digits_is_printed_in_full(run):
    setpart.Problem([[]] * 400, max_uses=10**12).write("many.json")
    status, out, _ = run("count many.json")
    assert (status, Decimal(out)) == (0, (10**12 + 1) ** 400)
    assert out.strip().isdigit()


def test_all_prints_a_line_for_each_solution(run):
    status, out, _ = run("solve routes.csv --all")
    assert status == 0
    assert sorted(map(json.loads, out.splitlines()), key=lambda each: each["objective"]) == [
        {"selected": [0, 1], "names": ["early", "late"], "uses": [1, 1], "objective": 7},
        {"selected": [2], "names": ["long"], "uses": [1], "objective": 8},
    ]
    assert run("solve routes.csv --all --cutoff 6") == (1, "", "")


@pytest.mark.parametrize("command", ["count", "solve --all"])
def test_running_out_of_time_has_a_status_of_its_own(run, command):
    write_queens()
    status, _, err = run(f"{command} queens.json --time-limit 0.01")
    assert status == 3
    assert "reached the time limit before every solution" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--cutoff 7", "--cutoff goes with --all"),
        ("--all --solutions 2", "cannot be used with --solutions"),
        ("--all --cutoff nan", "expected a number"),
    ],
)
def test_options_that_do_not_fit_are_refused(run, options, cause):
    status, _, err = run(f"solve routes.csv {options}")
    assert status == 2
    assert cause in err


def test_a_listing_ends_when_its_reader_goes(run):
    write_queens()
    command = [sys.executable, "-m", "setpart", "solve", "queens.json", "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            assert len(json.loads(process.stdout.readline())["selected"]) == 25
            process.stdout.close()
            assert process.wait(60) == 0
        finally:
            process.kill()
