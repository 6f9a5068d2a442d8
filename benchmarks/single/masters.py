"""The master LPs of a column generation for routing, against warm-started highspy.

The loop is run once, and both solvers then replay its rounds, so they solve the same LPs. Each
is timed for adding the routes, solving, and handing over the duals.
"""

from collections.abc import Sequence
from functools import partial

import highspy
import numpy as np

import setpart
from benchmarks.common.display import at_most, duration
from benchmarks.common.instance import Instance
from benchmarks.common.master_rounds import generate
from benchmarks.common.timing import best_seconds
from examples.town import Town

TARGET = 0.5

_SIMPLEX_STRATEGIES = {"dual": 1, "primal": 4}

Round = tuple[list[list[int]], list[float]]  # the sets that are added, and their costs


def with_setpart(num_items: int, rounds: Sequence[Round]) -> list[float]:
    problem = setpart.Problem(*rounds[0], items=range(num_items))
    relaxations = [setpart.relax(problem)]
    for sets, costs in rounds[1:]:
        problem = problem.extended(sets, costs)
        relaxations.append(setpart.relax(problem, start=relaxations[-1]))
    return [np.nan if each.duals is None else each.duals.sum() for each in relaxations]


def with_highs(num_items: int, rounds: Sequence[Instance], strategy: int) -> list[float]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("simplex_strategy", strategy)
    ones, nothing = np.ones(num_items), np.zeros(0, dtype=np.int32)
    highs.addRows(num_items, ones, ones, 0, nothing, nothing, np.zeros(0))
    values = []
    for added in rounds:
        count, entries = added.num_sets, len(added.indices)
        bounds = np.zeros(count), np.full(count, highspy.kHighsInf)
        matrix = added.indptr[:-1], added.indices, np.ones(entries)
        highs.addCols(count, added.costs, *bounds, entries, *matrix)
        highs.run()
        values.append(sum(highs.getSolution().row_dual))
    return values


def main(num_customers: int = 40) -> None:
    town = Town(num_customers)
    rounds: list[Round] = [
        ([[customer - 1 for customer in route] for route in added], list(map(town.length, added)))
        for added in generate(town)[1]
    ]
    # Converted outside the timing, which favours highspy: setpart is given lists.
    arrays = [Instance.partitioning(num_customers, *added) for added in rounds]

    ours = best_seconds(lambda: with_setpart(num_customers, rounds))
    print(f"{len(rounds)} LPs of {num_customers} items. setpart: {duration(ours)}")
    theirs = []
    for name, strategy in _SIMPLEX_STRATEGIES.items():
        replay = partial(with_highs, num_customers, arrays, strategy)
        # With every item covered exactly once, the duals sum to the LP's value.
        if not np.allclose(with_setpart(num_customers, rounds), replay(), rtol=1e-7):
            raise SystemExit("setpart and highspy disagree on the value of a master LP")
        theirs.append(best_seconds(replay))
        print(f"highspy, {name} simplex: {duration(theirs[-1])}")
    print(at_most("Our time over highspy's best", ours / min(theirs), TARGET))


if __name__ == "__main__":
    main()
