"""The race on a folder of linear models: every solver gets every rule, and faults are caught."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from benchmarks import peers
from benchmarks.__main__ import main
from benchmarks.common import ours
from benchmarks.common.folder import Entry
from benchmarks.common.linear import Linear
from benchmarks.common.model_files import read_model, write_model
from benchmarks.common.timing import Answer
from benchmarks.race import report
from benchmarks.race.judge import Outcome, judge
from benchmarks.race.record import Measurement, Record, Settings
from benchmarks.single import scaling_bases
from tests.helpers.verdicts import linux_only, verdicts

INF = math.inf
# With d fixed at 2: 3 <= a + 2.5 b <= 6, a + c = 1 and b + d <= 4. The optimum is at (1, 2, 0, 2).
WHOLE = Linear(
    matrix=sparse.csc_array([[1, 2.5, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]]),
    row_lower=np.array([3, 1, -INF]),
    row_upper=np.array([6.0, 1, 4]),
    costs=np.array([-1, -4.5, 1, 3]),
    lower=np.array([0, 0, -INF, 2]),
    upper=np.array([3, INF, 5, 2]),
    integer=np.ones(4, bool),
    offset=10.0,
)
BEST, OPTIMUM = 6, [1, 2, 0, 2]
MIXED = replace(WHOLE, integer=np.array([True, False, True, True]))  # at (3, 1.2, -2, 2)
IMPOSSIBLE = replace(WHOLE, upper=np.array([2.0, 0, 5, 2]))
ENTRY = Entry("whole", "bases", BEST, True, "highs", 0.5, lambda: WHOLE, is_model=True)


@pytest.mark.parametrize("solver", ["setpart", *peers.PEERS])
def test_each_solver_is_given_every_rule(solver):
    if solver != "setpart" and peers.version(solver) is None:
        pytest.skip(f"{solver} is not installed; see docs/benchmarks.md")
    model, best = (WHOLE, BEST) if solver == "cpsat" else (MIXED, 5.6)
    answers = ours.run(model, 30) if solver == "setpart" else peers.run(solver, model, 30)
    assert {(answer.status, answer.error) for answer in answers} == {("optimal", "")}
    assert model.objective(answers[0].values) == pytest.approx(best)


def test_a_model_survives_its_file_and_a_shuffle(tmp_path):
    write_model(MIXED.reordered(3), tmp_path / "model.mps")
    model = read_model(tmp_path / "model.mps")
    assert model.costs.tolist() != MIXED.costs.tolist()
    assert model.objective(ours.run(model, 30)[0].values) == pytest.approx(5.6)


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (Answer("optimal", 1, values=[1, 2, 0, 2]), ""),
        (Answer("optimal", 1, values=[3, 0, -2, 2]), "says 11.0 is optimal"),
        (Answer("stopped", 1, values=[3, 2, -2, 2]), "row 0 sums to 8"),
        (Answer("stopped", 1, values=[3, 1, -3, 2]), "row 1 sums to 0"),
        (Answer("stopped", 1, values=[3, 1.2, -2, 2]), "variable 1 is 1.2"),
        (Answer("stopped", 1, values=[4, 0, -3, 2]), "variable 0 is 4"),
        (Answer("stopped", 1, values=[3, 1, -2, 0]), "variable 3 is 0"),
        (Answer("stopped", 1, values=[3, math.nan, -2, 2]), "a number for each"),
        (Answer("stopped", 1, values=OPTIMUM, objective=5), "says 5 of a solution"),
        (Answer("optimal", 1), "gives no solution"),
        (Answer("infeasible", 1), "says infeasible"),
    ],
)
def test_a_wrong_answer_is_caught(answer, fault):
    entry = replace(ENTRY, proved=False)
    found = judge(entry, WHOLE, {"setpart": [answer]}, cap=30)["setpart"].fault
    assert fault in found
    assert bool(found) == bool(fault)


def test_a_solution_refutes_a_listed_infeasibility():
    answers = {"setpart": [Answer("stopped", 1, values=OPTIMUM)], "cbc": [Answer("infeasible", 1)]}
    outcomes = judge(replace(ENTRY, best=INF), WHOLE, answers, cap=30)
    assert "listed optimum inf is wrong" in outcomes["setpart"].fault
    assert "says infeasible" in outcomes["cbc"].fault


def test_a_quick_run_of_a_folder_of_models(tmp_path, capsys):
    for name, model in {"whole": WHOLE, "mixed": MIXED, "impossible": IMPOSSIBLE}.items():
        write_model(model, tmp_path / f"{name}.mps")
    (tmp_path / "index.csv").write_text(
        "name,family,best,proved,peer,peer_seconds,file\n"
        f"whole,bases,{BEST},yes,cbc,>30,whole.mps\n"
        "impossible,conflicts,infeasible,yes,highs,2,impossible.mps\n"
        "mixed,stubborn,5.6,no,-,,mixed.mps\n"
    )
    saved = tmp_path / "results.json"
    options = ["--kernels", "--threads", "2", "--max-sets", "--reorder", "1", "--json", str(saved)]
    assert main([str(tmp_path), "--quick", *options]) == 0
    printed = capsys.readouterr().out
    for words in ("cap is 30 s", "Our reading", "## A max_sets", "Mean distance: 0.00%"):
        assert words in printed
    assert [problem.ours.proved for problem in Record.load(saved).problems] == [True] * 3
    report.main([str(saved)])
    assert capsys.readouterr().out == printed


def report_of(family, *runs, name="p", **settings):
    """The report on our outcomes, each beside its peer's seconds."""
    problems = [
        Measurement(name, family, 1, 1, False, 1, "cbc", seconds, 1, {"setpart": outcome})
        for outcome, seconds in runs
    ]
    return report.markdown(Record(Settings(**{"cap": 30, **settings}), {}, problems))


