"""Seeded problems of middle size, shaped like the real ones that each technique is meant for.

Costs are integers, so that an oracle's optimum is exact. Some of each shape have no solution.
"""

import itertools
import math
import random
from dataclasses import replace

from tests.helpers.generators import Case, random_partition


def partitioning(num_items, sets, costs):
    return Case(num_items, sets, costs, [1] * num_items, [1] * num_items)


def crews(rng):
    """Chains of flights, in which many items nearly always go together."""
    num_items = rng.randint(15, 36)
    onward = [
        [later for later in rng.sample(range(item + 1, item + 9), 3) if later < num_items]
        for item in range(num_items)
    ]
    part_alone = rng.choice([0.5, 0.8, 1])
    sets = [[item] for item in range(num_items) if rng.random() < part_alone]
    for _ in range(rng.randint(3, 5) * num_items):
        chain = [rng.randrange(num_items)]
        while onward[chain[-1]] and len(chain) < 6 and (len(chain) < 2 or rng.random() < 0.8):
            chain.append(rng.choice(onward[chain[-1]]))
        sets.append(chain)
    costs = [300 + 20 * (chain[-1] - chain[0]) + rng.randint(0, 90) for chain in sets]
    return partitioning(num_items, sets, costs)


def routes(rng):
    """Tours from a depot through close customers. Their odd cycles call for cuts."""
    places = [(rng.uniform(-99, 99), rng.uniform(-99, 99)) for _ in range(rng.randint(12, 24))]
    items = range(len(places))
    sets = [[item] for item in items]
    for first in items:
        near = sorted(items, key=lambda item: math.dist(places[first], places[item]))[1:7]
        sets += [[first, *rng.sample(near, rng.randint(1, 3))] for _ in range(4)]
    tours = ([(0, 0), *(places[item] for item in route), (0, 0)] for route in sets)
    costs = [round(sum(itertools.starmap(math.dist, itertools.pairwise(tour)))) for tour in tours]
    return partitioning(len(places), sets, costs)


def tracks(rng):
    """Over 300 detections in three frames, in clusters that are seldom linked."""
    sets, num_items, part_alone = [], 0, rng.choice([0.95, 1, 1])
    while num_items < 310:
        width = rng.randint(2, 5)
        frames = [range(num_items + at * width, num_items + (at + 1) * width) for at in range(3)]
        sets += [[item] for frame in frames for item in frame if rng.random() < part_alone]
        for _ in range(4 * width):
            sets.append([rng.choice(frame) for frame in rng.sample(frames, rng.choice([2, 3, 3]))])
        if num_items and rng.random() < 0.4:
            sets.append([num_items - 1, num_items])
        num_items += 3 * width
    return partitioning(num_items, sets, [60 + rng.randint(0, 40 * len(each)) for each in sets])


def tilings(rng):
    """A board with holes, to be tiled with a few polyominoes. Often there are no costs."""
    pieces = [
        [(0, 0), (0, 1), (0, 2)],
        [(0, 0), (0, 1), (1, 0)],
        [(0, 0), (0, 1), (0, 2), (1, 1)],
        [(0, 0), (0, 1), (1, 1), (1, 2)],
        [(0, 0), (0, 1)],
    ]
    board = itertools.product(range(rng.randint(4, 5)), range(rng.randint(4, 6)))
    cells = {cell: at for at, cell in enumerate(c for c in board if rng.random() < 0.95)}
    placed = set()
    for piece in rng.sample(pieces, 2):
        for _ in range(4):
            piece = [(column, -row) for row, column in piece]
            for top, left in cells:
                covered = [cells.get((top + row, left + column)) for row, column in piece]
                if None not in covered:
                    placed.add(tuple(sorted(covered)))
    least, most = rng.choice([(0, 0), (1, 1), (1, 9)])
    costs = [rng.randint(least, most) for _ in placed]
    return partitioning(len(cells), [list(each) for each in sorted(placed)], costs)


def covers(rng):
    num_items = rng.randint(15, 40)
    sets = [rng.sample(range(num_items), rng.randint(2, 6)) for _ in range(rng.randint(30, 70))]
    spread = rng.choice([0, 3, 100])
    costs = [1 + rng.randint(0, spread) for _ in sets]
    lower = [rng.choice([1, 1, 1, 2]) for _ in range(num_items)] if spread else [1] * num_items
    return Case(num_items, sets, costs, lower, [None] * num_items)


def mixtures(rng):
    """Every kind of limit at once, with costs of both signs, and sometimes maximised."""
    num_items = rng.randint(12, 26)
    sets = list(random_partition(rng, num_items, 4)) if rng.random() < 0.7 else []
    sets += [rng.sample(range(num_items), rng.randint(2, 5)) for _ in range(rng.randint(25, 55))]
    kinds = rng.sample([(1, 1), (1, 1), (0, 1), (0, 1), (1, None), (1, 2), (0, 2), (2, 3)], 3)
    lower, upper = zip(*(rng.choice(kinds) for _ in range(num_items)), strict=True)
    least = rng.choice([0, 0, num_items // 3])
    return Case(
        num_items,
        sets,
        [10 * len(each) + rng.randint(-40, 20) for each in sets],
        list(lower),
        list(upper),
        min_sets=least,
        max_sets=rng.choice([None, None, max(least, num_items // rng.randint(2, 4))]),
        maximize=rng.random() < 0.3,
    )


SHAPES = {shape.__name__: shape for shape in (crews, routes, tracks, tilings, covers, mixtures)}


def shaped_case(shape, seed):
    return SHAPES[shape](random.Random(f"{shape} {seed}"))


def reordered(case, rng):
    old_sets = rng.sample(range(len(case.sets)), len(case.sets))
    old_items = rng.sample(range(case.num_items), case.num_items)
    new_item = {old: new for new, old in enumerate(old_items)}
    return replace(
        case,
        sets=[[new_item[item] for item in case.sets[old]] for old in old_sets],
        costs=[case.costs[old] for old in old_sets],
        lower=[case.lower[old] for old in old_items],
        upper=[case.upper[old] for old in old_items],
    )
