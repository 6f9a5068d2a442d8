"""Seeded problems with limits and ranges of uses, small enough to try every selection."""

import math
import random
from dataclasses import dataclass, field, replace

import numpy as np

import setpart

LIMITS = ("none", "budget", "signed", "decimal", "equality", "tight", "linking", "real")
USES = ("once", "ranges", "negative", "forced", "rounded")
HARD_COSTS = ("huge and small", "cents on millions", "cancelling", "near 2^53", "beyond", "spread")
MOST_SELECTIONS = 6000


@dataclass(frozen=True)
class Weighted:
    """Plain data, so the oracles need nothing from setpart. None is no limit."""

    sets: list
    costs: list
    ends: list  # (lower, upper) of each item
    uses: list  # (least, most) of each set
    limits: list = field(default_factory=list)  # (weights, lower, upper)
    divisible: frozenset = frozenset()
    min_sets: int = 0
    max_sets: int | None = None
    maximize: bool = False
    offset: float = 0

    def problem(self):
        return setpart.Problem(
            self.sets,
            self.costs,
            items=range(len(self.ends)),
            lower=[lower for lower, _ in self.ends],
            upper=[upper for _, upper in self.ends],
            min_uses=[least for least, _ in self.uses],
            max_uses=[most for _, most in self.uses],
            divisible=dict.fromkeys(self.divisible, True),
            limits={
                f"limit{at}": setpart.Limit(weights, lower=lower, upper=upper)
                for at, (weights, lower, upper) in enumerate(self.limits)
            },
            min_sets=self.min_sets,
            max_sets=self.max_sets,
            maximize=self.maximize,
            offset=self.offset,
        )

    def counting_rows(self):
        """Each item, and then the number of sets, in the form of a limit."""
        rows = [
            ([int(item in members) for members in self.sets], *ends)
            for item, ends in enumerate(self.ends)
        ]
        return [*rows, ([1] * len(self.sets), self.min_sets or None, self.max_sets)]

    def arrays(self):
        """The matrix of all the rows, and their lower and upper ends."""
        rows = self.counting_rows() + self.limits
        matrix = np.array([weights for weights, *_ in rows], float)
        return matrix, *with_infinities([ends for _, *ends in rows])

    def bounds(self):
        return with_infinities(self.uses)

    def integer(self):
        return np.array([at not in self.divisible for at in range(len(self.sets))])

    def relaxed(self):
        return replace(self, divisible=frozenset(range(len(self.sets))))


def with_infinities(pairs):
    lower = [-math.inf if end is None else end for end, _ in pairs]
    upper = [math.inf if end is None else end for _, end in pairs]
    return np.array(lower, float), np.array(upper, float)


def whole_range(least, most):
    return range(math.ceil(least), math.floor(most) + 1)


def _random_uses(rng, kind):
    choices = {
        "once": [(0, 1)],
        "ranges": [(0, 1), (0, 2), (0, 3), (0, 6)],
        "negative": [(0, 1), (0, 2), (-1, 1), (-2, 0), (-3, -1)],
        "forced": [(0, 1), (0, 1), (0, 2), (1, 1), (0, 0), (1, 3), (2, 2)],
        "rounded": [(0, 1), (-0.5, 1.5), (0.2, 2.9), (0, 2.5)],
    }[kind]
    uses = []
    while len(uses) < 12:
        uses.append(rng.choice(choices))
        if math.prod(len(whole_range(*each)) for each in uses) > MOST_SELECTIONS:
            return uses[:-1]
    return uses[: rng.randint(3, 12)]


def _ends_near(rng, total, step, shapes):
    """Ends that the planted total meets, mostly with nothing or little to spare."""
    below, above = (total + sign * step * rng.choice([0, 0, 1, 3]) for sign in (-1, 1))
    return {
        "most": (None, above),
        "least": (below, None),
        "between": (below, above),
        "equal": (total, total),
        "missed": rng.choice([(None, total - step), (total + step, None), (total + step,) * 2]),
    }[rng.choice(shapes)]


