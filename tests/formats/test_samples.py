"""Real files give their published results, and files of earlier releases still open."""

import math
import re

import pytest

import setpart
from setpart._cli import main
from tests.helpers.files import limits_of, rules_of, sets_of
from tests.helpers.instances import FOLDER, listed, load
from tests.helpers.processes import TESTS

SAMPLES = FOLDER.parent / "files"
# Written by the release that names each folder, and never to be changed.
STORED = sorted((TESTS / "stored").iterdir())


def samples():
    readme = SAMPLES / "README.md"
    if not readme.exists():
        reason = f"{readme} is absent; set SETPART_SHARED to the folder that holds files/"
        return [pytest.param(None, None, None, marks=pytest.mark.skip(reason=reason))]
    rows = re.findall(r"^\| (\S+) \| `([\w-]+)`.*? \| (.*?) \|", readme.read_text(), re.MULTILINE)
    assert {name for name, *_ in rows} == {path.name for path in SAMPLES.iterdir()} - {readme.name}
    return [pytest.param(*row, id=row[0]) for row in rows]


@pytest.mark.parametrize(("name", "format", "expected"), samples())
def test_each_sample_gives_the_result_in_its_readme(name, format, expected, capsys):
    status = main(["solve", str(SAMPLES / name), "--quiet"])
    out, err = capsys.readouterr()
    assert (status, f"({format})" in out) == (0, True), err
    objective = re.search(r"Status +optimal\nObjective +(\S+)", out)[1]
    assert float(objective) == pytest.approx(float(expected), abs=1e-6)


@pytest.mark.parametrize("row", listed("drivers", "puzzles"))
def test_benchmark_files_are_read_with_no_format_given(row):
    problem, expected = setpart.read(FOLDER / row["file"]), load(row)
    for ours, theirs in zip(problem._arrays(), expected._arrays(), strict=True):
        assert (ours == theirs).all()


SETS = {"day shift": (4.5, {"a:1", "Köln"}), "=late": (3, {"007"}), "long": (8, {"007", "Köln"})}


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
class TestStoredFiles:
    @pytest.mark.parametrize("format", ["json", "mps", "lp", "csv"])
    def test_names_and_labels(self, folder, format):
        assert sets_of(setpart.read(folder / f"partition.{format}")) == SETS

    def test_formats_without_names(self, folder):
        assert list(sets_of(setpart.read(folder / "partition.dlx")).values()) == [*SETS.values()]
        numbered = setpart.read(folder / "partition.txt")
        assert list(sets_of(numbered).values()) == [(4.5, {2, 3}), (3, {1}), (8, {1, 2})]

    @pytest.mark.parametrize("format", ["json", "mps", "lp"])
    def test_rules(self, folder, format):
        problem = setpart.read(folder / f"rules.{format}")
        assert sets_of(problem) == SETS
        assert limits_of(problem) == {"007": (1, None), "Köln": (0, 1), "a:1": (1, 1)}
        assert rules_of(problem) == {"min_sets": 1, "max_sets": 2, "maximize": True, "offset": -2}

    @pytest.mark.parametrize("format", ["json", "csv"])
    def test_solutions(self, folder, format, capsys):
        main(["check", str(folder / "partition.json"), str(folder / f"solution.{format}")])
        assert capsys.readouterr().out == "Valid: 2 sets, objective 7.5\n"


@pytest.mark.parametrize("folder", STORED[1:], ids=lambda folder: folder.name)
class TestStoredFilesWithLimits:
    @pytest.mark.parametrize("format", ["json", "mps", "lp"])
    def test_limits_and_uses(self, folder, format):
        problem = setpart.read(folder / f"limits.{format}")
        assert sets_of(problem) == {**SETS, "extra": (0.5, set())}
        assert limits_of(problem) == {"007": (3, None), "Köln": (2, None), "a:1": (1, None)}
        assert problem.min_uses.tolist() == [0, 1, 0, -2]
        assert problem.max_uses.tolist() == [5, 5, 5, math.inf]
        assert problem.divisible.tolist() == [False, False, False, True]
        [(name, limit)] = problem.limits.items()
        assert (name, list(limit.weights)) == ("over time", [0, 0.25, 2.5, -1])
        assert (limit.lower, limit.upper) == (None, 1.5)

    @pytest.mark.parametrize("format", ["json", "csv"])
    def test_solutions_with_uses(self, folder, format, capsys):
        main(["check", str(folder / "limits.json"), str(folder / f"uses.{format}")])
        assert capsys.readouterr().out == "Valid: 3 sets, objective 17.625\n"
