"""Limits, uses and hard costs, against trying every selection in exact arithmetic.

SETPART_TEST_ROUNDS=20 takes twenty times as many seeds.
"""

import itertools
import random
from dataclasses import replace

import pytest

import setpart
from setpart import _testing
from tests.helpers.exact import (
    as_start,
    assert_proved,
    assert_sound,
    dense,
    every_solution,
    value_of,
)
from tests.helpers.judged import seeds
from tests.helpers.weighted import (
    HARD_COSTS,
    LIMITS,
    USES,
    Weighted,
    any_small_weighted,
    small_weighted,
    with_hard_costs,
)

# Any of these would settle a small problem before it has a tree.
SHORTCUTS = ("stack_search", "greedy", "diving", "local_search", "presolve", "components")


def witness_of(ranked):
    return as_start(ranked[0][1]) if ranked else None


@pytest.mark.parametrize("uses", USES)
@pytest.mark.parametrize("limits", LIMITS)
def test_the_optimum_is_proved(limits, uses):
    for seed in seeds(25):
        case = small_weighted(seed, limits, uses)
        problem, ranked = case.problem(), every_solution(case)
        assert_proved(case, setpart.solve(problem), ranked)
        result = _testing.solve(problem, off=SHORTCUTS, witness=witness_of(ranked))
        assert_proved(case, result, ranked)


@pytest.mark.parametrize("limits", LIMITS)
def test_the_generator_gives_both_outcomes_and_limits_that_matter(limits):
    cases = [small_weighted(seed, limits, uses) for seed in range(12) for uses in USES]
    best = [every_solution(case)[:1] for case in cases]
    assert 25 <= sum(map(len, best)) < len(cases)
    unlimited = [every_solution(replace(case, limits=[]))[:1] for case in cases]
    assert limits == "none" or sum(map(list.__ne__, best, unlimited)) >= 10


@pytest.mark.parametrize("limits", LIMITS)
def test_check_accepts_exactly_the_solutions(limits):
    for seed in seeds(10):
        case = small_weighted(seed, limits, USES[seed % len(USES)])
        problem, rng = case.problem(), random.Random(seed)
        solutions = {uses: value for value, uses in every_solution(case)}
        for uses in rng.sample(list(solutions), min(len(solutions), 10)):
            assert problem.check(range(len(uses)), uses) == pytest.approx(float(solutions[uses]))
            for at, step in itertools.product(range(len(uses)), (-1, 1)):
                moved = (*uses[:at], uses[at] + step, *uses[at + 1 :])
                if moved not in solutions:
                    with pytest.raises(setpart.InputError, match="the selection"):
                        problem.check(range(len(uses)), moved)


@pytest.mark.parametrize("uses", USES)
def test_num_solutions_gives_exactly_the_best_distinct_selections(uses):
    for seed in seeds(48):
        case = small_weighted(seed, LIMITS[seed % len(LIMITS)], uses)
        ranked, wanted = every_solution(case), (2, 3, 7, 40, 150)[seed % 5]
        result = setpart.solve(case.problem(), num_solutions=wanted)
        assert_proved(case, result, ranked)
        found = [tuple(dense(case, each)) for each in result.solutions]
        assert len(set(found)) == len(found)
        assert [value_of(case, each)[0] for each in found] == [v for v, _ in ranked[:wanted]]


@pytest.mark.parametrize("switch", ["off", "force"])
@pytest.mark.parametrize("technique", _testing.TECHNIQUES)
def test_no_technique_loses_the_optimum(technique, switch):
    for seed in seeds(20):
        case = any_small_weighted(f"{technique} {seed}")
        ranked = every_solution(case)
        result = _testing.solve(case.problem(), witness=witness_of(ranked), **{switch: [technique]})
        assert_proved(case, result, ranked)


@pytest.mark.parametrize("threads", [1, 3])
def test_no_mix_of_techniques_loses_the_optimum(threads):
    for seed in seeds(200):
        case, rng = any_small_weighted(seed), random.Random(f"{seed} {threads}")
        ranked = every_solution(case)
        settings = {name: rng.choice(["off", "force", None]) for name in _testing.TECHNIQUES}
        result = _testing.solve(
            case.problem(),
            off=[name for name, setting in settings.items() if setting == "off"],
            force=[name for name, setting in settings.items() if setting == "force"],
            witness=witness_of(ranked),
            threads=threads,
        )
        assert_proved(case, result, ranked)


