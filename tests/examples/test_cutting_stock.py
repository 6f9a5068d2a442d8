"""The cutting stock example, against a search over what is left to cut."""

import functools
import itertools
import random
import runpy

import pytest

from examples import cutting_stock


def fewest_rolls(orders, roll):
    patterns = [
        counts
        for counts in itertools.product(*(range(roll // width + 1) for width in orders))
        if sum(width * count for width, count in zip(orders, counts, strict=True)) <= roll
    ]

    @functools.cache
    def rolls(left):
        rests = {tuple(max(a - b, 0) for a, b in zip(left, each, strict=True)) for each in patterns}
        return 1 + min(map(rolls, rests - {left})) if any(left) else 0

    return rolls(tuple(orders.values()))


@pytest.mark.parametrize("seed", range(5))
def test_it_proves_the_fewest_rolls(seed):
    rng = random.Random(seed)
    orders = {width: rng.randint(1, 5) for width in rng.sample(range(15, 60), 4)}
    result = cutting_stock.cut(orders, 100)
    assert (result.status, result.objective) == ("optimal", fewest_rolls(orders, 100))


def test_it_fills_its_own_orders(capsys):
    result = runpy.run_path(cutting_stock.__file__, run_name="__main__")["result"]
    assert all(result.totals[width] >= number for width, number in cutting_stock.ORDERS.items())
    assert capsys.readouterr().out.endswith("rolls in all: optimal\n")
