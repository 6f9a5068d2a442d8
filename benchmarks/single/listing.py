"""Listing every solution of four puzzles beside xcover, and counting them. Times are CPU time.

Each side starts from the same lists and makes a Python list of each solution's sets. xcover's
code is compiled before it is timed.
"""

import time
from collections.abc import Callable, Iterable, Mapping

import setpart
from benchmarks.common import puzzles
from benchmarks.common.display import at_least, duration, table, times
from benchmarks.common.puzzles import Puzzle
from benchmarks.common.timing import ENOUGH_SECONDS, MOST_RUNS

TARGET = 5

Cases = Mapping[str, tuple[Puzzle, int]]  # with the number of solutions
Lister = Callable[[Puzzle], Iterable[object]]


def to_list() -> Cases:
    return {
        "12 queens": (puzzles.queens(12), 14_200),
        "Langford pairs of 11": (puzzles.langford(11), 35_584),
        "T-tetrominoes on 12x12": (puzzles.t_tetrominoes(12, 12), 78_696),
        "Pentominoes on 6x10": (puzzles.pentominoes(6, 10), 9_356),
    }


def to_count() -> Cases:
    return {"Dominoes on 12x12": (puzzles.dominoes(12, 12), 53_060_477_521_960_000)}


def xcover(puzzle: Puzzle) -> Iterable[object]:
    from xcover import covers

    found: Iterable[object] = covers(puzzle.sets, puzzle.needed, puzzle.optional)
    return found


def cpu_seconds(count: Callable[[Puzzle], int], puzzle: Puzzle, expected: int) -> float:
    """The best of a few runs, each of which must give the known number."""
    seconds: list[float] = []
    while len(seconds) < MOST_RUNS and sum(seconds) < ENOUGH_SECONDS:
        began = time.process_time()
        found = count(puzzle)
        seconds.append(max(time.process_time() - began, 1e-6))
        if found != expected:
            raise SystemExit(f"found {found:,} solutions, but there are {expected:,}")
    return min(seconds)


def counted(puzzle: Puzzle) -> int:
    return setpart.count_solutions(puzzle.problem())


def report(listed: Cases, only_counted: Cases, peer: Lister) -> str:
    ways: list[Callable[[Puzzle], int]] = [
        lambda puzzle: sum(1 for chosen in peer(puzzle) if chosen),
        lambda puzzle: sum(1 for each in setpart.all_solutions(puzzle.problem()) if each.names),
        lambda puzzle: len(setpart.solve(puzzle.problem(), num_solutions=10**9).solutions),
        counted,
    ]
    ways[0](puzzles.queens(4))
    rows, ratios = [], []
    for name, case in listed.items():
        seconds = [cpu_seconds(way, *case) for way in ways]
        ratios.append(seconds[0] / seconds[1])
        rows.append((name, f"{case[1]:,}", *map(duration, seconds), times(ratios[-1])))
    for name, case in only_counted.items():
        rows.append((name, f"{case[1]:,}", "", "", "", duration(cpu_seconds(counted, *case)), ""))
    header = ("Puzzle", "Solutions", "xcover", "all_solutions", "num_solutions", "count", "Gain")
    verdict = at_least("The least gain over xcover", min(ratios), TARGET)
    return f"{table(header, rows)}\n\n{verdict}"


if __name__ == "__main__":
    try:
        print(report(to_list(), to_count(), xcover))
    except ModuleNotFoundError as error:
        raise SystemExit(f"{error}: pip install '.[bench]'") from None
