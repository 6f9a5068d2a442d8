"""Cut the pieces that were ordered from the fewest rolls, and prove that no plan needs fewer.

A set is a pattern, which may be used any number of times. It can hold a width more than once, so
each order is a limit and not an item. Run it with `python -m examples.cutting_stock`.
"""

from collections.abc import Iterator
from typing import Any

import setpart

Pattern = dict[int, int]  # from a width to its number of pieces

ROLL = 250
ORDERS = {108: 37, 93: 41, 77: 26, 71: 58, 64: 19, 52: 44, 45: 33, 38: 27, 29: 15}


def patterns_worth(least: float, price: dict[int, float], roll: int) -> Iterator[Pattern]:
    """Every pattern that is worth more than `least`, and has no room for another piece."""
    widths = sorted(price, key=lambda width: -price[width] / width)

    def grow(pattern: Pattern, place: int, room: int, worth: float) -> Iterator[Pattern]:
        if place == len(widths):
            if worth > least and room < min(widths):
                yield pattern
            return
        width = widths[place]
        if worth + room * price[width] / width > least:  # no later width is worth more for its size
            for count in range(room // width, -1, -1):
                more = {**pattern, width: count} if count else pattern
                yield from grow(more, place + 1, room - count * width, worth + count * price[width])

    return grow({}, 0, roll, 0.0)


def cut(orders: dict[int, int], roll: int) -> Any:
    def pricer(prices: Any) -> Iterator[tuple[tuple[()], int, Pattern]]:
        least = prices.reduced_cost((), 1) - prices.threshold
        for pattern in patterns_worth(least, prices.limit_duals, roll):
            yield (), 1, pattern

    limits = {width: setpart.Limit([], lower=number) for width, number in orders.items()}
    return setpart.solve_by_pricing(setpart.Problem([], max_uses=None, limits=limits), pricer)


if __name__ == "__main__":
    result = cut(ORDERS, ROLL)
    for j, uses in zip(result.selected, result.uses, strict=True):
        limits = result.problem.limits.items()
        pieces = [width for width, limit in limits for _ in range(int(limit.weights[j]))]
        print(f"{uses:4.0f} rolls of", *pieces)
    print(f"{result.objective:4.0f} rolls in all: {result.status}")
