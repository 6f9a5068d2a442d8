"""Times setpart: `Problem.from_csc` and `solve` on an instance, and `solve` on a linear model."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import setpart
from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.model_files import write_model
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


def run(instance: Instance | Linear, cap: float, threads: int = 1) -> list[Answer]:
    """Our answer from each run, with `cap` seconds for each."""
    if isinstance(instance, Linear):
        with tempfile.TemporaryDirectory() as folder:
            write_model(instance, path := Path(folder, "model.mps"))
            return repeated(partial(solve_file, instance, path, cap, threads))
    given = arguments(instance)

    def once() -> Answer:
        began = time.perf_counter()
        try:
            problem = setpart.Problem.from_csc(**given)
            result = setpart.solve(problem, time_limit=cap, start=instance.start, threads=threads)
        except (RuntimeError, MemoryError) as error:
            return Answer("failed", cap, error=repr(error))
        seconds = time.perf_counter() - began
        selected = None if result.selected is None else result.selected.tolist()
        return replace(_claims(result, seconds), selected=selected)

    return repeated(once)


def solve_file(
    model: Linear,
    path: Path,
    cap: float,
    threads: int = 1,
    clock: Callable[[], float] = time.perf_counter,
) -> Answer:
    """One run on what `write_model` wrote. It reads afresh, so no run gains from an earlier one."""
    began = clock()
    try:
        problem = setpart.read(path)
        read = clock()
        result = setpart.solve(problem, time_limit=cap, threads=threads)
    except (RuntimeError, MemoryError, setpart.InputError) as error:
        return Answer("failed", cap, error=repr(error))
    answer = replace(_claims(result, clock() - read), read_seconds=read - began)
    if result.names is None or result.uses is None:
        return answer
    values = np.where(model.lower == model.upper, model.lower, 0.0)  # these need have no set
    values[[int(name[1:]) for name in result.names]] = result.uses
    return replace(answer, values=values.tolist())


def _claims(result: setpart.Result, seconds: float) -> Answer:
    if result.status == "unbounded":
        return Answer("failed", seconds, error="it says unbounded")
    status = str(result.status) if result.status in ("optimal", "infeasible") else "stopped"
    found = (when for when, objective, _ in result.stats.history if objective is not None)
    first = next(found, None)
    return Answer(status, seconds, None, result.objective, result.bound, first_seconds=first)


def plain_pass_seconds(instance: Instance | Linear) -> float:
    """The time to look at each input number once, which no solver can beat."""
    columns = instance.matrix if isinstance(instance, Linear) else instance
    arrays = (columns.indptr, columns.indices, instance.costs)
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
