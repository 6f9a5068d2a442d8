"""Files hold limits, uses and divisible sets: written, read back, and read by other solvers."""

import csv
import json
import re

import highspy
import pyscipopt
import pytest

import setpart
from setpart import Limit, Problem
from setpart._cli import main
from tests.helpers.exact import every_solution
from tests.helpers.files import read, refusal, written
from tests.helpers.instances import FOLDER
from tests.helpers.layers import in_pulp, in_pyomo
from tests.helpers.linear import KINDS, close_to, judged
from tests.helpers.weighted import any_small_weighted

CASES = FOLDER.parent / "cases" / "models"
MODELS = [judged(kind, seed) for kind in KINDS for seed in range(4)]


def rules_of(problem):
    arrays = [problem.costs, problem.min_uses, problem.max_uses, problem.divisible]
    limits = {k: (v.weights.tolist(), v.lower, v.upper) for k, v in problem.limits.items()}
    return [each.tolist() for each in arrays], limits, list(problem.names), list(problem.sets)


def assert_gives(problem, verdict, offset=0):
    result = setpart.solve(problem, time_limit=20)
    assert result.status == verdict.status
    assert verdict.status != "optimal" or result.objective + offset == close_to(verdict.objective)


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_a_round_trip_keeps_every_solution(format):
    for seed in range(80):
        case = any_small_weighted(seed)
        expected = [float(value) for value, _ in every_solution(case)[:30]]
        result = setpart.solve(read(written(case.problem(), format)), num_solutions=30)
        assert [each.objective for each in result.solutions] == pytest.approx(expected), seed
    for case, verdict in MODELS:
        assert_gives(read(written(case.problem(), format)), verdict)


def test_json_keeps_every_rule_and_name():
    limits = {("base", 1): Limit([0.1, 0, -3], lower=-1e-7), 7: Limit([0, 0, 0])}
    for sets in ([["a"], [], ["a", "b"]], {"x": ["a"], "y": [], "z": ["a", "b"]}):
        for named in (limits, {str(name): limit for name, limit in limits.items()}):
            uses = {"min_uses": [None, -1, 0], "max_uses": None, "divisible": [True, False, False]}
            problem = Problem(sets, limits=named, **uses)
            assert rules_of(read(written(problem, "json"))) == rules_of(problem)


def test_a_plain_problem_is_written_without_the_new_keys():
    problem = Problem([["a"], ["a", "b"]], max_uses=[1, 1], limits={})
    assert set(json.loads(written(problem, "json"))) == {"items", "sets", "costs"}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ('"limits": {"h": {"weights": [1, "2"]}}', "line 2: limit 'h' holds '2', not a finite"),
        ('"limits": {"h": {"weights": [1]}}', "line 2: limit 'h' has 1 value, but there are 2"),
        ('"limits": {"h": {"weights": [1, 2], "most": 1}}', "line 2: limit 'h' has the key 'most'"),
        ('"limits": {"h": [1, 2]}', "line 2: limit 'h' must be an object"),
        ('"limits": {"h": {"weights": [1], "positions": [2]}}', "line 2: limit 'h' must list"),
        ('"max_uses": true', "line 2: max_uses holds True"),
        ('"divisible": [0, 1]', "line 2: divisible must hold true or false"),
    ],
)
def test_bad_json_is_refused_by_name_and_line(fields, message):
    assert message in refusal('{"sets": [[1], [2]],\n' + fields + "}")


@pytest.mark.parametrize("format", ["csv", "dlx", "orlib"])
def test_other_formats_say_what_they_cannot_hold(format):
    with pytest.raises(setpart.InputError, match="cannot hold a limit such as 'hours'"):
        written(Problem([["a"]], limits={"hours": Limit([1], upper=2)}), format)
    with pytest.raises(setpart.InputError, match="max_uses or divisible of set 'twice'"):
        written(Problem({"once": ["a"], "twice": ["a"]}, max_uses=[1, 2]), format)


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_highs_and_scip_read_our_files(extension, tmp_path):
    for case, verdict in MODELS:
        if verdict.status == "optimal":
            case.problem().write(path := str(tmp_path / f"model.{extension}"))
            highs, scip = highspy.Highs(), pyscipopt.Model()
            highs.silent()
            highs.setOptionValue("mip_rel_gap", 0)
            highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
            highs.readModel(path)
            highs.run()
            scip.hideOutput()
            scip.readProblem(path)
            scip.optimize()
            theirs = [highs.getObjectiveValue(), scip.getObjVal()]
            assert theirs == pytest.approx([verdict.objective] * 2, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_we_read_the_files_of_pyomo(extension, tmp_path):
    for case, verdict in MODELS:
        in_pyomo(case).write(str(path := tmp_path / f"model.{extension}"))
        assert_gives(setpart.read(path), verdict)


def test_we_read_the_files_of_pulp(tmp_path):
    for case, verdict in MODELS:
        in_pulp(case)[0].writeLP(str(path := tmp_path / "model.lp"))
        assert_gives(setpart.read(path), verdict, case.offset)  # which leaves the constant out


def test_rows_that_count_are_items_and_the_rest_are_limits():
    problem = read(
        "min\n x + y + z\nst\n once: 2 x + 2 y = 2\n link: x - z <= 0\n hours: 3 x + y + z >= 1.5\n"
        "bounds\n z <= 4.5\nbinary\n x y\nend\n"
    )
    assert (list(problem.items), problem.lower.tolist()) == (["once"], [1])
    assert rules_of(problem)[:3] == (
        [[1, 1, 1], [0, 0, 0], [1, 1, 4.5], [False, False, True]],
        {"link": ([1, 0, -1], None, 0), "hours": ([3, 1, 1], 1.5, None)},
        ["x", "y", "z"],
    )


def public_models():
    if not (CASES / "expected.csv").exists():
        reason = f"{CASES} is absent; set SETPART_SHARED to the folder that holds cases/"
        return [pytest.param(None, None, marks=pytest.mark.skip(reason=reason))]
    with (CASES / "expected.csv").open(newline="") as lines:
        return [(row["file"], float(row["objective"])) for row in csv.DictReader(lines)]


@pytest.mark.parametrize(("name", "objective"), public_models())
def test_the_shapes_of_public_models(name, objective, capsys):
    assert main(["solve", str(CASES / name)]) == 0
    printed = re.search(r"Status +optimal\nObjective +(\S+)", capsys.readouterr().out)
    assert float(printed[1]) == pytest.approx(objective)
