"""The flow network that the method relaxes a problem to, and its greedy bound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base import arrays as _arrays
from .._base import labels as _labels
from .._base.arrays import frozen
from .._base.errors import InputError, show
from .._base.rules import Numbers
from .._problem.problem import Problem
from .solve import not_a_problem


@dataclass(frozen=True, eq=False)
class NetworkBound:
    """A bound on the objective, and the units of flow through each set that attain it."""

    __module__ = "setpart"

    value: float
    flow: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class FlowNetwork:
    """Arc k runs from tails[k] to heads[k], and carries up to capacities[k] at costs[k] a unit."""

    __module__ = "setpart"

    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    capacities: NDArray[np.int64]
    costs: NDArray[np.float64]
    source: int
    sink: int


def network_bound(problem: Problem, multipliers: Numbers | None = None) -> NetworkBound:
    """Bound the objective by the cheapest flow through the problem's network (Algorithm 1).

    The value is a lower bound, or an upper one when maximising, and is infinite if some item
    cannot be filled. `min_sets` and `max_sets` play no part.

    `multipliers` reweight the costs: one per item, or a mapping in which the others are 0. Any
    values give a true bound, and the duals from `relax` give the best one.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    if _labels.is_keyed(multipliers):
        find = _labels.finder(problem._index, problem.num_items)
        zeros = np.zeros(problem.num_items)
        multipliers = _labels.per_item(multipliers, "multipliers", find, zeros, _arrays.number)
    try:
        value, flow = problem._model.network_bound(multipliers)
    except InputError as error:
        if error._fault is None or error._fault.item < 0:
            raise
        label = show(problem.items[error._fault.item])
        raise InputError(
            f"the multiplier of item {label} must be finite, and at most 1e100 in size"
        ) from None
    return NetworkBound(value, frozen(flow))


def flow_network(problem: Problem) -> FlowNetwork:
    """Return the network in which a partition is a flow that fills or skips each set.

    Node 0 is the source. Then come the sets, the items and the sink. The arcs run from the source
    to each set, from each set to its items, and from each item to the sink, in that order.
    """
    if not isinstance(problem, Problem):
        raise not_a_problem(problem)
    tails, heads, capacities, costs = map(frozen, problem._model.flow_network())
    return FlowNetwork(tails, heads, capacities, costs, 0, problem.num_sets + problem.num_items + 1)
