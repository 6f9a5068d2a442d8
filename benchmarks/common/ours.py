"""Times setpart on an instance: `Problem.from_csc` and `solve` together."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

import setpart
from benchmarks.common.instance import Instance
from benchmarks.common.timing import Answer, best_seconds, repeated

KERNELS = ("scalar", "avx2", "avx512")


def arguments(instance: Instance) -> dict[str, Any]:
    """The instance as a user would hand it to `Problem.from_csc`."""
    return {
        "indptr": instance.indptr,
        "indices": instance.indices,
        "costs": instance.costs,
        "num_items": instance.num_items,
        "lower": _limits(instance.lower),
        "upper": _limits(instance.upper),
        "min_sets": instance.min_sets,
        "max_sets": instance.max_sets,
        "maximize": instance.maximize,
    }


def _limits(values: NDArray[np.float64]) -> int | list[int | None] | None:
    limits = [None if value == np.inf else int(value) for value in values.tolist()]
    return limits[0] if len(set(limits)) == 1 else limits


def run(instance: Instance, cap: float, threads: int = 1) -> list[Answer]:
    """Our answer from each run, with `cap` seconds for each."""
    given = arguments(instance)

    def once() -> Answer:
        began = time.perf_counter()
        try:
            problem = setpart.Problem.from_csc(**given)
            result = setpart.solve(problem, time_limit=cap, start=instance.start, threads=threads)
        except (RuntimeError, MemoryError) as error:
            return Answer("failed", cap, error=repr(error))
        seconds = time.perf_counter() - began
        status = str(result.status) if result.status in ("optimal", "infeasible") else "stopped"
        selected = None if result.selected is None else result.selected.tolist()
        return Answer(status, seconds, selected, result.objective, result.bound)

    return repeated(once)


def plain_pass_seconds(instance: Instance) -> float:
    """The time to look at each input number once, which no solver can beat."""
    arrays = (instance.indptr, instance.indices, instance.costs)
    # NumPy finds a maximum with vector instructions, so this runs at the speed of memory.
    return best_seconds(lambda: [array.max() for array in arrays])


@contextmanager
def forced_kernels(name: str) -> Iterator[None]:
    before = os.environ.get("SETPART_KERNELS")
    os.environ["SETPART_KERNELS"] = name
    try:
        yield
    finally:
        if before is None:
            del os.environ["SETPART_KERNELS"]
        else:
            os.environ["SETPART_KERNELS"] = before


def kernels_in_use() -> str:
    return setpart.solve(setpart.Problem([[0]])).stats.kernels


def supported_kernels() -> list[str]:
    """Those that this processor runs when asked to."""
    supported = []
    for name in KERNELS:
        with forced_kernels(name):
            if kernels_in_use() == name:
                supported.append(name)
    return supported
