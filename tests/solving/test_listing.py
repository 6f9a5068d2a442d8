"""all_solutions and count_solutions, against brute force and against known numbers."""

import copy
import dataclasses
import gc
import itertools
import math
import pickle
import random
import threading
from concurrent.futures import CancelledError
from fractions import Fraction

import pytest

import setpart
from benchmarks.common import puzzles
from setpart import _testing
from setpart._solving.listing import count_under, in_batches
from tests.helpers import exact, weighted
from tests.helpers.generators import endless_problem, planted_case
from tests.helpers.processes import run_python
from tests.helpers.verdicts import linux_only

TECHNIQUES = ("listing", "board", "delegation", "state_table", "components", "cost_fixing")


def random_switches(rng):
    states = {name: rng.randrange(3) for name in TECHNIQUES}
    off, force = ([name for name in states if states[name] == state] for state in (0, 1))
    return _testing.switches(off, force)


def as_sets(solutions):
    return sorted(tuple(each.selected.tolist()) for each in solutions)


@pytest.mark.parametrize("uses", weighted.USES)
@pytest.mark.parametrize("limits", weighted.LIMITS)
def test_both_agree_with_brute_force(limits, uses):
    for seed in range(4):
        rng, case = random.Random(seed), weighted.small_weighted(seed, limits, uses)
        problem, ranked = case.problem(), exact.every_solution(case)
        sign = -1 if case.maximize else 1
        reached = [rng.choice(ranked[:40])[0]] if ranked else []
        for cutoff in [None, *reached, *(each - sign * Fraction(1, 1000) for each in reached)]:
            kept = {
                u: value for value, u in ranked if cutoff is None or sign * (value - cutoff) <= 0
            }
            given = None if cutoff is None else float(cutoff)
            for switches in (None, random_switches(rng)):
                found = [each for batch in in_batches(switches, problem, given) for each in batch]
                listed = {tuple(exact.dense(case, each)): each.objective for each in found}
                assert listed == pytest.approx({u: float(value) for u, value in kept.items()})
                assert len(found) == count_under(switches, problem, given) == len(kept)


@pytest.mark.parametrize("rule", ["partition", "cover"])
def test_a_cutoff_keeps_what_the_best_solutions_show(rule):
    for seed in range(2):
        problem = planted_case(seed, rule=rule).problem()
        best = setpart.solve(problem, num_solutions=60).solutions
        kept = [each for each in best if each.objective < best[-1].objective - 1e-6]
        cutoff = kept[-1].objective
        assert as_sets(setpart.all_solutions(problem, cutoff=cutoff)) == as_sets(kept)
        assert setpart.count_solutions(problem, cutoff=cutoff) == len(kept)


def test_costs_that_are_not_decimals_tie_in_spite_of_rounding():
    root = math.sqrt(2)
    problem = setpart.Problem([[1], [2], [1, 2], [1, 2]], [root / 3, 2 * root / 3, root, math.pi])
    assert setpart.count_solutions(problem, cutoff=root) == 2
    assert setpart.count_solutions(problem, cutoff=root - 1e-8) == 0
    assert setpart.count_solutions(problem, cutoff=math.inf) == 3
    assert list(setpart.all_solutions(problem, cutoff=-math.inf)) == []


@pytest.mark.parametrize(
    ("puzzle", "number"),
    [
        (puzzles.queens(9), 352),
        (puzzles.langford(8), 300),
        (puzzles.langford(9), 0),
        (puzzles.t_tetrominoes(8, 8), 84),
        (puzzles.pentominoes(3, 20), 8),
        (puzzles.dominoes(6, 6), 6728),
    ],
)
def test_puzzles_have_their_known_numbers(puzzle, number):
    problem = puzzle.problem()
    listed = as_sets(setpart.all_solutions(problem))
    assert len(set(listed)) == len(listed) == setpart.count_solutions(problem) == number
    assert as_sets(setpart.solve(problem, num_solutions=10_000).solutions) == listed
    assert len(setpart.solve(problem, num_solutions=50).solutions) == min(number, 50)
    for selected in listed[:100]:
        problem.check(selected)


@pytest.mark.parametrize("seed", range(6))
def test_bitsets_and_replayed_endings_list_what_the_plain_search_does(seed):
    rng = random.Random(seed)
    puzzle = puzzles.tiling(3, 9, {"I": "###", "L": "## #."}, once_each=False)
    rng.shuffle(puzzle.sets)
    puzzle.sets.extend(rng.sample(puzzle.sets, 12 * (seed % 2)) + [["spare"]] * (seed % 3))
    puzzle.optional.append("spare")
    plain = in_batches(_testing.switches(off=["board"]), puzzle.problem())
    expected = as_sets(itertools.chain.from_iterable(plain))
    assert len(expected) > 1000
    forced = in_batches(_testing.switches(force=["state_table"]), puzzle.problem())
    assert as_sets(itertools.chain.from_iterable(forced)) == expected


