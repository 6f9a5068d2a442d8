"""relax: the linear relaxation, with the duals that column generation prices on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._base import pickling
from .._base.arrays import frozen
from .._base.errors import InputError
from .._base.labels import Labels
from .._problem.problem import Problem
from .._results.result import STATUSES, Status
from ..core import _relax
from .solve import not_a_problem


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The answer of `relax`. A field that the status gives no meaning is None.

    Attributes:
        status: ``"optimal"``, ``"infeasible"``, ``"unbounded"`` or ``"time_limit"``.
        objective: The optimum, which bounds that of the problem.
        x: How much each set is used.
        duals: Per item, the rate at which the objective changes as its binding limit rises.
        count_dual: The same for `min_sets` or `max_sets`.
        reduced_costs: Per set, its cost less the duals of its items, less `count_dual`, and
            less its weights times `limit_duals`.
        ray: If infeasible, one value per item. A new set can help only if the values of its items
            and `count_ray`, and its weights times `limit_ray`, sum to more than 0.
        count_ray: The ray's value for `min_sets` or `max_sets`.
        limit_duals: The dual of each limit, in the order of `problem.limits`.
        limit_ray: The ray's value for each limit.
    """

    __module__ = "setpart"

    status: Status
    objective: float | None = None
    x: NDArray[np.float64] | None = None
    duals: NDArray[np.float64] | None = None
    count_dual: float | None = None
    reduced_costs: NDArray[np.float64] | None = None
    ray: NDArray[np.float64] | None = None
    count_ray: float | None = None
    limit_duals: NDArray[np.float64] | None = None
    limit_ray: NDArray[np.float64] | None = None
    _basis: NDArray[np.int64] | None = field(default=None, repr=False)
    _items: Labels | None = field(default=None, repr=False)

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[object, ...]]:
        state = {name: pickling.pack(value) for name, value in vars(self).items()}
        state["status"] = str(self.status)
        return type(self)._unpickle, (pickling.VERSION, state)

    @classmethod
    def _unpickle(cls, version: int, state: dict[str, Any]) -> Self:
        pickling.require_known(version, "Relaxation")
        fields = dict(state)
        status, items = Status(fields.pop("status")), fields.pop("_items")
        unpacked = {name: pickling.unpack(value) for name, value in fields.items()}
        if version == pickling.FIRST_VERSION:
            for name in ("duals", "ray"):
                unpacked[f"limit_{name}"] = None if unpacked[name] is None else np.empty(0)
        return cls(status, _items=items, **unpacked)


def relax(
    problem: Problem, *, start: Relaxation | None = None, time_limit: float | None = None
) -> Relaxation:
    """Solve the problem as if every set were divisible.

    Args:
        problem: What to relax.
        start: An earlier relaxation to go on from, usually of the problem that this one was
            `extended` from. It must have the same items and limits.
        time_limit: The most seconds to take.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    items = problem._items
    if start is not None:
        if not isinstance(start, Relaxation):
            raise InputError(f"start must be a result of relax, not {type(start).__name__}")
        if start._items is not items and items is not None and start._items not in (None, items):
            raise InputError("start is the relaxation of a problem with other items")
    code, objective, x, reduced_costs, duals, ray, basis = _relax(
        problem._model, None if start is None else _hint(start, problem.num_sets), time_limit
    )
    status, count = STATUSES[code], problem.num_items
    if status is Status.OPTIMAL:
        return Relaxation(
            status, objective, frozen(x), frozen(duals)[:count], float(duals[count]),
            frozen(reduced_costs), limit_duals=duals[count + 1 :], _basis=basis, _items=items,
        )  # fmt: skip
    if status is Status.INFEASIBLE:
        return Relaxation(
            status, ray=frozen(ray)[:count], count_ray=float(ray[count]),
            limit_ray=ray[count + 1 :], _basis=basis, _items=items,
        )  # fmt: skip
    return Relaxation(status, _items=items)


def _hint(
    start: Relaxation, num_sets: int
) -> tuple[NDArray[np.int64], NDArray[np.float64] | None] | None:
    """The basis and x to go on from. Sets that are new start at 0."""
    if start._basis is None:
        return None
    if start.x is None or len(start.x) == num_sets:
        return start._basis, start.x
    x = np.zeros(num_sets)
    x[: len(start.x)] = start.x[:num_sets]
    return start._basis, x
