"""How time and memory grow with the sets of a crew problem whose bases share the hours. Linux only.

The time is that of `solve`, as for a folder of models. The memory includes building the problem.
"""

import multiprocessing
import tempfile
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from numpy.typing import NDArray

import setpart
from benchmarks.common.display import at_most, duration, table, times
from benchmarks.common.generated import pairings
from benchmarks.common.instance import Instance
from benchmarks.common.memory import peak_bytes, resident_bytes
from benchmarks.common.timing import best_seconds
from benchmarks.single.scaling import MEMORY_TARGET, TIME_TARGET

_SEEDS = (1, 2, 3)
_CAP = 60.0
_BASES = 3
_LEEWAY = 0.1  # how far a base may be from an equal share of the hours

Arrays = Mapping[str, NDArray[Any]]


def with_bases(instance: Instance, seed: int) -> Arrays:
    """Each pairing belongs to a base at random. `hours` has a row for each base."""
    random = np.random.RandomState(seed)
    flights = random.randint(45, 300, instance.num_items)
    flown = np.bincount(instance.owners(), flights[instance.indices], instance.num_sets)
    base = random.randint(0, _BASES, instance.num_sets)
    return {
        "indptr": instance.indptr,
        "indices": instance.indices,
        "costs": instance.costs,
        "hours": flown * (base == np.arange(_BASES)[:, None]),
        "ends": (flights.sum() / _BASES * np.array([1 - _LEEWAY, 1 + _LEEWAY])).round(),
    }


def build(arrays: Arrays, num_items: int) -> setpart.Problem:
    lower, upper = arrays["ends"].tolist()
    limits = {
        base: setpart.Limit(hours, lower=lower, upper=upper)
        for base, hours in enumerate(arrays["hours"])
    }
    columns = arrays["indptr"], arrays["indices"], arrays["costs"]
    return setpart.Problem.from_csc(*columns, num_items=num_items, limits=limits)


def seconds_to_prove(instance: Instance, arrays: Arrays) -> float:
    problem, results = build(arrays, instance.num_items), []
    seconds = best_seconds(lambda: results.append(setpart.solve(problem, time_limit=_CAP)))
    lower, upper = arrays["ends"]
    for result in results:
        if result.status != "optimal" or result.selected is None:
            raise SystemExit(f"{instance.num_sets} sets: {result.status}")
        hours = arrays["hours"][:, result.selected].sum(axis=1)
        if hours.min() < lower or hours.max() > upper:
            raise SystemExit(f"{instance.num_sets} sets: the bases fly {hours}")
        if instance.objective(result.selected.tolist()) != result.objective:
            raise SystemExit(f"{instance.num_sets} sets: the objective is not that of the solution")
    return seconds


def extra_memory(arrays: Arrays, num_items: int) -> float:
    """The peak of building and solving, as a multiple of the input arrays."""
    # In a fresh process, where no freed memory lies about to hide what the solve takes.
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
    ):
        for name, array in arrays.items():
            np.save(Path(folder, name), array)
        extra = process.submit(_extra_bytes, Path(folder), num_items).result()
    return extra / sum(array.nbytes for array in arrays.values())


def _extra_bytes(folder: Path, num_items: int) -> int:
    arrays = {path.stem: np.load(path) for path in folder.iterdir()}
    before = resident_bytes()
    setpart.solve(build(arrays, num_items), time_limit=_CAP)
    return peak_bytes() - before


def main(num_items: int = 60, few: int = 100_000) -> None:
    rows, growth, memory = [], [], []
    for seed in _SEEDS:
        small, large = pairings(num_items, few, seed), pairings(num_items, 10 * few, seed)
        arrays = with_bases(large, seed)
        short = seconds_to_prove(small, with_bases(small, seed))
        long = seconds_to_prove(large, arrays)
        growth.append(long / short)
        memory.append(extra_memory(arrays, num_items))
        rows.append((seed, duration(short), duration(long), times(growth[-1]), times(memory[-1])))
    header = ("Seed", f"{few:,} sets", f"{10 * few:,} sets", "Growth", "Extra memory")
    print(table(header, rows), end="\n\n")
    print(at_most("Time for ten times the sets", geometric_mean(growth), TIME_TARGET))
    print(at_most("Extra memory over the input arrays", max(memory), MEMORY_TARGET))


if __name__ == "__main__":
    main()
