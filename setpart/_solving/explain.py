"""explain: why a problem has no solution, in the caller's own labels."""

from dataclasses import dataclass, field
from typing import Any

from .._base.display import abridged
from .._base.errors import show
from .._problem import wording
from .._problem.problem import Problem
from .._results.result import STATUSES, STOPS, Status
from ..core import _explain
from .solve import not_a_problem


@dataclass(frozen=True)
class Explanation:
    """The answer of `explain`. It prints as a sentence.

    Attributes:
        status: ``"infeasible"`` if there is a conflict, ``"optimal"`` if the problem has a
            solution, or ``"time_limit"`` if time ran out before either was known.
        items: Labels of items whose limits cannot all be met, even if every other item may be
            covered any number of times. Empty unless the status is ``"infeasible"``.
        minimal: Whether it is proved that no part of the conflict can be left out.
        uses_count: Whether `min_sets` or `max_sets` is part of the conflict.
        limits: Names of the limits that are part of it. Each set's range of uses always holds.
    """

    __module__ = "setpart"

    status: Status
    items: list[Any]
    minimal: bool
    uses_count: bool
    limits: list[Any]
    _sentence: str = field(repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"limits": []} | state)  # a pickle of 0.1 has none

    def __str__(self) -> str:
        return self._sentence


def explain(problem: Problem, *, time_limit: float | None = None) -> Explanation:
    """Find items and limits that cannot be met together, and of which none can be left out.

    If `time_limit` seconds pass first, they are still in conflict but may not be minimal.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    code, positions, limit_positions, uses_count, minimal = _explain(problem._model, time_limit)
    status = STATUSES[code]
    if status is Status.OPTIMAL:
        return Explanation(status, [], False, False, [], "The problem has a solution.")
    if status is not Status.INFEASIBLE:
        sentence = f"{STOPS[status]} before learning whether the problem has a solution."
        return Explanation(status, [], False, False, [], sentence)
    labels = problem.items
    items = [labels[position] for position in positions]
    caveat = "" if minimal else " (a smaller conflict may exist)"
    names = list(problem.limits)
    limits = [names[position] for position in limit_positions]
    sentence = f"There is no solution: {_conflict(problem, positions, limits, uses_count)}{caveat}."
    return Explanation(status, items, minimal, uses_count, limits, sentence)


def _conflict(problem: Problem, positions: list[int], limits: list[Any], uses_count: bool) -> str:
    allowed = wording.how_many_sets(problem.min_sets, problem.max_sets)
    named = f"limit {show(limits[0])}" if len(limits) == 1 else f"limits {abridged(limits)}"
    if positions:
        alone = len(positions) == 1 and not (limits or uses_count)
        if alone and wording.is_short(problem, positions[0]):
            return wording.shortage(problem, positions[0])
        conflict = _uncovered(problem, positions)
        conflict += f" within {named}" if limits else ""
        conflict += ", given how often its sets may be used" if alone else ""
    elif limits:
        conflict = f"{named} cannot {'be' if len(limits) == 1 else 'all be'} met"
    elif not uses_count:
        return wording.no_whole_use(problem)
    elif problem._extras is None:
        return f"{allowed} must be chosen, but the problem has {problem.num_sets:,}"
    else:
        return f"{allowed} must be chosen, which min_uses and max_uses do not allow"
    return f"{conflict} with {allowed}" if uses_count else conflict


def _uncovered(problem: Problem, positions: list[int]) -> str:
    labels = problem.items
    ends = {problem._limits_of(position) for position in positions}
    often = wording.how_often(*ends.pop()) if len(ends) == 1 else "within their limits"
    if len(positions) == 1:
        return f"item {show(labels[positions[0]])} cannot be covered {often}"
    return f"items {abridged([labels[item] for item in positions])} cannot all be covered {often}"
