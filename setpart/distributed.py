"""Solving on a cluster, or on any other `concurrent.futures.Executor`."""

from __future__ import annotations

from concurrent.futures import BrokenExecutor, Executor
from typing import Any, Unpack

from . import core
from ._base.errors import InputError
from ._base.keywords import completed, shows
from ._base.protocols import Dispatcher
from ._problem.problem import Problem
from ._results.result import Interrupted, Result
from ._solving.dispatch import ExecutorDispatcher
from ._solving.options import CLUSTER_DEFAULTS, ClusterOptions
from ._solving.solve import solve_under

__all__ = ["solve"]


@shows(ClusterOptions, CLUSTER_DEFAULTS)
def solve(
    problem: Problem, executor: Executor, *, workers: int, **options: Unpack[ClusterOptions]
) -> Result:
    """`setpart.solve`, with the search tree shared among the workers of an executor.

    An easy problem is solved on the spot. The executor is left running.

    Args:
        problem: What to solve.
        executor: Such as Dask's ``client.get_executor()``, or a `ProcessPoolExecutor`. Its workers
            need this version of setpart.
        workers: How many tasks the executor runs at once.
        memory_limit: The most bytes to use here, and in the search of each task.

    The other keywords are those of `setpart.solve`.

    Raises:
        InputError: An option is out of range, or `start` is not a solution.
        Interrupted: Ctrl-C was pressed. The exception's `result` holds the best so far.
        concurrent.futures.BrokenExecutor: The executor refused a task, or one task failed four
            times. The exception's `result` holds the best so far.
    """
    chosen = completed(options, CLUSTER_DEFAULTS, "solve")
    if not isinstance(executor, Executor):
        hint = "; pass client.get_executor()" if hasattr(executor, "get_executor") else ""
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}{hint}"
        )
    return _solve_with(problem, ExecutorDispatcher(executor), workers, **chosen)


def _solve_with(
    problem: Problem,
    dispatcher: Dispatcher,
    workers: int,
    switches: core._Switches | None = None,
    **options: Any,
) -> Result:
    cluster = core._Cluster(dispatcher, workers)
    switches = switches or core._Switches(0, 0, 0, 0, None)
    switches.use(cluster)
    # The core goes to the cluster at the point where it would start a second thread.
    result = solve_under(switches, problem, {"threads": 2, **options})
    if isinstance(cluster.raised, KeyboardInterrupt):
        raise Interrupted(result) from None
    if cluster.raised is not None and not isinstance(cluster.raised, Exception):
        raise cluster.raised
    if cluster.raised is not None and result.status == "cancelled":
        error = BrokenExecutor(
            f"the executor failed with {cluster.raised!r}; see `result` for the best so far"
        )
        error.result = result  # type: ignore[attr-defined]
        raise error from cluster.raised
    return result
