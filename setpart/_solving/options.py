"""The keywords of `solve`, `solve_async` and `distributed.solve`. `solve` says what each means."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

if TYPE_CHECKING:  # they would add milliseconds to the import
    from .._base.protocols import Cancel
    from .._results.records import Progress, Solution
    from .._results.result import Result

# Positions, a mapping from position to uses, or what an earlier solve gave.
Start: TypeAlias = "Iterable[Any] | Result | Solution"


class ClusterOptions(TypedDict, total=False):
    """Those that all three take."""

    time_limit: float | None
    node_limit: int | None
    memory_limit: int | None
    gap: float
    start: Start | None
    num_solutions: int
    progress: Callable[[Progress], object] | None
    cancel: Cancel | None


class Options(ClusterOptions, total=False):
    """With those that only a solve on one machine takes."""

    threads: int
    method: str


DEFAULTS: Options = {
    "time_limit": None,
    "node_limit": None,
    "memory_limit": None,
    "gap": 0.0,
    "start": None,
    "num_solutions": 1,
    "threads": 1,
    "method": "auto",
    "progress": None,
    "cancel": None,
}
CLUSTER_DEFAULTS = {
    name: value for name, value in DEFAULTS.items() if name in ClusterOptions.__annotations__
}