def _random_limit(rng, kind, planted):
    size, shapes = len(planted), ["most", "most", "least", "between", "missed"]
    if kind == "linking":
        weights = [0] * size
        follower, leader = rng.sample(range(size), 2)
        weights[follower], weights[leader] = 1, -rng.choice([1, 1, 2, 10**6])
        return weights, None, 0
    if kind == "real":  # with ends that no total comes near enough to for the tolerance to matter
        scale = 10 ** rng.uniform(-8, 8)
        weights = [scale * rng.uniform(-1, 3) for _ in planted]
        total = math.fsum(map(float.__mul__, weights, planted)) + scale * rng.uniform(-0.3, 1)
        return weights, *rng.choice([(None, total), (total - scale, None), (total - scale, total)])
    draw = {
        "budget": lambda: rng.randint(0, 20),
        "signed": lambda: rng.choice([0, rng.randint(-9, 9), rng.randint(-9, 9)]),
        "decimal": lambda: rng.choice([10, 10, 20, 70, -30, rng.randint(-99, 999)]),
        "equality": lambda: rng.randint(-3, 6),
        "tight": lambda: rng.randint(-1, 3) * 10**12 + rng.randint(-2, 2),
    }[kind]
    weights = [draw() for _ in planted]
    total = sum(map(int.__mul__, weights, planted))
    if kind == "equality":
        shapes = ["equal", "equal", "equal", "missed"]
    ends = _ends_near(rng, total, 1, ["most"] * 4 + ["missed"] if kind == "budget" else shapes)
    if kind != "decimal":
        return weights, *ends
    return [each / 100 for each in weights], *(end and end / 100 for end in ends)


def _item_ends(rng, count):
    count = max(count, 0) + (rng.random() < 0.04)
    return rng.choice([(count, count), (min(count, 1), None), (0, count + 1), (count, None)])


def small_weighted(seed, limits="budget", uses="once"):
    """Built around a random selection, which some of the rules then just miss."""
    rng = random.Random(f"{seed} {limits} {uses}")
    ranges = _random_uses(rng, uses)
    planted = [rng.choice(whole_range(*each)) for each in ranges]
    num_items = rng.randint(0, 4)
    sets = [rng.sample(range(num_items), rng.randint(0, min(num_items, 3))) for _ in ranges]
    counts = [
        sum(use for use, members in zip(planted, sets, strict=True) if item in members)
        for item in range(num_items)
    ]
    low, high, unit = rng.choice([(1, 30, 1), (-15, 15, 1), (0, 2, 1), (-99, 999, 100)])
    costs = [rng.randint(low, high) for _ in sets]
    least, most = _item_ends(rng, sum(planted)) if rng.random() < 0.25 else (0, None)
    num_limits = 0 if limits == "none" else rng.randint(1, 3)
    return Weighted(
        sets,
        costs if unit == 1 else [cost / unit for cost in costs],
        [_item_ends(rng, count) for count in counts],
        ranges,
        [_random_limit(rng, limits, planted) for _ in range(num_limits)],
        min_sets=least,
        max_sets=most,
        maximize=rng.random() < 0.4,
        offset=rng.choice([0, 0, 100, -7]),
    )


def any_small_weighted(seed):
    rng = random.Random(f"any {seed}")
    return small_weighted(seed, rng.choice(LIMITS), rng.choice(USES))


def with_hard_costs(case, seed, kind):
    """Costs whose small differences decide, beside large parts that are equal or that cancel."""
    rng = random.Random(f"{seed} {kind}")
    if kind == "cancelling":
        costs = [rng.randint(0, 400) / 100 for _ in case.sets]
        return replace(
            case,
            sets=[*case.sets, [], []],
            costs=[*costs, *rng.choice([(1e13, -1e13), (-1e12, 1e12), (1e9, 0.0)])],
            uses=[*case.uses, (1, 1), (1, 1)],
            limits=[([*weights, 0, 0], *ends) for weights, *ends in case.limits],
            min_sets=case.min_sets and case.min_sets + 2,
            max_sets=None if case.max_sets is None else case.max_sets + 2,
        )
    largest = (2**53 - 1) // max(sum(math.ceil(max(map(abs, each))) for each in case.uses), 1)
    draw = {
        "huge and small": lambda: rng.randint(0, 2) * 10**14 + rng.randint(0, 20),
        "cents on millions": lambda: (rng.randint(-1, 2) * 10**11 + rng.randint(0, 300)) / 100,
        "near 2^53": lambda: rng.choice([1, 1, -1]) * (largest - rng.randint(0, 5)),
        "beyond": lambda: float(rng.randint(-2, 3) * 2**52 + rng.randint(0, 9) * 4),
        "spread": lambda: rng.choice([1, 1, -1]) * 10 ** rng.uniform(-9, 12),
    }[kind]
    return replace(case, costs=[draw() for _ in case.sets], offset=0)
