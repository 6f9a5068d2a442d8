"""Shapes about goods: bins, knapsacks, cutting and auctions."""

import math
from itertools import product

import numpy as np

from benchmarks.single.survey.sketch import Integers, Sketch, weighted


def _bins(s: Sketch, sizes: Integers, count: int) -> Integers:
    x, used = s.variables(np.zeros((len(sizes), count))), s.variables(np.ones(count))
    for row in x:
        s.exactly(row)
    for column, opened in zip(x.T, used, strict=True):
        s.at_most(weighted(column, sizes) | {opened: -100}, 0)
    return x


def bin_packing(s: Sketch) -> None:
    """The fewest of interchangeable bins."""
    _bins(s, s.numbers(15, 60, 36), 18)


def bins_with_conflicts(s: Sketch) -> None:
    """Interchangeable bins, and groups of goods that must travel apart."""
    x = _bins(s, s.numbers(10, 45, 32), 13)
    for group, column in product([s.some(32, 3) for _ in range(25)], x.T):
        s.at_most(column[group])


def cutting_stock(s: Sketch) -> None:
    """Patterns that may hold a width several times, each used any number of times."""
    widths = s.numbers(120, 480, 18)
    patterns = set()
    for _ in range(700):
        drawn = s.numbers(0, 17, 8)
        patterns.add(tuple(np.bincount(drawn[widths[drawn].cumsum() <= 1000], minlength=18)))
    x = s.variables(np.ones(len(patterns)), math.inf)
    for pieces in np.transpose(sorted(patterns)):
        s.at_least(weighted(x, pieces), s.number(10, 90))


def knapsack(s: Sketch) -> None:
    """One capacity, with values close to the weights."""
    weights = s.numbers(100, 1000, 200)
    x = s.variables(-weights - s.numbers(80, 120, 200))
    s.at_most(weighted(x, weights), weights.sum() // 2)


def capital_budget(s: Sketch) -> None:
    """Projects draw on the budgets of four years."""
    spending = s.numbers(10, 99, 4, 30)
    x = s.variables(-spending.sum(axis=0) // 4 - s.numbers(0, 50, 30))
    for year in spending:
        s.at_most(weighted(x, year), year.sum() // 3)


def product_options(s: Sketch) -> None:
    """One option from each group, within two budgets."""
    needs = s.numbers(5, 60, 2, 30, 6)
    x = s.variables(-needs.sum(axis=0) - s.numbers(0, 40, 30, 6))
    for group in x:
        s.exactly(group)
    for need in needs:
        s.at_most(weighted(x.ravel(), need.ravel()), 750)


def lorries(s: Sketch) -> None:
    """The most valuable load for three lorries of different sizes."""
    weights = s.numbers(10, 60, 22)
    x = s.variables(np.tile(-s.numbers(10, 99, 22, 1), 3))
    for row in x:
        s.at_most(row)
    for column in x.T:
        s.at_most(weighted(column, weights), s.number(90, 150))


def generalised_assignment(s: Sketch) -> None:
    """Each task goes to one agent, and agents have tight capacities."""
    x = s.variables(s.numbers(10, 50, 40, 5))
    for row in x:
        s.exactly(row)
    for column in x.T:
        hours = s.numbers(5, 25, 40)
        s.at_most(weighted(column, hours), hours.sum() * 4 // 25)


def auction(s: Sketch) -> None:
    """Bids for bundles, of which each bidder wins at most one."""
    bundles = [s.some(30, s.number(2, 5)) for _ in range(100)]
    x = s.variables([-round(len(goods) * s.random.uniform(8, 14), 2) for goods in bundles])
    for holders in (*s.columns(bundles, x).values(), *x.reshape(-1, 4)):
        s.at_most(holders)


def procurement(s: Sketch) -> None:
    """Whole lots from suppliers who each have a fee and a least order."""
    lots = s.variables(s.numbers(20, 40, 10, 8), 12)
    for order in lots:
        chosen = s.variable(s.number(100, 300))
        s.at_most(weighted(order, 1) | {chosen: -40}, 0)
        s.at_least(weighted(order, 1) | {chosen: -15}, 0)
    for part in lots.T:
        s.at_least(weighted(part, s.numbers(4, 7, 10)), s.number(60, 120))


def menu(s: Sketch) -> None:
    """Whole servings with decimal prices, and nutrients within ranges."""
    x = s.variables(s.numbers(50, 400, 30) / 100, 4)
    for nutrient in s.numbers(0, 99, 6, 30) / 10:
        s.between(weighted(x, nutrient), 70, 90)


SHAPES = (
    bin_packing,
    bins_with_conflicts,
    cutting_stock,
    knapsack,
    capital_budget,
    product_options,
    lorries,
    generalised_assignment,
    auction,
    procurement,
    menu,
)
