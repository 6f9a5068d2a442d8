"""Seeded problems for tests. A Case is plain data, so the oracles need nothing from setpart."""

import functools
import itertools
import random
from dataclasses import dataclass, replace

import numpy as np

import setpart

RULES = ("partition", "cover", "pack", "mixed", "count")
COSTS = ("integer", "negative", "tied", "zero", "fractional", "tiny", "huge", "exact", "spread")


@dataclass(frozen=True)
class Case:
    num_items: int
    sets: list
    costs: list
    lower: list
    upper: list  # None is no limit
    min_sets: int = 0
    max_sets: int | None = None
    maximize: bool = False
    offset: float = 0

    def problem(self):
        # Limits that are the same for all take another path in the core, so tests use it too.
        def compact(limits):
            return limits[0] if len(set(limits)) == 1 else limits

        return setpart.Problem(
            self.sets,
            self.costs,
            items=range(self.num_items),
            lower=compact(self.lower),
            upper=compact(self.upper),
            min_sets=self.min_sets,
            max_sets=self.max_sets,
            maximize=self.maximize,
            offset=self.offset,
        )

    def matrix(self):
        matrix = np.zeros((self.num_items, len(self.sets)), np.int64)
        for position, members in enumerate(self.sets):
            matrix[members, position] = 1
        return matrix

    def rows(self):
        """The matrix with a last row that counts sets, and each row's lower and upper limit."""
        return self._rows

    @functools.cached_property
    def _rows(self):
        matrix = np.vstack([self.matrix(), np.ones(len(self.sets), np.int64)])
        upper = [np.inf if limit is None else limit for limit in (*self.upper, self.max_sets)]
        return matrix, np.array([*self.lower, self.min_sets], float), np.array(upper, float)

    def keeping(self, items, count):
        """The same sets, with only these items' limits, and the count's if `count` is true."""
        return replace(
            self,
            lower=[limit if item in items else 0 for item, limit in enumerate(self.lower)],
            upper=[limit if item in items else None for item, limit in enumerate(self.upper)],
            min_sets=self.min_sets if count else 0,
            max_sets=self.max_sets if count else None,
        )


def random_cost(rng, kind):
    return {
        "integer": lambda: rng.randint(1, 30),
        "negative": lambda: rng.randint(-15, 15),
        "tied": lambda: rng.randint(1, 2),
        "zero": lambda: 0,
        "fractional": lambda: rng.uniform(-1, 10),
        "tiny": lambda: rng.uniform(1, 10) * 1e-40,
        "huge": lambda: rng.uniform(1, 10) * 1e80,
        "exact": lambda: 2**47 + rng.randint(0, 5),  # Sums stay below 2^53, and differ by 1.
        "spread": lambda: 10 ** rng.uniform(-6, 9),
    }[kind]()


def random_partition(rng, num_items, largest):
    items = rng.sample(range(num_items), num_items)
    while items:
        size = rng.randint(1, largest)
        yield items[:size]
        items = items[size:]


def small_case(seed, rule="partition", costs="integer", max_items=7, max_sets=12):
    """Small enough for brute force. Some have empty or repeated sets, and some no solution."""
    rng = random.Random(f"{seed} {rule} {costs}")
    num_items = rng.randint(1, max_items)
    sets = list(random_partition(rng, num_items, 3)) if rng.random() < 0.7 else []
    for _ in range(rng.randint(max_sets // 2, max_sets) - len(sets)):
        if sets and rng.random() < 0.1:
            sets.append(list(rng.choice(sets)))
        else:
            size = 0 if rng.random() < 0.06 else rng.randint(1, min(num_items, 4))
            sets.append(rng.sample(range(num_items), size))
    rng.shuffle(sets)

    shape = rng.choice(RULES[:4]) if rule == "count" else rule
    if shape == "mixed":
        choices = [(1, 1), (1, 1), (0, 1), (1, None), (0, None), (1, 2), (2, 2), (2, 3), (0, 0)]
        limits = [rng.choice(choices) for _ in range(num_items)]
    else:
        limits = [{"partition": (1, 1), "cover": (1, None), "pack": (0, 1)}[shape]] * num_items
    least, most = 0, None
    if rule == "count":
        least = rng.choice([0, rng.randint(1, 4)])
        most = rng.choice([None if least else 2, least, least + rng.randint(1, 2)])
    return Case(
        num_items,
        sets,
        [random_cost(rng, costs) for _ in sets],
        [lower for lower, _ in limits],
        [upper for _, upper in limits],
        least,
        most,
        maximize=rng.random() < (0.7 if shape == "pack" else 0.25),
        offset=rng.choice([0, 0, 100, -7]) if costs in ("integer", "negative", "tied") else 0,
    )


def planted_case(seed, num_items=24, num_sets=150, rule="partition", largest=5):
    """Has a solution, and costs so nearly in proportion to size that finding it takes a search."""
    rng = random.Random(f"{seed} {rule}")
    sets = list(random_partition(rng, num_items, largest))
    planted = len(sets)
    while len(sets) < num_sets:
        sets.append(rng.sample(range(num_items), rng.randint(2, largest)))
    rng.shuffle(sets)
    costs = [100 * len(members) + rng.randint(0, 60) for members in sets]
    return Case(
        num_items,
        sets,
        costs,
        [0 if rule == "pack" else 1] * num_items,
        [None if rule == "cover" else 1] * num_items,
        max_sets=planted if rule == "count" else None,
        maximize=rule == "pack",
    )


@functools.cache
def endless_sets(dimensions=5):
    """A covering problem that is easy to satisfy, but that no test will live to see proved.

    It is to cover the lines of the affine space of 3^5 points with the fewest points: the Steiner
    triple problem, whose linear relaxation gives 81 against an optimum of 198. With 4
    dimensions they are 27 and 61.
    """
    points = list(itertools.product(range(3), repeat=dimensions))
    position = {point: at for at, point in enumerate(points)}
    lines = set()
    for first, second in itertools.combinations(points, 2):
        third = tuple((-a - b) % 3 for a, b in zip(first, second, strict=True))
        lines.add(tuple(sorted((position[first], position[second], position[third]))))
    sets = [[] for _ in points]
    for number, line in enumerate(sorted(lines)):
        for point in line:
            sets[point].append(number)
    return sets


@functools.cache
def endless_problem():
    return setpart.Problem(endless_sets(), upper=None)


ENDLESS_OPTIMUM = 198
