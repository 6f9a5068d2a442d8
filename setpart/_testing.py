"""A solve under the core's private switches, so that tests reach every path on small problems.

This is not part of the interface, and may change in any release.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from . import core
from ._problem import Problem
from ._result import Progress, Result
from ._solve import Cancel, finish, reporter

TECHNIQUES = core._techniques()


def _bits(names: Iterable[str]) -> int:
    chosen = set(names)
    if unknown := chosen.difference(TECHNIQUES):
        raise ValueError(f"unknown techniques {sorted(unknown)}; the core has {TECHNIQUES}")
    return sum(1 << TECHNIQUES.index(name) for name in chosen)


def solve(
    problem: Problem,
    *,
    off: Iterable[str] = (),
    force: Iterable[str] = (),
    stop_at_point: int = 0,
    fail_allocation: int = 0,
    witness: Iterable[int] | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    start: Iterable[int] | None = None,
    num_solutions: int = 1,
    threads: int = 1,
    method: str = "auto",
    progress: Callable[[Progress], object] | None = None,
    cancel: Cancel | None = None,
) -> Result:
    """`setpart.solve`, with these keywords besides.

    Args:
        off: Names from TECHNIQUES to do without.
        force: Names from TECHNIQUES to use even where they would not pay.
        stop_at_point: Cancel at this stopping point, counting from 1.
        fail_allocation: Fail this allocation, counting from 1.
        witness: An optimal selection. A step that loses it raises RuntimeError.
    """
    switches = core._Switches(_bits(off), _bits(force), stop_at_point, fail_allocation, witness)
    report = None if progress is None else reporter(problem, progress)
    outcome, interrupt = core._solve(
        problem._model, time_limit, node_limit, memory_limit, gap, start, num_solutions, threads,
        method, report, cancel, switches,
    )  # fmt: skip
    return finish(problem, outcome, interrupt)
