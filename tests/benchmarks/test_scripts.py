"""The small benchmarks run to their verdict at a tiny size. How fast is not asserted."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import setpart
from benchmarks.common import display, generated
from benchmarks.common.folder import Entry
from benchmarks.common.instance import Instance
from benchmarks.single import alternatives, importing, leaks, scaling, stopping, wheel
from tests.helpers.verdicts import linux_only, verdicts


def test_a_verdict_follows_the_direction_of_its_target():
    assert display.at_least("Gain", 2.5, 2) == "Gain: 2.5x (target: at least 2x, met)"
    assert display.at_most("Cost", 2.5, 2) == "Cost: 2.5x (target: at most 2x, MISSED)"
    assert display.at_least("Gain", 1, 2).endswith("MISSED)")
    assert display.at_most("Cost", 1, 2).endswith("met)")


@pytest.mark.parametrize(
    "instance", [generated.pairings(20, 500, seed=1), generated.scattered(20, 500, size=5, seed=1)]
)
def test_generated_problems_have_their_size_and_a_solution(instance):
    assert (instance.num_items, instance.num_sets) == (20, 500)
    assert all(items and items == sorted(set(items)) for items in instance.sets())
    assert np.array_equal(np.unique(instance.indices), range(20))
    assert instance.objective(range(480, 500)) > 0


def test_alternatives_are_checked_before_they_are_timed():
    def entry(best):
        instance = Instance.partitioning(5, generated.TINY_SETS, generated.TINY_COSTS)
        return Entry("tiny", "crew-wide", best, True, "cbc", 1, lambda: instance)

    assert min(alternatives.measure(entry(20))) > 0
    with pytest.raises(SystemExit, match="not the optimum"):
        alternatives.measure(entry(19))


def test_overhead_agrees_with_scipy(capsys):
    pytest.importorskip("scipy")
    from benchmarks.single import overhead

    overhead.main(calls=1)
    assert verdicts(capsys.readouterr().out) == 1


def test_the_import_is_timed(capsys):
    importing.main(runs=1)
    assert verdicts(capsys.readouterr().out) == 1


@linux_only
def test_a_packed_build_is_timed_beside_the_local_one(tmp_path):
    top = Path(setpart.__file__).parent.parent
    packed = shutil.make_archive(tmp_path / "packed", "zip", top, "setpart")
    cases = [("small", generated.pairings(20, 500, seed=1), 100)]
    assert verdicts(wheel.report(packed, cases, runs=1)) == 1


@linux_only
def test_scaling_reports_time_and_memory(capsys):
    scaling.main(num_items=10, few=20)
    assert verdicts(capsys.readouterr().out) == 2


@linux_only
def test_leaks_go_through_each_way_that_a_solve_ends(capsys):
    leaks.main(solves=20)
    output = capsys.readouterr().out
    for ending in ("optimal", "infeasible", "cancelled", "time_limit", "refused", "in progress"):
        assert ending in output
    assert verdicts(output) == 1


def test_each_kind_of_stop_is_timed_on_a_solve_that_is_still_running():
    hard = generated.scattered(300, 3000, size=5, seed=1)
    output = stopping.report([("hard", hard, 1)], delays=[0.01])
    assert verdicts(output) == len(stopping.STOPS)
    assert "done" not in output
