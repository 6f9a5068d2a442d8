"""Pickles that a release wrote open in every later one.

released/pickles-VERSION.txt holds them, a line each. At a release, add a file with
`python -m tests.package.test_pickles > FILE`, and never change an old one.
"""

import base64
import io
import pickle

import numpy as np
import pytest

import setpart
from tests.helpers.processes import TESTS, run_python

SETS = {"early": ["a", "b"], "late": [("c", 1)], "long": ["a", "b", ("c", 1)], "spare": ["b"]}
RULES = {"lower": {"b": 0}, "upper": {"a": None}, "min_sets": 1, "max_sets": 2, "offset": 0.5}


def samples():
    problem = setpart.Problem(SETS, [4, 3, 8, 1], **RULES)
    triangle = setpart.Problem([["a", "b"], ["b", "c"], ["a", "c"]])
    result = setpart.solve(problem, num_solutions=2)
    with pytest.raises(setpart.InputError) as refusal:
        setpart.Problem([["a", "a"]])
    return {
        "problem": problem,
        "packing": setpart.Problem.from_csc(
            [0, 2, 3, 4], [0, 1, 0, 1], [5, 3, 3], num_items=2, lower=0, maximize=True
        ),
        "result": result,
        "solution": result.solutions[1],
        "stats": result.stats,
        "infeasible": setpart.solve(setpart.Problem([["a"]], items=["a", "b"])),
        "relaxation": setpart.relax(triangle),
        "ray": setpart.relax(setpart.Problem([["a", "b"], ["b", "c"]])),
        "explanation": setpart.explain(triangle),
        "interrupted": setpart.Interrupted(result),
        "refusal": refusal.value,
        **samples_since_0_2(),
    }


def samples_since_0_2():
    shifts = setpart.Problem(
        {"early": ["am"], "long": ["am", "pm"], "late": ["pm"], "extra": []},
        [4, 6, 5, 0.5],
        lower={"am": 3, "pm": 2},
        upper=None,
        min_uses={"late": 1},
        max_uses=None,
        divisible={"extra": True},
        limits={"overtime": setpart.Limit({"long": 2.5, "extra": -1}, upper=1)},
    )
    strict = shifts.replace(max_uses={"early": 1, "late": 1, "extra": 0, "long": 9})
    return {
        "shifts": shifts,
        "limit": setpart.Limit({"long": 2.5}, lower=-1),
        "roster": setpart.solve(shifts),
        "unbounded": setpart.solve(shifts.replace(maximize=True)),
        "prices": setpart.relax(shifts),
        "conflict": setpart.explain(strict),
        "priced": setpart.solve_by_pricing(
            setpart.Problem([["a"], ["b"]], [2, 2]),
            lambda prices: [(["a", "b"], 3)],
        ),
    }


def released(path):
    stored = dict(line.split() for line in path.read_text().splitlines())
    return lambda name: pickle.loads(base64.b64decode(stored[name]))


FILES = sorted((TESTS / "released").glob("pickles-*.txt"))


@pytest.fixture(params=FILES, ids=lambda path: path.stem)
def load(request):
    return released(request.param)


@pytest.fixture(params=FILES[1:], ids=lambda path: path.stem)
def load_since_0_2(request):
    return released(request.param)


def test_this_release_has_left_its_pickles():
    lines = (TESTS / "released" / f"pickles-{setpart.__version__}.txt").read_text().splitlines()
    assert [line.split()[0] for line in lines] == list(samples())


def test_no_pickle_depends_on_the_version_of_numpy():
    assert [name for name, sample in samples().items() if b"numpy" in pickle.dumps(sample)] == []


def unreleased_samples():
    """The other things that a caller can get hold of, and so pickle."""
    problem = setpart.Problem([["a", "b"], ["a"], ["b"]], [3, 1, 1])
    reports = []
    result = setpart.solve(problem, progress=reports.append)
    with pytest.raises(setpart.InputError) as refusal:
        setpart.core.solve([0, 2], [0, 0], num_items=1)
    bound, network = setpart.network_bound(problem), setpart.flow_network(problem)
    return [result.status, reports[0], refusal.value, bound, network]


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_no_pickle_names_a_private_module(protocol):
    modules = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    for sample in [*samples().values(), *unreleased_samples()]:
        assert type(Recorder(io.BytesIO(pickle.dumps(sample, protocol))).load()) is type(sample)
    assert {module for module in modules if module.startswith("setpart")} == {"setpart"}


@pytest.mark.parametrize(
    "name",
    [
        *("_errors.Fault", "_explain.Explanation", "_network.FlowNetwork", "_network.NetworkBound"),
        *("_records.Progress", "_records.Solution", "_records.Stats"),
        *("_relax.Relaxation", "_result.Status"),
    ],
)
def test_the_classes_that_0_1_named_are_found_before_setpart_is_imported(name):
    module, kind = name.split(".")
    data = f"csetpart.{module}\n{kind}\n.".encode()
    assert run_python(f"import pickle; print(pickle.loads({data!r}).__name__)") == kind + "\n"


