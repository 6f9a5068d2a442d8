"""What a Result says, how problems and results print, and how they pickle."""

import copy
import json
import pickle

import numpy as np
import pytest

import setpart
from setpart import Problem
from setpart._base import pickling
from tests.helpers.generators import RULES, planted_case, small_case

PROBLEM = Problem({"early": ["a", "b"], "late": ["c"], "long": ["a", "b", "c"]}, [4, 3, 8])


def facts(result):
    solutions = [(each.selected.tolist(), each.names, each.objective) for each in result.solutions]
    numbers = (result.objective, result.bound, result.gap)
    return result.status, numbers, result.names, solutions, result.message, result.stats


def test_an_optimal_result():
    result = setpart.solve(PROBLEM, num_solutions=5)
    assert f"{result.status}" == "optimal"
    assert json.dumps(result.status) == '"optimal"'
    assert (result.objective, result.bound, result.gap) == (7, 7, 0)
    assert result.selected.dtype == np.int64
    assert [(each.names, each.objective) for each in result.solutions] == [
        (["early", "late"], 7),
        (["long"], 8),
    ]
    assert result.message == "Found an optimal solution, with 2 sets and objective 7."
    assert repr(result) == (
        "Result(status='optimal', objective=7.0, bound=7.0, names=['early', 'late'])"
    )
    assert result.stats.kernels in ("scalar", "avx2", "avx512")
    assert result.stats.history[-1][1:] == (7, 7)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Problem([["a"]], items=["a", "b"]), "item 'b' is in no set"),
        (Problem([["a"]], lower=2, upper=2), "item 'a' must be covered twice but is in only 1 set"),
        (Problem([[1, 2], [2, 3], [1, 3]]), "no choice of sets meets every rule"),
    ],
)
def test_an_infeasible_result(problem, reason):
    result = setpart.solve(problem)
    assert result.status == "infeasible"
    assert result.message == f"There is no solution: {reason}."
    assert [result.selected, result.names, result.objective, result.bound, result.gap] == [None] * 5
    assert result.solutions == []


def test_the_message_of_a_stopped_solve():
    problem = planted_case(0, rule="cover").problem()
    nothing = setpart.solve(problem, memory_limit=0)
    assert nothing.message == "Reached the memory limit before finding a solution."
    rough = setpart.solve(problem, gap=0.9, start=range(150), method="network")
    assert rough.message.startswith("Reached the gap limit; the best solution so far has ")
    assert rough.message.endswith("% of the optimum.")


def test_a_result_cannot_be_changed():
    result = setpart.solve(PROBLEM)
    for target, name in ((result, "objective"), (result, "other"), (result.stats, "nodes")):
        with pytest.raises(AttributeError):
            setattr(target, name, 0)
    with pytest.raises(ValueError, match="read-only"):
        result.selected[0] = 2
    before = copy.deepcopy(facts(result))
    result.names.clear()
    result.solutions[0].names.clear()
    result.solutions.clear()
    assert facts(result) == before


@pytest.mark.parametrize("rule", RULES)
def test_problems_and_results_survive_pickling(rule):
    for seed in range(10):
        problem = small_case(seed, rule, "negative").problem()
        twin = pickle.loads(pickle.dumps(problem, protocol=2 + seed % 4))
        np.testing.assert_equal(twin._arrays(), problem._arrays())
        np.testing.assert_equal(twin._rules(), problem._rules())
        result = setpart.solve(problem, num_solutions=3)
        assert facts(pickle.loads(pickle.dumps(result))) == facts(result)


def test_labels_survive_pickling_and_copying():
    for twin in (pickle.loads(pickle.dumps(PROBLEM)), copy.deepcopy(PROBLEM), copy.copy(PROBLEM)):
        assert (twin.items, twin.names) == (PROBLEM.items, PROBLEM.names)
        result = pickle.loads(pickle.dumps(setpart.solve(twin.extended([["a"]]))))
        assert pickle.loads(pickle.dumps(result)).names == ["early", "late"]


def test_a_pickled_result_leaves_the_other_names_behind():
    problem = Problem({f"set {number}": [0] for number in range(5000)}, range(5000))
    assert len(pickle.dumps(setpart.solve(problem))) < 2000


def test_exceptions_survive_pickling():
    interrupted = pickle.loads(pickle.dumps(setpart.Interrupted(setpart.solve(PROBLEM))))
    assert interrupted.result.objective == 7
    with pytest.raises(setpart.InputError) as raised:
        Problem.from_csc([0, 1], [5], num_items=1)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


@pytest.mark.parametrize("make", [lambda: PROBLEM, lambda: setpart.solve(PROBLEM)])
def test_a_pickle_from_a_later_release_is_refused(make):
    restore, (_, state) = make().__reduce__()
    with pytest.raises(pickle.UnpicklingError, match="upgrade setpart"):
        restore(pickling.VERSION + 1, state)


def test_a_problem_prints_its_rules():
    assert repr(PROBLEM) == "<Problem: 3 sets, 3 items, each covered exactly once, minimize>"
    assert repr(Problem([[1, 2]], lower=[0, 1], max_sets=4, maximize=True)) == (
        "<Problem: 1 set, 2 items, each with its own limits, choosing at most 4 sets, maximize>"
    )
    assert repr(Problem([])) == "<Problem: 0 sets, 0 items, minimize>"


def test_large_problems_and_results_print_briefly():
    problem = Problem([[item] for item in range(2000)])
    result = setpart.solve(problem, start=range(2000), node_limit=0)
    for text in (repr(result), result._repr_html_(), problem._repr_html_()):
        assert "and 1,990 more" in text
        assert len(text) < 3000


def test_labels_are_escaped_in_html():
    solvable = Problem({"<script>": ["<img>"]})
    unsolvable = Problem([], items=["<img>"])
    for shown in (solvable, setpart.solve(solvable), setpart.solve(unsolvable)):
        html = shown._repr_html_()
        assert "&lt;" in html
        assert "<script" not in html
        assert "<img" not in html
