"""What two threads and two Dask workers gain on long solves, and an estimate for large clusters."""

import argparse
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

import setpart
from benchmarks.common import targets
from benchmarks.common.display import at_least, at_most, duration, table, times
from benchmarks.common.folder import Entry, read_index
from benchmarks.common.ours import arguments
from benchmarks.common.timing import best_seconds
from benchmarks.single.simulated import Overheads, estimate
from setpart._dispatch import Parcel

DASK_GAIN = 1.4
ESTIMATED_WORKERS = (2, 16, 128, 1024)

# A parallel search takes another path on each run, so its time is a median.
RUNS = 3


@dataclass(frozen=True)
class Timed:
    entry: Entry
    problem: setpart.Problem
    seconds: float  # on one thread


def _check(entry: Entry, result: setpart.Result) -> None:
    wrong = result.objective is None or abs(result.objective - entry.best) > 1e-6 * abs(entry.best)
    if result.status != "optimal" or wrong:
        raise SystemExit(f"{entry.name}: {result.message} The optimum is {entry.best}.")


def _median_seconds(entry: Entry, solve: Callable[[], setpart.Result], runs: int) -> float:
    seconds = []
    for _ in range(runs):
        began = time.perf_counter()
        _check(entry, solve())
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds)


def time_alone(entry: Entry, runs: int) -> Timed:
    problem = setpart.Problem.from_csc(**arguments(entry.instance()))
    return Timed(entry, problem, _median_seconds(entry, lambda: setpart.solve(problem), runs))


def _gains(alone: Timed, executor: Executor, runs: int) -> list[float]:
    def twice_at_once() -> setpart.Result:
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(setpart.solve, [alone.problem] * 2))[-1]

    ways: list[tuple[int, Callable[[], setpart.Result]]] = [
        (1, lambda: setpart.solve(alone.problem, threads=2)),
        (1, lambda: setpart.distributed.solve(alone.problem, executor, workers=2)),
        (2, twice_at_once),
    ]
    return [count * alone.seconds / _median_seconds(alone.entry, way, runs) for count, way in ways]


def measured(long: Sequence[Timed], executor: Executor, runs: int) -> Iterator[str]:
    gains = [_gains(alone, executor, runs) for alone in long]
    header = ("Problem", "1 thread", "2 threads", "2 Dask workers", "2 independent solves")
    rows = [
        (alone.entry.name, duration(alone.seconds), *map(times, row))
        for alone, row in zip(long, gains, strict=True)
    ]
    threads, dask, independent = map(statistics.geometric_mean, zip(*gains, strict=True))
    yield table(header, rows)
    yield at_least("Gain of two threads", threads, targets.THREADS_GAIN)
    yield at_least("Gain of two Dask workers", dask, DASK_GAIN)
    yield f"Gain of two independent solves, which is what this machine gives: {times(independent)}"


def cost_on_wide(entries: Sequence[Entry]) -> str:
    def cost(entry: Entry) -> float:
        problem = setpart.Problem.from_csc(**arguments(entry.instance()))
        _check(entry, setpart.solve(problem, threads=2))
        two = best_seconds(lambda: setpart.solve(problem, threads=2))
        return two / best_seconds(lambda: setpart.solve(problem))

    mean = statistics.geometric_mean(map(cost, entries))
    return at_most("Cost of threads=2 on crew-wide", mean, targets.THREADS_COST)


def measure_overheads(executor: Executor, count: int = 100) -> Overheads:
    """From tasks that do nothing, with a message of a usual size: one by one, then all at once."""
    messages = [Parcel(bytes(100_000)) for _ in range(2 * count)]
    began = time.perf_counter()
    for message in messages[:count]:
        executor.submit(id, message).result()
    halfway = time.perf_counter()
    wait([executor.submit(id, message) for message in messages[count:]])
    scheduling = (time.perf_counter() - halfway) / count
    return Overheads(scheduling, max((halfway - began) / count - scheduling, 0))


def estimated(long: Sequence[Timed], overheads: Overheads, workers: Sequence[int]) -> Iterator[str]:
    rows = []
    for alone in long:
        gains, sizes = [], []
        for count in workers:
            result, seconds, task_bytes = estimate(alone.problem, count, overheads)
            _check(alone.entry, result)
            gains.append(times(alone.seconds / seconds))
            sizes += task_bytes
        size = f"{statistics.median(sizes) / 1000:,.0f} kB" if sizes else "none sent"
        rows.append((alone.entry.name, size, *gains))
    yield (
        "An estimate, not a measurement: task times replayed on simulated workers, with "
        f"{duration(overheads.scheduling)} of the scheduler's time and "
        f"{duration(overheads.latency)} of latency for each task."
    )
    yield table(("Problem", "Median task", *(f"{count:,} workers" for count in workers)), rows)


def report(
    entries: Sequence[Entry],
    executor: Executor,
    runs: int = RUNS,
    long_seconds: float = targets.LONG_SECONDS,
    workers: Sequence[int] = ESTIMATED_WORKERS,
) -> Iterator[str]:
    # Also makes each worker import setpart, which no solve should be charged for.
    wait([executor.submit(setpart.solve, setpart.Problem([[item]])) for item in range(8)])
    timed = [time_alone(each, runs) for each in entries if each.family in targets.THREADS_FAMILIES]
    long = [alone for alone in timed if alone.seconds > long_seconds]
    if long:
        yield from measured(long, executor, runs)
    else:
        yield f"No problem takes over {duration(long_seconds)} on one thread."
    if wide := [entry for entry in entries if entry.family == "crew-wide"]:
        yield cost_on_wide(wide)
    if long:
        yield from estimated(long, measure_overheads(executor), workers)


def main() -> None:
    from distributed import Client, LocalCluster

    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.single.parallel", description=__doc__
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=RUNS, help="of each solve, for a median")
    parser.add_argument(
        "--long", type=float, default=targets.LONG_SECONDS, help="the seconds of a long solve"
    )
    options = parser.parse_args()
    entries = read_index(options.folder)
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        for part in report(entries, client.get_executor(), options.runs, options.long):
            print(part, end="\n\n", flush=True)


if __name__ == "__main__":
    main()
