"""setpart.distributed: the right answer however the tree is split, and whatever befalls a task."""

import io
import multiprocessing
import os
import pickle
import random
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor

import pytest

import setpart
from setpart import _testing, core, distributed
from setpart._solving import dispatch
from tests.helpers.generators import COSTS, RULES, planted_case, small_case
from tests.helpers.judged import cases
from tests.helpers.oracles import (
    assert_proved,
    assert_sound,
    brute_force,
    highs_optimum,
    is_solution,
    promised,
)
from tests.helpers.shapes import SHAPES

# Any of these would settle a small problem before it has a tree to split.
SHORTCUTS = ("stack_search", "cuts", "greedy", "diving", "local_search", "presolve", "components")


class Inline(Executor):
    """Runs each task as it is submitted. `meddle(number, run)` may change what becomes of one."""

    def __init__(self, meddle=lambda number, run: run()):
        self.meddle = meddle
        self.tasks, self.futures = [], []

    def submit(self, function, *arguments):
        future = Future()
        self.tasks.append(arguments[0].task)
        self.futures.append(future)
        try:
            reply = self.meddle(len(self.tasks), lambda: function(*arguments))
        except Exception as error:
            future.set_exception(error)
        else:
            if reply is CANCELLED:
                future.cancel()
            elif reply is not NEVER:
                future.set_result(reply)
        return future


CANCELLED, NEVER = object(), object()


def split(problem, executor, workers=2, witness=None, off=SHORTCUTS, **options):
    """distributed.solve, but with tasks of a few nodes each from the very first node."""
    switches = _testing.switches(off=off, force=["threads"], witness=witness)
    dispatcher = dispatch.ExecutorDispatcher(executor)
    return distributed._solve_with(problem, dispatcher, workers, switches, **options)


@pytest.fixture(scope="module")
def hard():
    """A case that takes dozens of forced tasks, and its optimum."""
    case = planted_case(1, num_items=28, num_sets=120, rule="cover")
    return case, highs_optimum(case)


@pytest.fixture(scope="module")
def long():
    """A case that is far too hard to be solved on the spot."""
    return planted_case(1, num_items=120, num_sets=1500, rule="cover", largest=8)


@pytest.mark.parametrize("rule", RULES)
def test_against_brute_force(rule):
    executor = Inline()
    for seed in range(150):
        case = small_case(seed, rule, COSTS[seed % len(COSTS)], max_sets=11)
        wanted = (1, 1, 3, 20)[seed % 4]
        expected = [objective for objective, _ in brute_force(case, wanted)]
        result = split(case.problem(), executor, workers=1 + seed % 5, num_solutions=wanted)
        assert_proved(case, result, expected[0] if expected else None)
        assert [each.objective for each in result.solutions] == promised(case, expected)
    assert len(executor.tasks) > 50


@pytest.mark.parametrize("shape", SHAPES)
def test_against_highs(shape):
    executor, rng = Inline(), random.Random(shape)
    for case, witness, optimum in cases(shape, 80):
        off = [name for name in SHORTCUTS if rng.random() < 0.8]
        off += ["restarting_search", "neighbourhoods"]
        result = split(case.problem(), executor, rng.randint(1, 8), witness, off)
        assert_proved(case, result, optimum)
    assert executor.tasks


def test_the_stack_search_in_parts():
    executor = Inline()
    switches = _testing.switches(force=["threads", "stack_splitting"])
    for seed in range(8):
        case = planted_case(seed, num_items=18, num_sets=110)
        dispatcher = dispatch.ExecutorDispatcher(executor)
        result = distributed._solve_with(case.problem(), dispatcher, 3, switches)
        assert_proved(case, result, highs_optimum(case))
    assert len(executor.tasks) > 16


def test_an_easy_problem_is_solved_on_the_spot(hard):
    case, optimum = hard
    executor = Inline()
    assert_proved(case, distributed.solve(case.problem(), executor, workers=8), optimum)
    assert not executor.tasks


def test_a_task_is_small_and_gives_the_same_reply_each_time(hard):
    case, _ = hard
    executor = Inline()
    split(case.problem(), executor)
    for task, future in zip(executor.tasks, executor.futures, strict=True):
        assert future.result() == core._run_task(task)
    assert len(executor.tasks[0]) < 4 * sum(map(len, case.sets))


def test_lost_tasks_cost_only_time(hard):
    def lose_some(number, run):
        if number % 7 == 2:
            raise ConnectionError("the worker went away")
        return CANCELLED if number % 7 == 3 else run()

    case, optimum = hard
    executor = Inline(lose_some)
    assert_proved(case, split(case.problem(), executor), optimum)
    assert len(executor.tasks) > 10


def test_the_bound_counts_a_task_that_never_comes_back(hard):
    case, optimum = hard
    for withheld in range(1, 8):
        cancel = threading.Event()
        executor = Inline(lambda number, run, lost=withheld: NEVER if number == lost else run())

        class Impatient(dispatch.ExecutorDispatcher):
            def receive(self, seconds, cancel=cancel):
                if len(self._out) == 1 and not next(iter(self._out)).done():
                    cancel.set()
                return super().receive(seconds)

        switches = _testing.switches(off=SHORTCUTS, force=["threads"])
        result = distributed._solve_with(
            case.problem(), Impatient(executor), 2, switches, cancel=cancel
        )
        assert_sound(case, result, optimum)
        assert executor.futures[withheld - 1].cancelled()
        assert withheld > 1 or (result.status == "cancelled" and result.bound < optimum)