def test_problems_keep_their_labels_and_rules(load):
    problem = load("problem")
    assert (list(problem.names), set(problem.items)) == (list(SETS), {"a", "b", ("c", 1)})
    assert problem.costs.tolist() == [4, 3, 8, 1]
    ranked = setpart.solve(problem, num_solutions=9).solutions
    assert [(each.names, each.objective) for each in ranked] == [
        (["early", "late"], 7.5),
        (["long"], 8.5),
    ]
    assert repr(problem) == repr(samples()["problem"])
    assert setpart.solve(load("packing")).objective == 6


def test_results_keep_every_field(load):
    for result in (load("result"), load("interrupted").result):
        assert (result.status, result.names) == ("optimal", ["early", "late"])
        assert (result.objective, result.bound, result.gap) == (7.5, 7.5, 0)
        assert [each.selected.tolist() for each in result.solutions] == [[0, 1], [2]]
        assert result.stats == load("stats")
        assert result.stats.history[-1][1] == 7.5
    solution = load("solution")
    assert (solution.selected.tolist(), solution.names, solution.objective) == ([2], ["long"], 8.5)
    assert load("infeasible").message == "There is no solution: item 'b' is in no set."


def test_what_0_1_lacked_takes_its_default():
    load = released(FILES[0])
    problem, result = load("problem"), load("result")
    assert (problem.max_uses.tolist(), dict(problem.limits)) == ([1] * 4, {})
    assert (result.uses.tolist(), result.totals, result.covering) == ([1, 1], {}, None)
    assert setpart.solve(problem, start=result, time_limit=0).objective == 7.5
    assert pickle.loads(pickle.dumps(result)).names == result.names
    assert (load("solution").uses.tolist(), load("explanation").limits) == ([1], [])
    assert (load("relaxation").limit_duals.size, load("ray").limit_ray.size) == (0, 0)


def test_a_problem_that_0_1_could_hold_is_pickled_in_its_format():
    plain = samples()["problem"].replace(max_uses=1, limits={})
    assert [each.__reduce__()[1][0] for each in (plain, plain.replace(max_uses=2))] == [1, 2]


def test_relaxations_keep_their_numbers_and_are_still_starts(load):
    relaxation = load("relaxation")
    assert (relaxation.status, relaxation.objective) == ("optimal", pytest.approx(1.5))
    assert np.allclose([relaxation.x, relaxation.duals], 0.5)
    larger = setpart.Problem([["a", "b"], ["b", "c"], ["a", "c"], ["a", "b", "c"]])
    assert setpart.relax(larger, start=relaxation).objective == pytest.approx(1)
    assert load("ray").status == "infeasible"
    assert load("ray").ray.sum() > 0


def test_explanations_and_errors_keep_their_words(load):
    explanation = load("explanation")
    assert (explanation.items, explanation.minimal) == (["a", "b", "c"], True)
    assert "cannot all be covered exactly once" in str(explanation)
    assert isinstance(load("refusal"), setpart.InputError)
    assert "'a'" in str(load("refusal"))


def test_problems_keep_their_limits_and_uses(load_since_0_2):
    shifts, limit = load_since_0_2("shifts"), load_since_0_2("limit")
    assert (shifts.min_uses.tolist(), shifts.max_uses.tolist()) == ([0, 0, 1, 0], [np.inf] * 4)
    assert shifts.divisible.tolist() == [False, False, False, True]
    overtime = shifts.limits["overtime"]
    assert (list(overtime.weights), overtime.lower, overtime.upper) == ([0, 2.5, 0, -1], None, 1)
    assert (dict(limit.weights), limit.lower, limit.upper) == ({"long": 2.5}, -1, None)


def test_results_keep_their_uses_and_totals(load_since_0_2):
    roster, priced = load_since_0_2("roster"), load_since_0_2("priced")
    assert (roster.names, roster.objective) == (["early", "long", "late", "extra"], 19.75)
    assert (roster.uses.tolist(), roster.totals) == ([2, 1, 1, 1.5], {"overtime": 1})
    assert roster.covering == {"am": ["early", "long"], "pm": ["long", "late"]}
    assert load_since_0_2("unbounded").status == "unbounded"
    assert [priced.problem.sets[position] for position in priced.selected] == [("a", "b")]


def test_relaxations_and_explanations_keep_their_limits(load_since_0_2):
    prices = load_since_0_2("prices")
    assert prices.limit_duals.tolist() == pytest.approx([-0.5])
    assert setpart.relax(load_since_0_2("shifts"), start=prices).objective == pytest.approx(19.75)
    assert load_since_0_2("conflict").limits == ["overtime"]


if __name__ == "__main__":
    for name, sample in samples().items():
        print(name, base64.b64encode(pickle.dumps(sample, protocol=5)).decode())
