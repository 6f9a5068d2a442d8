"""However a solve is stopped, it leaves the best solution so far and a true bound.

Stops are forced by counting work or from callbacks, so no test races a clock.
"""

import functools
import itertools
import threading

import pytest

import setpart
from benchmarks.common import generated
from setpart import _testing
from tests.helpers.generators import (
    ENDLESS_OPTIMUM,
    RULES,
    endless_problem,
    planted_case,
    small_case,
)
from tests.helpers.oracles import assert_proved, assert_sound, brute_force_optimum, highs_optimum

SETTINGS = {
    "auto": {},
    "network": {"method": "network"},
    "five best": {"num_solutions": 5},
    "all forced": {"force": _testing.TECHNIQUES},
    "all off": {"off": _testing.TECHNIQUES},
    "two threads": {"threads": 2, "force": ["threads"], "off": ["stack_search"]},
}


@functools.cache
def searched_case(rule):
    case = planted_case(
        1, num_items=11 if rule == "cover" else 14, num_sets=32, rule=rule, largest=4
    )
    return case, highs_optimum(case)


def cases(rule):
    yield searched_case(rule)
    for seed in range(3):
        case = small_case(seed, rule, "negative")
        yield case, brute_force_optimum(case)


def each_count():
    """Every count up to 300, and then ever wider steps, which keeps a long search affordable."""
    count = 1
    while True:
        yield count
        count += 1 if count < 300 else count // 10


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("rule", RULES)
def test_a_stop_at_each_stopping_point(rule, setting):
    stops = 0
    for case, optimum in cases(rule):
        problem = case.problem()
        for point in each_count():
            result = _testing.solve(problem, stop_at_point=point, **SETTINGS[setting])
            if result.status != "cancelled":
                break
            assert_sound(case, result, optimum)
            stops += 1
        assert_proved(case, result, optimum)
    assert stops > 0


def test_stops_all_through_a_solve_of_a_million_sets():
    instance = generated.pairings(60, 1_000_000, seed=1)
    problem = setpart.Problem.from_csc(
        instance.indptr, instance.indices, instance.costs, num_items=instance.num_items
    )
    singles = range(problem.num_sets - 60, problem.num_sets)
    optimum, point = setpart.solve(problem).objective, 1
    while (result := _testing.solve(problem, stop_at_point=point, start=singles)).gap != 0:
        assert result.status == "cancelled"
        assert instance.objective(result.selected.tolist()) == result.objective >= optimum
        assert result.bound is None or result.bound <= optimum
        point += 1 + point // 2
    assert result.objective == optimum
    assert point > 1000


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("rule", RULES)
def test_each_allocation_can_fail(rule, setting):
    for case, optimum in cases(rule):
        problem = case.problem()
        # The solver may get by without one allocation, so one success does not end the list.
        failures = successes_in_a_row = 0
        for allocation in each_count():
            try:
                result = _testing.solve(problem, fail_allocation=allocation, **SETTINGS[setting])
            except MemoryError:
                result = None
            if result is None or result.status == "memory_limit":
                failures, successes_in_a_row = failures + 1, 0
                if result is not None:
                    assert_sound(case, result, optimum)
                continue
            assert_proved(case, result, optimum)
            successes_in_a_row += 1
            if successes_in_a_row == 10:
                break
        assert failures > 0


@pytest.mark.parametrize("method", ["auto", "network"])
@pytest.mark.parametrize("rule", RULES)
def test_node_limits(rule, method):
    case, optimum = searched_case(rule)
    for limit in (0, 1, 2, 5, 20, 100):
        result = setpart.solve(case.problem(), node_limit=limit, method=method)
        assert result.status in ("node_limit", "optimal")
        assert result.stats.nodes <= limit
        assert_sound(case, result, optimum)


@pytest.mark.parametrize("rule", RULES)
def test_memory_limits(rule):
    case, optimum = searched_case(rule)
    results = [setpart.solve(case.problem(), memory_limit=2**power) for power in range(4, 28)]
    for result in results:
        assert result.status in ("memory_limit", "optimal")
        assert_sound(case, result, optimum)
    assert (results[0].status, results[-1].status) == ("memory_limit", "optimal")


