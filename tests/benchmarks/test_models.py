"""The benchmarks of whole models, at a tiny size. How fast is not asserted."""

import pytest

import setpart
from benchmarks.single import known_values, restarting, translating
from tests.helpers.linear import judged
from tests.helpers.verdicts import verdicts

CASE, VERDICT = judged("plants", 0)


def folder_with(path, best, proved="yes"):
    CASE.problem().write(path / "plants.mps.gz")
    index = f"name,family,best,proved,file\nplants,location,{best},{proved},plants.mps.gz\n"
    (path / "index.csv").write_text(index)
    return str(path)


def test_translating_reaches_a_verdict_for_each_layer(capsys):
    translating.main(300)
    assert verdicts(capsys.readouterr().out) == 3


def test_restarting_reaches_a_verdict(tmp_path, capsys):
    restarting.main([folder_with(tmp_path, VERDICT.objective)])
    assert verdicts(capsys.readouterr().out) == 1


@pytest.mark.parametrize(
    ("best", "proved", "status"),
    [
        (VERDICT.objective, "yes", 0),
        (VERDICT.objective + 1, "no", 0),
        (VERDICT.objective + 1, "yes", 1),
        (VERDICT.objective - 1, "no", 1),
        ("infeasible", "yes", 1),
    ],
)
def test_known_values_notices_a_contradiction(best, proved, status, tmp_path):
    assert known_values.main([folder_with(tmp_path, best, proved)]) == status


def test_known_values_notices_a_solution_that_breaks_the_file(tmp_path):
    folder_with(tmp_path, VERDICT.objective)
    loose = setpart.solve(setpart.read(tmp_path / "plants.mps.gz", limits=None))
    faults = list(known_values.breaches(tmp_path / "plants.mps.gz", loose))
    assert faults == ["the solution breaks a row"]
