"""Checks every answer to one problem: against the problem, its known value and the others."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from benchmarks.common.folder import Entry
from benchmarks.common.instance import Instance
from benchmarks.common.linear import TOLERANCE, Linear
from benchmarks.common.timing import Answer
from benchmarks.peers import PEERS

# Listed values have six decimals.
_SLACK = 1e-6
# CBC, the loosest of the peers, ignores any improvement below this.
_PEER_SLACK = 1e-5
# What setpart promises for fractional costs.
_RELATIVE_SLACK = 1e-9


@dataclass(frozen=True)
class Outcome:
    """One solver's runs on one problem, checked."""

    status: str  # as in Answer, or "wrong"
    seconds: float  # the best run; the cap unless it is proved
    objective: float | None  # worked out from the selection
    fault: str = ""
    first_seconds: float | None = None
    read_seconds: float | None = None

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def slack(value: float, absolute: float = _SLACK) -> float:
    """How far an objective may be from `value` and still be the same."""
    return absolute + _RELATIVE_SLACK * abs(value)


def judge(
    entry: Entry, instance: Instance | Linear, answers: Mapping[str, Sequence[Answer]], cap: float
) -> dict[str, Outcome]:
    """Each solver's outcome. A wrong answer in any of its runs earns it no time."""
    found = [_value(instance, answer) for runs in answers.values() for answer in runs]
    known = [entry.best, *(value for value in found if value is not None)]
    best = max(known) if instance.maximize else min(known)
    size = abs(best) if math.isfinite(best) else 0.0
    # A continuous variable may use the leeway of its rows, and gain that much.
    inexact = TOLERANCE * size if isinstance(instance, Linear) and not instance.is_whole else 0.0
    outcomes = {}
    for solver, runs in answers.items():
        margin = slack(size, _PEER_SLACK if solver in PEERS else _SLACK) + inexact
        faults = [fault for run in runs for fault in _faults(entry, instance, run, best, margin)]
        fastest = min(runs, key=lambda run: (not run.finished, run.seconds))
        if faults:
            status = "failed" if runs[-1].status == "failed" else "wrong"
            outcomes[solver] = Outcome(status, cap, None, faults[0])
        else:
            seconds = min(fastest.seconds, cap) if fastest.finished else cap
            outcomes[solver] = Outcome(
                fastest.status,
                seconds,
                _value(instance, fastest),
                first_seconds=fastest.first_seconds,
                read_seconds=fastest.read_seconds,
            )
    return outcomes


def _worth(instance: Instance | Linear, answer: Answer) -> float | None:
    if isinstance(instance, Linear):
        return None if answer.values is None else instance.objective(answer.values)
    return None if answer.selected is None else instance.objective(answer.selected)


def _value(instance: Instance | Linear, answer: Answer) -> float | None:
    try:
        return _worth(instance, answer)
    except ValueError:
        return None


def _faults(
    entry: Entry, instance: Instance | Linear, answer: Answer, best: float, margin: float
) -> Iterator[str]:
    if answer.status == "failed":
        yield f"failed: {answer.error}"
    if answer.status == "infeasible" and math.isfinite(best):
        yield f"says infeasible, but {best} can be reached"
    if answer.bound is not None and instance.sense * (answer.bound - best) > margin:
        yield f"gives the bound {answer.bound}, but {best} can be reached"
    try:
        value = _worth(instance, answer)
    except ValueError as error:
        yield f"gives an invalid solution: {error}"
        return
    if value is None:
        if answer.status == "optimal":
            yield "says optimal, but gives no solution"
        return
    if answer.objective is not None and abs(answer.objective - value) > margin:
        yield f"says {answer.objective} of a solution that is worth {value}"
    if answer.status == "optimal" and instance.sense * (value - best) > margin:
        yield f"says {value} is optimal, but {best} can be reached"
    if entry.proved and instance.sense * (entry.best - value) > margin:
        yield f"reaches {value}, so the listed optimum {entry.best} is wrong"
