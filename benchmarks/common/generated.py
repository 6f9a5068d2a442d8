"""Seeded problems for the benchmarks that need a size or a shape, not a real case."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from benchmarks.common.instance import Instance

# Five items and twelve sets, for measuring what a call costs.
TINY_SETS = [
    [0], [1], [2], [3], [4], [0, 1], [1, 2], [2, 3], [3, 4], [0, 4], [0, 2, 4], [1, 2, 3],
]  # fmt: skip
TINY_COSTS = [5, 6, 5, 7, 6, 7, 8, 7, 8, 7, 13, 14]

_LONGEST_CHAIN = 8


def pairings(num_items: int, num_sets: int, seed: int) -> Instance:
    """Like airline crew pairing: the chains of flights that wait least, paying by connection.

    As in real wide problems, more sets are more of the poor ones, and the LP is nearly integral.
    """
    random = np.random.RandomState(seed)
    wanted = num_sets - num_items
    flights = _chains(num_items, wanted)
    away = flights.max(axis=1) - flights[:, 0]
    shortest = np.argsort(away, kind="stable")[:wanted]
    flights = flights[random.permutation(shortest)]
    waits = np.subtract.outer(np.arange(num_items), np.arange(num_items)).T
    # The last row and column are for the -1 that pads a chain.
    connection = np.pad(150 * waits + random.randint(0, 300, waits.shape), (0, 1))
    costs = 700 + connection[flights[:, :-1], flights[:, 1:]].sum(axis=1)
    return _with_singles(num_items, flights, (flights >= 0).sum(axis=1), costs, single_cost=1200)


def _chains(num_flights: int, wanted: int) -> NDArray[np.int32]:
    """All rising chains up to the shortest time away that gives `wanted`, as rows padded by -1."""
    shapes: list[tuple[int, ...]] = []
    count = 0
    for away in range(1, num_flights):
        for stops in range(_LONGEST_CHAIN - 1):
            for between in combinations(range(1, away), stops):
                shapes.append((0, *between, away))
                count += num_flights - away
        if count >= wanted:
            break
    padded = [(*shape, *[-1] * (_LONGEST_CHAIN - len(shape))) for shape in shapes]
    offsets = np.array(padded, dtype=np.int32)
    fitting = (offsets[offsets.max(axis=1) + first < num_flights] for first in range(num_flights))
    return np.concatenate(
        [np.where(rows < 0, -1, rows + first) for first, rows in enumerate(fitting)]
    )


def scattered(num_items: int, num_sets: int, size: int, seed: int) -> Instance:
    """Sets of unrelated items at nearly equal costs, which nothing solves quickly."""
    random = np.random.RandomState(seed)
    count = num_sets - num_items
    # Steps that sum to at most one lap never reach an item twice.
    steps = random.randint(1, num_items // size + 1, (count, size), dtype=np.int32)
    steps[:, 0] = random.randint(0, num_items, count)
    items = steps.cumsum(axis=1, dtype=np.int32) % num_items
    costs = 1000 * size + random.randint(0, 1000, count)
    return _with_singles(num_items, items, np.full(count, size), costs, single_cost=5000)


def _with_singles(
    num_items: int,
    rows: NDArray[np.int32],
    sizes: NDArray[np.int64],
    costs: NDArray[np.int64],
    single_cost: float,
) -> Instance:
    """The first `sizes` items of each row, and each item alone so that there is a solution."""
    used = np.arange(rows.shape[1]) < sizes[:, None]
    entries = np.sort(np.where(used, rows, num_items), axis=1)[used]
    return Instance(
        indptr=np.cumsum(np.concatenate(([0], sizes, np.ones(num_items, int))), dtype=np.int32),
        indices=np.concatenate((entries, np.arange(num_items)), dtype=np.int32),
        costs=np.concatenate((costs, np.full(num_items, single_cost)), dtype=np.float64),
        lower=np.ones(num_items),
        upper=np.ones(num_items),
    )
