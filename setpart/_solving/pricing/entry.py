"""solve_by_pricing: its options, and what becomes of an exception."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from ..._base import arrays
from ..._base.errors import InputError, show
from ..._problem.problem import Problem
from ..._results.result import Interrupted, Status
from ..solve import not_a_problem, require_callable, solve
from .pool import Pool
from .prices import Pricer
from .record import PricedResult, Record
from .search import Search

if TYPE_CHECKING:
    from ..._base.protocols import Cancel
    from ..._results.records import Progress


def solve_by_pricing(
    problem: Problem,
    pricer: Pricer,
    *,
    exhaustive: bool = True,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    threads: int = 1,
    progress: Callable[[Progress], object] | None = None,
    cancel: Cancel | None = None,
) -> PricedResult:
    """Solve over more sets than can be listed, by asking `pricer` for those that could matter.

    Args:
        problem: The items, the rules and any first sets. A new set may be used as often as the
            problem's single `max_uses` allows.
        pricer: Called with prices, it yields ``(items, cost)`` or ``(items, cost, weights)`` for
            sets whose ``prices.reduced_cost(items, cost, weights)`` is below ``prices.threshold``.
            It may be left before its end, and repeats are ignored.
        exhaustive: The promise that, run to its end, it yields every such set. Without it nothing
            is proved: `bound` is None, and the status is ``"feasible"`` or ``"unknown"``.
        time_limit: The most seconds to take. A pricer is stopped only when it yields.
        memory_limit: The most bytes to use, beyond those of the problem and the pricer.
        gap: Stop once ``|objective - bound| <= gap * |objective|``.
        threads: The most threads for each solve over the sets so far.
        progress: Called at each better solution or bound, and about once a second.
        cancel: A `threading.Event`, or the like, that stops the solve when it is set.

    Returns:
        A Result whose `problem` has the sets that were added. `selected` refers to that.

    Raises:
        InputError: An option is out of range, or the pricer yields a set that is not valid.
        Interrupted: Ctrl-C was pressed. Its `result` holds the best so far, and so does that of any
            exception from the pricer.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    if not callable(pricer):
        raise InputError(f"pricer must be a function, not {show(pricer)}")
    exhaustive = arrays.flag(exhaustive, "exhaustive")
    if progress is not None:
        require_callable(progress)
    # The other options are those of `solve`, and are refused in its words.
    solve(
        Problem([]), time_limit=time_limit, memory_limit=memory_limit, gap=gap, threads=threads,
        cancel=cancel,
    )  # fmt: skip
    seconds = math.inf if time_limit is None else float(time_limit)
    most_bytes = arrays.limit(memory_limit, "memory_limit")
    memory = math.inf if most_bytes == arrays.UNLIMITED else most_bytes
    record = Record(-1 if problem.maximize else 1, progress)
    pool = Pool(problem)
    search = Search(pool, pricer, record, exhaustive, seconds, memory, float(gap), threads, cancel)
    try:
        return record.result(search.run(), pool.problem)
    except KeyboardInterrupt:
        raise Interrupted(record.result(Status.CANCELLED, pool.problem)) from None
    except Exception as error:
        record.mute()
        search.salvage()
        with contextlib.suppress(AttributeError):  # an exception may refuse new attributes
            error.result = record.result(Status.CANCELLED, pool.problem)  # type: ignore[attr-defined]
            error.add_note("The best that solve_by_pricing had found is this exception's `result`.")
        raise
