"""The benchmark of early solutions reports what a solve had. How fast is not asserted."""

import math

import setpart
from benchmarks.common import generated
from benchmarks.single import early


def tiny():
    return setpart.Problem(generated.TINY_SETS, costs=generated.TINY_COSTS)


def test_the_first_solution_comes_within_the_solve():
    course = early.follow(tiny(), 60)
    assert course.objective == 20
    assert 0 <= course.first_seconds <= course.seconds
    assert "tiny" in early.report_first({"tiny": tiny()}, 60)


def test_a_problem_with_no_solution_is_infinitely_far():
    course = early.follow(setpart.Problem([[0, 1], [1, 2]]), 60)
    assert course.first_seconds == course.objective == math.inf


def test_beating_one_best_value_does_not_make_up_for_missing_another():
    output = early.report_distances({"beaten": (tiny(), 40), "missed": (tiny(), 16)}, 60)
    assert output.endswith("Mean distance: 12.50% (target: at most 1%, MISSED)")


def test_a_goal_is_judged_by_the_objective():
    assert "| met |" in early.report_goals({"rail507": tiny()}, 1)
