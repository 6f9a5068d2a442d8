"""Shapes about places: facilities, sensors, districts and maps."""

import math
from itertools import pairwise, product

import numpy as np

from benchmarks.single.survey.sketch import Integers, Sketch, weighted


def _served(
    s: Sketch, clients: int, sites: int, rent: int, whole: bool
) -> tuple[Integers, Integers]:
    x = s.variables(s.distances(clients, sites), whole=whole)
    for row in x:
        s.exactly(row)
    return x, s.variables(s.numbers(rent, 2 * rent, sites))


def _only_if_open(s: Sketch, x: Integers, opened: Integers) -> None:
    for (_, site), serves in np.ndenumerate(x):
        s.at_most({serves: 1, opened[site]: -1}, 0)


def plant_location(s: Sketch) -> None:
    """No capacities, and a linking row for each client and site."""
    _only_if_open(s, *_served(s, 60, 25, 80, whole=False))


def plant_location_big_m(s: Sketch) -> None:
    """No capacities, and one big-M row for each site."""
    x, opened = _served(s, 40, 15, 80, whole=True)
    for column, site in zip(x.T, opened, strict=True):
        s.at_most(weighted(column, 1) | {site: -1000}, 0)


def _capacities(s: Sketch, x: Integers, opened: Integers) -> None:
    demand = s.numbers(5, 35, len(x))
    for column, site in zip(x.T, opened, strict=True):
        s.at_most(weighted(column, demand) | {site: -s.number(100, 200)}, 0)


def warehouses(s: Sketch) -> None:
    """Sites with capacities, and clients who may be split among them."""
    _capacities(s, *_served(s, 35, 12, 100, whole=False))


def single_sourcing(s: Sketch) -> None:
    """Sites with capacities, and one site for each client."""
    _capacities(s, *_served(s, 22, 8, 100, whole=True))


def p_median(s: Sketch) -> None:
    """Five sites, nearest to the clients in total."""
    x, opened = _served(s, 50, 25, 0, whole=True)
    _only_if_open(s, x, opened)
    s.exactly(opened, 5)


def p_centre(s: Sketch) -> None:
    """Three sites, nearest to the furthest client."""
    distance = s.distances(18, 10)
    x, opened = s.variables(0 * distance), s.variables(np.zeros(10))
    radius = s.variable(1, math.inf, whole=False)
    for row, lengths in zip(x, distance, strict=True):
        s.exactly(row)
        s.at_most(weighted(row, lengths) | {radius: -1}, 0)
    _only_if_open(s, x, opened)
    s.exactly(opened, 3)


def ambulances(s: Sketch) -> None:
    """Stations within a budget reach the most people."""
    opened = s.variables(np.zeros(70))
    for near in s.distances(250, 70) <= 15:
        s.at_least(weighted(opened[near], 1) | {s.variable(-s.number(1, 99)): -1}, 0)
    s.at_most(weighted(opened, s.numbers(8, 15, 70)), 110)


def sensors(s: Sketch) -> None:
    """Each target is seen by two sensors."""
    x = s.variables(s.numbers(10, 14, 180))
    for near in s.distances(300, 180) <= 14:
        s.at_least(x[near], min(near.sum(), 2))


def wind_farm(s: Sketch) -> None:
    """The best sites that keep their distance, with a row for each two that are close."""
    x = s.variables(-s.numbers(20, 40, 220))
    for close in np.argwhere(np.triu(s.distances(220) < 12, 1)):
        s.at_most(x[close])


def districts(s: Sketch) -> None:
    """Compact districts around centres, of nearly equal populations."""
    people, distance = s.numbers(20, 80, 18), s.distances(18)
    x = s.variables(distance)
    for row in x:
        s.exactly(row)
    s.exactly(x.diagonal(), 3)
    for centre, column in enumerate(x.T):
        own = np.arange(18) == centre
        s.at_most(weighted(column, people - own * (people.sum() * 11 // 30)), 0)
        s.at_least(weighted(column, people - own * (people.sum() * 9 // 30)), 0)


def forest_harvest(s: Sketch) -> None:
    """Neighbouring stands are not felled in one period, and each period's timber is limited."""
    timber = s.numbers(10, 30, 5, 5)
    x = s.variables(-timber[:, :, None] * s.numbers(8, 12, 5, 5, 3))
    for stand in x.reshape(-1, 3):
        s.at_most(stand)
    for period in range(3):
        s.at_most(weighted(x[:, :, period].ravel(), timber.ravel()), timber.sum() // 4)
        for a, b in product(range(4), repeat=2):
            s.at_most(x[a : a + 2, b : b + 2, period].ravel())


def open_pit(s: Sketch) -> None:
    """A block is dug only with the three above it, and the tonnage is limited."""
    x = s.variables(s.numbers(-4, 9, 8, 30) - 3 * s.numbers(0, 1, 8, 30) * np.arange(8)[:, None])
    for upper, lower in pairwise(x):
        for at, block in enumerate(lower):
            for above in upper[max(at - 1, 0) : at + 2]:
                s.at_most({block: 1, above: -1}, 0)
    s.at_most(weighted(x.ravel(), s.numbers(5, 9, x.size)), 900)


SHAPES = (
    plant_location,
    plant_location_big_m,
    warehouses,
    single_sourcing,
    p_median,
    p_centre,
    ambulances,
    sensors,
    wind_farm,
    districts,
    forest_harvest,
    open_pit,
)
