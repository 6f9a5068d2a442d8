"""setpart as a guest in someone else's process: threads, forks, signals, exit and memory."""

import gc
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import setpart
from setpart import _testing
from tests.helpers.generators import RULES, endless_problem, planted_case
from tests.helpers.processes import ROOT, run_python

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc or sets rlimits")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork or POSIX signals")


def trace(problem, **options):
    result = _testing.solve(problem, **options)
    return result.status, result.names, result.objective, result.bound, result.stats.nodes


def test_threads_share_one_problem_and_repeat_each_other():
    problem = planted_case(3, 18, 80).problem()
    with ThreadPoolExecutor(6) as pool:
        traces = list(pool.map(trace, [problem] * 18))
    assert traces == [trace(problem)] * 18


def test_other_threads_run_while_a_solve_does():
    running, cancel = threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(
            setpart.solve, endless_problem(), cancel=cancel, progress=lambda _: running.set()
        )
        running.wait()
        assert setpart.solve(planted_case(3, 18, 80).problem()).status == "optimal"
        cancel.set()
        assert solving.result().status == "cancelled"


@pytest.mark.parametrize("costs", [int, float])
@pytest.mark.parametrize("rule", RULES)
def test_every_kernel_gives_the_same_solution_and_node_count(rule, costs, monkeypatch):
    problems = []
    for seed, (num_items, num_sets) in enumerate([(12, 37), (30, 403), (70, 333), (135, 301)]):
        case = planted_case(seed, num_items, num_sets, rule)
        if costs is float:
            case.costs[:] = np.sqrt(case.costs).tolist()
        problems.append(case.problem())
    traces = {}
    for kernels in ("scalar", "avx2", "avx512"):
        monkeypatch.setenv("SETPART_KERNELS", kernels)
        if setpart.solve(problems[0]).stats.kernels == kernels:
            traces[kernels] = [trace(problem, node_limit=300) for problem in problems]
    if list(traces) == ["scalar"]:
        pytest.skip("only the portable kernels run on this machine")
    assert all(found == traces["scalar"] for found in traces.values())


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
@pytest.mark.parametrize("how", [pytest.param("fork", marks=posix_only), "spawn"])
def test_worker_processes(how):
    problem = planted_case(3, 18, 80).problem()
    expected = setpart.solve(problem, threads=2)
    with ProcessPoolExecutor(1, multiprocessing.get_context(how)) as pool:
        assert pool.submit(setpart.solve, problem, threads=2).result().bound == expected.bound


@posix_only
def test_a_fork_while_another_thread_is_solving():
    printed = run_python("""
        import os, threading, warnings, setpart
        from tests.helpers.generators import endless_problem
        warnings.simplefilter("ignore", DeprecationWarning)
        running, cancel = threading.Event(), threading.Event()
        options = dict(threads=2, cancel=cancel, progress=lambda _: running.set())
        threading.Thread(target=setpart.solve, args=[endless_problem()], kwargs=options).start()
        running.wait()
        if os.fork() == 0:
            print(setpart.solve(endless_problem(), threads=2, time_limit=0.02).status, flush=True)
            os._exit(0)
        print(os.wait()[1])
        cancel.set()
    """)
    assert printed.split() == ["time_limit", "0"]


def test_a_small_thread_stack():
    printed = run_python("""
        import threading, setpart
        from tests.helpers.generators import RULES, planted_case
        from setpart import _testing

        problems = [planted_case(0, 40, 300, rule).problem() for rule in RULES]
        # A search 3,000 sets deep, which would overflow the stack if it recursed.
        problems.append(setpart.Problem([[at] for at in range(3000)] + [[0, 1]]))

        def work():
            for problem in problems:
                setpart.solve(problem, node_limit=4000, method="network")
                setpart.solve(problem, node_limit=100)
                _testing.solve(problem, node_limit=20, force=_testing.TECHNIQUES)
                _testing.solve(problem, node_limit=20, force=_testing.TECHNIQUES, threads=2)
                setpart.relax(problem)
            setpart.explain(setpart.Problem([[at, (at + 1) % 51] for at in range(51)]))
            print("done")

        threading.stack_size(128 * 1024)
        threading.Thread(target=work).start()
    """)
    assert printed == "done\n"


def test_the_interpreter_exits_while_daemon_threads_solve():
    printed = run_python("""
        import threading, time, setpart
        from tests.helpers.generators import endless_problem

        class SlowToDie:
            # Keeps the interpreter in the middle of its shutdown while callbacks come due.
            def __del__(self, sleep=time.sleep):
                sleep(0.05)

        lingering = SlowToDie()
        for options in ({}, {"cancel": threading.Event()}, {"threads": 2}):
            running = threading.Event()
            options["progress"] = lambda _, running=running: running.set()
            threading.Thread(
                target=setpart.solve, args=[endless_problem()], kwargs=options, daemon=True
            ).start()
            running.wait()
        print("leaving")
    """)
    assert printed == "leaving\n"


SIGNAL_DURING_A_SEARCH = """
    import signal, setpart
    from tests.helpers.generators import endless_problem

    problem = endless_problem()
    signal.signal(signal.SIGALRM, {handler})
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        setpart.solve(problem, start=range(243))
    except setpart.Interrupted as stop:
        assert isinstance(stop, KeyboardInterrupt)
        print(stop.result.status, problem.check(stop.result.selected) == stop.result.objective)
    except ZeroDivisionError:
        print("the handler's own exception")
"""


