"""An explanation is a true conflict from which nothing can be left out, and reads as a sentence."""

import pickle

import pytest

import setpart
from setpart import Problem
from tests.helpers.generators import Case, endless_sets, small_case
from tests.helpers.oracles import feasible_choices, highs_optimum


def is_solvable(case):
    return len(feasible_choices(case)) > 0


@pytest.mark.parametrize("rule", ["partition", "cover", "mixed", "count"])
def test_conflicts_are_true_and_minimal(rule):
    conflicts = 0
    for seed in range(120):
        case = small_case(seed, rule, max_sets=9)
        explanation = setpart.explain(case.problem())
        if is_solvable(case):
            assert (explanation.status, explanation.items) == ("optimal", [])
            continue
        conflicts += 1
        items, uses_count = set(explanation.items), explanation.uses_count
        assert (explanation.status, explanation.minimal) == ("infeasible", True)
        assert not is_solvable(case.keeping(items, uses_count))
        for item in items:
            assert is_solvable(case.keeping(items - {item}, uses_count))
        assert not uses_count or is_solvable(case.keeping(items, False))
    assert conflicts >= 3


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (Problem([["a"]], items=["a", "b"]), "item 'b' is in no set"),
        (
            Problem([["a", "b"], ["b", "c"], ["a", "c"], ["d"]]),
            "items 'a', 'b', 'c' cannot all be covered exactly once",
        ),
        (
            Problem([["a", "b"], ["b", "c"]], upper={"a": None}),
            "items 'a', 'b', 'c' cannot all be covered within their limits",
        ),
        (
            Problem([["a"], ["b"]], max_sets=1),
            "items 'a', 'b' cannot all be covered exactly once with at most 1 set",
        ),
        (
            Problem([["a"], ["a"]], min_sets=2),
            "item 'a' cannot be covered exactly once with at least 2 sets",
        ),
        (
            Problem([["a"]], lower=0, upper=None, min_sets=2),
            "at least 2 sets must be chosen, but the problem has 1",
        ),
    ],
)
def test_the_sentence(problem, cause):
    explanation = setpart.explain(problem)
    assert str(explanation) == f"There is no solution: {cause}."
    assert pickle.loads(pickle.dumps(explanation)) == explanation


def test_a_problem_that_has_a_solution():
    assert str(setpart.explain(Problem([["a"]]))) == "The problem has a solution."


def test_time_runs_out_before_anything_is_known():
    explanation = setpart.explain(
        Problem(endless_sets(), upper=None, max_sets=197), time_limit=0.02
    )
    assert (explanation.status, explanation.items, explanation.minimal) == ("time_limit", [], False)
    assert str(explanation).startswith("Reached the time limit before learning")


def test_time_runs_out_while_a_true_conflict_is_being_shrunk():
    # The relaxation proves this conflict at once, but each item that goes makes the proof harder.
    sets, seconds = endless_sets(dimensions=4), 0.02
    problem = Problem(sets, upper=None, max_sets=26)
    while (explanation := setpart.explain(problem, time_limit=seconds)).status == "time_limit":
        seconds *= 2
    assert (explanation.status, explanation.minimal) == ("infeasible", False)
    assert str(explanation).endswith("with at most 26 sets (a smaller conflict may exist).")
    size = problem.num_items
    whole = Case(size, sets, [1] * len(sets), [1] * size, [None] * size, max_sets=26)
    assert highs_optimum(whole.keeping(set(explanation.items), True)) is None
