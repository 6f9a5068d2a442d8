"""explain: why a problem has no solution, in the caller's own labels."""

from dataclasses import dataclass, field
from typing import Any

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
    """

    __module__ = "setpart"

    status: Status
    items: list[Any]
    minimal: bool
    uses_count: bool
    _sentence: str = field(repr=False)

    def __str__(self) -> str:
        return self._sentence


def explain(problem: Problem, *, time_limit: float | None = None) -> Explanation:
    """Find items that cannot be satisfied together, and from which none can be left out.

    If `time_limit` seconds pass first, the items are still in conflict but may not be minimal.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    code, positions, uses_count, minimal = _explain(problem._model, time_limit)
    status = STATUSES[code]
    if status is Status.OPTIMAL:
        return Explanation(status, [], False, False, "The problem has a solution.")
    if status is not Status.INFEASIBLE:
        sentence = f"{STOPS[status]} before learning whether the problem has a solution."
        return Explanation(status, [], False, False, sentence)
    labels = problem.items
    items = [labels[position] for position in positions]
    caveat = "" if minimal else " (a smaller conflict may exist)"
    sentence = f"There is no solution: {_conflict(problem, positions, items, uses_count)}{caveat}."
    return Explanation(status, items, minimal, uses_count, sentence)


def _conflict(problem: Problem, positions: list[int], items: list[Any], uses_count: bool) -> str:
    from .._base.display import abridged

    rules = problem._rules()
    allowed = wording.how_many_sets(rules["min_sets"], rules["max_sets"])
    if not items:
        return f"{allowed} must be chosen, but the problem has {problem.num_sets:,}"
    if len(items) == 1 and not uses_count:
        return wording.shortage(problem, positions[0])
    limits = {problem._limits_of(position) for position in positions}
    often = wording.how_often(*limits.pop()) if len(limits) == 1 else "within their limits"
    if len(items) == 1:
        conflict = f"item {show(items[0])} cannot be covered {often}"
    else:
        conflict = f"items {abridged(items)} cannot all be covered {often}"
    return f"{conflict} with {allowed}" if uses_count else conflict
