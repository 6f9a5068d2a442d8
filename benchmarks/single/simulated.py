"""An estimate of a solve's time on more workers than there are.

The real solve splits its tree for that many workers. Each task is run here and timed, and its reply
is held back until a cluster would have given it. The caller's own work counts as measured.
"""

import heapq
import time
from dataclasses import dataclass

import setpart
from setpart import core, distributed


@dataclass(frozen=True)
class Overheads:
    """What a task costs beyond its own time, in seconds."""

    scheduling: float  # of the one scheduler, which takes tasks in turn
    latency: float  # of the rest of the round trip


class SimulatedCluster:
    """A setpart._solving.dispatch.Dispatcher with a clock of its own."""

    def __init__(self, workers: int, overheads: Overheads) -> None:
        self.overheads = overheads
        self.task_bytes: list[int] = []
        self._skipped = -time.thread_time()
        self._scheduler_free = 0.0
        self._workers_free = [0.0] * workers
        self._replies: list[tuple[float, bytes]] = []

    def now(self) -> float:
        return time.thread_time() + self._skipped

    def submit(self, task: bytes) -> None:
        sent = self.now()
        reply = core._run_task(task)
        seconds = self.now() - sent
        self._skipped -= seconds
        self._scheduler_free = max(self._scheduler_free, sent) + self.overheads.scheduling
        finished = max(self._workers_free[0], self._scheduler_free) + seconds
        heapq.heapreplace(self._workers_free, finished)
        heapq.heappush(self._replies, (finished + self.overheads.latency, reply))
        self.task_bytes.append(len(task))

    def receive(self, seconds: float) -> bytes | None:
        wait = max(self._replies[0][0] - self.now(), 0)
        self._skipped += min(wait, seconds)
        return heapq.heappop(self._replies)[1] if wait <= seconds else None

    def abandon(self) -> None:
        """The workers stay busy, as real ones do with the tasks that they have begun."""
        self._replies.clear()


def estimate(
    problem: setpart.Problem, workers: int, overheads: Overheads
) -> tuple[setpart.Result, float, list[int]]:
    """The result, the estimated seconds, and the size of each task."""
    cluster = SimulatedCluster(workers, overheads)
    result = distributed._solve_with(problem, cluster, workers)
    return result, cluster.now(), cluster.task_bytes
