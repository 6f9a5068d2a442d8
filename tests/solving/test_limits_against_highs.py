"""Linear models of every kind against HiGHS: divisible sets, big Ms, bad scales and open ranges.

SETPART_TEST_ROUNDS=20 takes twenty times as many seeds.
"""

import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import setpart
from setpart import _testing, distributed
from setpart._solving.dispatch import ExecutorDispatcher
from tests.helpers import exact
from tests.helpers.judged import seeds
from tests.helpers.linear import (
    KINDS,
    assert_duals_prove,
    assert_proved,
    assert_sound,
    badly_scaled,
    close_to,
    highs_verdict,
    judged,
)
from tests.helpers.weighted import Weighted

SHORTCUTS = ("stack_search", "cuts", "greedy", "diving", "local_search", "presolve", "components")
PATIENCE = 20  # seconds; a search through an open range may otherwise never end

each_kind = pytest.mark.parametrize("kind", KINDS)


def cases(kind, count):
    return (judged(kind, seed) for seed in seeds(count))


def witness_of(verdict):
    return None if verdict.uses is None else exact.as_start(verdict.uses.round(12).tolist())


@each_kind
def test_the_outcome_is_that_of_highs(kind):
    outcomes = set()
    for case, verdict in cases(kind, 25 if kind == "budgets" else 60):
        assert_proved(case, setpart.solve(case.problem(), time_limit=PATIENCE), verdict)
        outcomes.add(verdict.status)
    others = {
        "mixed": {"infeasible"},
        "open_ranges": {"unbounded"},
        "continuous": {"infeasible", "unbounded"},
    }
    assert outcomes >= {"optimal"} | others.get(kind, set())


@each_kind
def test_the_scale_of_a_limit_changes_nothing(kind):
    rng = random.Random(kind)
    for case, verdict in cases(kind, 25):
        scaled = badly_scaled(case, rng)
        assert_proved(scaled, setpart.solve(scaled.problem(), time_limit=PATIENCE), verdict)


@pytest.mark.parametrize("switch", ["off", "force"])
@pytest.mark.parametrize("technique", _testing.TECHNIQUES)
def test_no_technique_loses_the_optimum(technique, switch):
    for kind in KINDS:
        for case, verdict in cases(kind, 4):
            options = {switch: [technique], "witness": witness_of(verdict), "time_limit": PATIENCE}
            assert_proved(case, _testing.solve(case.problem(), **options), verdict)


def test_sifting_reaches_a_solution_where_no_item_can_go_short():
    for case, verdict in cases("continuous", 40):
        assert_proved(case, _testing.solve(case.problem(), force=["sifting"]), verdict)


@each_kind
def test_threads_share_the_tree(kind):
    for case, verdict in cases(kind, 12):
        options = {"threads": 3, "witness": witness_of(verdict), "time_limit": PATIENCE}
        result = _testing.solve(case.problem(), off=SHORTCUTS, force=["threads"], **options)
        assert_proved(case, result, verdict)


def test_the_tasks_of_a_cluster_carry_the_whole_model():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    with Counting(2) as executor:
        for kind in KINDS:
            for case, verdict in cases(kind, 8):
                switches = _testing.switches(SHORTCUTS, ["threads"], witness=witness_of(verdict))
                dispatcher = ExecutorDispatcher(executor)
                result = distributed._solve_with(
                    case.problem(), dispatcher, 2, switches, time_limit=PATIENCE
                )
                assert_proved(case, result, verdict)
    assert executor.tasks >= 20


def ever_wider_steps():
    return itertools.accumulate(
        itertools.count(), lambda point, _: point + 1 + point // 12, initial=1
    )


@each_kind
def test_a_stop_at_any_point_leaves_a_true_result(kind):
    stops = 0
    for case, verdict in cases(kind, 4):
        problem = case.problem()
        for point in ever_wider_steps():
            result = _testing.solve(problem, stop_at_point=point, time_limit=PATIENCE)
            if result.status != "cancelled":
                break
            assert_sound(case, result, verdict)
            stops += 1
        assert_proved(case, result, verdict)
    assert stops > 0


@each_kind
def test_any_allocation_can_fail(kind):
    failures = 0
    for case, verdict in cases(kind, 2):
        problem, successes = case.problem(), 0
        for allocation in ever_wider_steps():
            try:
                result = _testing.solve(problem, fail_allocation=allocation, time_limit=PATIENCE)
            except MemoryError:
                failures += 1
                continue
            assert_sound(case, result, verdict)
            assert result.status in ("memory_limit", verdict.status)
            failures += result.status == "memory_limit"
            successes += result.status != "memory_limit"
            if successes == 3:
                break
    assert failures > 0


@each_kind
def test_a_gap_and_the_progress_are_true(kind):
    for case, verdict in cases(kind, 12):
        reports = []
        result = setpart.solve(
            case.problem(), gap=0.1, progress=reports.append, time_limit=PATIENCE
        )
        assert result.status in ("gap_limit", verdict.status)
        assert_sound(case, result, verdict)
        assert result.status != "gap_limit" or result.gap <= 0.1
        for report in reports:
            if report.selected is not None:
                exact.assert_valid(case, uses := exact.dense(case, report))
                assert report.objective == close_to(float(exact.value_of(case, uses)[0]))


def test_solutions_with_divisible_sets_differ_in_the_others():
    for case, verdict in cases("plants", 10):
        result = setpart.solve(case.problem(), num_solutions=4)
        assert_proved(case, result, verdict)
        num_sites = case.integer().sum()
        others = [
            highs_verdict(
                replace(case, uses=[*zip(fixed, fixed, strict=True), *case.uses[num_sites:]])
            )
            for fixed in itertools.product((0, 1), repeat=num_sites)
        ]
        best = sorted(each.objective for each in others if each.status == "optimal")[:4]
        assert [each.objective for each in result.solutions] == close_to(best)


@each_kind
def test_the_relaxation_comes_with_its_proof(kind):
    for case, _ in cases(kind, 25):
        verdict, problem = highs_verdict(case.relaxed()), case.problem()
        cold = setpart.relax(problem)
        for relaxation in (cold, setpart.relax(problem, start=cold)):
            assert relaxation.status == verdict.status
            if verdict.status == "optimal":
                assert relaxation.objective == close_to(verdict.objective)
                duals = np.r_[relaxation.duals, relaxation.count_dual, relaxation.limit_duals]
                assert_duals_prove(case, verdict.objective, duals, relaxation.reduced_costs)
            elif verdict.status == "infeasible":
                assert_ray_proves(case, relaxation)


@pytest.mark.parametrize("ends", [(5e-11, None), (None, -5e-11), (-1e-40, -1e-40)])
def test_the_relaxation_sees_a_tiny_end_that_a_limit_without_weights_misses(ends):
    case = Weighted([[]], [1], [], [(0, 7)], [([0], *ends)], frozenset({0}))
    relaxation = setpart.relax(case.problem())
    assert relaxation.status == "infeasible"
    assert_ray_proves(case, relaxation)


def assert_ray_proves(case, relaxation):
    """The rows, weighted by the ray, ask for more than any uses can give."""
    ray = np.r_[relaxation.ray, relaxation.count_ray, relaxation.limit_ray]
    matrix, lower, upper = case.arrays()
    (least, most), gains = case.bounds(), ray @ matrix
    rows, sets = ray != 0, abs(gains) > 1e-9 * abs(ray).max()
    needed = ray[rows] @ np.where(ray > 0, lower, upper)[rows]
    assert gains[sets] @ np.where(gains > 0, most, least)[sets] < needed
