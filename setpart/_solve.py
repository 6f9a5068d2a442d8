"""solve: runs the core's search, and puts the problem's labels on what comes back."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from . import _wording
from ._errors import InputError, show
from ._problem import Problem
from ._result import SHORT_ITEM, Interrupted, Outcome, Result, names_at
from .core import _solve, _Switches

if TYPE_CHECKING:
    from ._records import Progress


class Cancel(Protocol):
    """A threading.Event, or anything like it."""

    def is_set(self) -> bool: ...


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    start: Iterable[Any] | None = None,
    num_solutions: int = 1,
    threads: int = 1,
    method: str = "auto",
    progress: Callable[[Progress], object] | None = None,
    cancel: Cancel | None = None,
) -> Result:
    """Find the best selection of sets and prove it, or stop at a limit with the best so far.

    Args:
        problem: What to solve.
        time_limit: The most seconds to take.
        node_limit: The most nodes of the search tree to visit.
        memory_limit: The most bytes to use, beyond those of the problem.
        gap: Stop once ``|objective - bound| <= gap * |objective|``.
        start: A known solution, by position. The result is never worse.
        num_solutions: How many of the best distinct selections to find.
        threads: The most threads to use.
        method: ``"auto"``, or ``"network"`` for the published algorithm with nothing added.
        progress: Called on this thread at each better solution, and about once a second. An
            exception in it stops the solve and is raised from here.
        cancel: A `threading.Event`, or the like, that stops the solve when it is set.

    Raises:
        InputError: An option is out of range, or `start` is not a solution.
        Interrupted: Ctrl-C was pressed. The exception's `result` holds the best so far.
    """
    return solve_under(
        None, problem, time_limit, node_limit, memory_limit, gap, start, num_solutions, threads,
        method, progress, cancel,
    )  # fmt: skip


def solve_under(
    switches: _Switches | None,
    problem: Problem,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    start: Iterable[Any] | None = None,
    num_solutions: int = 1,
    threads: int = 1,
    method: str = "auto",
    progress: Callable[[Progress], object] | None = None,
    cancel: Cancel | None = None,
) -> Result:
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    report = None if progress is None else reporter(problem, progress)
    try:
        outcome, interrupt = _solve(
            problem._model, time_limit, node_limit, memory_limit, gap, start, num_solutions,
            threads, method, report, cancel, switches,
        )  # fmt: skip
    except InputError as error:
        if error._fault is None:
            raise
        raise _wording.bad_selection(error, problem, "start") from None
    return finish(problem, outcome, interrupt)


def not_a_problem(value: object) -> TypeError:
    return TypeError(f"expected a setpart.Problem, not {type(value).__name__}")


def finish(problem: Problem, outcome: Outcome, interrupt: BaseException | None) -> Result:
    short_item: Any = outcome[SHORT_ITEM]
    reason = None if short_item < 0 else _wording.shortage(problem, short_item)
    result = Result(outcome, problem._names, reason)
    if interrupt is not None:
        raise Interrupted(result) from None
    return result


def require_callable(progress: object) -> None:
    if not callable(progress):
        raise InputError(f"progress must be a function, not {show(progress)}")


def reporter(problem: Problem, progress: Callable[[Progress], object]) -> Callable[..., None]:
    """Adapts a progress callback to the plain values that the Cython layer calls with."""
    from ._records import Progress

    require_callable(progress)

    def report(
        seconds: float, nodes: int, objective: float | None, bound: float | None, best: bytes | None
    ) -> None:
        selected = None if best is None else np.frombuffer(best, np.int64)
        names = None if selected is None else names_at(problem._names, selected)
        progress(Progress(seconds, nodes, objective, bound, selected, names))

    return report
