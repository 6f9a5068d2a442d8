"""The solver against trying every subset, over every rule and kind of cost."""

import random

import pytest

import setpart
from setpart import _testing
from tests.helpers.generators import COSTS, RULES, Case, small_case
from tests.helpers.oracles import (
    assert_proved,
    assert_sound,
    brute_force,
    brute_force_optimum,
    promised,
)

METHODS = ("auto", "network")


@pytest.mark.parametrize("costs", COSTS)
@pytest.mark.parametrize("rule", RULES)
def test_both_methods_prove_the_optimum(rule, costs):
    for seed in range(40):
        case = small_case(seed, rule, costs)
        optimum = brute_force_optimum(case)
        for method in METHODS:
            assert_proved(case, setpart.solve(case.problem(), method=method), optimum)


def test_an_offset_that_cancels_the_costs_does_not_widen_the_tolerance():
    rng = random.Random(1)
    for _ in range(30):
        costs = [1e6 + 2e-5 * step + rng.uniform(0, 1e-6) for step in rng.sample(range(6), 6)]
        case = Case(3, [[0, 1], [1, 2], [0, 2]] * 2, costs, [1] * 3, [None] * 3, offset=-2e6)
        assert_proved(case, setpart.solve(case.problem()), brute_force_optimum(case))


@pytest.mark.parametrize("rule", RULES)
def test_the_generator_gives_both_outcomes(rule):
    solvable = [brute_force_optimum(small_case(seed, rule)) is not None for seed in range(40)]
    assert sum(solvable) >= 10
    assert rule in ("pack", "cover") or not all(solvable)


@pytest.mark.parametrize("costs", ["integer", "negative", "tied", "zero", "fractional"])
@pytest.mark.parametrize("rule", RULES)
def test_num_solutions_gives_exactly_the_best_distinct_selections(rule, costs):
    for seed in range(20):
        case = small_case(seed, rule, costs, max_sets=10)
        wanted = (2, 3, 7, 40, 150)[seed % 5]
        expected = [objective for objective, _ in brute_force(case, wanted)]
        for method in METHODS:
            result = setpart.solve(case.problem(), num_solutions=wanted, method=method)
            assert_proved(case, result, expected[0] if expected else None)
            assert [each.objective for each in result.solutions] == promised(case, expected)
            assert len({tuple(each.selected) for each in result.solutions}) == len(expected)


@pytest.mark.parametrize("switch", ["off", "force"])
@pytest.mark.parametrize("technique", _testing.TECHNIQUES)
def test_no_technique_changes_the_optimum(technique, switch):
    for seed in range(25):
        case = small_case(f"{technique} {seed}", RULES[seed % len(RULES)], COSTS[seed % len(COSTS)])
        result = _testing.solve(case.problem(), **{switch: [technique]})
        assert_proved(case, result, brute_force_optimum(case))


@pytest.mark.parametrize("rule", RULES)
def test_no_mix_of_techniques_loses_the_only_optimum(rule):
    rng = random.Random(rule)
    for seed in range(60):
        case = small_case(seed, rule, "negative")
        best = brute_force(case, keep=2)
        is_unique = len(best) == 1 or (len(best) == 2 and best[0][0] != best[1][0])
        settings = {name: rng.choice(["off", "force", None]) for name in _testing.TECHNIQUES}
        result = _testing.solve(
            case.problem(),
            off=[name for name, setting in settings.items() if setting == "off"],
            force=[name for name, setting in settings.items() if setting == "force"],
            witness=best[0][1] if is_unique else None,
        )
        assert_proved(case, result, best[0][0] if best else None)


def test_an_unknown_technique_is_refused():
    with pytest.raises(ValueError, match="unknown techniques"):
        _testing.solve(setpart.Problem([[0]]), off=["guessing"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rule", RULES)
def test_any_start_leads_to_the_optimum_and_survives_any_limit(rule, method):
    for seed in range(15):
        case = small_case(seed, rule, "negative", max_sets=9)
        ranked = brute_force(case)
        if not ranked:
            continue
        value, start = random.Random(seed).choice(ranked)
        problem = case.problem()
        assert_proved(case, setpart.solve(problem, start=start, method=method), ranked[0][0])
        for limit in ("time_limit", "node_limit", "memory_limit"):
            result = setpart.solve(problem, start=start, method=method, **{limit: 0})
            assert_sound(case, result, ranked[0][0])
            assert result.objective >= value if case.maximize else result.objective <= value


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("case", "optimum"),
    [
        pytest.param(Case(0, [], [], [], []), 0, id="nothing at all"),
        pytest.param(Case(0, [], [], [], [], offset=5), 5, id="only an offset"),
        pytest.param(Case(0, [], [], [], [], min_sets=1), None, id="too few sets"),
        pytest.param(Case(1, [], [], [1], [1]), None, id="no sets"),
        pytest.param(Case(1, [[0]], [3], [1], [1]), 3, id="one set must be chosen"),
        pytest.param(Case(0, [[], [], []], [2, -3, 0], [], []), -3, id="an empty set that pays"),
        pytest.param(Case(1, [[0], []], [1, 4], [1], [1], 2), 5, id="a count needs an empty set"),
        pytest.param(Case(1, [[0]], [-1], [0], [1], 0, 0), 0, id="no set allowed"),
        pytest.param(Case(1, [[0], [0]], [1, 2], [2], [2]), 3, id="twins are both needed"),
        pytest.param(Case(3, [[0, 1], [1, 2], [0, 2]], [1] * 3, [1] * 3, [1] * 3), None, id="odd"),
    ],
)
def test_edge_cases(case, optimum, method):
    assert_proved(case, setpart.solve(case.problem(), method=method), optimum)
