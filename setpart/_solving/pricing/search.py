"""Column generation, and then proof by enumeration.

Once a pricer has run to its end at some multipliers, which prove the bound L, every solution with
a set that it did not yield costs at least L plus the threshold. So a solve over the pool is a solve
over all sets, as soon as the threshold spans the gap.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.errors import InputError, show
from ..._results.result import Interrupted, Status
from ..relax import Relaxation, relax
from ..solve import solve
from .pool import NOISE, Candidate, Floats, Pool
from .prices import Pricer
from .record import Record

if TYPE_CHECKING:
    from ..._base.protocols import Cancel

# The pricer's part of a time limit and of a memory limit. The rest is for solving over its sets.
_TIME_PART, _MEMORY_PART = 0.85, 0.5
# A round takes as many new sets as there are rows, but at least these.
_LEAST_PER_ROUND = 30
# Duals swing from round to round, so the pricer is first asked this near to its last prices. If
# that gives nothing that the LP wants, it is asked at the duals themselves.
_SMOOTHING = 0.7
# A solve that only seeks a good solution stops after this many nodes.
_QUICK_NODES = 500
# The first threshold: this part of the gap, and at most this part of a typical cost.
_FIRST_OF_GAP, _FIRST_OF_COST = 0.25, 0.02
# The number of sets can grow exponentially with the threshold. So it rises slowly after a step that
# has doubled the pool, and the last step may be this much longer than planned.
_SLOW_RISE, _FAST_RISE, _STRETCH = 1.3, 2.0, 1.2
# With no solution yet at this many typical costs, every set is asked for.
_ALL_FROM = 100
# A bound may miss an optimum by noise, but never by so much that a whole cost could hide there.
_MOST_SHORTFALL = 1e-6
# A pricer that promises nothing may never end, so its one wide step takes only this many sets.
_MOST_UNPROMISED = 20_000


class Stop(Exception):
    """A limit was reached."""

    def __init__(self, status: Status) -> None:
        self.status = status


@dataclass
class Search:
    """One solve by pricing. A limit that is missing is infinite."""

    pool: Pool
    pricer: Pricer
    record: Record
    exhaustive: bool
    time_limit: float
    memory_limit: float
    gap: float
    threads: int
    cancel: Cancel | None
    _num_solved: int = -1  # the size of the pool at its last solve
    # What any solution with a set from outside the pool is known to cost.
    _ceiling: float = -math.inf

    def run(self) -> Status:
        try:
            self._solve(_QUICK_NODES)
            return self._prove(self._converge())
        except Stop as stop:
            status = stop.status
        if status in (Status.TIME_LIMIT, Status.MEMORY_LIMIT):
            self.salvage(None)
        return status

    def salvage(self, node_limit: int | None = _QUICK_NODES) -> None:
        """Looks for a solution among the sets that have come since the last solve."""
        try:
            if len(self.pool) > self._num_solved:
                self._solve(node_limit)
        except Stop:
            pass

    def _seconds_left(self, part: float = 1) -> float:
        return max(part * self.time_limit - self.record.seconds(), 0)

    def _check_limits(self) -> None:
        self.record.tick()
        if self.cancel is not None and self.cancel.is_set():
            raise Stop(Status.CANCELLED)
        if self._seconds_left(_TIME_PART) == 0:
            raise Stop(Status.TIME_LIMIT)
        if self.pool.bytes > _MEMORY_PART * self.memory_limit:
            raise Stop(Status.MEMORY_LIMIT)

    def _solve(self, node_limit: int | None) -> Status:
        problem, memory = self.pool.problem, max(self.memory_limit - self.pool.bytes, 0)
        try:
            result = solve(
                problem,
                time_limit=self._seconds_left(),
                node_limit=node_limit,
                memory_limit=None if memory == math.inf else int(memory),
                gap=self.gap,
                start=self.record.best,
                threads=self.threads,
                progress=lambda now: self.record.watch(now, self._ceiling),
                cancel=self.cancel,
            )
        except Interrupted as interrupt:
            self.record.take(interrupt.result, self._ceiling)
            raise
        self._num_solved = problem.num_sets
        self.record.take(result, self._ceiling)
        if result.status in ("time_limit", "memory_limit", "cancelled", "unbounded"):
            raise Stop(result.status)
        return result.status

    def _ask(
        self, multipliers: Floats, threshold: float, cost_weight: int, most: float = math.inf
    ) -> tuple[list[Candidate], bool]:
        """Adds up to `most` new sets. Gives them, and whether the pool now has all there are."""
        self._check_limits()
        pool, values = self.pool, multipliers.tolist()
        answer = self.pricer(pool.prices(multipliers, threshold, cost_weight))
        if not isinstance(answer, Iterable):
            raise InputError(
                f"a pricer must yield its sets or return them, not give {show(answer)}"
            )
        added: list[Candidate] = []
        offers: Any = iter(answer)
        try:
            for given in offers:
                if (candidate := pool.checked(given)) not in pool:
                    reduced, noise = pool.reduced_cost(candidate, values, cost_weight)
                    if reduced < threshold + noise:
                        pool.add(candidate)
                        added += [candidate] if reduced < threshold - noise else []
                if len(added) >= most:
                    return added, False
                self._check_limits()
        finally:
            if hasattr(offers, "throw"):  # a generator, which may have its own clearing up to do
                offers.close()
        return added, self.exhaustive

    def _improves(self, asked: Floats, duals: Floats, cost_weight: int) -> bool:
        """One round of pricing. Says whether it gave a set that is of use at `duals`."""
        pool, values = self.pool, duals.tolist()
        added, is_whole = self._ask(asked, 0.0, cost_weight, max(pool.num_rows, _LEAST_PER_ROUND))
        if is_whole and cost_weight:
            self.record.raise_bound(pool.bound(asked))
            if self._is_within_gap():
                raise Stop(self._final_status())
        return any(sum(pool.reduced_cost(each, values, cost_weight)) < 0 for each in added)

    def _converge(self) -> Floats | None:
        """The duals of the relaxation over all sets, or None if it is unbounded."""
        pool, asked = self.pool, None
        relaxation: Relaxation | None = None
        while True:
            seconds = self._seconds_left(_TIME_PART)
            relaxation = relax(pool.problem, start=relaxation, time_limit=seconds)
            if relaxation.status is Status.INFEASIBLE:
                ray = _joined(relaxation.ray, relaxation.count_ray, relaxation.limit_ray)
                ray = pool.cleaned(ray / (np.abs(ray).max() or 1))
                if not self._improves(ray, ray, 0):
                    raise Stop(Status.INFEASIBLE if self.exhaustive else Status.UNKNOWN)
                continue
            if relaxation.status is Status.TIME_LIMIT:
                raise Stop(Status.TIME_LIMIT)
            if relaxation.status is not Status.OPTIMAL:
                return None
            duals = _joined(relaxation.duals, relaxation.count_dual, relaxation.limit_duals)
            duals = pool.cleaned(pool.sign * duals)
            if asked is not None:
                asked = pool.cleaned(_SMOOTHING * asked + (1 - _SMOOTHING) * duals)
                if self._improves(asked, duals, pool.sign):
                    continue
            if not self._improves(duals, duals, pool.sign):
                return duals
            asked = duals if asked is None else asked

    def _wanted_bound(self) -> float:
        """The bound that would end the search, at the least. It is infinite with no solution."""
        value = self.record.value
        return value - self.gap * abs(value) if math.isfinite(value) and value else value

    def _is_within_gap(self) -> bool:
        return self.record.value < math.inf and self._reaches(self._wanted_bound())

    def _reaches(self, value: float) -> bool:
        return self.record.bound >= value - min(NOISE * abs(value), _MOST_SHORTFALL)

    def _final_status(self) -> Status:
        return Status.OPTIMAL if self._reaches(self.record.value) else Status.GAP_LIMIT

    def _prove(self, duals: Floats | None) -> Status:
        pool, record = self.pool, self.record
        floor = -math.inf if duals is None else pool.bound(duals)
        if duals is not None and pool.is_divisible and self.exhaustive:
            self._ceiling = floor
            status = self._solve(None)  # of an LP, to which no other set can add
            return status if status is not Status.INFEASIBLE else Status.UNKNOWN
        duals = np.zeros(pool.num_rows) if duals is None else duals
        self._ceiling = floor if self.exhaustive else -math.inf
        self._solve(_QUICK_NODES)
        if not self.exhaustive:
            self._ask(duals, record.value - floor, pool.sign, _MOST_UNPROMISED)
            self._solve(None)
            return Status.UNKNOWN if record.best is None else Status.FEASIBLE
        typical = (float(np.abs(pool.problem.costs).mean()) if len(pool) else 0) or 1.0
        threshold = min(_FIRST_OF_GAP * (self._wanted_bound() - floor), _FIRST_OF_COST * typical)
        threshold = max(threshold, NOISE * typical)
        while not self._is_within_gap():
            # A little more, so that neither the pricer's rounding nor ours leaves a sliver.
            enough = (self._wanted_bound() - floor) * (1 + 1e-6) + NOISE * typical
            if _STRETCH * threshold >= min(enough, _ALL_FROM * typical) or floor == -math.inf:
                threshold = enough
            before = len(pool)
            self._ask(duals, threshold, pool.sign)
            self._ceiling = math.inf if threshold == math.inf else floor + threshold * (1 - NOISE)
            status = self._solve(None)
            if self._ceiling >= self._wanted_bound():
                is_short = status is Status.OPTIMAL and self._ceiling < record.value
                return self._final_status() if is_short else status
            threshold *= _SLOW_RISE if len(pool) > 2 * before else _FAST_RISE
        return self._final_status()


def _joined(of_items: Any, of_count: Any, of_limits: Any) -> Floats:
    joined: Floats = np.concatenate((of_items, [of_count], of_limits))
    return joined
