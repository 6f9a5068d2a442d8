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
        status: ``"optimal"``, ``"infeasible"`` or ``"time_limit"``.
        objective: The optimum, which bounds that of the problem.
        x: The degree to which each set is chosen.
        duals: Per item, the rate at which the objective changes as its binding limit rises.
        count_dual: The same for `min_sets` or `max_sets`.
        reduced_costs: Per set, its cost less the duals of its items and less `count_dual`.
        ray: If infeasible, one value per item. A new set can help only if the values of its items
            and `count_ray` sum to more than 0.
        count_ray: The ray's value for `min_sets` or `max_sets`.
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
        return cls(status, _items=items, **unpacked)


def relax(
    problem: Problem, *, start: Relaxation | None = None, time_limit: float | None = None
) -> Relaxation:
    """Solve the problem with each set chosen to any degree from 0 to 1.

    Args:
        problem: What to relax.
        start: An earlier relaxation to go on from, usually of the problem that this one was
            `extended` from. It must have the same items.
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
        problem._model, None if start is None else start._basis, time_limit
    )
    status = STATUSES[code]
    if status is Status.OPTIMAL:
        return Relaxation(
            status, objective, frozen(x), frozen(duals)[:-1], float(duals[-1]),
            frozen(reduced_costs), _basis=basis, _items=items,
        )  # fmt: skip
    if status is Status.INFEASIBLE:
        return Relaxation(
            status, ray=frozen(ray)[:-1], count_ray=float(ray[-1]), _basis=basis, _items=items
        )
    return Relaxation(status, _items=items)
