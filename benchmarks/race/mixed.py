"""The family `mixed`: a folder's problems under the rules that planners add in practice.

The rules are drawn from RandomState, whose stream NumPy keeps fixed, so each variant has one
optimum, recorded below.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from benchmarks.common.folder import Entry
from benchmarks.common.instance import Instance

Rule = Callable[[Instance], Instance]


def _some_items(instance: Instance, share: float, seed: int) -> NDArray[np.bool_]:
    ranks = np.random.RandomState(seed).permutation(instance.num_items)
    return ranks < round(share * instance.num_items)


def _limits(share: float, lower: float, upper: float, seed: int) -> Rule:
    """New limits for a share of the items."""

    def rule(instance: Instance) -> Instance:
        some = _some_items(instance, share, seed)
        return replace(
            instance,
            lower=np.where(some, lower, instance.lower),
            upper=np.where(some, upper, instance.upper),
        )

    return rule


def _count(min_sets: int = 0, max_sets: int | None = None) -> Rule:
    return partial(replace, min_sets=min_sets, max_sets=max_sets)


def _prizes(least: int, most: int, seed: int) -> Rule:
    """Every item is optional and earns a prize. A set is worth its prizes less its cost."""

    def rule(instance: Instance) -> Instance:
        prizes = np.random.RandomState(seed).randint(least, most + 1, instance.num_items)
        earned = np.bincount(instance.owners(), prizes[instance.indices], instance.num_sets)
        # Rounded as the costs are, so that CP-SAT can scale them exactly.
        profits = (earned - instance.costs).round(6)
        return replace(instance, costs=profits, lower=np.zeros(instance.num_items), maximize=True)

    return rule


def _bids(instance: Instance) -> Instance:
    """Negative costs become bids to maximise, and an item may stay unsold."""
    return replace(
        instance, costs=-instance.costs, lower=np.zeros(instance.num_items), maximize=True
    )


@dataclass(frozen=True)
class Variant:
    story: str
    base: str
    rules: tuple[Rule, ...]
    optimum: float
    peer: str
    peer_seconds: float  # a guide for quick runs, like those in a folder's index


_ANY = np.inf

VARIANTS = (
    # Crews may ride as passengers on some flights.
    Variant("deadheads", "sppnw18", (_limits(0.3, 1, _ANY, seed=1),), 214242, "cbc", 4.5),
    Variant("deadheads", "sppaa06", (_limits(0.2, 1, _ANY, seed=2),), 26942, "cbc", 14),
    # Fewer crews are on hand than the cheapest plan uses.
    Variant("few-crews", "sppnw06", (_count(max_sets=6),), 8978, "cbc", 2.2),
    # Every crew on the payroll must be given work.
    Variant("all-crews", "sppus02", (_count(min_sets=15),), 7339, "cbc", 0.72),
    # Long flights need two crews, and the others have seats for one crew to ride along.
    Variant(
        "double-crews",
        "sppkl01",
        (_limits(1, 1, 2, seed=3), _limits(0.15, 2, 2, seed=4)),
        1379,
        "cbc",
        1.0,
    ),
    # Deadheads, flights that can be handed over, and a shortage of crews.
    Variant(
        "disruption",
        "sppaa02",
        (_limits(0.25, 1, _ANY, seed=5), _limits(0.05, 0, 1, seed=6), _count(max_sets=74)),
        31658,
        "cbc",
        3.4,
    ),
    # A small fleet serves the customers that pay best.
    Variant(
        "prizes", "eilD76", (_prizes(10, 40, seed=7), _count(max_sets=5)), 1048.186609, "highs", 3.7
    ),
    # Some customers can wait for another day, and every vehicle goes out.
    Variant(
        "whole-fleet",
        "eilA76",
        (_limits(0.1, 0, 1, seed=8), _count(min_sets=15)),
        863.712132,
        "highs-no-presolve",
        1.1,
    ),
    # Large customers take two deliveries.
    Variant("two-visits", "irp", (_limits(0.2, 2, 2, seed=9),), 14585.429734, "cbc", 10),
    # Shifts may overlap, and peak work needs a second driver.
    Variant(
        "peaks",
        "bus-r4",
        (_limits(1, 1, _ANY, seed=10), _limits(0.2, 2, _ANY, seed=11)),
        35,
        "cbc",
        0.13,
    ),
    # Too few drivers: run the work that matters most.
    Variant("shortage", "bus-c1", (_prizes(2, 9, seed=12), _count(max_sets=22)), 919, "cbc", 0.71),
    # An auction of bundles, with two units of some goods and few winners.
    Variant(
        "auction",
        "coalitions-12-1",
        (_bids, _limits(0.25, 0, 2, seed=13), _count(max_sets=4)),
        35.576673,
        "cbc",
        0.37,
    ),
)


def derive(entries: Iterable[Entry]) -> list[Entry]:
    """The variants whose base problem is among `entries`."""
    bases = {entry.name: entry for entry in entries if not entry.is_model}
    return [
        Entry(
            name=f"{variant.base}-{variant.story}",
            family="mixed",
            best=variant.optimum,
            proved=True,
            peer=variant.peer,
            peer_seconds=variant.peer_seconds,
            load=partial(_load, bases[variant.base], variant.rules),
        )
        for variant in VARIANTS
        if variant.base in bases
    ]


def _load(base: Entry, rules: Iterable[Rule]) -> Instance:
    instance = base.instance()
    for rule in rules:
        instance = rule(instance)
    return instance
