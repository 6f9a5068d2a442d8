"""Seeded problems of each shape, with the answers of HiGHS. SETPART_TEST_ROUNDS takes more."""

import functools
import os

from tests.helpers.oracles import highs_selection, objective_of
from tests.helpers.shapes import shaped_case

ROUNDS = int(os.environ.get("SETPART_TEST_ROUNDS", "1"))


@functools.lru_cache(maxsize=2500)
def judged(shape, seed):
    """A case, HiGHS's selection and its optimum. The last two are None if there is no solution."""
    case = shaped_case(shape, seed)
    selected = highs_selection(case)
    return case, selected, None if selected is None else objective_of(case, selected)


def cases(shape, count):
    """Prints each seed, which pytest shows on a failure. A tracking problem counts as eight."""
    for seed in range(ROUNDS * (max(count // 8, 2) if shape == "tracks" else count)):
        print(shape, seed)
        yield judged(shape, seed)


def seeds(count):
    """Prints each seed, which pytest shows on a failure."""
    for seed in range(ROUNDS * count):
        print("seed", seed)
        yield seed
