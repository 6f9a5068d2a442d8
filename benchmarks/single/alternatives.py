"""What the 100 best solutions of each crew-wide problem cost, against the best alone."""

import argparse
import math
from pathlib import Path
from statistics import geometric_mean

import setpart
from benchmarks.common.display import at_most, duration, table, times
from benchmarks.common.folder import Entry, read_index
from benchmarks.common.ours import arguments
from benchmarks.common.timing import best_seconds
from benchmarks.race.judge import slack

WANTED = 100
TARGET = 10


def measure(entry: Entry) -> tuple[float, float]:
    """The seconds for one solution, and for WANTED."""
    instance = entry.instance()
    given = arguments(instance)

    def solve(count: int) -> setpart.Result:
        return setpart.solve(setpart.Problem.from_csc(**given), num_solutions=count)

    selections = [tuple(solution.selected.tolist()) for solution in solve(WANTED).solutions]
    values = [instance.objective(selection) for selection in selections]
    if len(set(selections)) < len(selections) or values != sorted(values):
        raise SystemExit(f"{entry.name}: the solutions repeat, or are out of order")
    if not values or not math.isclose(values[0], entry.best, abs_tol=slack(entry.best)):
        raise SystemExit(f"{entry.name}: the first solution is not the optimum")
    return best_seconds(lambda: solve(1)), best_seconds(lambda: solve(WANTED))


def main(folder: Path) -> None:
    wide = [entry for entry in read_index(folder) if entry.family == "crew-wide"]
    timings = {entry.name: measure(entry) for entry in wide}
    rows = (
        (name, duration(one), duration(many), times(many / one))
        for name, (one, many) in timings.items()
    )
    print(table(("Problem", "The best", f"The {WANTED} best", "Cost"), rows), end="\n\n")
    cost = geometric_mean(many / one for one, many in timings.values())
    print(at_most(f"Cost of the {WANTED} best", cost, TARGET))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.single.alternatives", description=__doc__
    )
    parser.add_argument("folder", type=Path)
    main(parser.parse_args().folder)
