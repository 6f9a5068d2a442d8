from collections.abc import Iterable
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from ._base.protocols import Cancel, Dispatcher
from ._base.rules import Rules
from ._results.result import Outcome, Status

__all__ = ["network_bound", "solve"]

def solve(
    indptr: Iterable[Any],
    indices: Iterable[Any],
    costs: Iterable[Any] | None = None,
    *,
    num_items: int,
    lower: int | Iterable[Any] = 1,
    upper: int | Iterable[Any] | None = 1,
    min_sets: int = 0,
    max_sets: int | None = None,
    maximize: bool = False,
    offset: float = 0,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    start: Iterable[Any] | None = None,
    threads: int = 1,
    method: str = "auto",
    cancel: Cancel | None = None,
) -> tuple[Status, memoryview | None, float | None, float | None]: ...
def network_bound(
    indptr: Iterable[Any],
    indices: Iterable[Any],
    costs: Iterable[Any] | None = None,
    multipliers: Iterable[Any] | None = None,
    *,
    num_items: int,
    lower: int | Iterable[Any] = 1,
    upper: int | Iterable[Any] | None = 1,
    maximize: bool = False,
    offset: float = 0,
) -> tuple[float, memoryview]: ...

_VERSION: str

@final
class _Model:
    def __new__(
        cls,
        indptr: object,
        indices: object,
        costs: object,
        num_items: int,
        lower: object,
        upper: object,
        min_sets: object,
        max_sets: object,
        maximize: object,
        offset: object,
        extras: tuple[Any, ...] | None = None,
        base: _Model | None = None,
    ) -> _Model: ...
    @property
    def num_items(self) -> int: ...
    @property
    def num_sets(self) -> int: ...
    def arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]: ...
    def limit_arrays(self) -> tuple[NDArray[Any], ...]: ...
    def rules(self) -> Rules: ...
    def check(self, selected: object, uses: object = None) -> float: ...
    def network_bound(self, multipliers: object) -> tuple[float, NDArray[np.int64]]: ...
    def flow_network(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]: ...

@final
class _Switches:
    def __new__(
        cls, off: int, forced: int, stop_at_point: int, fail_allocation: int, witness: object
    ) -> _Switches: ...
    def use(self, cluster: _Cluster) -> None: ...

@final
class _Cluster:
    def __new__(cls, dispatcher: Dispatcher, workers: int) -> _Cluster: ...
    @property
    def raised(self) -> BaseException | None: ...

def _run_task(task: bytes) -> bytes: ...
def _techniques() -> tuple[str, ...]: ...
def _solve(
    model: _Model, *, switches: _Switches | None = None, **options: object
) -> tuple[Outcome, KeyboardInterrupt | None]: ...
def _relax(
    model: _Model,
    start: tuple[NDArray[np.int64], NDArray[np.float64] | None] | None,
    time_limit: float | None,
    cancel: Cancel | None = None,
) -> tuple[
    int,
    float | None,
    NDArray[np.float64],
    NDArray[np.float64],
    NDArray[np.float64],
    NDArray[np.float64],
    NDArray[np.int64],
]: ...
def _explain(
    model: _Model, time_limit: float | None
) -> tuple[int, list[int], list[int], bool, bool]: ...

class _Listed: ...

class _Stream:
    def __init__(
        self,
        model: _Model,
        names: tuple[Any, ...] | None,
        cutoff: object,
        time_limit: object,
        cancel: object,
        switches: _Switches | None,
    ) -> None: ...
    def close(self) -> None: ...
    def next_batch(self, kind: type[_Listed]) -> tuple[list[Any], int | None]: ...

def _count(
    model: _Model, cutoff: object, time_limit: object, cancel: object, switches: _Switches | None
) -> tuple[int, int]: ...
