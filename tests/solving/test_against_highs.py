"""The solver against HiGHS, on problems too large for brute force.

SETPART_TEST_ROUNDS=20 takes twenty times as many seeds.
"""

import random
from dataclasses import replace

import pytest

import setpart
from setpart import _testing
from tests.helpers.judged import cases
from tests.helpers.oracles import assert_proved, objective_of
from tests.helpers.shapes import SHAPES, reordered

# Left alone, the first LP and the stack search settle problems of this size before any other
# technique has its turn.
SHORTCUTS = ("stack_search",)

# Fewer of the shapes on which HiGHS is slow.
SEEDS = {"crews": 100, "routes": 400, "tracks": 200, "tilings": 200, "covers": 400, "mixtures": 900}

each_shape = pytest.mark.parametrize("shape", SHAPES)


@each_shape
def test_the_optimum_is_that_of_highs(shape):
    outcomes = set()
    for case, witness, optimum in cases(shape, SEEDS[shape]):
        problem = case.problem()
        assert_proved(case, setpart.solve(problem), optimum)
        assert_proved(case, _testing.solve(problem, off=SHORTCUTS, witness=witness), optimum)
        outcomes.add(optimum is not None)
    assert outcomes == ({True} if shape == "routes" else {True, False})


@pytest.mark.parametrize("switch", ["off", "force"])
@pytest.mark.parametrize("technique", _testing.TECHNIQUES)
def test_no_technique_loses_the_optimum(technique, switch):
    for shape in SHAPES:
        for number, (case, witness, optimum) in enumerate(cases(shape, 16)):
            skipped = [name for name in SHORTCUTS if name != technique and number % 4]
            switches = {"off": skipped, "force": []}
            switches[switch].append(technique)
            result = _testing.solve(case.problem(), witness=witness, **switches)
            assert_proved(case, result, optimum)


@each_shape
@pytest.mark.parametrize("threads", [1, 3])
def test_no_mix_of_techniques_loses_the_optimum(shape, threads):
    rng = random.Random(f"{shape} {threads}")
    others = [name for name in _testing.TECHNIQUES if name != "threads"]
    for case, witness, optimum in cases(shape, 100):
        names = rng.sample(others, 8)
        off, force = names[:4], [*names[4:], "threads"]
        off += [name for name in SHORTCUTS if name not in force]
        result = _testing.solve(
            case.problem(), off=off, force=force, witness=witness, threads=threads
        )
        assert_proved(case, result, optimum)


def test_rounds_of_the_stack_search_below_a_known_solution_keep_the_optimum():
    for case, witness, optimum in cases("routes", 40):
        alone = range(case.num_items)
        result = _testing.solve(
            case.problem(), force=["stack_splitting"], witness=witness, start=alone
        )
        assert_proved(case, result, optimum)


def assert_proved_both_ways(case, optimum):
    for off in ((), SHORTCUTS):
        assert_proved(case, _testing.solve(case.problem(), off=off), optimum)


@each_shape
def test_the_order_of_sets_and_items_changes_nothing(shape):
    rng = random.Random(shape)
    for case, _, optimum in cases(shape, 60):
        assert_proved_both_ways(reordered(case, rng), optimum)


@each_shape
@pytest.mark.parametrize("factor", [1e-12, 10**12, 2**0.5 * 1e12])
def test_the_unit_of_cost_changes_nothing(shape, factor):
    for case, witness, optimum in cases(shape, 60):
        scaled = replace(case, costs=[cost * factor for cost in case.costs])
        # Costs that cancel exactly in integers do not once they are rounded.
        if optimum != 0 or not any(case.costs) or isinstance(factor, int):
            assert_proved_both_ways(
                scaled, None if optimum is None else objective_of(scaled, witness)
            )


@each_shape
def test_a_huge_price_for_each_item_changes_nothing(shape):
    price = 10**12
    for case, _, optimum in cases(shape, 60):
        # Only an item with a fixed count adds the same to every solution.
        counts = [low * (low == high) for low, high in zip(case.lower, case.upper, strict=True)]
        costs = [
            cost + price * sum(counts[item] > 0 for item in members)
            for cost, members in zip(case.costs, case.sets, strict=True)
        ]
        raised = None if optimum is None else optimum + price * sum(counts)
        assert_proved_both_ways(replace(case, costs=costs), raised)
