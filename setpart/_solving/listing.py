"""all_solutions and count_solutions. Either gives the whole answer or raises."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

from .._base.errors import Code, InputError, show
from .._problem.problem import Problem
from .._results.records import Solution
from .._results.result import STATUSES, Status
from ..core import _count, _Listed, _Stream, _Switches
from .solve import not_a_problem

if TYPE_CHECKING:
    from .._base.protocols import Cancel

# Up to this many sets with no names, their numbers are made once and shared by all solutions.
_MOST_NUMBERS = 100_000


class Listed(_Listed, Solution):
    """A Solution whose fields are made on demand. A copy or a pickle of it is a plain one."""

    __qualname__ = "Solution"

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        return Solution(*fields, **named)  # for dataclasses.replace

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution(self.selected, self.names, self.objective, self.uses).__reduce__()


def all_solutions(
    problem: Problem,
    *,
    cutoff: float | None = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
) -> Iterator[Solution]:
    """Iterate over every solution, in any order, in memory that does not grow with their number.

    Each has `selected`, `names`, `uses` and `objective`. The search goes on only as they are asked
    for, and ends when the iterator is dropped.

    Args:
        problem: What to list the solutions of.
        cutoff: Keep only those whose objective is no worse than this.
        time_limit: The most seconds from this call to the last solution.
        cancel: A `threading.Event`, or the like, that stops the listing when it is set.

    Raises:
        InputError: A set is divisible, or its uses have no finite range.
        TimeoutError: From the iterator, if time runs out before the end.
        concurrent.futures.CancelledError: Likewise, if `cancel` is set.
    """
    started = time.monotonic()
    batches = in_batches(None, problem, cutoff, time_limit, cancel)
    return _one_by_one(batches, None if time_limit is None else started + float(time_limit), cancel)


def count_solutions(
    problem: Problem,
    *,
    cutoff: float | None = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
) -> int:
    """Count the solutions exactly, however many they are, and mostly without visiting them.

    Args:
        problem: What to count the solutions of.
        cutoff: Count only those whose objective is no worse than this.
        time_limit: The most seconds to take.
        cancel: A `threading.Event`, or the like, that stops the count when it is set.

    Raises:
        InputError: A set is divisible, or its uses have no finite range.
        TimeoutError: Time ran out.
        concurrent.futures.CancelledError: `cancel` was set.
    """
    return count_under(None, problem, cutoff, time_limit, cancel)


def count_under(
    switches: _Switches | None,
    problem: Problem,
    cutoff: float | None = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
) -> int:
    """`count_solutions`, under the core's private switches."""
    with _refusing_by_name(problem):
        code, count = _count(problem._model, cutoff, time_limit, cancel, switches)
    _require_whole(STATUSES[code], "counted")
    return count


def in_batches(
    switches: _Switches | None,
    problem: Problem,
    cutoff: float | None = None,
    time_limit: float | None = None,
    cancel: Cancel | None = None,
) -> Generator[list[Solution], None, None]:
    """The solutions as the core hands them over. Bad input is refused at once."""
    with _refusing_by_name(problem):
        is_named = problem._names is not None or problem.num_sets <= _MOST_NUMBERS
        names = tuple(problem.names) if is_named else None
        return _drain(_Stream(problem._model, names, cutoff, time_limit, cancel, switches))


def _drain(stream: _Stream) -> Generator[list[Solution], None, None]:
    code = None
    with closing(stream):
        while code is None:
            batch, code = stream.next_batch(Listed)
            yield batch
    _require_whole(STATUSES[code], "listed")


def _one_by_one(
    batches: Generator[list[Solution], None, None], deadline: float | None, cancel: Cancel | None
) -> Iterator[Solution]:
    """A slow consumer may take long over one batch, so the limits are looked at here too."""
    with closing(batches):
        for batch in batches:
            if cancel is None and deadline is None:
                yield from batch
                continue
            for solution in batch:
                if cancel is not None and cancel.is_set():
                    _require_whole(Status.CANCELLED, "listed")
                if deadline is not None and time.monotonic() >= deadline:
                    _require_whole(Status.TIME_LIMIT, "listed")
                yield solution


def _require_whole(status: Status, done: str) -> None:
    if status is Status.TIME_LIMIT:
        raise TimeoutError(f"reached the time limit before every solution was {done}")
    if status is Status.CANCELLED:
        from concurrent.futures import CancelledError

        raise CancelledError(f"cancelled before every solution was {done}")


@contextmanager
def _refusing_by_name(problem: Problem) -> Iterator[None]:
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    try:
        yield
    except InputError as error:
        if error._fault is None or error._fault.code != Code.ENDLESS:
            raise
        name = show(problem.names[error._fault.set])
        if problem.divisible[error._fault.set]:
            raise InputError(
                f"set {name} is divisible, so solutions cannot be listed or counted"
            ) from None
        raise InputError(
            f"the uses of set {name} have no finite range, so solutions cannot be listed or "
            "counted; give it min_uses and max_uses of at most 1e15 in size"
        ) from None