@pytest.mark.parametrize("method", ["auto", "network"])
@pytest.mark.parametrize("rule", RULES)
def test_gaps(rule, method):
    case, optimum = searched_case(rule)
    for gap in (0.001, 0.03, 0.5):
        result = setpart.solve(case.problem(), gap=gap, method=method)
        assert result.status in ("gap_limit", "optimal")
        assert result.gap == abs(result.objective - result.bound) / abs(result.objective) <= gap
        assert_sound(case, result, optimum)


def assert_is_unfinished(problem, result, status):
    assert result.status == status
    assert problem.check(result.selected) == result.objective >= ENDLESS_OPTIMUM
    assert result.bound is None or result.bound <= ENDLESS_OPTIMUM


@pytest.mark.parametrize("method", ["auto", "network"])
def test_the_time_limit_ends_an_endless_search(method):
    problem = endless_problem()
    result = setpart.solve(problem, time_limit=0.03, method=method, start=range(243))
    assert_is_unfinished(problem, result, "time_limit")
    assert result.stats.seconds >= 0.03


def test_cancel_from_another_thread():
    problem, cancel, running = endless_problem(), threading.Event(), threading.Event()
    canceller = threading.Thread(target=lambda: running.wait() and cancel.set(), daemon=True)
    canceller.start()
    result = setpart.solve(
        problem, start=range(243), cancel=cancel, progress=lambda _: running.set()
    )
    canceller.join()
    assert_is_unfinished(problem, result, "cancelled")


def test_cancel_that_is_already_set():
    cancel = threading.Event()
    cancel.set()
    assert setpart.solve(endless_problem(), cancel=cancel).status == "cancelled"


def test_an_exception_in_cancel_reaches_the_caller():
    class Broken:
        def is_set(self):
            raise OSError("no line")

    with pytest.raises(OSError, match="no line"):
        setpart.solve(endless_problem(), cancel=Broken())


@pytest.mark.parametrize("rule", RULES)
def test_progress_sees_each_improvement_on_the_calling_thread(rule):
    case, optimum = searched_case(rule)
    problem, seen, threads = case.problem(), [], set()

    def progress(info):
        seen.append(info)
        threads.add(threading.get_ident())

    result = setpart.solve(problem, progress=progress)
    assert threads == {threading.get_ident()}
    sign = -1 if case.maximize else 1
    for earlier, later in itertools.pairwise(seen):
        assert earlier.seconds <= later.seconds
        assert earlier.nodes <= later.nodes
        assert earlier.objective is None or sign * later.objective <= sign * earlier.objective
    for info in seen:
        assert info.selected is None or problem.check(info.selected) == info.objective
        assert info.bound is None or sign * info.bound <= sign * optimum
    assert seen[-1].names == result.names
    in_history = {objective for _, objective, _ in result.stats.history}
    assert {info.objective for info in seen} - {None} == in_history - {None}
    assert result.stats.nodes == setpart.solve(problem).stats.nodes


def test_progress_is_called_even_when_nothing_improves():
    cancel, objectives = threading.Event(), []

    def progress(info):
        if info.objective in objectives:
            cancel.set()
        objectives.append(info.objective)

    result = setpart.solve(endless_problem(), method="network", progress=progress, cancel=cancel)
    assert result.status == "cancelled"
    assert objectives[-1] == objectives[-2]


@pytest.mark.parametrize("error", [ZeroDivisionError(), SystemExit(3), setpart.InputError("mine")])
def test_an_exception_in_progress_stops_the_solve_and_reaches_the_caller(error):
    calls = []

    def progress(info):
        calls.append(info)
        raise error

    with pytest.raises(type(error)) as raised:
        setpart.solve(endless_problem(), progress=progress)
    assert raised.value is error
    assert len(calls) == 1


def test_progress_may_solve_the_same_problem_again():
    case, optimum = searched_case("partition")
    problem, inner = case.problem(), []

    def progress(_):
        inner.append(setpart.solve(problem, progress=lambda _: None).objective)

    assert setpart.solve(problem, progress=progress).objective == optimum
    assert set(inner) == {optimum}


def test_a_keyboard_interrupt_in_progress_keeps_the_result():
    def progress(_):
        raise KeyboardInterrupt

    problem = endless_problem()
    with pytest.raises(setpart.Interrupted) as raised:
        setpart.solve(problem, start=range(243), progress=progress)
    assert_is_unfinished(problem, raised.value.result, "cancelled")
