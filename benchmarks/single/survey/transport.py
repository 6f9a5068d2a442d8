"""Shapes from transport: crews, routes and networks."""

import math
from itertools import combinations, permutations, product

import numpy as np

from benchmarks.single.survey.sketch import Integers, Sketch, weighted


def _pairings(s: Sketch, flights: int, count: int) -> tuple[list[list[int]], Integers]:
    sets = [[flight] for flight in range(flights)]
    while len(sets) < count:
        chain = s.number(0, flights - 3) + np.cumsum([0, *s.numbers(1, 7, s.number(1, 5))])
        sets.append(chain[chain < flights].tolist())
    x = s.variables([700 + 40 * (legs[-1] - legs[0]) + s.number(0, 300) for legs in sets])
    for holders in s.columns(sets, x).values():
        s.exactly(holders)
    return sets, x


def crew_pairing(s: Sketch) -> None:
    """Each flight is in one chain of flights."""
    _pairings(s, 30, 200)


def crew_bases(s: Sketch) -> None:
    """Crew pairing in which three bases each fly about a third of the hours."""
    sets, x = _pairings(s, 20, 120)
    minutes = s.numbers(45, 300, 20)
    flown = np.array([minutes[legs].sum() for legs in sets])
    for base in range(3):
        share = weighted(x[base::3], flown[base::3])
        s.between(share, minutes.sum() * 3 // 10, minutes.sum() * 11 // 20)


def delivery_routes(s: Sketch) -> None:
    """Routes of up to three neighbours, with a limited fleet."""
    distance = s.distances(23)
    near = np.argsort(distance[1:, 1:], axis=1, kind="stable")[:, :6] + 1
    sets = sorted({r for row in near for k in (1, 2, 3) for r in combinations(sorted(row), k)})
    tours = [[(0, *order, 0) for order in permutations(route)] for route in sets]
    x = s.variables([min(distance[t[:-1], t[1:]].sum() for t in orders) for orders in tours])
    for holders in s.columns(sets, x).values():
        s.exactly(holders)
    s.at_most(x, 8)


def salesman(s: Sketch) -> None:
    """A tour of twelve towns, with Miller, Tucker and Zemlin's big-M rows."""
    towns = range(12)
    distance = s.distances(len(towns))
    x = {arc: s.variable(distance[arc]) for arc in permutations(towns, 2)}
    place = s.variables(np.zeros(len(towns)), len(towns) - 2, whole=False)
    for a in towns:
        s.exactly(x[a, b] for b in towns if b != a)
        s.exactly(x[b, a] for b in towns if b != a)
    for a, b in permutations(towns[1:], 2):
        s.at_most({place[a]: 1, place[b]: -1, x[a, b]: len(towns) - 1}, len(towns) - 2)


def timed_path(s: Sketch) -> None:
    """The cheapest path across a grid within a time limit."""
    side = 14
    cells = list(product(range(side), repeat=2))
    arcs = [((a, b), to) for a, b in cells for to in ((a + 1, b), (a, b + 1)) if max(to) < side]
    tolls = s.numbers(1, 50, len(arcs))
    x = s.variables(tolls)
    leaving, entering = (s.columns(([arc[end]] for arc in arcs), x) for end in (0, 1))
    for cell in cells[:-1]:
        flow = weighted(leaving[cell], 1) | weighted(entering.get(cell, []), -1)
        s.exactly(flow, cell == (0, 0))
    s.at_most(weighted(x, 60 - tolls + s.numbers(0, 20, len(arcs))), 84 * (side - 1))


def fixed_charge_transport(s: Sketch) -> None:
    """Continuous flows along lanes that cost something to open."""
    supply, demand = s.numbers(40, 70, 10), s.numbers(10, 35, 16)
    flow = s.variables(s.numbers(1, 8, 10, 16), math.inf, whole=False)
    used = s.variables(s.numbers(50, 200, 10, 16))
    for i, row in enumerate(flow):
        s.at_most(row, supply[i])
        for j, lane in enumerate(row):
            s.at_most({lane: 1, used[i, j]: -min(supply[i], demand[j])}, 0)
    for column, wanted in zip(flow.T, demand, strict=True):
        s.exactly(column, wanted)


def airport_gates(s: Sketch) -> None:
    """Flights that are on the ground together need different gates."""
    arrive = s.numbers(0, 200, 45)
    leave = arrive + s.numbers(10, 35, 45)
    present = [(arrive <= moment) & (moment < leave) for moment in np.unique(arrive)]
    x = s.variables(s.numbers(1, 40, 45, int(np.sum(present, axis=1).max())))
    for row in x:
        s.exactly(row)
    for together, gate in product(present, x.T):
        s.at_most(gate[together])


def driver_cover(s: Sketch) -> None:
    """Duties of two spells cover each piece of work at least once."""
    starts = s.numbers(0, 79, 500, 2)
    sets = [sorted({(a + k) % 80 for a in two for k in range(s.number(2, 5))}) for two in starts]
    for holders in s.columns(sets, s.variables(s.numbers(2, 3, len(sets)))).values():
        s.at_least(holders)


def train_paths(s: Sketch) -> None:
    """Trains choose a departure or are cancelled, and a block holds one train at a time."""
    sets, gains = [], []
    for train in range(40):
        wish, pace, worth = s.number(0, 60), s.number(1, 3), s.number(30, 90)
        for delay in range(6):
            times = [(b, wish + delay + b * pace + t) for b in range(5) for t in range(pace)]
            sets.append([(-1, train), *times])
            gains.append(3 * delay - worth)
    for holders in s.columns(sets, s.variables(gains)).values():
        s.at_most(holders)


SHAPES = (
    crew_pairing,
    crew_bases,
    delivery_routes,
    salesman,
    timed_path,
    fixed_charge_transport,
    airport_gates,
    driver_cover,
    train_paths,
)