def refuse(run):
    raise OSError("no route to the scheduler")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (refuse, "no route to the scheduler"),
        (lambda run: CANCELLED, "cancelled"),
        (lambda run: run()[:-1], "damaged"),
        (lambda run: b"", "damaged"),
        (lambda run: run().replace(b"\0", b"9\0", 1), "different versions of setpart"),
        (lambda run: "text", "TypeError"),
    ],
)
def test_a_failing_executor_gives_an_error_with_the_best_so_far(hard, fault, message):
    case, optimum = hard
    executor = Inline(lambda number, run: run() if number < 4 else fault(run))
    with pytest.raises(BrokenExecutor, match=message) as caught:
        split(case.problem(), executor, start=range(len(case.sets)))
    assert caught.value.result.status == "cancelled"
    assert caught.value.result.bound < optimum <= caught.value.result.objective
    assert_sound(case, caught.value.result, optimum)


def test_a_worker_refuses_a_task_that_is_damaged_or_of_another_version(hard):
    executor = Inline()
    split(hard[0].problem(), executor, node_limit=3)
    task = executor.tasks[0]
    with pytest.raises(ValueError, match="different versions of setpart"):
        core._run_task(task.replace(setpart.__version__.encode(), b"0.0.1", 1))
    for at in range(20, len(task), 7):
        for changed in (task[:at], task[:at] + bytes([task[at] ^ 4]) + task[at + 1 :]):
            with pytest.raises(ValueError, match="damaged"):
                core._run_task(changed)


def test_a_task_names_only_what_a_worker_of_any_release_has(hard):
    named = set()

    class Worker(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    class Pickling(Inline):
        def submit(self, *call):
            return super().submit(*Worker(io.BytesIO(pickle.dumps(call))).load())

    split(hard[0].problem(), Pickling(), node_limit=3)
    assert named == {"setpart._dispatch.run_task", "setpart._dispatch.Parcel"}


def test_ctrl_c_in_the_executor_keeps_the_best_so_far(hard):
    def interrupt(number, run):
        if number == 4:
            raise KeyboardInterrupt
        return run()

    case, optimum = hard
    with pytest.raises(setpart.Interrupted) as caught:
        split(case.problem(), Inline(interrupt))
    assert caught.value.result.status == "cancelled"
    assert_sound(case, caught.value.result, optimum)


@pytest.mark.parametrize(
    ("limit", "status"),
    [({"node_limit": 9}, "node_limit"), ({"gap": 0.2}, "gap_limit")],
)
def test_limits(hard, limit, status):
    case, optimum = hard
    executor = Inline()
    result = split(case.problem(), executor, **limit)
    assert (result.status, bool(executor.tasks)) == (status, True)
    assert result.stats.nodes <= limit.get("node_limit", result.stats.nodes)
    assert_sound(case, result, optimum)


def test_the_time_limit_holds_while_no_worker_answers(hard):
    result = split(hard[0].problem(), Inline(lambda number, run: NEVER), time_limit=0.2)
    assert result.status == "time_limit"


def test_progress_hears_of_the_workers_solutions_on_the_calling_thread(hard):
    case, optimum = hard
    heard = []
    split(
        case.problem(),
        Inline(),
        off=[*SHORTCUTS, "neighbourhoods"],
        progress=lambda now: heard.append((threading.get_ident(), now.objective)),
    )
    assert heard[-1] == (threading.get_ident(), optimum)


@pytest.mark.parametrize("workers", [0, -1, 1.5, None, 10**9])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(setpart.InputError, match="workers"):
        distributed.solve(setpart.Problem([[0]]), Inline(), workers=workers)


def test_a_process_pool_until_a_process_dies(hard, long):
    case, optimum = hard
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert_proved(case, split(case.problem(), pool), optimum)
        assert isinstance(pool.submit(os._exit, 1).exception(), BrokenExecutor)
        with pytest.raises(BrokenExecutor, match="BrokenProcessPool") as caught:
            distributed.solve(long.problem(), pool, workers=2)
    assert caught.value.result.bound < caught.value.result.objective


@pytest.fixture(scope="module")
def client():
    dask = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with dask.LocalCluster(n_workers=2, **settings) as cluster, dask.Client(cluster) as client:
        yield client


def test_a_dask_client_is_not_an_executor(client):
    with pytest.raises(setpart.InputError, match=r"client\.get_executor\(\)"):
        distributed.solve(setpart.Problem([[0]]), client, workers=2)


def test_dask_does_not_take_a_second_attempt_for_the_first(client):
    first, second = (client.submit(id, dispatch.Parcel(b"task")) for _ in range(2))
    assert first.key != second.key


def test_dask_visits_the_nodes_of_a_long_solve(client, long):
    from distributed import get_task_stream

    with get_task_stream(client) as stream:
        result = distributed.solve(long.problem(), client.get_executor(), workers=2, node_limit=300)
    assert result.status == "node_limit"
    assert result.bound < result.objective
    assert is_solution(long, result.selected.tolist())
    assert any(record["status"] == "OK" for record in stream.data)


def die_once(marker, function, *arguments):
    """Ends the worker that first runs this, as a crash would."""
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return function(*arguments)


def test_dask_with_a_worker_killed_part_way(client, hard, tmp_path):
    case, optimum = hard
    marker, real, calls = tmp_path / "died", client.get_executor(), []

    class Deadly(Executor):
        def submit(self, *call):
            calls.append(call)
            if len(calls) != 5:
                return real.submit(*call)
            future = real.submit(die_once, marker, *call)
            # Or else the other worker may finish the proof while this one is still importing.
            deadline = time.monotonic() + 120
            while not marker.exists() and time.monotonic() < deadline:
                time.sleep(0.01)
            return future

    assert_proved(case, split(case.problem(), Deadly(), off=[*SHORTCUTS, "restarts"]), optimum)
    assert marker.exists()
