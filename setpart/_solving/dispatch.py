"""Carries the core's tasks to an executor and its replies back. Both are opaque bytes here."""

from __future__ import annotations

from concurrent.futures import BrokenExecutor, Executor, Future
from queue import Empty, SimpleQueue

from .._dispatch import Parcel, run_task

# A task that fails this often would fail anywhere.
ATTEMPTS = 4


class ExecutorDispatcher:
    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._out: dict[Future[bytes], tuple[bytes, int]] = {}
        self._done: SimpleQueue[Future[bytes]] = SimpleQueue()

    def submit(self, task: bytes, attempt: int = 1) -> None:
        future = self._executor.submit(run_task, Parcel(task))
        self._out[future] = task, attempt
        future.add_done_callback(self._done.put)

    def receive(self, seconds: float) -> bytes | None:
        try:
            future = self._done.get(timeout=seconds)
        except Empty:
            return None
        if future not in self._out:  # abandoned
            return None
        task, attempt = self._out.pop(future)
        error = BrokenExecutor("a task was cancelled") if future.cancelled() else future.exception()
        if error is None:
            return future.result()
        if attempt == ATTEMPTS:
            raise error
        self.submit(task, attempt + 1)
        return None

    def abandon(self) -> None:
        while self._out:
            self._out.popitem()[0].cancel()
