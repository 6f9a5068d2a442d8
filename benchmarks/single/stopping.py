"""How long each kind of stop takes to work, in each phase of a solve.

A phase cannot be seen from outside. So each problem is of a shape that dwells in other phases, and
is stopped after delays that run from its first pass over the sets to deep in its search.
"""

import argparse
import asyncio
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import setpart
from benchmarks.common.display import duration, table, verdict
from benchmarks.common.folder import read_index
from benchmarks.common.generated import pairings, scattered
from benchmarks.common.instance import Instance
from benchmarks.common.ours import arguments

TARGET_SECONDS = 0.05
DELAYS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0)

# Ends a solve that misses its stop altogether.
_BACKSTOP_SECONDS = 10.0
_REAL_FAMILIES = ("routes-hard", "tracking", "open")


def _by_time_limit(problem: setpart.Problem, delay: float, threads: int) -> None:
    setpart.solve(problem, time_limit=delay, threads=threads)


def _by_cancel(problem: setpart.Problem, delay: float, threads: int) -> None:
    event = threading.Event()
    timer = threading.Timer(delay, event.set)
    timer.start()
    setpart.solve(problem, time_limit=_BACKSTOP_SECONDS, cancel=event, threads=threads)
    timer.cancel()


def _by_ctrl_c(problem: setpart.Problem, delay: float, threads: int) -> None:
    # A shell starts a background job with Ctrl-C ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(delay, signal.raise_signal, [signal.SIGINT])
    try:
        timer.start()
        setpart.solve(problem, time_limit=_BACKSTOP_SECONDS, threads=threads)
        timer.cancel()
        timer.join()  # here, so that a signal already on its way is caught too
    except KeyboardInterrupt:
        pass
    finally:
        signal.signal(signal.SIGINT, before)


def _by_task(problem: setpart.Problem, delay: float, threads: int) -> None:
    async def cancel_later() -> None:
        solving = setpart.solve_async(problem, time_limit=_BACKSTOP_SECONDS, threads=threads)
        task = asyncio.create_task(solving)
        await asyncio.wait([task], timeout=delay)
        if task.cancel():
            await asyncio.wait([task])
        else:
            task.result()

    # It returns only once the solving thread has, so this times the search and not just the task.
    asyncio.run(cancel_later())


STOPS: dict[str, Callable[[setpart.Problem, float, int], None]] = {
    "time_limit": _by_time_limit,
    "cancel": _by_cancel,
    "Ctrl-C": _by_ctrl_c,
    "solve_async": _by_task,
}


def latency(stop: str, problem: setpart.Problem, delay: float, threads: int) -> float | None:
    """Seconds from when the stop was due until the call returned; None if it was done by then."""
    due = time.perf_counter() + delay
    STOPS[stop](problem, delay, threads)
    late = time.perf_counter() - due
    return late if late >= 0 else None


def _cases(folder: Path | None) -> Iterator[tuple[str, Instance, int]]:
    """A name, a problem and a number of threads."""
    yield "a million sets, easy", pairings(60, 1_000_000, seed=1), 1
    yield "a million sets, hard", scattered(200, 1_000_000, size=10, seed=1), 1
    yield "40,000 items: presolve, LP", scattered(40_000, 250_000, size=3, seed=1), 1
    yield "300 items: LP tree", scattered(300, 3000, size=5, seed=1), 1
    searching = scattered(96, 20_000, size=12, seed=1)
    yield "96 items: search", searching, 1
    yield "96 items: two threads", searching, 2
    for entry in read_index(folder) if folder else []:
        if entry.family in _REAL_FAMILIES:
            yield entry.name, entry.instance(), 1


def report(cases: Iterable[tuple[str, Instance, int]], delays: Sequence[float] = DELAYS) -> str:
    rows = []
    worst: dict[str, float] = {}
    for name, instance, threads in cases:
        problem = setpart.Problem.from_csc(**arguments(instance))
        for stop in STOPS:
            found = [latency(stop, problem, delay, threads) for delay in delays]
            worst[stop] = max(worst.get(stop, 0), *(late or 0 for late in found))
            rows.append((name, stop, *("done" if x is None else duration(x) for x in found)))
    header = ("Problem", "Stop", *(f"at {duration(delay)}" for delay in delays))
    verdicts = (
        f"Slowest stop by {stop}: {duration(late)} "
        f"(target: at most {duration(TARGET_SECONDS)}, {verdict(late <= TARGET_SECONDS)})"
        for stop, late in worst.items()
    )
    return "\n".join([table(header, rows), "", *verdicts])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.single.stopping", description=__doc__
    )
    parser.add_argument("folder", type=Path, nargs="?", help="also stop its hardest problems")
    print(report(_cases(parser.parse_args().folder)))