@posix_only
@pytest.mark.parametrize(
    ("handler", "printed"),
    [
        ("lambda *_: signal.raise_signal(signal.SIGINT)", "cancelled True\n"),
        ("lambda *_: 1 / 0", "the handler's own exception\n"),
    ],
    ids=["Ctrl-C", "another signal"],
)
def test_signals_reach_a_search_that_has_no_callbacks(handler, printed):
    # A process that a shell starts in the background inherits SIGINT as ignored.
    restore = "\n    import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    assert run_python(restore + SIGNAL_DURING_A_SEARCH.format(handler=handler)) == printed


@posix_only
def test_ctrl_c_reaches_relax_and_explain():
    printed = run_python(
        """
        import signal, setpart
        from benchmarks.common.generated import scattered
        from tests.helpers.generators import endless_sets

        tall = scattered(20_000, 100_000, size=5, seed=1)
        slow_lp = setpart.Problem.from_csc(tall.indptr, tall.indices, tall.costs, num_items=20_000)
        hard_conflict = setpart.Problem(endless_sets(), upper=None, max_sets=197)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for call, problem in [(setpart.relax, slow_lp), (setpart.explain, hard_conflict)]:
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                call(problem)
            except KeyboardInterrupt:
                print(call.__name__)
    """,
        cwd=ROOT,
    )
    assert printed.split() == ["relax", "explain"]


def test_nothing_is_printed(capfd):
    for rule in RULES:
        setpart.solve(planted_case(0, rule=rule).problem(), node_limit=200)
    setpart.solve(setpart.Problem([[1, 2], [2, 3], [1, 3]]))
    with pytest.raises(setpart.InputError):
        setpart.Problem([[1, 1]])
    assert capfd.readouterr() == ("", "")


@linux_only
def test_no_signal_handler_is_installed():
    printed = run_python("""
        import pathlib, numpy

        def note_handlers(_=None):
            status = pathlib.Path("/proc/self/status").read_text().splitlines()
            masks = dict(line.split() for line in status if line.startswith(("SigCgt", "SigIgn")))
            # Signals from 32 up include those that the C library keeps for its own threads.
            print([int(mask, 16) % 2**31 for mask in masks.values()])

        note_handlers()
        import setpart
        setpart.solve(setpart.Problem([[1]]), progress=note_handlers)
        note_handlers()
    """).splitlines()
    assert len(printed) >= 3
    assert len(set(printed)) == 1


def test_the_floating_point_mode_is_left_alone():
    smallest, one, nudge = 5e-324, 1.0, 2.0**-54
    setpart.solve(planted_case(0).problem())
    assert (smallest * 2).hex() == "0x0.0000000000002p-1022"  # Not flushed to zero.
    assert one + nudge == one == one - nudge  # Rounded to nearest.


@linux_only
def test_a_billion_items_with_few_sets_take_no_memory():
    printed = run_python("""
        import pathlib, pickle, resource, setpart
        pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
        resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize() + 2**26,) * 2)

        arrays = [0, 2, 3], [0, 999_999_999, 999_999_999], [3, 2]
        exact = setpart.Problem.from_csc(*arrays, num_items=10**9)
        print(setpart.solve(exact).message, len(exact.items))
        packing = setpart.Problem.from_csc(*arrays, num_items=10**9, lower=0, maximize=True)
        packing = pickle.loads(pickle.dumps(packing.extended([[5]])))
        print(setpart.solve(packing).objective, packing.check([1]), packing)
    """)
    assert printed.splitlines() == [
        "There is no solution: item 1 is in no set. 1000000000",
        "4.0 2.0 <Problem: 3 sets, 1,000,000,000 items, each covered at most once, maximize>",
    ]


@linux_only
def test_memory_does_not_grow_over_many_solves():
    sets, costs = [["a", "b"], ["c"], ["a", "b", "c"], ["b", "c"], ["a"]], [4, 3, 8, 5, 1]
    conflict = setpart.Problem([["a", "b"], ["b", "c"], ["a", "c"]])

    def fail(_):
        raise ZeroDivisionError

    def resident_after(rounds):
        for _ in range(rounds):
            problem = setpart.Problem(sets, costs)
            assert setpart.solve(problem, num_solutions=2, start=[2]).objective == 6
            assert _testing.solve(problem, stop_at_point=1).status == "cancelled"
            assert setpart.relax(problem.extended([["a"]], [2])).status == "optimal"
            assert setpart.explain(conflict).minimal
            with pytest.raises(ZeroDivisionError):
                setpart.solve(problem, progress=fail)
            with pytest.raises(setpart.InputError):
                setpart.solve(problem, start=[0])
            with pytest.raises(setpart.InputError):
                setpart.Problem([*sets, ["a", "a"]])
        gc.collect()
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE"), sys.getallocatedblocks()

    bytes_before, objects_before = resident_after(300)
    bytes_after, objects_after = resident_after(3000)
    assert objects_after - objects_before < 300
    assert bytes_after - bytes_before < 300_000
