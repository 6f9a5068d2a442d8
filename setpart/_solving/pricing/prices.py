"""What a pricer is told."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from ..._base.errors import InputError, show


@dataclass(frozen=True, eq=False)
class Prices:
    """The question to a pricer: which sets have a `reduced_cost` below `threshold`?

    Attributes:
        duals: From each item to what a set earns by holding it.
        count_dual: What every set earns.
        limit_duals: From each limit's name to what a set earns for each unit of weight in it.
        threshold: 0 while the relaxation is improved, and then higher. It may be infinite.
        cost_weight: 1, or -1 when maximising, or 0 while not even the relaxation has a solution.
    """

    duals: Mapping[Any, float]
    count_dual: float
    limit_duals: Mapping[Any, float]
    threshold: float
    cost_weight: int

    def reduced_cost(
        self, items: Iterable[Hashable], cost: float, weights: Mapping[Any, float] | None = None
    ) -> float:
        """``cost_weight * cost``, less all that the set earns. Lower is always better."""
        earned, kind = self.count_dual, "items"
        try:
            earned += sum(map(self.duals.__getitem__, items))
            if weights:
                kind = "limits"
                earned += sum(self.limit_duals[name] * weights[name] for name in weights)
        except KeyError as error:
            raise InputError(f"{show(error.args[0])} is not one of the {kind}") from None
        return self.cost_weight * cost - earned


# It yields (items, cost), or (items, cost, {limit name: weight}).
Pricer: TypeAlias = Callable[[Prices], Iterable[tuple[Any, ...]]]