@pytest.mark.parametrize(
    ("family", "status", "seconds", "peer_seconds", "reorder", "mark"),
    [
        ("loads", "optimal", 1.9, 1, None, "3x, met"),
        ("loads", "optimal", 2.1, 1, None, "3x, MISSED"),
        ("loads", "optimal", 3.9, 1, 1, "1.5x, met"),
        ("loads", "stopped", 30, 30, None, "3x, met"),
        ("loads", "stopped", 30, 29, None, "3x, MISSED"),
        ("elusive", "optimal", 5, 1, None, "3x, met"),
        ("bases", "optimal", 1, 1, None, "100x, MISSED"),
    ],
)
def test_a_family_needs_its_mean_and_no_loss(family, status, seconds, peer_seconds, reorder, mark):
    runs = (Outcome("optimal", 0.01, 1), 1), (Outcome(status, seconds, 1), peer_seconds)
    assert mark in report_of(family, *runs, reorder=reorder)


@pytest.mark.parametrize(
    ("value", "words"),
    [(1.01, "0.50% (target: at most 1%, met"), (1.03, "1.50%"), (None, "MISSED")],
)
def test_stubborn_models_are_judged_by_their_mean_distance(value, words):
    runs = (Outcome("stopped", 30, value), 30), (Outcome("stopped", 30, 0.5), 30)
    assert words in report_of("stubborn", *runs)


@pytest.mark.parametrize(("first", "mark"), [(0.09, "met"), (0.11, "MISSED"), (None, "MISSED")])
def test_the_first_solution_is_due_in_a_tenth_of_the_proof(first, mark):
    outcome = Outcome("optimal", 1, 1, first_seconds=first)
    assert f"100 ms, {mark}" in report_of("crew-tall", (outcome, 9))


@pytest.mark.parametrize(("value", "mark"), [(174, "met"), (175, "MISSED"), (None, "MISSED")])
def test_an_open_problem_is_held_to_its_value(value, mark):
    run = Outcome("stopped", 60, value), 60
    assert f"at most 174, {mark}" in report_of("open", run, name="rail507", cap=60)


@linux_only
def test_scaling_with_bases_reports_time_and_memory(capsys):
    scaling_bases.main(num_items=20, few=200)
    assert verdicts(capsys.readouterr().out) == 2
