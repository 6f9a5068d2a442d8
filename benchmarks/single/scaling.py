"""How time and memory grow from a wide problem of 100,000 sets to one of 1,000,000. Linux only."""

import multiprocessing
import tempfile
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from numpy.typing import NDArray

import setpart
from benchmarks.common import ours
from benchmarks.common.display import at_most, duration, table, times
from benchmarks.common.generated import pairings
from benchmarks.common.instance import Instance
from benchmarks.common.memory import peak_bytes, resident_bytes

TIME_TARGET = 15
MEMORY_TARGET = 4

_ITEMS = 60
_SEEDS = (1, 2, 3)  # several, as one lucky search would say nothing of growth
_CAP = 60.0
_ARRAYS = ("indptr", "indices", "costs")

Arrays = Mapping[str, NDArray[Any]]
Solve = Callable[[Arrays, int], None]
# From a small problem, a large one and their seed, to the seconds of each and the extra memory.
Measure = Callable[[Instance, Instance, int], tuple[float, float, float]]


def seconds_to_prove(instance: Instance) -> float:
    answer = min(ours.run(instance, _CAP), key=lambda answer: answer.seconds)
    if answer.status != "optimal" or answer.selected is None:
        raise SystemExit(f"{instance.num_sets} sets: {answer.status} {answer.error}")
    if instance.objective(answer.selected) != answer.objective:
        raise SystemExit(f"{instance.num_sets} sets: the objective is not that of the solution")
    return answer.seconds


def extra_memory(solve: Solve, arrays: Arrays, num_items: int) -> float:
    """The peak of building and solving, as a multiple of the input arrays."""
    # In a fresh process, where no freed memory lies about to hide what the solve takes.
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
    ):
        for name, array in arrays.items():
            np.save(Path(folder, name), array)
        extra = process.submit(_extra_bytes, solve, Path(folder), num_items).result()
    return extra / int(sum(array.nbytes for array in arrays.values()))


def _extra_bytes(solve: Solve, folder: Path, num_items: int) -> int:
    arrays = {path.stem: np.load(path) for path in folder.iterdir()}
    before = resident_bytes()
    solve(arrays, num_items)
    return peak_bytes() - before


def report(measure: Measure, num_items: int, few: int) -> None:
    """Prints the growth from `few` sets to ten times as many."""
    rows, growth, memory = [], [], []
    for seed in _SEEDS:
        small, large = pairings(num_items, few, seed), pairings(num_items, 10 * few, seed)
        short, long, extra = measure(small, large, seed)
        growth.append(long / short)
        memory.append(extra)
        rows.append((seed, duration(short), duration(long), times(growth[-1]), times(extra)))
    header = ("Seed", f"{few:,} sets", f"{10 * few:,} sets", "Growth", "Extra memory")
    print(table(header, rows), end="\n\n")
    print(at_most("Time for ten times the sets", geometric_mean(growth), TIME_TARGET))
    print(at_most("Extra memory over the input arrays", max(memory), MEMORY_TARGET))


def _solve(arrays: Arrays, num_items: int) -> None:
    columns = arrays["indptr"], arrays["indices"], arrays["costs"]
    setpart.solve(setpart.Problem.from_csc(*columns, num_items=num_items))


def _measure(small: Instance, large: Instance, seed: int) -> tuple[float, float, float]:
    short, long = seconds_to_prove(small), seconds_to_prove(large)
    arrays = {name: getattr(large, name) for name in _ARRAYS}
    return short, long, extra_memory(_solve, arrays, large.num_items)


def main(num_items: int = _ITEMS, few: int = 100_000) -> None:
    report(_measure, num_items, few)


if __name__ == "__main__":
    main()
