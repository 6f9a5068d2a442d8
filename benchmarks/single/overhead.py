"""What a call costs: a 5-item, 12-set problem, built from lists and solved, against SciPy."""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import setpart
from benchmarks.common.display import at_least, duration
from benchmarks.common.generated import TINY_COSTS, TINY_SETS
from benchmarks.common.timing import best_seconds

TARGET = 30

# Made once: SciPy starts from lists in the form that suits it, as setpart does.
_ROWS = [[int(item in items) for items in TINY_SETS] for item in range(5)]


def with_setpart() -> float | None:
    return setpart.solve(setpart.Problem(TINY_SETS, TINY_COSTS)).objective


def with_scipy() -> float:
    once = LinearConstraint(_ROWS, 1, 1)
    whole = np.ones(len(TINY_SETS), dtype=int)
    return float(milp(TINY_COSTS, integrality=whole, bounds=Bounds(0, 1), constraints=once).fun)


def main(calls: int = 200) -> None:
    ours, theirs = with_setpart(), with_scipy()
    if ours is None or not math.isclose(ours, theirs):
        raise SystemExit(f"setpart gives {ours}, but SciPy gives {theirs}")
    our_seconds = best_seconds(lambda: [with_setpart() for _ in range(calls)]) / calls
    their_seconds = best_seconds(lambda: [with_scipy() for _ in range(calls)]) / calls
    print(f"setpart {duration(our_seconds)}, scipy.optimize.milp {duration(their_seconds)}")
    print(at_least("Speed on a tiny problem", their_seconds / our_seconds, TARGET))


if __name__ == "__main__":
    main()