def test_any_start_leads_to_the_optimum_and_survives_any_limit():
    for seed in seeds(100):
        case = any_small_weighted(seed)
        if not (ranked := every_solution(case)):
            continue
        problem, (value, uses) = case.problem(), random.Random(seed).choice(ranked)
        assert_proved(case, setpart.solve(problem, start=as_start(uses)), ranked)
        for limit in ("time_limit", "node_limit", "memory_limit"):
            result = setpart.solve(problem, start=as_start(uses), **{limit: 0})
            assert_sound(case, result, ranked)
            reached = value_of(case, dense(case, result))[0]
            assert reached >= value if case.maximize else reached <= value


def keeping(case, items, limits, count):
    """An item that is left out has no lower end either, where uses may be negative."""
    rows = case.counting_rows()
    kept = [rows[item] for item in items] + [case.limits[at] for at in limits] + rows[-1:] * count
    return Weighted(case.sets, case.costs, [], case.uses, kept)


def test_an_explanation_is_a_conflict_from_which_nothing_can_be_left_out():
    explained = 0
    for seed in seeds(200):
        case = any_small_weighted(seed)
        why = setpart.explain(case.problem())
        assert why.status == ("optimal" if every_solution(case) else "infeasible")
        if why.status == "optimal":
            continue
        items, count = set(why.items), why.uses_count
        limits = {int(name.removeprefix("limit")) for name in why.limits}
        assert why.minimal
        assert not every_solution(keeping(case, items, limits, count))
        assert all(every_solution(keeping(case, items - {k}, limits, count)) for k in items)
        assert all(every_solution(keeping(case, items, limits - {k}, count)) for k in limits)
        assert not count or every_solution(keeping(case, items, limits, False))
        assert all(repr(name) in str(why) for name in why.limits)
        explained += bool(limits)
    assert explained >= 10


@pytest.mark.parametrize(("limits", "uses"), [("none", "once"), ("signed", "ranges")])
@pytest.mark.parametrize("costs", HARD_COSTS)
def test_hard_costs(costs, limits, uses):
    for seed in seeds(60):
        case = with_hard_costs(small_weighted(seed, limits, uses), seed, costs)
        problem, ranked = case.problem(), every_solution(case)
        for off in ((), ("presolve",), SHORTCUTS):
            assert_proved(case, _testing.solve(problem, off=off), ranked)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(
            Weighted([[]] * 4, [-1] * 4, [], [(0, 1)] * 4, [([0.1] * 4, None, 0.3)]),
            id="three tenths fit",
        ),
        pytest.param(
            Weighted([[]] * 2, [1, 1], [], [(0, 1)] * 2, [([0.1, 0.7], 0.8, None)]),
            id="a tenth and seven tenths reach",
        ),
        pytest.param(Weighted([[]], [1], [], [(0, 5)], [([2], 3, 3)]), id="parity"),
        pytest.param(Weighted([[]], [1], [], [(0, 1)], [([0], 1, None)]), id="no weights"),
        pytest.param(Weighted([[0]], [1], [(0, None)], [(-3, 3)]), id="an item's 0 is an end"),
        pytest.param(Weighted([[]], [1], [], [(-3, 3)]), id="min_sets=0 is none"),
        pytest.param(
            Weighted(
                [[0, 1], [0, 2], [1, 2], [0, 1, 2], [0, 1, 2], [2], [2]],
                [
                    *(2 * 10**14 + 18, 9, 10**14 + 7, 2 * 10**14 + 13),
                    *(2 * 10**14 + 10, 10**14 + 16, 10**14 + 5),
                ],
                [(3, 3), (2, 3), (4, 4)],
                [(0, 1)] * 7,
                min_sets=4,
                max_sets=6,
            ),
            id="fixing by cost overfills an item",
        ),
        pytest.param(
            Weighted(
                [[1, 2], [1, 2], [0, 2], [0, 2], [0, 1], [3]],
                [2.6, 1.25, 1.75, 2.3, 1.66, 1e9],
                [(1, None)] * 4,
                [(0, 1)] * 6,
            ),
            id="cents beside a forced billion",
        ),
    ],
)
def test_edge_cases(case):
    assert_proved(case, setpart.solve(case.problem()), every_solution(case))
