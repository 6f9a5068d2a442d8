"""solve: runs the core's search, and puts the problem's labels on what comes back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from .._base.errors import InputError, show
from .._base.keywords import completed, shows
from .._problem import wording
from .._problem.problem import Problem
from .._results.result import SHORT_ITEM, Interrupted, Outcome, Result, names_at
from ..core import _solve, _Switches
from .options import DEFAULTS, Options

if TYPE_CHECKING:
    from .._results.records import Progress


@shows(Options, DEFAULTS)
def solve(problem: Problem, **options: Unpack[Options]) -> Result:
    """Find the best selection of sets and prove it, or stop at a limit with the best so far.

    Args:
        problem: What to solve.
        time_limit: The most seconds to take.
        node_limit: The most nodes of the search tree to visit.
        memory_limit: The most bytes to use, beyond those of the problem.
        gap: Stop once ``|objective - bound| <= gap * |objective|``.
        start: A known solution: positions, a mapping from position to uses, or an earlier
            Result. The result is never worse.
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
    return solve_under(None, problem, options)


def solve_under(switches: _Switches | None, problem: Problem, given: Mapping[str, Any]) -> Result:
    """`solve`, under the core's private switches."""
    options = completed(given, DEFAULTS, "solve")
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    if options["progress"] is not None:
        options["progress"] = reporter(problem, options["progress"])
    options["switches"] = switches
    try:
        outcome, interrupt = _solve(problem._model, **options)
    except InputError as error:
        if error._fault is None:
            raise
        raise wording.bad_selection(error, problem, "start") from None
    return finish(problem, outcome, interrupt)


def not_a_problem(value: object) -> TypeError:
    return TypeError(f"expected a setpart.Problem, not {type(value).__name__}")


def finish(problem: Problem, outcome: Outcome, interrupt: BaseException | None) -> Result:
    short_item: Any = outcome[SHORT_ITEM]
    reason = None if short_item < 0 else wording.shortage(problem, short_item)
    limits = () if problem._extras is None else problem.limits
    result = Result(outcome, problem._names, reason, problem.items, tuple(limits))
    if interrupt is not None:
        raise Interrupted(result) from None
    return result


def require_callable(progress: object) -> None:
    if not callable(progress):
        raise InputError(f"progress must be a function, not {show(progress)}")


def reporter(problem: Problem, progress: Callable[[Progress], object]) -> Callable[..., None]:
    """Adapts a progress callback to the plain values that the Cython layer calls with."""
    from .._results.records import Progress

    require_callable(progress)

    def report(
        seconds: float,
        nodes: int,
        objective: float | None,
        bound: float | None,
        best: bytes | None,
        amounts: bytes | None,
    ) -> None:
        selected = None if best is None else np.frombuffer(best, np.int64)
        names = None if selected is None else names_at(problem._names, selected)
        uses = None if amounts is None else np.frombuffer(amounts)
        progress(Progress(seconds, nodes, objective, bound, selected, names, uses))

    return report