def test_domino_tilings_are_counted_in_any_order_of_the_cells():
    puzzle = puzzles.dominoes(12, 12)
    random.Random(1).shuffle(puzzle.needed)
    random.Random(2).shuffle(puzzle.sets)
    assert setpart.count_solutions(puzzle.problem()) == 53_060_477_521_960_000


def test_counts_are_exact_at_any_size():
    fibonacci = [1, 1]
    while len(fibonacci) <= 300:
        fibonacci.append(sum(fibonacci[-2:]))
    assert setpart.count_solutions(puzzles.dominoes(2, 300).problem()) == fibonacci[300]
    apart = setpart.Problem([[item] for item in range(500) for _ in range(3)])
    assert setpart.count_solutions(apart) == 3**500
    half = setpart.Problem([[0]] * 200, lower=100, upper=100)
    assert setpart.count_solutions(half) == math.comb(200, 100)
    assert setpart.count_solutions(setpart.Problem([[]] * 3, max_uses=10**12)) == (10**12 + 1) ** 3


def test_a_limit_an_item_or_the_cutoff_can_give_uses_their_range():
    coins = [1, 2, 5, 10, 20, 50, 100, 200]
    limits = {"pence": setpart.Limit(coins, lower=200, upper=200)}
    assert setpart.count_solutions(setpart.Problem([[]] * 8, max_uses=None, limits=limits)) == 73682
    two = setpart.Problem([[0], [0]], lower=5, upper=5, max_uses=None)
    assert setpart.count_solutions(two) == 6
    assert setpart.count_solutions(two.replace(upper=None), cutoff=6) == 6 + 7


@pytest.mark.parametrize("call", [setpart.all_solutions, setpart.count_solutions])
def test_bad_input_is_refused_at_the_call(call):
    problem = setpart.Problem({"a": [1], "b": [1]}, upper=None)
    with pytest.raises(setpart.InputError, match="set 'b' is divisible"):
        call(problem.replace(divisible={"b": True}))
    with pytest.raises(setpart.InputError, match="uses of set 'b' have no finite range"):
        call(problem.replace(max_uses={"b": None}))
    for name, value in [("cutoff", math.nan), ("cutoff", "x"), ("time_limit", -1), ("cancel", 1)]:
        with pytest.raises(setpart.InputError, match=name):
            call(problem, **{name: value})
    with pytest.raises(TypeError, match=r"expected a setpart\.Problem"):
        call([[1]])


def test_a_part_is_never_taken_for_the_whole():
    cancel = threading.Event()
    solutions = setpart.all_solutions(puzzles.queens(8).problem(), cancel=cancel)
    next(solutions)
    cancel.set()
    with pytest.raises(CancelledError):
        next(solutions)
    for problem in (puzzles.queens(30).problem(), endless_problem()):
        with pytest.raises(CancelledError):
            setpart.count_solutions(problem, cancel=cancel)
        with pytest.raises(TimeoutError, match="before every solution was counted"):
            setpart.count_solutions(problem, time_limit=0.02)
        with pytest.raises(TimeoutError, match="before every solution was listed"):
            list(setpart.all_solutions(problem, time_limit=0.02))


def test_an_endless_listing_starts_and_outlives_its_problem():
    solutions = setpart.all_solutions(puzzles.dominoes(40, 40).problem())
    gc.collect()
    assert len(set(as_sets(itertools.islice(solutions, 200)))) == 200


def test_the_solver_shows_the_way_where_plain_search_is_lost():
    problem = puzzles.queens(100).problem()
    problem.check(next(setpart.all_solutions(problem, time_limit=120)).selected)


@linux_only
def test_memory_grows_neither_with_solutions_nor_with_dropped_iterators():
    code = """
import itertools, resource, setpart
problem = setpart.Problem([[item] for item in range(40) for _ in range(9)])
def peak(iterators, solutions):
    for _ in range(iterators):
        for _ in itertools.islice(setpart.all_solutions(problem), solutions):
            pass
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
before = peak(10, 1000)
print(max(peak(1, 300_000), peak(500, 1)) - before)
"""
    assert int(run_python(code)) < 10_000  # kilobytes


def test_a_listed_solution_behaves_as_one_of_a_result():
    problem = setpart.Problem({"a": [1], "b": [2]}, [2, 3], lower={2: 2}, upper={2: 2}, max_uses=2)
    (listed,), (solved,) = setpart.all_solutions(problem), setpart.solve(problem).solutions
    for each in (listed, copy.copy(listed), pickle.loads(pickle.dumps(listed))):
        assert isinstance(each, type(solved))
        assert repr(each) == repr(solved)
        assert (each.names, each.uses.tolist(), each.objective) == (["a", "b"], [1, 2], 8)
    assert dataclasses.replace(listed, objective=1).names == ["a", "b"]
    with pytest.raises(AttributeError):
        listed.objective = 0
